import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect } from 'chai';
import { track } from './children';
import { startExtest } from './cli';
import { makeFolder } from './files';
import { standIn } from './stand-in';

let usualEditor: ReturnType<typeof standIn> | undefined;

/** Where a command runs: a project, with a home and a storage folder of its own, and the stand-in for an editor. */
export async function onStandIn(cwd: string, product?: object) {
  expect(process.getuid!(), 'These tests need an ordinary user').not.to.equal(0);
  const { folder, driver } = await (product ? standIn(product) : (usualEditor ??= standIn()));
  const home = makeFolder();
  const storage = makeFolder();
  const flags = ['--host=desktop', `--code_path=${folder}`, `--driver_path=${driver}`, `--storage=${storage}`];
  const env = {
    HOME: home,
    DISPLAY: undefined,
    WAYLAND_DISPLAY: undefined,
    EXTEST_HOST: undefined,
    CODE_VERSION: undefined,
  };
  const start = (args: string[], more = {}) => startExtest([...args, ...flags], { cwd, env: { ...env, ...more } });
  const run = (args: string[], more = {}) => start(args, more).finished;
  return { start, run, flags, env, home, storage, folder, driver, report: path.join(storage, 'report') };
}

/** Starts a screen, and resolves to its `DISPLAY`. */
export async function startScreen(size: string) {
  const xvfb = track(spawn('Xvfb', ['-displayfd', '1', '-screen', '0', `${size}x24`, '-nolisten', 'tcp']));
  return `:${String(await once(xvfb.stdout, 'data')).trim()}`;
}
