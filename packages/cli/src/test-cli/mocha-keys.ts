import { createRequire } from 'node:module';
import path from 'node:path';
import type { KeyChecker } from './keys';

const supported = `ui grep fgrep invert bail timeout slow retries forbidOnly forbidPending checkLeaks global asyncOnly
  delay allowUncaught reporter reporterOption reporterOptions color diff inlineDiffs fullTrace`.split(/\s+/);

const amounts = ['timeout', 'slow', 'retries'];

/** Mocha options that have no effect, each with the value that needs no warning, and the reason to give otherwise. */
const unsupported: Record<string, [harmless: unknown, reason: string]> = {
  parallel: [false, 'the files run one after the other, in one extension host'],
  jobs: [1, 'the files run one after the other, in one extension host'],
  failZero: [true, 'a run with no test always fails'],
  dryRun: [false, 'a dry run would report tests as passed; --list names them'],
  rootHooks: [
    undefined,
    'functions cannot be sent to the extension host; export mochaHooks from a module in "require"',
  ],
};

/** Resolves a module from the folder of the `.vscode-test` file. */
export function resolveModule(name: string, folder: string, checker: KeyChecker): string {
  try {
    return createRequire(path.join(folder, 'package.json')).resolve(name);
  } catch {
    throw checker.error(`the module "${name}" cannot be found from ${folder}`);
  }
}

/** The `mocha` key of a configuration, as the options of a Mocha config. */
export function readMochaKeys(
  { require: required = [], preload = [], globals, ...others }: Record<string, unknown>,
  folder: string,
  checker: KeyChecker,
): Record<string, unknown> {
  const options: Record<string, unknown> = { ui: 'tdd', ...(globals !== undefined && { global: globals }) };
  for (const [key, value] of Object.entries(others).filter(([, given]) => given !== undefined && given !== null)) {
    // Mocha would silently treat any other string as no limit.
    if (amounts.includes(key) && typeof value === 'string' && !/^[\d.]+ ?[a-z]*$/i.test(value))
      throw checker.error(`"mocha.${key}" has to be a number`);
    const [harmless, reason = "it is not an option of Mocha's that applies here"] = unsupported[key] ?? [];
    if (supported.includes(key)) options[key] = value instanceof RegExp ? String(value) : value;
    else if (value !== harmless) checker.warnIgnored(`mocha.${key}`, reason);
  }
  // Mocha would resolve a reporter's relative path from the working directory, not from the config's folder.
  if (typeof options.reporter === 'string' && options.reporter.startsWith('.'))
    options.reporter = resolveModule(options.reporter, folder, checker);
  const modules = [preload, required].flat().map((name) => resolveModule(String(name), folder, checker));
  return { ...options, require: modules };
}
