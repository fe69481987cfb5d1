// `extest find-tests`, which is how the VS Code extension learns what a project has.
import path from 'node:path';
import {
  logEvent,
  type OutlineItem,
  outlineOfFixtures,
  outlineOfTests,
  sourcesOf,
  TestPlan,
  type TestSet,
} from '@extest-ui/runner';
import { messageOf, readManifest, SetupError } from '@extest-ui/setup';
import { findFixtureFiles } from '@extest-ui/visual';
import { CommanderError } from 'commander';
import { quote } from 'shell-quote';
import { commandGroups, type Invocation } from '../command-line/commands';
import { argumentsFor, type FlagName } from '../command-line/flags';
import { readArguments } from '../command-line/program';
import { inOwnSpelling } from '../command-line/spellings';
import type { GivenOptions } from '../options/given';
import { resolveOptions } from '../options/options';
import { type TestScript, testScriptsOf } from '../project/test-scripts';
import { findTestConfig } from '../test-cli/config-file';
import { withOwnFlags } from '../test-cli/flags';
import { apiRunsOf } from './api-tests';

/**
 * Flags that are dropped from a script when the Testing view runs its tests, because they are meant for CI or the
 * terminal. Above all, with `--update` no screenshot could fail.
 */
const droppedFlags: readonly FlagName[] = [
  'update',
  'watch',
  'watchFiles',
  'watchIgnore',
  'keepOpen',
  'pauseOnFailure',
  'waitForDebugger',
  'coverage',
  'workers',
  'shard',
  'list',
  'listConfiguration',
  'only',
  'lastFailed',
  'repeatEach',
  'events',
  'buildScript',
];
const kinds: Record<string, TestSet['kind']> = { 'api-tests': 'api', 'visual': 'fixtures' };

function flagsOf(command: string, flags: GivenOptions): string[] {
  const names = Object.values(commandGroups).flatMap((group) => group[command]?.flags ?? []);
  return argumentsFor(
    flags,
    [...new Set(names)].filter((name) => !droppedFlags.includes(name)),
  );
}

function isUserError(error: unknown): boolean {
  return error instanceof SetupError || error instanceof CommanderError;
}

function outlined(file: string, outlineOf: (file: string) => OutlineItem[]): TestSet['files'][number] {
  try {
    return { file, items: outlineOf(file) };
  } catch (error) {
    if (!isUserError(error)) throw error;
    return { file, items: [], problem: messageOf(error) };
  }
}

function testFilesOf(given: GivenOptions): TestSet['files'] {
  const plain = { ...given, only: undefined, lastFailed: false, shard: undefined, watch: false, pauseOnFailure: false };
  return TestPlan.filesOf(resolveOptions(plain)).flatMap((loaded) => {
    const sources = sourcesOf(loaded);
    const files = (sources.length > 0 ? sources : [loaded]).map((file) => outlined(file, outlineOfTests));
    // A bundle's sources include helpers, which have no tests and are left out.
    return files.length > 1 ? files.filter(({ items, problem }) => items.length > 0 || problem) : files;
  });
}

/** Builds a test set. A set whose files cannot be read is kept, with the reason, since running it may compile them. */
function setOf(base: Omit<TestSet, 'files'>, findFiles: () => TestSet['files']): TestSet {
  try {
    return { ...base, files: findFiles() };
  } catch (error) {
    if (!isUserError(error)) throw error;
    return { ...base, files: [], problem: messageOf(error) };
  }
}

async function setsOf(script: TestScript, command: string, { args, flags, given }: Invocation): Promise<TestSet[]> {
  const { name, env, builds } = script;
  const kind = kinds[command] ?? 'ui';
  const scripts = kind === 'fixtures' ? [] : [...builds, ...(flags.buildScript ?? [])];
  const argsWith = (own: GivenOptions): string[] => [
    command,
    ...args,
    ...flagsOf(command, own),
    ...scripts.map((each) => `--build_script=${each}`),
  ];
  // Coverage in the config file needs a new editor for each run.
  const canKeepOpen = kind !== 'fixtures' && Boolean(flags.coverage ?? !given.coverage);
  const base = { kind, name, env, args: argsWith(flags), canKeepOpen };
  if (kind === 'ui')
    return [setOf({ ...base, recordArgs: ['record', ...flagsOf('record', flags)] }, () => testFilesOf(given))];
  if (kind === 'fixtures')
    return [
      setOf(base, () => findFixtureFiles(resolveOptions(given)).map((file) => outlined(file, outlineOfFixtures))),
    ];
  if (given.extensionTestsPath) return [];
  return (await apiRunsOf(given, flags)).runs.map((run) => {
    const label = run.configuration?.label;
    const labelled =
      label === undefined ? base : { ...base, name: label, args: argsWith({ ...flags, label: [label] }) };
    return setOf(labelled, () => testFilesOf(run));
  });
}

async function read(script: TestScript, isImplied: boolean): Promise<TestSet[]> {
  // The Testing view uses `--keep_open`, which does its own set-up, whatever an earlier command has set up.
  const command = script.args[0] === 'run-tests' ? 'setup-and-run' : (script.args[0] as string);
  try {
    const spelled = inOwnSpelling(script.args);
    const args = command === 'api-tests' ? await withOwnFlags(spelled) : spelled;
    const invocation = await readArguments(command, args.slice(1));
    const { testFiles, apiTestFiles } = invocation.given;
    const hasFiles = { 'setup-and-run': testFiles, 'api-tests': apiTestFiles ?? findTestConfig(process.cwd()) };
    if (isImplied && command in hasFiles && !hasFiles[command as keyof typeof hasFiles]) return [];
    const sets = await setsOf(script, command, invocation);
    return sets.filter(({ files, problem }) => files.length > 0 || problem);
  } catch (error) {
    if (!isUserError(error)) throw error;
    const { name, args, env } = script;
    return [
      { kind: kinds[command] ?? 'ui', name, args, env, canKeepOpen: false, files: [], problem: messageOf(error) },
    ];
  }
}

function countOf(items: readonly OutlineItem[]): number {
  return items.reduce((sum, { kind, children }) => sum + (kind === 'test' ? 1 : countOf(children)), 0);
}

function describe({ name, args, files, problem }: TestSet): string {
  const lines = files.map((each) => `${path.relative('.', each.file)}: ${each.problem ?? countOf(each.items)}`);
  return [`${name}: extest ${quote(args).replaceAll('\\=', '=')}`, ...(problem ? [problem] : lines)].join('\n  ');
}

/** Lists the test sets of the project's scripts, and then any further sets that only the config files define. */
export async function findTests(eventsFile: string | undefined): Promise<void> {
  const scripts = testScriptsOf(readManifest(process.cwd()).scripts);
  const implied = Object.entries({ 'UI tests': 'setup-and-run', 'API tests': 'api-tests', 'Fixtures': 'visual' }).map(
    ([name, command]): TestScript => ({ name, args: [command], env: {}, builds: [] }),
  );
  const seen = new Set<string>();
  for (const script of [...scripts, ...implied]) {
    for (const set of await read(script, implied.includes(script))) {
      const label = set.args.find((arg) => set.kind === 'api' && arg.startsWith('--label='));
      const key = JSON.stringify([set.kind, label, set.problem ?? set.files.map(({ file }) => file)]);
      if (seen.has(key)) continue;
      seen.add(key);
      if (eventsFile) logEvent(path.resolve(eventsFile), { type: 'test-set', set });
      else console.log(describe(set));
    }
  }
  if (seen.size === 0 && !eventsFile)
    throw new SetupError('This project has no tests.', ['"extest init" adds a first one.']);
}
