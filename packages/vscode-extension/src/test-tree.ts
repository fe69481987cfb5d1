import { realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { OutlineItem, TestSet } from '@extest-ui/runner/out/events/protocol';
import * as vscode from 'vscode';
import { executeWithEvents } from './command';
import { findProjects, type Project } from './project';

/** What an item of the Testing view stands for: a set of tests, a file, or what is declared at a line. */
export interface Subject {
  project: Project;
  set: TestSet;
  file?: string;
  outline?: OutlineItem;
  /** Its title is known only from a run, which has added it. It is run by the line of what holds it. */
  isFromRun?: boolean;
}

export const debuggable = new vscode.TestTag('debuggable');
const kindNames = { ui: 'UI tests', api: 'API tests', fixtures: 'Fixtures' };

export function childrenOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}

/** Stacks have real paths, and on Windows a drive letter in either case. */
export function keyOfFile(file: string): string {
  try {
    return vscode.Uri.file(realpathSync.native(file)).fsPath;
  } catch {
    return file;
  }
}

/** Node.js gives real paths. If the workspace was opened through a link, VS Code knows its files by another name. */
export function uriOf({ folder }: Project, file: string): vscode.Uri {
  return vscode.Uri.file(path.resolve(folder, path.relative(keyOfFile(folder), keyOfFile(file))));
}

async function setsOf(project: Project): Promise<TestSet[]> {
  const sets: TestSet[] = [];
  const { error } = await executeWithEvents({
    project,
    args: ['find-tests'],
    onEvent: (event) => event.type === 'test-set' && sets.push(event.set),
  });
  if (!error) return sets;
  const problem = /unknown command/.test(error) ? "This project's extest-ui is too old for the Testing view." : error;
  return [{ kind: 'ui', name: 'extest', args: [], env: {}, canKeepOpen: false, files: [], problem }];
}

/** The items of the Testing view. An item keeps its identity, and so its last result, for as long as its title stays. */
export class TestTree {
  projects: readonly Project[] = [];
  readonly #subjects = new WeakMap<vscode.TestItem, Subject>();
  #readAt = 0;
  #reading: Promise<void> = Promise.resolve();
  #nextReading: Promise<void> | undefined;

  constructor(readonly controller: vscode.TestController) {}

  get roots(): vscode.TestItem[] {
    return childrenOf(this.controller.items);
  }

  subjectOf(item: vscode.TestItem): Subject {
    return this.#subjects.get(item) as Subject;
  }

  /** The items that stand for this file, one for each set that has it. */
  itemsOfFile(file: string): vscode.TestItem[] {
    const key = keyOfFile(file);
    return this.roots.flatMap((root) => childrenOf(root.children)).filter((item) => this.subjectOf(item).file === key);
  }

  /** Resolves when the tree shows the files as they were at this call, or later. */
  refresh(): Promise<void> {
    return (this.#nextReading ??= this.#reading =
      this.#reading
        .catch(() => undefined)
        .then(() => {
          this.#nextReading = undefined;
          return this.#read();
        }));
  }

  /** Tests are chosen by their lines, and files are saved just before a run, sooner than a watcher can tell of it. */
  async refreshIfChanged(): Promise<void> {
    const files = this.roots.flatMap((root) => this.subjectOf(root).set.files);
    if (files.some(({ file }) => (statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? Infinity) >= this.#readAt))
      await this.refresh();
  }

  /** Gives the child with that label, for a test that a run has shown to be there. */
  addFromRun(parent: vscode.TestItem, label: string): vscode.TestItem {
    const item = this.#child(parent, `run:${label}`, label, { ...this.subjectOf(parent), isFromRun: true });
    parent.children.add(item);
    return item;
  }

  async #read(): Promise<void> {
    const began = Date.now();
    const projects = await findProjects();
    const found = await Promise.all(projects.map(async (project) => ({ project, sets: await setsOf(project) })));
    this.projects = projects;
    this.controller.items.replace(found.flatMap(({ project, sets }) => this.#setItems(project, sets)));
    this.#readAt = began;
    await vscode.commands.executeCommand('setContext', 'extest.hasProject', projects.length > 0);
  }

  #setItems(project: Project, sets: readonly TestSet[]): vscode.TestItem[] {
    return sets.map((set, index) => {
      const kind = kindNames[set.kind];
      const namesakes = sets.slice(0, index).filter((other) => other.kind === set.kind && other.name === set.name);
      const id = `${project.folder}/${set.kind}/${set.name}/${namesakes.length}`;
      const isAlone = sets.filter((other) => other.kind === set.kind).length === 1;
      const item = this.#child(undefined, id, isAlone ? kind : `${kind}: ${set.name}`, { project, set });
      item.description = this.projects.length > 1 ? vscode.workspace.asRelativePath(project.folder) : undefined;
      item.error = set.problem;
      const files = new Map(set.files.map((each) => [keyOfFile(each.file), each]));
      item.children.replace(
        [...files].map(([file, { items, problem }]) => {
          const name = path.relative(keyOfFile(project.folder), file);
          const ofFile = this.#child(item, name, path.basename(name), { project, set, file });
          ofFile.description = path.dirname(name).replace(/^\.$/, '');
          ofFile.error = problem;
          // While a file is half written, its tests stay as they were.
          if (!problem) this.#fill(ofFile, items);
          return ofFile;
        }),
      );
      return item;
    });
  }

  #fill(parent: vscode.TestItem, outlines: readonly OutlineItem[]): void {
    const subject = this.subjectOf(parent);
    const counts = new Map<string, number>();
    const declared = outlines.map((outline) => {
      const { title, children } = outline;
      counts.set(title, (counts.get(title) ?? 0) + 1);
      const item = this.#child(parent, `${title}#${counts.get(title)}`, title, { ...subject, outline });
      this.#fill(item, children);
      return item;
    });
    const fromRuns = childrenOf(parent.children).filter((item) => this.subjectOf(item).isFromRun);
    for (const item of fromRuns) this.#subjects.set(item, { ...subject, isFromRun: true });
    parent.children.replace([...declared, ...fromRuns]);
  }

  #child(parent: vscode.TestItem | undefined, name: string, label: string, subject: Subject): vscode.TestItem {
    // An id has the whole path in it, since menus tell items apart by their ids alone. VS Code refuses a NUL in one.
    const id = `${parent?.id ?? ''}/${name}`.replaceAll('\0', '');
    const { project, set, file, outline, isFromRun } = subject;
    const item =
      (parent?.children ?? this.controller.items).get(id) ??
      this.controller.createTestItem(id, label, file ? uriOf(project, file) : undefined);
    // `$(name)` would be drawn as an icon.
    item.label = label.replaceAll('$(', '\\$(');
    item.tags = set.kind === 'fixtures' ? [] : [debuggable];
    if (outline && !isFromRun) item.range = new vscode.Range(outline.line - 1, outline.column, outline.endLine - 1, 0);
    this.#subjects.set(item, subject);
    return item;
  }
}
