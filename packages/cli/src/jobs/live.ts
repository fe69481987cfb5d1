// The commands that use the editor which stays open: `exec`, `snapshot`, `close`, and a run with `--keep_open`.
import { text as readAll } from 'node:stream/consumers';
import { say, SetupError } from '@extest-ui/setup';
import { askOpenEditor, closeEditor, type Errand } from '../live/client';
import type { Given } from '../options/given';

/** Each of these needs the tests to run in the command's own process. */
const clashes = {
  watch: '--watch',
  pauseOnFailure: '--pause_on_failure',
  coverage: '--coverage',
  waitForDebugger: '--wait_for_debugger',
} as const;
/** The flags that say nothing of the editor. */
const notOfEditor: readonly string[] = ['timeout', 'idleTimeout', 'strict', 'callTimeout'];

async function run(errand: Errand): Promise<number> {
  process.stdout.on('error', () => undefined); // A reader such as `head` may hang up early.
  const { exitCode, text } = await askOpenEditor(errand);
  if (text) process.stdout.write(`${text}\n`);
  return exitCode;
}

/** Resolves to the exit code. */
export function testInOpenEditor(given: Given, order: Errand['order']): Promise<number> {
  const clash = Object.entries(clashes).find(([name]) => given[name as keyof typeof clashes])?.[1];
  if (clash) throw new SetupError(`--keep_open and ${clash} cannot both be given.`);
  return run({ order, given, insists: true });
}

/** With no flags, these commands take whichever editor the project has open. */
function namesEditor(flags: Given): boolean {
  return Object.entries(flags).some(([name, value]) => value !== undefined && !notOfEditor.includes(name));
}

/** Resolves to the exit code. */
export async function exec(args: readonly string[], flags: Given, given: Given): Promise<number> {
  if (args.length > 1) throw new SetupError('exec takes the code as one argument. Put it between quotes.');
  const code = args[0] === '-' ? await readAll(process.stdin) : args[0];
  if (!code?.trim())
    throw new SetupError('No code was given.', [
      `For example: extest exec "await new Workbench().executeCommand('Hello World')"`,
    ]);
  return run({ order: { kind: 'code', code }, given, insists: namesEditor(flags) });
}

export function snapshot(flags: Given, given: Given): Promise<number> {
  return run({ order: { kind: 'snapshot' }, given, insists: namesEditor(flags) });
}

export async function close(): Promise<void> {
  say((await closeEditor()) ? 'The editor has been closed.' : 'No editor is open for this folder.');
}
