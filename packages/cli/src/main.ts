import { Command, CommanderError } from 'commander';
import { addCommands } from './commands';
import { setupFailed } from './perform';
import { inOwnSpelling } from './spellings';

export async function main(args: readonly string[], version: string): Promise<void> {
  const program = new Command('extest').description('UI tests for VS Code extensions.').version(version).exitOverride();
  addCommands(program);
  try {
    await program.parseAsync(inOwnSpelling(args), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : setupFailed;
  }
}
