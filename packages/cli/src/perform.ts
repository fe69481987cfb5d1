import { constants } from 'node:os';

export const setupFailed = 2;

let interruptedBy: NodeJS.Signals | undefined;

/** Ends the process, leaving nothing behind. */
export async function exit(code: number): Promise<never> {
  const { endRun } = await import('@extest-ui/setup');
  await endRun();
  await Promise.all(
    [process.stdout, process.stderr].map((stream) => new Promise((resolve) => stream.write('', resolve))),
  );
  // A timer or a server that a test has left open must not keep the run alive.
  process.exit(interruptedBy ? 128 + constants.signals[interruptedBy] : code);
}

function exitOnSignals(isQuiet: boolean): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      if (interruptedBy) return; // npm passes on the Ctrl-C that the terminal has already sent.
      interruptedBy = signal;
      if (!isQuiet) process.stderr.write(`\nStopping (${signal})\n`);
      void exit(setupFailed);
    });
  }
}

/** Does a command's work and ends the process, leaving nothing behind. A number that the work resolves to is the exit code. */
export async function perform(
  work: () => Promise<unknown>,
  { isQuiet = false }: { isQuiet?: boolean } = {},
): Promise<never> {
  exitOnSignals(isQuiet);
  const { SetupError } = await import('@extest-ui/setup');
  try {
    const result = await work();
    return await exit(typeof result === 'number' ? result : 0);
  } catch (error) {
    // A system error, such as a full disk, names its cause and its path. Anything else is a fault of ours.
    const standsAlone = error instanceof SetupError || (error instanceof Error && 'syscall' in error);
    if (!interruptedBy) console.error(standsAlone ? `Error: ${error.message}` : error);
    return exit(setupFailed);
  }
}
