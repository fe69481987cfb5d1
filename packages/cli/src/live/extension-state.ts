import { statSync } from 'node:fs';
import path from 'node:path';
import { ProjectFiles, type Refresh, planForChanges } from '@extest-ui/runner';
import { hasBuildStep, isWithin, readManifest, warn } from '@extest-ui/setup';
import type { Options } from '../options/options';
import { areCompiled, runBuildScripts } from '../project/build-scripts';

/**
 * Paths of test files. A plain `test` folder does not count: in an extension that runs tests, it may hold source code.
 */
const testLike = /(^|[\\/])ui-?tests?[\\/]|\.(test|spec|scenario|fixture|stories)\.\w+$/i;
const sourceFolder = /^(src|source|lib)$/;
const typeScript = /(?<!\.d)\.([cm]?ts|tsx)$/;
const notBuilt = /\.(log|md|vsix|tsbuildinfo|tmp|sw[px])$|~$/;
/** From the lightest to the most thorough. */
const refreshLevels: readonly Refresh[] = ['reset', 'reload', 'restart'];

interface BuildRequest {
  /** Whether `vscode:prepublish` may be run. */
  mayBuild: boolean;
  /** The scripts named with `--build_script`, which run instead of `vscode:prepublish`. */
  named?: readonly string[];
  /** The patterns of the tests that are about to run. */
  tests?: readonly string[];
  /** The files of `--only`. A run refuses one that is newer than its compiled file, even if it was saved unchanged. */
  sources?: readonly string[];
}

/** The folder that all of a glob pattern's matches lie in. */
export function folderOfPattern(pattern: string): string {
  return path.resolve(path.dirname(pattern.replace(/[*?{[].*/, '_')));
}

/** Tracks changes to the project's files, to tell when the extension must be rebuilt and the editor refreshed. */
export class ExtensionState {
  readonly #project: string;
  readonly #files: ProjectFiles;
  /** The sources that have changed since the last build. Undefined if there has been none. */
  #unbuilt: string[] | undefined;
  #builtWith: readonly string[] = [];
  #builtAt = 0;
  #pendingRefresh: Refresh = 'reset';
  #testFolders: string[] = [];

  constructor({ project, storageRoot, extensionsFolder, reportFolder, baselines, resources }: Options) {
    this.#project = project;
    const main = this.#main;
    const holdsCode = (resource: string): boolean =>
      isWithin(main ?? project, resource) ||
      isWithin(project, resource) ||
      sourceFolder.test(path.relative(project, resource));
    const workspaces = resources.filter((resource) => !holdsCode(resource));
    const roots = [
      project,
      ...(main && /(^|[\\/])\.[^.]/.test(path.relative(project, main)) ? [path.dirname(main)] : []),
    ];
    this.#files = new ProjectFiles(roots, [
      storageRoot,
      extensionsFolder,
      reportFolder,
      baselines.folder,
      ...workspaces,
    ]);
  }

  get #main(): string | undefined {
    const { main, browser } = readManifest(this.#project);
    const entry = main ?? browser;
    return entry && path.resolve(this.#project, entry);
  }

  /** Runs the project's build scripts if a source has changed. If there is none to run, warns of a stale build. */
  async build({ mayBuild, tests, named, sources = [] }: BuildRequest): Promise<void> {
    const project = this.#project;
    const compilesTests = tests !== undefined && areCompiled(tests);
    const scripts = named ?? (mayBuild && hasBuildStep(readManifest(project)) ? ['vscode:prepublish'] : []);
    if (tests) this.#testFolders = this.#testFoldersOf(tests);
    this.#collectChanges();
    const counts = (file: string): boolean => !this.#isTestFile(file) || (compilesTests && typeScript.test(file));
    const isUnbuilt = (): boolean =>
      scripts.some((name) => !this.#builtWith.includes(name)) ||
      (this.#unbuilt?.some(counts) ?? true) ||
      sources.some(
        (file) => counts(file) && Number(statSync(file, { throwIfNoEntry: false })?.mtimeMs) > this.#builtAt,
      );
    if (scripts.length === 0) {
      const output = this.#main && path.dirname(this.#main);
      const newer =
        output &&
        this.#files.newerThanAllIn(
          output,
          (file) => typeScript.test(file) && counts(file) && path.dirname(file) !== project,
        );
      if (newer)
        warn(`${path.relative(project, newer)} is newer than all that has been compiled. Has the compiler run?`);
    } else if (isUnbuilt()) {
      await runBuildScripts(project, scripts);
      this.#builtWith = scripts;
      this.#builtAt = Date.now();
      this.#unbuilt = [];
      this.#collectChanges();
      // Other files that changed during the build count as its output. A TypeScript source that was saved during the
      // build may have been missed, so it stays unbuilt.
      this.#unbuilt = this.#unbuilt.filter((file) => typeScript.test(file));
    }
  }

  /** Returns the refresh that the editor needs as of the last `build`, and clears it. The caller must perform it. */
  takePendingRefresh(): Refresh {
    const due = this.#pendingRefresh;
    this.#pendingRefresh = 'reset';
    return due;
  }

  /** Discards the file changes that a test has made, except those to code, so that they cause no rebuild or reload. */
  ignoreFilesWrittenByTests(): void {
    this.#collectChanges((file) => /\.([cm]?[jt]sx?|css|html)$|[\\/]package\.json$/.test(file));
  }

  /** The folders of these patterns that appear to hold only tests. */
  #testFoldersOf(patterns: readonly string[]): string[] {
    return patterns
      .map(folderOfPattern)
      .filter(
        (folder) =>
          !isWithin(this.#main ?? this.#project, folder) && /test|spec|e2e/i.test(path.relative(this.#project, folder)),
      );
  }

  #isTestFile(file: string): boolean {
    return (
      testLike.test(path.relative(this.#project, file)) || this.#testFolders.some((folder) => isWithin(file, folder))
    );
  }

  #collectChanges(counts: (file: string) => boolean = (): boolean => true): void {
    const root = this.#project;
    const main = this.#main;
    const changed = this.#files.takeChanges().filter(counts);
    const output = main && path.dirname(main) !== root ? path.dirname(main) : undefined;
    this.#unbuilt?.push(
      ...changed.filter(
        (file) => !notBuilt.test(file) && !(output && isWithin(file, output) && !typeScript.test(file)),
      ),
    );
    const { editor } = planForChanges(
      changed.filter((file) => !this.#isTestFile(file)),
      { root, main, testFiles: [] },
    );
    if (refreshLevels.indexOf(editor) > refreshLevels.indexOf(this.#pendingRefresh)) this.#pendingRefresh = editor;
  }
}
