import { constants } from 'node:os';
import { Command, CommanderError } from 'commander';
import { addFlags, type FlagName, flags, givenFlags, withUnderscores } from './flags';
import type { Given, Options } from './options';

const setupFailed = 2;

// All but the parsing of arguments is loaded on use, so that `--help` is instant.
type Jobs = typeof import('./jobs.js');

let interruptedBy: NodeJS.Signals | undefined;

async function exit(code: number): Promise<never> {
  const { endRun } = await import('@extest-ui/setup');
  await endRun();
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))),
  );
  // A timer or a server that a test has left open must not keep the run alive.
  process.exit(interruptedBy ? 128 + constants.signals[interruptedBy] : code);
}

function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      if (interruptedBy) return; // npm passes on the Ctrl-C that the terminal has already sent.
      interruptedBy = signal;
      process.stderr.write(`\nStopping (${signal})\n`);
      void exit(setupFailed);
    });
  }
}

async function perform(given: Given, job: (jobs: Jobs, options: Options) => Promise<number | void>): Promise<never> {
  exitOnSignals();
  const { SetupError } = await import('@extest-ui/setup');
  try {
    const { resolveOptions } = await import('./options.js');
    return await exit((await job(await import('./jobs.js'), resolveOptions(given))) ?? 0);
  } catch (error) {
    if (!interruptedBy) console.error(error instanceof SetupError ? `Error: ${error.message}` : error);
    return exit(setupFailed);
  }
}

export async function main(args: readonly string[], version: string): Promise<void> {
  const program = new Command('extest').description('UI tests for VS Code extensions.').version(version).exitOverride();

  addFlags(program.command('setup-and-run'), Object.keys(flags) as FlagName[])
    .description('Get VS Code, install the extension in this folder, and run Mocha tests against it.')
    .argument('[testFiles...]', 'files or glob patterns')
    .action((testFiles: string[], _values, command: Command) =>
      perform({ ...(givenFlags(command) as Given), testFiles }, (jobs, options) => jobs.setupAndRun(options)),
    );

  try {
    await program.parseAsync(withUnderscores(args), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : setupFailed;
  }
}
