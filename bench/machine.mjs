// What the benchmark's parts share: the editor, the browser, ExTester, and a way to run test files.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { root } from '../scripts/tools.mjs';
import { freePort } from '../tests/support/person.mjs';

const require = createRequire(import.meta.url);
const setup = require('@extest-ui/setup');
const context = require('@extest-ui/cli/out/options/context').contextOf(process.env, false);

export const version = '1.137.0';
export const extesterVersion = '8.27.0';
export const playwrightVersion = '1.64.1';
export const loopbackOnly = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
export const extension = path.join(root, 'bench', 'extension');
export const cli = path.join(root, 'out', 'cli.js');
export const scratch = setup.makeTemporaryFolder('bench');
export const storage = path.join(scratch, 'storage');
export const editor = await setup.provideWebEditor(context, await setup.chooseRelease(context, version));
export const programs = await setup.provideBrowser(context, { withDeps: true });

export function run(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (status !== 0) throw error ?? new Error(`${command} ${args.join(' ')} has failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Installs packages for the benchmark alone, and returns the folder that has them. */
export function install(name, packages, home = path.join(root, 'node_modules', '.cache')) {
  const folder = path.join(home, name);
  if (existsSync(path.join(folder, 'package-lock.json'))) return folder;
  mkdirSync(folder, { recursive: true });
  run('npm', ['install', '--prefix', folder, '--ignore-scripts', ...packages]);
  return folder;
}

export function extesterHome() {
  return install(`bench-extester-${extesterVersion}`, [
    `vscode-extension-tester@${extesterVersion}`,
    'mocha',
    'chai',
    'typescript@5',
  ]);
}

export function newWorkspace() {
  const workspace = path.join(mkdtempSync(path.join(scratch, 'run-')), 'workspace');
  mkdirSync(path.join(workspace, 'notes'), { recursive: true });
  for (const [name, text] of Object.entries({ 'notes/plan.txt': 'A plan', 'notes/sums.txt': '', 'crop.orchard': '' }))
    writeFileSync(path.join(workspace, name), text);
  mkdirSync(path.join(workspace, 'rows'));
  for (let row = 1; row <= 1000; row++)
    writeFileSync(path.join(workspace, 'rows', `${String(row).padStart(4, '0')}.txt`), '');
  return workspace;
}

export function extestArguments(files, workspace) {
  const flags = ['--host=web', '-c', version, '-s', storage, '--timeout=3m', `--launch_arg=${loopbackOnly}`];
  return [cli, 'setup-and-run', ...files, ...flags, '-r', workspace];
}

/**
 * Runs files of `tests/` in a new editor, and adds what they record to `samples`. A test that fails ends the benchmark.
 * Each library gets what ExTester needs: a window on an X server, for its clipboard, and Node.js 22 or later.
 */
export async function runTests(library, names, samples, { repeats = 1, flags = [] } = {}) {
  const workspace = newWorkspace();
  const [samplesFile, settings] = ['samples', 'settings.json'].map((name) => path.join(workspace, '..', name));
  // Its other default settings are the same as ours.
  writeFileSync(
    settings,
    JSON.stringify(library === 'ExTester' ? { 'terminal.integrated.copyOnSelection': true } : {}),
  );
  const files = names.map((name) => path.join(root, 'bench', 'tests', `${name}.test.cjs`));
  const env = {
    ...process.env,
    BENCH_WORKSPACE: workspace,
    BENCH_SAMPLES: samplesFile,
    BENCH_REPEATS: String(repeats),
  };
  if (library === 'ExTester') env.BENCH_EXTESTER = extesterHome();
  if (library === 'Playwright') {
    env.BENCH_PLAYWRIGHT = install(`bench-playwright-${playwrightVersion}`, [`playwright-core@${playwrightVersion}`]);
    env.BENCH_DEBUGGING_PORT = String(await freePort());
  }
  const command = [
    editor.node,
    ...extestArguments(files, workspace),
    '--headed',
    '--launch_arg=--disable-gpu',
    '-o',
    settings,
    ...(env.BENCH_DEBUGGING_PORT ? [`--launch_arg=--remote-debugging-port=${env.BENCH_DEBUGGING_PORT}`] : []),
    ...flags,
  ];
  run('xvfb-run', ['--auto-servernum', '--server-args=-screen 0 1920x1200x24', ...command], { cwd: extension, env });
  for (const line of readFileSync(samplesFile, 'utf8').trim().split('\n')) {
    const [name, value] = JSON.parse(line);
    (samples[name] ??= []).push(value);
  }
  return samples;
}
