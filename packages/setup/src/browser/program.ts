import { existsSync, readdirSync, realpathSync } from 'node:fs';
import path from 'node:path';
import which from 'which';
import { runProcess } from '../processes/start-process';
import { SetupError } from '../setup-error';

/** A browser or a driver. Both carry a Chromium version such as `150.0.7871.250`. */
export interface Program {
  path: string;
  version: string;
}

const versionPattern = /\d+\.\d+\.\d+\.\d+/;

export function majorOf(version: string): number {
  return Number.parseInt(version, 10);
}

/** Asks a browser or a driver for its version. */
export async function inspect(file: string): Promise<Program> {
  // On Windows, `chrome --version` opens a window. A folder or manifest beside it is named after the version.
  const silent = process.platform === 'win32' && !/driver/i.test(path.basename(file));
  const answer = silent
    ? readdirSync(path.dirname(file)).sort().reverse().join(' ')
    : await runProcess({ name: `${file} --version`, command: file, args: ['--version'], timeout: 20_000 });
  const version = versionPattern.exec(answer)?.[0];
  if (!version)
    throw new SetupError(`${file} does not report a Chromium version.`, [`It said: ${answer.trim().slice(0, 200)}`]);
  return { path: file, version };
}

/** The program that a flag names, by path or as a command on PATH. */
export function findNamed(name: string, flag: string): string {
  const file = existsSync(name) ? path.resolve(name) : which.sync(name, { nothrow: true });
  if (!file) throw new SetupError(`${flag}: ${name} does not exist.`);
  return file;
}

export async function inspectNamed(name: string, flag: string): Promise<Program> {
  return inspect(findNamed(name, flag));
}

/** The programs that exist among the given commands and paths, without duplicates. */
export function existing(candidates: readonly string[]): string[] {
  const files = candidates.flatMap((name) => which.sync(name, { nothrow: true, all: true }) ?? []);
  // Snap commands are all links to one launcher, which tells them apart by name.
  const identity = (file: string): string => `${realpathSync(file)} ${path.basename(file)}`;
  return files.filter((file, index) => files.findIndex((other) => identity(other) === identity(file)) === index);
}
