import { randomBytes } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { installAdvice, installSystemPackages, makeTemporaryFolder, SetupError, Subprocess } from '@extest-ui/setup';
import which from 'which';
import type { SessionOptions, WindowSize } from '../../options';
import type { LaunchRequest } from '../host';

const startTimeout = 30_000;
const anyAddressFamily = 0xffff;

export function hasDisplay(env: NodeJS.ProcessEnv = process.env): boolean {
  return process.platform !== 'linux' || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

export function needsVirtualDisplay({ display }: Pick<SessionOptions, 'display'>): boolean {
  return process.platform === 'linux' && (display === 'headless' || !hasDisplay());
}

export async function provideXvfb(
  { withDeps }: Pick<SessionOptions, 'withDeps'>,
  what: string = 'Desktop VS Code',
): Promise<string> {
  if (withDeps && !which.sync('Xvfb', { nothrow: true })) await installSystemPackages('display');
  const xvfb = which.sync('Xvfb', { nothrow: true });
  if (!xvfb)
    throw new SetupError(`${what} needs Xvfb to run without a display.`, installAdvice('display', { withDeps }));
  return xvfb;
}

/** An `Xauthority` file with one random cookie that holds for any display: counted fields, big-endian. */
function xauthorityContent(): Buffer {
  const number = (value: number): Buffer => Buffer.from([value >> 8, value & 0xff]);
  const fields = [Buffer.alloc(0), Buffer.alloc(0), Buffer.from('MIT-MAGIC-COOKIE-1'), randomBytes(16)];
  return Buffer.concat([number(anyAddressFamily), ...fields.flatMap((field) => [number(field.length), field])]);
}

/** Starts an X server that only this run can use, and returns the variables that lead to it. */
export async function startVirtualDisplay(
  xvfb: string,
  { width, height }: WindowSize,
  adopt: LaunchRequest['adopt'],
): Promise<NodeJS.ProcessEnv> {
  const authorityFile = path.join(makeTemporaryFolder('display'), 'Xauthority');
  await writeFile(authorityFile, xauthorityContent(), { mode: 0o600 });
  const args = ['-displayfd', '1', '-screen', '0', `${width}x${height}x24`, '-nolisten', 'tcp', '-auth', authorityFile];
  const number = await adopt(new Subprocess({ name: 'Xvfb', command: xvfb, args })).waitForOutput(
    /^(\d+)\n/m,
    startTimeout,
  );
  return { DISPLAY: `:${number}`, XAUTHORITY: authorityFile, XDG_SESSION_TYPE: 'x11', WAYLAND_DISPLAY: undefined };
}
