import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { expect } from 'chai';
import { track } from './children';
import { type RunOptions, startExtest } from './cli';
import { makeFolder, root } from './files';
import { eventually } from './processes';

/** `UV_FS_O_EXLOCK`, for which Node.js has no name. */
const sharedWithNobody = 0x10000000;

/** Its characters lie in no one code page, and `cmd` gives a meaning to some. */
export const awkwardName = 'Zoë & 日本語 (x86)';

export const withSmallDrive = (file: string) => file[0].toLowerCase() + file.slice(1);

/** Holds a file as a virus scanner does, and returns the function that lets go. */
export function hold(file: string) {
  const descriptor = openSync(file, sharedWithNobody);
  return () => closeSync(descriptor);
}

export async function whileHeld<T>(file: string, work: () => T) {
  const letGo = hold(file);
  try {
    return await work();
  } finally {
    letGo();
  }
}

/** Holds a folder as a terminal that stands in it does. */
export async function holdFolder(folder: string) {
  const shell = track(spawn('cmd', [], { cwd: folder }));
  await once(shell.stdout, 'data');
  return () => (shell.kill(), once(shell, 'exit'));
}

export function untilWaiting(output: { text: string }) {
  return eventually(() => expect(output.text).to.contain('Waiting for another program to let go of'));
}

export function isRunning(pid: number) {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Runs `extest`, or the script in `cli`, with a temporary folder of its own. */
export function startOnWindows(args: string[], { temp = makeFolder({}, awkwardName), env, ...rest }: RunOptions) {
  return startExtest(args, { ...rest, temp, env: { TEMP: temp, TMP: temp, ...env } });
}

/** Runs a script that has the set-up layer as `setup`, and the command line's `runAndExit`. */
export function startScript(script: string, options: Partial<RunOptions> = {}) {
  const head = `const fs = require('node:fs'), path = require('node:path');
    const load = (file) => require(path.join(${JSON.stringify(root)}, 'packages', file));
    const setup = load('setup'), { runAndExit } = load('cli/out/process-exit');`;
  const folder = makeFolder({ 'script.cjs': head + script });
  return startOnWindows([], { cwd: folder, cli: `${folder}\\script.cjs`, ...options });
}
