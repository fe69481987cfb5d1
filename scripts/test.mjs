// `npm test [-- <area> [<part of a file name>...]]` runs the areas `unit` and `ui`, or the one that is named.
// `npm test -- others` runs those that `npm test` leaves out, apart from `install`, which needs the registry.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { areas, results, scratch } from './test-areas.mjs';
import { root, setUp } from './tools.mjs';

/** It compares timings, and another editor beside it would make them inconclusive. */
const solitaryArea = 'perf';
const otherAreas = Object.keys(areas).filter((area) => !['unit', 'ui', solitaryArea, 'install'].includes(area));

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

/** Like `run`, but returns the area's output too and prints nothing, so that it does not mix with another area's. */
async function runCaptured(prepared) {
  const logFile = path.join(scratch, `${prepared.area}.log`);
  const log = openSync(logFile, 'w');
  const outcome = await run(prepared, ['ignore', log, log]).finally(() => closeSync(log));
  return `${readFileSync(logFile, 'utf8')}${outcome}`;
}

/** Takes areas from the queue until it is empty. */
async function runLane(queue) {
  for (let prepared = queue.shift(); prepared; prepared = queue.shift()) console.log(await runCaptured(prepared));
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
} else if (chosen) {
  console.log(await run(prepare(chosen, names)));
} else {
  // The unit tests start no editor and mostly wait, so they fit beside the UI tests.
  const outputs = await Promise.all([runCaptured(prepare('unit')), run(prepare('ui'))]);
  console.log(outputs.join('\n'));
}

console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
