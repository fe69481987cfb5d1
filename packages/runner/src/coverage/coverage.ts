import { readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { SessionOptions } from '@extest-ui/session';
import { ancestorsOf, isWithin, makeTemporaryFolder, readIfFile, say, Subprocess, warn } from '@extest-ui/setup';
import type { CoverageMapData } from 'istanbul-lib-coverage';
import type { TestOptions } from '../options';
import { ReportFolder } from '../report/folder';
import { type SourceMap, withPlainPaths } from '../source-maps';
import { hasThresholds, type MeasuredCoverage, shortfallsOf, type Thresholds } from './thresholds';

type Options = Pick<SessionOptions, 'project' | 'storage' | 'extensionsFolder' | 'context'> &
  Pick<TestOptions, 'reportFolder' | 'shard'> & { c8?: C8Settings };

export interface C8Settings {
  /** Replaces the project's own c8 config. */
  config?: Record<string, unknown>;
  /** c8 flags, which override whichever config applies. */
  flags: readonly string[];
}

interface V8Coverage {
  'result': { url: string }[];
  'source-map-cache'?: Record<string, { data?: SourceMap }>;
}

const configNames = ['.c8rc', '.c8rc.json', '.nycrc', '.nycrc.json', 'package.json'];

function configSays(project: string, option: RegExp): boolean {
  const files = ancestorsOf(project).flatMap((folder) => configNames.map((name) => path.join(folder, name)));
  return files.some((file) => option.test(readIfFile(file)));
}

function likelyCause(scripts: readonly { name: string; hasMap: boolean }[]): string {
  const unmapped = scripts.find(({ hasMap }) => !hasMap);
  if (unmapped)
    return `${unmapped.name} has run, but names no source map, and c8's "include" and "exclude" leave the file itself out. Build with source maps.`;
  return scripts[0]
    ? `${scripts[0].name} has run, but c8's "include" and "exclude" leave out all the sources in its source map.`
    : "None of the project's code has run in a Node.js extension host. Does a test activate the extension?";
}

async function saveConfig(config: object): Promise<string> {
  const file = path.join(makeTemporaryFolder('c8'), 'config.json');
  await writeFile(file, JSON.stringify(config));
  return file;
}

/** V8's coverage of every extension host of a run, reported by c8. */
export class Coverage {
  readonly #folder = makeTemporaryFolder('coverage');
  readonly #began = Date.now();

  /** What each editor needs in its environment. */
  get environment(): Record<string, string> {
    return { NODE_V8_COVERAGE: this.#folder };
  }

  /**
   * Prints the coverage, and adds its verdict to the run's report. Resolves to whether the thresholds of the project's
   * c8 config are met. A shard has only a part of the coverage, so it leaves the verdict to `merge-reports`.
   */
  async report(options: Options): Promise<boolean> {
    const measured = await this.#measure(options);
    if (!hasThresholds(measured.thresholds)) {
      if (measured.whyEmpty) warn(measured.whyEmpty);
      return true;
    }
    const isPart = options.shard !== undefined && options.shard.total > 1;
    const coverage = isPart ? { shortfalls: [], unjudged: measured } : { shortfalls: shortfallsOf([measured]) };
    if (isPart)
      say('This shard does not judge the coverage thresholds. "extest merge-reports" does, for all shards together.');
    for (const shortfall of coverage.shortfalls) say(`ERROR: ${shortfall}`);
    const folder = new ReportFolder(options.reportFolder);
    const results = folder.holdsReport ? folder.read() : undefined;
    if (results && Date.parse(results.startedAt) >= this.#began) folder.write({ ...results, coverage });
    return coverage.shortfalls.length === 0;
  }

  /** Runs c8's own command, so that the project's c8 config applies. */
  async #measure({
    project,
    storage,
    extensionsFolder,
    context,
    c8: settings = { flags: [] },
  }: Options): Promise<MeasuredCoverage> {
    // Leave out the editor's own code before c8 sees it, since c8 would first map all of it to its sources.
    const ours = [storage, extensionsFolder, context.cache.root];
    const scripts = await this.#prepare(
      project,
      (file) => isWithin(file, project) && !ours.some((folder) => isWithin(file, folder)),
    );
    const c8 = [require.resolve('c8/bin/c8.js'), 'report', '--temp-directory', this.#folder, '--clean=false'];
    // Make `include` and `exclude` apply to the sources, which keeps a bundle's libraries out of the report.
    if (!settings.config && !configSays(project, /"exclude-?after-?remap"/i)) c8.push('--exclude-after-remap');
    if (settings.config) c8.push('--config', await saveConfig(settings.config));
    const run = async (...args: string[]): Promise<string> => {
      const running = new Subprocess({ name: 'The coverage report', command: process.execPath, args, cwd: project });
      const { code, description } = await running.exited;
      await running.stop(0);
      if (code !== 0 && !/^ERROR: Coverage for /m.test(running.output)) throw running.failure(description);
      return running.stdout;
    };
    const data = makeTemporaryFolder('istanbul');
    const [printed, thresholds] = await Promise.all([
      run(...c8, ...settings.flags),
      settings.config ? '{}' : run(require.resolve('./print-thresholds')),
      run(...c8, '--reporter=json', '--reports-dir', data),
    ]);
    process.stdout.write(printed);

    const nameOf = (file: string): string => path.relative(project, file).replaceAll(path.sep, '/');
    const found = Object.values(
      JSON.parse(await readFile(path.join(data, 'coverage-final.json'), 'utf8')) as CoverageMapData,
    );
    const files = Object.fromEntries(found.map((file) => [nameOf(file.path), { ...file, path: nameOf(file.path) }]));
    const own = [...scripts]
      .map(([file, hasMap]) => ({ name: nameOf(file), hasMap }))
      .filter(({ name }) => !/(^|\/)node_modules\//.test(name));
    const whyEmpty = found.length > 0 ? undefined : `No file's coverage has been measured. ${likelyCause(own)}`;
    return { thresholds: JSON.parse(thresholds) as Thresholds, files, whyEmpty };
  }

  /**
   * Removes the unwanted scripts from V8's coverage files: other extensions may be installed inside the project, where
   * c8 would take them for its code. Resolves to the scripts that are left, and whether each has a source map.
   */
  async #prepare(project: string, isWanted: (file: string) => boolean): Promise<Map<string, boolean>> {
    const scripts = new Map<string, boolean>();
    for (const name of await readdir(this.#folder)) {
      const file = path.join(this.#folder, name);
      // A process that was killed as it wrote leaves half a file.
      const data = await readFile(file, 'utf8')
        .then((text) => JSON.parse(text) as V8Coverage)
        .catch((): V8Coverage => ({ result: [] }));
      const isOfProject = (url: string): boolean => url.startsWith('file:') && isWanted(fileURLToPath(url));
      const result = data.result.filter(({ url }) => isOfProject(url));
      const maps = Object.entries(data['source-map-cache'] ?? {}).flatMap(([url, entry]) =>
        isOfProject(url) && entry.data ? [[url, { ...entry, data: withPlainPaths(entry.data, project) }] as const] : [],
      );
      await writeFile(file, JSON.stringify({ 'result': result, 'source-map-cache': Object.fromEntries(maps) }));
      for (const { url } of result)
        scripts.set(
          fileURLToPath(url),
          maps.some(([mapped]) => mapped === url),
        );
    }
    return scripts;
  }
}
