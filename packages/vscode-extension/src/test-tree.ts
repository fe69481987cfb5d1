import { realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import type { OutlineItem, TestSet } from '@extest-ui/runner/out/events/protocol';
import * as vscode from 'vscode';
import { executeWithEvents } from './command';
import { findProjects, type Project } from './project';

/** What an item of the Testing view stands for: a set of tests, a file, or what is declared at a line. */
export interface ItemData {
  project: Project;
  set: TestSet;
  file?: string;
  outline?: OutlineItem;
  /** The item was added by a run, because parsing did not find its title. It is run by the line of its parent. */
  isFromRun?: boolean;
}

export const debuggable = new vscode.TestTag('debuggable');
const kindNames = { ui: 'UI tests', api: 'API tests', fixtures: 'Fixtures' };

export function childrenOf(collection: vscode.TestItemCollection): vscode.TestItem[] {
  return [...collection].map(([, item]) => item);
}

/** Normalises a path for comparison. Stack traces have real paths, and on Windows a drive letter in either case. */
export function keyOfFile(file: string): string {
  try {
    return vscode.Uri.file(realpathSync.native(file)).fsPath;
  } catch {
    return file;
  }
}

/** The URI by which VS Code knows a file. It differs from the real path if the workspace was opened through a link. */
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

/** The items of the Testing view. An item keeps its identity, and so its last result, while its title is unchanged. */
export class TestTree {
  projects: readonly Project[] = [];
  readonly #itemData = new WeakMap<vscode.TestItem, ItemData>();
  #readAt = 0;
  #reading: Promise<void> = Promise.resolve();
  #nextReading: Promise<void> | undefined;

  constructor(readonly controller: vscode.TestController) {}

  get roots(): vscode.TestItem[] {
    return childrenOf(this.controller.items);
  }

  dataOf(item: vscode.TestItem): ItemData {
    return this.#itemData.get(item) as ItemData;
  }

  /** The items that stand for this file, one for each set that has it. */
  itemsOfFile(file: string): vscode.TestItem[] {
    const key = keyOfFile(file);
    return this.roots.flatMap((root) => childrenOf(root.children)).filter((item) => this.dataOf(item).file === key);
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

  /**
   * Refreshes the tree if a test file has changed since it was read. Tests are chosen by line, and files are saved just
   * before a run, too late for the file watcher to report it.
   */
  async refreshIfChanged(): Promise<void> {
    const files = this.roots.flatMap((root) => this.dataOf(root).set.files);
    if (files.some(({ file }) => (statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? Infinity) >= this.#readAt))
      await this.refresh();
  }

  /** Adds or reuses a child item for a test that a run has reported, but that parsing did not find. */
  addFromRun(parent: vscode.TestItem, label: string): vscode.TestItem {
    const item = this.#child(parent, `run:${label}`, label, { ...this.dataOf(parent), isFromRun: true });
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
          const fileItem = this.#child(item, name, path.basename(name), { project, set, file });
          fileItem.description = path.dirname(name).replace(/^\.$/, '');
          fileItem.error = problem;
          // While a file is half written, its tests stay as they were.
          if (!problem) this.#fill(fileItem, items);
          return fileItem;
        }),
      );
      return item;
    });
  }

  #fill(parent: vscode.TestItem, outlines: readonly OutlineItem[]): void {
    const data = this.dataOf(parent);
    const counts = new Map<string, number>();
    const declared = outlines.map((outline) => {
      const { title, children } = outline;
      counts.set(title, (counts.get(title) ?? 0) + 1);
      const item = this.#child(parent, `${title}#${counts.get(title)}`, title, { ...data, outline });
      this.#fill(item, children);
      return item;
    });
    const fromRuns = childrenOf(parent.children).filter((item) => this.dataOf(item).isFromRun);
    for (const item of fromRuns) this.#itemData.set(item, { ...data, isFromRun: true });
    parent.children.replace([...declared, ...fromRuns]);
  }

  #child(parent: vscode.TestItem | undefined, name: string, label: string, data: ItemData): vscode.TestItem {
    // An id has the whole path in it, since menus tell items apart by their ids alone. VS Code refuses a NUL in one.
    const id = `${parent?.id ?? ''}/${name}`.replaceAll('\0', '');
    const { project, set, file, outline, isFromRun } = data;
    const item =
      (parent?.children ?? this.controller.items).get(id) ??
      this.controller.createTestItem(id, label, file ? uriOf(project, file) : undefined);
    // `$(name)` would be drawn as an icon.
    item.label = label.replaceAll('$(', '\\$(');
    item.tags = set.kind === 'fixtures' ? [] : [debuggable];
    if (outline && !isFromRun) item.range = new vscode.Range(outline.line - 1, outline.column, outline.endLine - 1, 0);
    this.#itemData.set(item, data);
    return item;
  }
}
