// The commands that use the editor which stays open: `exec`, `snapshot`, `close`, and a run with `--keep_open`.
import { text as readAll } from 'node:stream/consumers';
import { say, SetupError } from '@extest-ui/setup';
import { sendToDaemon, closeEditor, type ClientRequest } from '../live/client';
import type { GivenOptions } from '../options/given';

/** Flags that cannot be used with `--keep_open`, because they need the tests to run in the command's own process. */
const incompatibleFlags = {
  watch: '--watch',
  pauseOnFailure: '--pause_on_failure',
  coverage: '--coverage',
  waitForDebugger: '--wait_for_debugger',
} as const;
/** The flags that do not affect how the editor is launched. */
const nonLaunchFlags: readonly string[] = ['timeout', 'idleTimeout', 'strict', 'callTimeout'];

async function run(request: ClientRequest): Promise<number> {
  process.stdout.on('error', () => undefined); // A reader such as `head` may hang up early.
  const { exitCode, text } = await sendToDaemon(request);
  if (text) process.stdout.write(`${text}\n`);
  return exitCode;
}

/** Resolves to the exit code. */
export function testInOpenEditor(given: GivenOptions, order: ClientRequest['order']): Promise<number> {
  const clash = Object.entries(incompatibleFlags).find(([name]) => given[name as keyof typeof incompatibleFlags])?.[1];
  if (clash) throw new SetupError(`--keep_open and ${clash} cannot both be given.`);
  return run({ order, given, insists: true });
}

/** Whether any flag affects the launch. If none does, `exec` and `snapshot` use whichever editor is open. */
function hasLaunchFlags(flags: GivenOptions): boolean {
  return Object.entries(flags).some(([name, value]) => value !== undefined && !nonLaunchFlags.includes(name));
}

/** Resolves to the exit code. */
export async function exec(args: readonly string[], flags: GivenOptions, given: GivenOptions): Promise<number> {
  if (args.length > 1) throw new SetupError('exec takes the code as one argument. Put it between quotes.');
  const code = args[0] === '-' ? await readAll(process.stdin) : args[0];
  if (!code?.trim())
    throw new SetupError('No code was given.', [
      `For example: extest exec "await new Workbench().executeCommand('Hello World')"`,
    ]);
  return run({ order: { kind: 'code', code }, given, insists: hasLaunchFlags(flags) });
}

export function snapshot(flags: GivenOptions, given: GivenOptions): Promise<number> {
  return run({ order: { kind: 'snapshot' }, given, insists: hasLaunchFlags(flags) });
}

export async function close(): Promise<void> {
  say((await closeEditor()) ? 'The editor has been closed.' : 'No editor is open for this folder.');
}
