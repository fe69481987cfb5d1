// Runs before anything is installed, so it uses nothing but Node.js.
import { spawnSync } from 'node:child_process';
import { existsSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = path.resolve(fileURLToPath(import.meta.url), '..', '..');

function orExit({ status, error }) {
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs a script from `node_modules`, and ends this one if it fails. */
export function runTool(script, args, options = {}) {
  orExit(
    spawnSync(process.execPath, [path.join(root, 'node_modules', script), ...args], {
      cwd: root,
      stdio: 'inherit',
      ...options,
    }),
  );
}

/** Installs the programs that this Debian or Ubuntu lacks. Each is given with its package. */
export function provideSystemPrograms(packages) {
  const isMissing = (program) => spawnSync('sh', ['-c', `PATH=$PATH:/usr/sbin command -v ${program}`]).status !== 0;
  const missing = Object.keys(packages).flatMap((program) => (isMissing(program) ? packages[program] : []));
  if (missing.length === 0) return;
  const [apt, ...before] = process.getuid() === 0 ? ['apt-get'] : ['sudo', 'apt-get'];
  for (const args of [['update'], ['install', '--yes', '--no-install-recommends', ...missing]])
    orExit(spawnSync(apt, [...before, ...args], { stdio: ['ignore', 'ignore', 'inherit'] }));
}

function modified(file) {
  return statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

/** Takes a fresh clone, or one whose sources have changed, to a built one. */
export function setUp() {
  if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
    console.error('Installing the dependencies');
    orExit(spawnSync('npm ci --ignore-scripts', { cwd: root, stdio: 'inherit', shell: true }));
  }
  console.error('Building');
  orExit(spawnSync(process.execPath, [path.join(root, 'scripts', 'build.mjs')], { stdio: 'inherit' }));
  // Samples and tests import the package by its name, as a user's do.
  const link = path.join(root, 'node_modules', 'extest-ui');
  if (!existsSync(link)) symlinkSync(root, link, 'junction');
}
