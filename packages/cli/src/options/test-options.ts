import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { networkInterfaces } from 'node:os';
import path from 'node:path';
import type { FileLine, Shard, TestOptions } from '@extest-ui/runner';
import { readLastFailed } from '@extest-ui/runner/out/selection/last-failed';
import type { SessionOptions } from '@extest-ui/session';
import { withPackageCasing, isFile, SetupError } from '@extest-ui/setup';
import { filesOf } from '../test-cli/files';
import type { GivenOptions } from './given';
import { oneOf, parseCount, parseTimeout } from './values';

const maxWorkers = 64;
const maxRounds = 10_000;

function parseShard(text: string): Shard {
  const [, index = 0, total = 0] = (/^(\d{1,4})\/(\d{1,4})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= total) return { index, total };
  throw new SetupError(
    `--shard takes the number of this shard, from 1, and how many there are, such as 2/3, not "${text}".`,
  );
}

/**
 * Parses `a.test.ts:12`, with or without a column. Returns `undefined` for anything else, including an existing file
 * whose name ends like that.
 */
export function parseFileLine(text: string): FileLine | undefined {
  const [, file, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(text) ?? [];
  if (!file || existsSync(text)) return undefined;
  if (!isFile(file)) throw new SetupError(`"${text}" names a line of ${path.resolve(file)}, which is no file.`);
  return { file: withPackageCasing(path.resolve(file)), line: Number(line) };
}

function chosenTestsOf(given: GivenOptions): Pick<TestOptions, 'patterns' | 'plainPatterns' | 'lines' | 'only'> {
  // cmd.exe does not strip the single quotes in an npm script.
  const texts = (given.testFiles ?? []).filter(Boolean).map((pattern) => pattern.replace(/^'(.*)'$/, '$1'));
  return {
    patterns: texts.map((text) => parseFileLine(text)?.file ?? text),
    plainPatterns: texts.filter((text) => !parseFileLine(text)),
    lines: texts.flatMap((text) => parseFileLine(text) ?? []),
    only: (given.only ?? []).map((text) => parseFileLine(text) ?? { file: path.resolve(text) }),
  };
}

/** The folder that paths in CI annotations are relative to, which for GitHub is the checkout. Undefined outside CI. */
function annotationRootOf({ CI = '', GITHUB_ACTIONS, GITHUB_WORKSPACE }: NodeJS.ProcessEnv): string | undefined {
  return GITHUB_ACTIONS || !/^(|0|false)$/i.test(CI) ? GITHUB_WORKSPACE || process.cwd() : undefined;
}

function mochaOverridesOf(given: GivenOptions, env: NodeJS.ProcessEnv): TestOptions['mochaOverrides'] {
  const { fgrep, bail, reporter, reporterOption, timeout, retries, slow } = given;
  const { forbidOnly, forbidPending, inlineDiffs, fullTrace, ignore } = given;
  if (given.grep && fgrep) throw new SetupError('--grep and --fgrep cannot both be given.');
  const grep = given.grep ?? (fgrep ? undefined : env.MOCHA_GREP || undefined);
  const invert = given.invert ?? (env.MOCHA_INVERT ? ['true', '1'].includes(env.MOCHA_INVERT) : undefined);
  const overrides = {
    invert,
    bail,
    reporter,
    reporterOption,
    timeout: timeout === undefined ? undefined : parseTimeout(timeout),
    retries: retries && parseCount(retries, '--retries', 0, 100),
    slow: slow && parseTimeout(slow, '--slow'),
    color: given.noColor ? false : given.color,
    diff: given.noDiff ? false : given.diff,
    forbidOnly,
    forbidPending,
    inlineDiffs,
    fullTrace,
    ignore,
  };
  return {
    ...((grep ?? fgrep) !== undefined && { grep, fgrep }),
    ...Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined)),
  };
}

export function resolveTestOptions(
  given: GivenOptions,
  { project, storage }: Pick<SessionOptions, 'project' | 'storage'>,
  env: NodeJS.ProcessEnv,
): TestOptions {
  const { watch = false, pauseOnFailure = false, trace = false, strict = false } = given;
  if (watch && given.coverage)
    throw new SetupError('--watch and --coverage cannot both be given: the report is made at the end of a run.');
  const workers = parseCount(given.workers ?? 1, '--workers', 1, maxWorkers);
  const { configuration, list = false } = given;
  if (list && watch) throw new SetupError('--list and --watch cannot both be given.');
  const root = configuration?.folder ?? project;
  const reportFolder = path.resolve(given.reportDir ?? path.join(storage, 'report'));
  return {
    project,
    root,
    ...chosenTestsOf(given),
    lastFailed: given.lastFailed ? readLastFailed({ reportFolder, root }) : undefined,
    configuration: configuration && { ...configuration, findFiles: () => filesOf(configuration) },
    preload: given.file ?? [],
    testsModule: given.extensionTestsPath && path.resolve(given.extensionTestsPath),
    mochaConfig: given.mochaConfig && path.resolve(given.mochaConfig),
    mochaOverrides: mochaOverridesOf(given, env),
    shard: given.shard ? parseShard(given.shard) : undefined,
    // These modes need a single editor. More workers are not an error, as the config file may set them for CI.
    workers: watch || pauseOnFailure || list ? 1 : workers,
    repeatEach: parseCount(given.repeatEach ?? 1, '--repeat_each', 1, maxRounds),
    list,
    isolate: oneOf(given.isolate ?? 'none', ['none', 'reset', 'restart'], 'kind of isolation'),
    trace,
    strict,
    pauseOnFailure,
    watch,
    reportFolder,
    eventsFile: given.events && path.resolve(given.events),
    annotationRoot: annotationRootOf(env),
  };
}

function isOfThisMachine(address: string): boolean {
  return Object.values(networkInterfaces()).some((card) => card?.some((entry) => entry.address === address));
}

export function resolveGridOptions({
  grid,
  expose,
  exposedAs,
  host,
  codePath,
}: GivenOptions): Pick<SessionOptions, 'grid' | 'expose'> {
  // The message does not quote the URL, which may contain a password.
  if (grid && !(/^https?:\/\//i.test(grid) && URL.canParse(grid)))
    throw new SetupError('--grid takes an http or https address, such as http://localhost:4444.');
  if (grid && (!['auto', 'web'].includes(host?.toLowerCase() ?? 'auto') || codePath))
    throw new SetupError('--grid works with the web host only.');
  if (expose && !grid) throw new SetupError('--expose is for use with --grid.');
  if (exposedAs && !expose) throw new SetupError('--exposed_as is for use with --expose.');
  if (!expose) return { grid, expose: undefined };

  const isEvery = expose === '0.0.0.0' || expose === '::';
  if (!isEvery && !isOfThisMachine(expose))
    throw new SetupError(`--expose takes an IP address of this machine, which "${expose}" is not.`);
  if (isEvery && !exposedAs)
    throw new SetupError(`With --expose ${expose}, --exposed_as has to say by what name the nodes reach this machine.`);
  if (exposedAs && !isIP(exposedAs) && !/^[\w.-]+$/.test(exposedAs))
    throw new SetupError(`--exposed_as takes a host name or an IP address, not "${exposedAs}".`);
  return { grid, expose: { address: expose, name: exposedAs ?? expose } };
}
