// `npm test [-- <area> [<part of a file name>...]]` runs the usual areas, or the one that is named.
// `npm test -- others` runs those that `npm test` leaves out, apart from `install`, which needs the registry.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { areas, results, scratch } from './test-areas.mjs';
import { root, setUp } from './tools.mjs';

const usualAreas = ['unit', 'ui'];
/** It compares timings, and another editor beside it would make them inconclusive. */
const solitaryArea = 'perf';
const otherAreas = Object.keys(areas).filter((area) => ![...usualAreas, solitaryArea, 'install'].includes(area));

const total = { passed: 0, failed: 0 };

function exitWithUsage(message) {
  console.error(message);
  process.exit(2);
}

function prepare(area, names = []) {
  const folder = path.join(root, 'tests', area);
  const files = readdirSync(folder)
    .filter((file) => file.endsWith('.test.ts') && (names.length === 0 || names.some((name) => file.includes(name))))
    .map((file) => path.join(folder, file));
  if (files.length === 0) exitWithUsage(`No test file in ${folder} has ${names.join(' or ')} in its name.`);
  return { area, ...areas[area](files) };
}

/** Runs a prepared area, and adds its counts to the total. */
async function run({ area, cwd, command = process.execPath, args, env: more }, stdio = 'inherit') {
  const countsFile = path.join(scratch, `${area}.json`);
  const env = { EXTEST_HOST: 'web', CODE_VERSION: 'max', ...process.env, ...more, TEST_COUNTS_FILE: countsFile };
  const startedAt = performance.now();
  const [status] = await once(spawn(command, args, { cwd, env, stdio }), 'exit');
  const { passes = 0, failures = 0 } = existsSync(countsFile) ? JSON.parse(readFileSync(countsFile, 'utf8')) : {};
  total.passed += passes;
  // An area that ends badly counts as a failure even if none of its tests did.
  total.failed += status === 0 ? failures : Math.max(failures, 1);
  return `The area ${area} has ${status === 0 ? 'passed' : 'FAILED'} in ${Math.round((performance.now() - startedAt) / 1000)} s`;
}

/** Takes areas from the queue until it is empty. Each one's output is printed when it ends, so that two do not mix. */
async function runLane(queue) {
  for (let prepared = queue.shift(); prepared; prepared = queue.shift()) {
    const logFile = path.join(scratch, `${prepared.area}.log`);
    const log = openSync(logFile, 'w');
    const outcome = await run(prepared, ['ignore', log, log]).finally(() => closeSync(log));
    console.log(`${readFileSync(logFile, 'utf8')}${outcome}`);
  }
}

const [chosen, ...names] = process.argv.slice(2);
if (chosen === 'others' ? names.length > 0 : chosen && !(chosen in areas))
  exitWithUsage(`Give "others" alone, or one of these areas: ${Object.keys(areas).join(', ')}.`);

setUp();
rmSync(path.join(results, 'screenshots'), { recursive: true, force: true });
if (chosen === 'others') {
  // All is installed before any test runs: a new system package may bring fonts, which would change screenshots.
  const queue = otherAreas.map((area) => prepare(area));
  // These tests spend much of their time waiting for an editor to start or a timeout to end, so two fit on two cores.
  await Promise.all([runLane(queue), runLane(queue)]);
  console.log(await run(prepare(solitaryArea)));
} else {
  for (const area of chosen ? [chosen] : usualAreas) console.log(await run(prepare(area, names)));
}

console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
