// Whether what `extest record` writes passes every time, and fails when the extension is broken.
import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { root } from '../scripts/tools.mjs';
import { flows } from '../tests/support/flows.mjs';
import { freePort, personAt } from '../tests/support/person.mjs';
import { printTable } from './figures.mjs';
import * as machine from './machine.mjs';

const { Subprocess } = createRequire(import.meta.url)('@extest-ui/setup');
const replays = Number(process.env.BENCH_REPLAYS ?? 10);
const chosen = new RegExp(process.env.BENCH_FLOWS ?? '');
/** A reset leaves the extension's own state, and each replay has to start without it. */
const reloads = `beforeEach(function () {
  this.timeout(60000);
  return require('extest-ui').VSBrowser.instance.runCommand('workbench.action.reloadWindow');
});`;

function copyOf(sample) {
  const home = mkdtempSync(path.join(machine.scratch, 'flow-'));
  const cwd = path.join(home, sample);
  const filter = (file) => !/[\\/](out|node_modules|ui-test)$/.test(file);
  cpSync(path.join(root, 'samples', sample), cwd, { recursive: true, filter });
  symlinkSync(path.join(root, 'node_modules'), path.join(home, 'node_modules'));
  writeFileSync(path.join(home, 'settings.json'), JSON.stringify({ 'terminal.integrated.env.linux': { HOME: home } }));
  writeFileSync(path.join(home, 'reloads.cjs'), reloads);
  const editor = ['--host=web', '-c', machine.version, '-s', machine.storage, '-o', '../settings.json', '--headless'];
  return { cwd, flags: [...editor, `--launch_arg=${machine.loopbackOnly}`] };
}

async function record({ perform }, { cwd, flags }) {
  const port = await freePort();
  const args = [machine.cli, 'record', ...flags, `--launch_arg=--remote-debugging-port=${port}`];
  const recorder = new Subprocess({ name: 'extest record', command: process.execPath, args, cwd });
  await recorder.waitForOutput(/To end, click/, 120_000);
  const person = await personAt(port);
  await recorder.during(perform(person));
  await person.stop();
  await recorder.exited;
  return path.join(cwd, 'src', 'ui-test', 'recorded.test.ts');
}

function replay(files, { cwd, flags }) {
  const args = [machine.cli, 'setup-and-run', ...files, ...flags, '--from_source', '--strict', '--isolate=reset'];
  const env = { ...process.env, TEST_PASSWORD: 'another' };
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
  console.error(stdout + stderr);
  const { tests, unfinished } = JSON.parse(readFileSync(path.join(machine.storage, 'report', 'results.json'), 'utf8'));
  if (unfinished) throw new Error(unfinished);
  return tests.filter(({ state }) => state === 'passed').length;
}

export async function recorder() {
  const rows = [];
  for (const [name, flow] of Object.entries(flows).filter(([each]) => chosen.test(each))) {
    const project = copyOf(flow.sample);
    const compile = () => machine.run(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc')], project);
    compile();
    const test = await record(flow, project);
    const source = readFileSync(test, 'utf8');
    console.error(source);
    compile(); // It checks the recorded test's types.
    const copies = Array.from({ length: replays }, (_, index) => test.replace('.test', `-${index}.test`));
    for (const copy of copies) copyFileSync(test, copy);
    const passed = replay(['../reloads.cjs', ...copies], project);

    const main = path.join(project.cwd, 'out', 'extension.js');
    const [right, wrong] = flow.fault;
    if (!readFileSync(main, 'utf8').includes(right)) throw new Error(`${flow.sample} has no ${right} to break.`);
    writeFileSync(main, readFileSync(main, 'utf8').replaceAll(right, wrong));
    const gaps = source.split('// Not recorded').length - 1;
    rows.push([name, flow.sample, gaps, `${passed} of ${replays}`, replay([test], project) === 0 ? 'fails' : 'PASSES']);
  }
  printTable(['Flow', 'Sample', 'Steps not recorded', 'Passes under --strict', 'With a fault in the extension'], rows);
}
