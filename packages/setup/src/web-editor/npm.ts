import { runProcess } from '../processes/start-process';
import { SetupError } from '../setup-error';
import type { SetupContext } from '../context';

// The variables in which `npm test` or `npx` describes its own command in the user's project. They must not reach our
// npm commands. npm's other variables carry the user's registry, proxy and credentials, and are kept.
const commandVariables =
  /^npm_(package_|lifecycle_|command$|config_(local_prefix|global|location|workspaces?|omit|include|dry_run|call|package|engine_strict|allow_scripts)$)/i;

/** Runs the user's own npm, so that their registry and its credentials apply. */
export async function npm(context: SetupContext, args: readonly string[], cwd?: string): Promise<string> {
  const name = `npm ${args.filter((arg) => !arg.startsWith('--')).join(' ')}`;
  if (context.http.network.offline) throw new SetupError(`${name} is needed, but --offline is set.`);
  return runProcess({
    name,
    command: 'npm',
    args: [...args, '--no-audit', '--no-fund', '--no-update-notifier', '--loglevel=error'],
    cwd,
    env: Object.fromEntries(Object.entries(process.env).filter(([variable]) => !commandVariables.test(variable))),
  });
}

/** Installs with no install script run: those would compile or download native code that we can do without. */
export async function npmInstall(
  context: SetupContext,
  folder: string,
  packages: readonly string[] = [],
): Promise<void> {
  const flags = [`--prefix=${folder}`, '--global=false', '--omit=dev', '--ignore-scripts', '--engine-strict=false'];
  await npm(context, ['install', ...packages, ...flags], folder);
}
