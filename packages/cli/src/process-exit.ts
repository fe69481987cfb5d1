import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';

/** The exit code for wrong usage, a failed set-up, or a run that could not finish. */
export const setupFailed = 2;

const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** False when extest-ui is used as a library in the user's own process. */
let ownsProcess = false;
let interruptedBy: NodeJS.Signals | undefined;

/** Cleans up the run's processes and temporary files, flushes the output, and exits. */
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
  ownsProcess = true;
  for (const signal of signals) {
    process.on(signal, () => {
      if (interruptedBy) return; // npm passes on the Ctrl-C that the terminal has already sent.
      interruptedBy = signal;
      if (!isQuiet) process.stderr.write(`\nStopping (${signal})\n`);
      void exit(setupFailed);
    });
  }
}

/**
 * Runs synchronous work that a user's file could make endless, so that Ctrl-C still stops it. Signal listeners cannot
 * run during synchronous code, so they are all removed for that time, including those of libraries. A signal then ends
 * the process at once, and the guardian process cleans up.
 */
export async function interruptibly<T>(work: () => T): Promise<Awaited<T>> {
  if (!ownsProcess) return await work();
  // Removing the listeners would lose a pending signal. Two turns of the event loop are sure to deliver it first.
  await setImmediate();
  await setImmediate();
  const listeners = signals.flatMap((signal) => process.listeners(signal).map((listener) => ({ signal, listener })));
  for (const { signal, listener } of listeners) process.off(signal, listener);
  let result: T;
  try {
    result = work();
  } finally {
    for (const { signal, listener } of listeners) process.on(signal, listener);
  }
  return await result;
}

/** Runs a command, cleans up, and exits. If `work` resolves to a number, that is the exit code. */
export async function runAndExit(
  work: () => Promise<unknown>,
  { isQuiet = false }: { isQuiet?: boolean } = {},
): Promise<never> {
  exitOnSignals(isQuiet);
  const { withPackageCasing, SetupError } = await import('@extest-ui/setup');
  try {
    if (process.platform === 'win32') process.chdir(withPackageCasing(process.cwd()));
    const result = await work();
    return await exit(typeof result === 'number' ? result : 0);
  } catch (error) {
    // The message is enough for a SetupError or a system error, such as a full disk. Anything else is our bug, so its
    // stack is printed.
    const standsAlone = error instanceof SetupError || (error instanceof Error && 'syscall' in error);
    if (!interruptedBy) console.error(standsAlone ? `Error: ${error.message}` : error);
    return exit(setupFailed);
  }
}
