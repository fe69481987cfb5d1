import { CommanderError } from 'commander';
import { createProgram } from './command-line/program';
import { setupFailed } from './process-exit';
import { inOwnSpelling } from './command-line/spellings';

export async function main(args: readonly string[], version: string): Promise<void> {
  try {
    const spelled = inOwnSpelling(args);
    const own = args[0] === 'api-tests' ? await (await import('./test-cli/flags.js')).withOwnFlags(spelled) : spelled;
    await createProgram(version).parseAsync(own, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : setupFailed;
  }
}
