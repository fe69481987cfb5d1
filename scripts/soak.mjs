// `npm run soak [-- --rounds 15 --seed 1 --at-once 1]` repeats the `ui` area, in shuffled order and with no retries.
// Each round's output can be followed in `test-results/soak`. That and its report are kept if it has a failure.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
} from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { root, setUp } from './tools.mjs';
import { uiRun } from './ui-run.mjs';

const defaults = {
  'rounds': '15',
  'seed': '1',
  'at-once': '1',
  'conditions': 'plain,plain,busy,plain,plain,throttled',
};
const options = Object.fromEntries(
  Object.entries(defaults).map(([name, value]) => [name, { type: 'string', default: value }]),
);
const { values } = parseArgs({ options });
const conditions = values.conditions.split(',');

setUp();
const { default: fc } = await import('fast-check');
const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'extest-soak-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
const folder = path.join(root, 'tests', 'ui');
const files = readdirSync(folder).map((name) => path.join(folder, name));
const totals = {};

async function runRound(seed, condition) {
  const [order] = fc.sample(fc.shuffledSubarray(files, { minLength: files.length }), {
    seed,
    numRuns: 1,
    unbiased: true,
  });
  const storage = path.join(root, 'test-results', 'soak', `seed-${seed}`);
  const first = condition === 'throttled' ? [path.join(root, 'tests', 'support', 'throttle.cjs')] : [];
  const { cwd, args, env: more } = uiRun([...first, ...order], { scratch, storage });
  const hogs = Array.from(
    { length: condition === 'busy' ? availableParallelism() : 0 },
    () => new Worker('for (;;);', { eval: true }),
  );
  const env = { EXTEST_HOST: 'web', CODE_VERSION: 'max', ...process.env, ...more };
  mkdirSync(path.dirname(storage), { recursive: true });
  const log = openSync(`${storage}.log`, 'w');
  const [code] = await once(spawn(process.execPath, args, { cwd, env, stdio: ['ignore', log, log] }), 'exit');
  closeSync(log);
  await Promise.all(hogs.map((hog) => hog.terminate()));

  const file = path.join(storage, 'report', 'results.json');
  const { tests = [], unfinished } = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  const failed = tests.filter(({ state }) => state === 'failed');
  const total = (totals[condition] ??= { tests: 0, failures: 0 });
  total.tests += tests.length;
  total.failures += code === 0 ? 0 : Math.max(1, failed.length);
  console.log(`Seed ${seed}, ${condition}: ${failed.length} of ${tests.length} failed. ${unfinished ?? ''}`);
  for (const { titles, failures } of failed)
    console.log(`  ${titles.join(' ')}: ${failures[0].message.split('\n')[0]}`);
  if (code === 0) for (const made of [storage, `${storage}.log`]) rmSync(made, { recursive: true, force: true });
  else console.log(`  ${storage}`);
}

let next = 0;
async function runRounds() {
  while (next < Number(values.rounds))
    await runRound(Number(values.seed) + next, conditions[next++ % conditions.length]);
}
await Promise.all(Array.from({ length: Number(values['at-once']) }, runRounds));
console.table(totals);
process.exitCode = Object.values(totals).some(({ failures }) => failures > 0) ? 1 : 0;
