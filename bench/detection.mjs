// How often `extest perf` and `extest leak` are right about samples/perf.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../scripts/tools.mjs';
import { median, printTable } from './figures.mjs';
import * as machine from './machine.mjs';

const cwd = path.join(root, 'samples', 'perf');
const env = { ...process.env, PATH: `${path.join(root, 'node_modules', '.bin')}${path.delimiter}${process.env.PATH}` };

function run(command, ...flags) {
  const args = [
    machine.cli,
    command,
    '--host=web',
    '-c',
    machine.version,
    '-s',
    machine.storage,
    `--launch_arg=${machine.loopbackOnly}`,
    ...flags,
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
  if (status > 1) throw new Error(stdout + stderr);
  console.error(stdout);
  return { status, stdout };
}

/** An hour or more: it starts 300 editors. */
export function regressions() {
  const alarmsIn = (tries, ...flags) =>
    Array.from({ length: tries }, () => run('perf', ...flags)).filter(({ stdout }) => stdout.includes('REGRESSION'))
      .length;
  const falseAlarms = alarmsIn(20);
  const { baseline, test } = JSON.parse(
    readFileSync(path.join(machine.storage, 'perf-report', 'results.json'), 'utf8'),
  ).sides;
  const slowdown = Math.round(median([...baseline.runs, ...test.runs].map(({ measures }) => measures.complete)) / 2);
  printTable(
    ['`extest perf`, five runs a side', 'Tries', 'Regressions reported'],
    [
      ['identical sides', 20, falseAlarms],
      [`50% slower (${slowdown} ms)`, 10, alarmsIn(10, `--test_setting=parrot.slowdown=${slowdown}`)],
    ],
  );
}

export function leaks() {
  const rows = ['none', 'window', 'extensionHost'].map((place) => {
    const { status, stdout } = run('leak', `--setting=parrot.leak=${place}`);
    return [place, ...[...stdout.matchAll(/heap .* (\S+) MB(?: +LEAK)?$/gm)].map(([, slope]) => slope), status];
  });
  printTable(['5 MB leaked in', 'Window, MB an iteration', 'Extension host', 'Exit code'], rows);
}
