// `npm run bench [-- <part>...]`, where a part is calls, growth, start, package, fixtures, pictures, leaks,
// regressions, live or recorder. It needs Linux.
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import path from 'node:path';
import { provideSystemPrograms, root, setUp } from '../scripts/tools.mjs';
import { geometricMean, median, printTable, ratio, spread } from './figures.mjs';

setUp();
provideSystemPrograms({ 'xvfb-run': 'xvfb', 'xauth': 'xauth', 'xsel': 'xsel' });
// Node.js reads this file as it starts, which would make a bare one look slow and us look good.
const plainEnvironment = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const machine = await import('./machine.mjs');
const { timeBareStart, timeInOpenEditor, timeOurStart, timePhasesOfStart, timeReruns } = await import('./start-up.mjs');

const { leaks, regressions } = await import('./detection.mjs');
const { falseAlarms, fixtures } = await import('./visual.mjs');
const { recorder } = await import('./recorder.mjs');

/** Each library runs twice, in mirrored order, so that a machine that slows down tells against none of them. */
async function calls() {
  const samples = { 'extest-ui': {}, 'Playwright': {}, 'ExTester': {} };
  const libraries = Object.keys(samples);
  for (const library of [...libraries, ...libraries.toReversed()]) {
    const files = library === 'Playwright' ? ['calls'] : ['calls', 'suite'];
    await machine.runTests(library, files, samples[library], { repeats: 2 });
  }
  const { 'extest-ui': ours, 'ExTester': extester, 'Playwright': playwright } = samples;
  const peers = [extester, playwright];
  const row = (name, title = name) => [
    title,
    spread(ours[name]),
    ...peers.flatMap((peer) => (peer[name] ? [spread(peer[name]), ratio(peer[name], ours[name])] : ['', ''])),
  ];
  const names = Object.keys(ours).filter((name) => name !== 'suite');
  const meanOf = (peer) =>
    geometricMean(names.flatMap((name) => (peer[name] ? median(peer[name]) / median(ours[name]) : [])));
  printTable(
    [
      'Call',
      'extest-ui, ms',
      `ExTester ${machine.extesterVersion}, ms`,
      'Ratio',
      `Playwright ${machine.playwrightVersion}, ms`,
      'Ratio',
    ],
    [
      ...names.map((name) => row(name)),
      ['geometric mean', '', ...peers.flatMap((peer) => ['', `${meanOf(peer).toFixed(2)}x`])],
      row('suite', 'a suite of 30 tests'),
    ],
  );
}

async function growth() {
  const samples = await machine.runTests('extest-ui', ['growth'], {});
  const row = (title, small, large) => [
    title,
    spread(samples[small]),
    spread(samples[large]),
    ratio(samples[large], samples[small]),
  ];
  printTable(
    ['Measure', 'First', 'Second', 'Ratio'],
    [
      row('reading 1,000 and 10,000 rows, ms', 'rows 1000', 'rows 10000'),
      row('setting and reading 1,000 and 10,000 lines, ms', 'lines 1000', 'lines 10000'),
      row('100 and 1,000 tests, ms', 'tests 100', 'tests 1000'),
      row('our heap after those, MB', 'heap 100', 'heap 1000'),
      row('our resident memory after those, MB', 'memory 100', 'memory 1000'),
      row('20 of the shortest calls, without and with a timeline, ms', 'unrecorded', 'recorded'),
      ['reset() of a dialog, toast, dirty editor, setting and panel, ms', spread(samples.reset), '', ''],
    ],
  );
}

async function start() {
  await timeOurStart(); // It installs the extension, and fills the caches.
  const ours = [];
  const bare = [];
  for (let round = 0; round < 5; round++) {
    bare.push(await timeBareStart());
    ours.push(await timeOurStart());
  }
  const commands = {
    bare: ['-e', '0'],
    help: [machine.cli, '--help'],
    load: ['-e', `require(${JSON.stringify(root)})`],
  };
  const times = { bare: [], help: [], load: [] };
  for (let round = 0; round < 20; round++) {
    for (const [name, args] of Object.entries(commands)) {
      const startedAt = performance.now();
      machine.run(process.execPath, args, { env: plainEnvironment });
      times[name].push(performance.now() - startedAt);
    }
  }
  const row = (title, floor, own) => [title, spread(floor), spread(own), ratio(own, floor)];
  printTable(
    ['Measure', 'Bare, ms', 'extest-ui, ms', 'Ratio'],
    [
      row('warm start, command to first test', bare, ours),
      row('`extest --help`', times.bare, times.help),
      row('importing the package', times.bare, times.load),
      ['`--watch`, from saving a test to its running', '', spread(await timeReruns(7)), ''],
    ],
  );
  const phases = [];
  for (let round = 0; round < 5; round++) phases.push(await timePhasesOfStart());
  printTable(
    ['Phase of a warm start', 'ms'],
    Object.keys(phases[0]).map((name) => [name, spread(phases.map((times) => times[name]))]),
  );
}

async function live() {
  await timeOurStart();
  const anew = [await timeOurStart(), await timeOurStart(), await timeOurStart()];
  const { starts, snapshots, sizes } = await timeInOpenEditor(7);
  printTable(
    ['Measure', 'In a new editor', 'In the open one', 'Ratio'],
    [
      ['command to first test, ms', spread(anew), spread(starts), ratio(anew, starts)],
      ['a snapshot, ms', '', spread(snapshots), ''],
      ['its size, bytes', '', spread(sizes), ''],
    ],
  );
}

function installed() {
  const tarball = machine.run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', machine.scratch], {
    cwd: root,
  });
  const ours = machine.install(
    'ours',
    [path.join(machine.scratch, tarball.trim()), 'mocha', 'chai', 'typescript@5'],
    machine.scratch,
  );
  const figures = (home) => [
    Object.keys(JSON.parse(readFileSync(path.join(home, 'node_modules', '.package-lock.json'), 'utf8')).packages)
      .length,
    Number.parseInt(machine.run('du', ['-sm', path.join(home, 'node_modules')]), 10),
  ];
  printTable(
    ['Installed with Mocha, Chai and TypeScript', 'Packages', 'MB'],
    [
      ['ExTester', ...figures(machine.extesterHome())],
      ['extest-ui', ...figures(ours)],
    ],
  );
}

const parts = {
  calls,
  growth,
  start,
  package: installed,
  fixtures,
  pictures: falseAlarms,
  leaks,
  regressions,
  live,
  recorder,
};
const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
const unknown = chosen.find((name) => !Object.hasOwn(parts, name));
if (unknown) throw new Error(`There is no part "${unknown}". There are: ${Object.keys(parts).join(', ')}.`);
const hardware = `${availableParallelism()} cores of ${cpus()[0].model}`;
console.log(
  `VS Code ${machine.version} on the web host, Chromium ${machine.programs.browser.version}, ${hardware}. Median (least–greatest).`,
);
for (const name of chosen) await parts[name]();
