import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';

export const setupFailed = 2;

const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** False where we are a library in the user's own process. */
let ownsProcess = false;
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
 * A signal's listeners cannot run while synchronous code does. So for work that a user's file can make endless, they are
 * taken off, those of libraries too: a signal then ends the process at once, and the guardian clears up.
 */
export async function interruptibly<T>(work: () => T): Promise<Awaited<T>> {
  if (!ownsProcess) return await work();
  // A signal that has come but has not been handled would be lost. The second turn of the loop is sure to poll for it.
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

/** Does a command's work and ends the process, leaving nothing behind. A number that the work resolves to is the exit code. */
export async function runAndExit(
  work: () => Promise<unknown>,
  { isQuiet = false }: { isQuiet?: boolean } = {},
): Promise<never> {
  exitOnSignals(isQuiet);
  const { inOurCase, SetupError } = await import('@extest-ui/setup');
  try {
    if (process.platform === 'win32') process.chdir(inOurCase(process.cwd()));
    const result = await work();
    return await exit(typeof result === 'number' ? result : 0);
  } catch (error) {
    // A system error, such as a full disk, names its cause and its path. Anything else is a fault of ours.
    const standsAlone = error instanceof SetupError || (error instanceof Error && 'syscall' in error);
    if (!interruptedBy) console.error(standsAlone ? `Error: ${error.message}` : error);
    return exit(setupFailed);
  }
}
