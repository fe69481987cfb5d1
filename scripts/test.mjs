// `npm test [-- <area> [<part of a file name>...]]`, where an area is unit, ui, cli, runner, live, testing-view, desktop, api, visual, perf, grid, windows or install.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { provideGrid, provideStandalone } from './test-tools.mjs';
import { provideSystemPrograms, root, setUp } from './tools.mjs';
import { provideWine } from './wine.mjs';
import { extest, loopbackOnly, mochaConfig, uiRun } from './ui-run.mjs';

const results = path.join(root, 'test-results');
// Only the native call spells out a short name of Windows, such as RUNNER~1, as Git does.
const scratch = realpathSync.native(mkdtempSync(path.join(tmpdir(), 'extest-tests-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

const inMocha = (files, config = mochaConfig) => ({
  cwd: root,
  args: [path.join(root, 'node_modules/mocha/bin/mocha.js'), '--config', config, ...files],
});

const inEditor = (files) => uiRun(files, { scratch, storage: results });

/** The command line's tests run offline, on a web editor, a browser and an Xvfb that these commands get. */
function onPreparedMachine(files) {
  for (const command of [
    ['get-chromedriver', '--host=web', '--code_version=max'],
    ['doctor', '--host=desktop', '--offline', '--headless'],
  ]) {
    spawnSync(process.execPath, [extest, ...command, '--with_deps', '--storage', scratch], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  }
  return inMocha(files);
}

/** A Grid listens beyond loopback, and Firefox and Storybook call home, so they get a network that leads nowhere. */
function inOwnNetwork(files, variables = {}, { hasLoopback = true, asOrdinaryUser = false } = {}) {
  provideSystemPrograms({ ip: 'iproute2' });
  const env = { ...variables, PATH: `${process.env.PATH}:/usr/sbin` };
  const withLoopback = hasLoopback ? ['sh', '-c', 'ip link set lo up && exec "$@"', 'sh'] : [];
  const { cwd, args } = onPreparedMachine(files);
  const asRoot = process.getuid() === 0 ? [] : ['--map-root-user'];
  const asUser = asOrdinaryUser ? ['unshare', '--map-user=1000', '--map-group=1000'] : [];
  const wrappers = ['--net', ...asRoot, ...withLoopback, ...asUser];
  return { cwd, env, command: 'unshare', args: [...wrappers, process.execPath, ...args] };
}

/** In an editor that has the VSIX which the package ships, and nothing else. */
function withOurExtension(files) {
  onPreparedMachine([]);
  const storage = path.join(results, 'testing-view');
  const vsix = path.join(root, 'out', 'extest-ui.vsix');
  const env = { EXTEST_HOST: 'web', CODE_VERSION: 'max', ...process.env };
  spawnSync(process.execPath, [extest, 'install-vsix', '-f', vsix, '-s', storage], { env, stdio: 'inherit' });
  const flags = ['--storage', storage, '--mocha_config', mochaConfig, '--strict', loopbackOnly];
  return { cwd: root, args: [extest, 'run-tests', ...files, ...flags] };
}

function underWine(files) {
  const { env, command } = provideWine(scratch);
  const { cwd, args } = inMocha(files, path.join(root, 'tests/support/wine/mocharc.cjs'));
  return { cwd, env, command: command[0], args: [...command.slice(1), ...args] };
}

const areas = {
  'unit': inMocha,
  'ui': inEditor,
  'cli': onPreparedMachine,
  'runner': onPreparedMachine,
  'live': onPreparedMachine,
  'testing-view': withOurExtension,
  'desktop': (files) => inOwnNetwork(files, {}, { asOrdinaryUser: true }),
  'visual': inOwnNetwork,
  'perf': inOwnNetwork,
  'api': (files) => inOwnNetwork(files, { STANDALONE_BUILD: provideStandalone() }),
  // Its tests lay out the network themselves, once they have seen that there is none.
  'grid': (files) => inOwnNetwork(files, { SELENIUM_JAR: provideGrid() }, { hasLoopback: false }),
  'windows': underWine,
  'install': inMocha,
};
const usualAreas = ['unit', 'ui'];

const [chosenArea, ...names] = process.argv.slice(2);
if (chosenArea && !(chosenArea in areas)) {
  console.error(`There is no test area "${chosenArea}". Choose one of: ${Object.keys(areas).join(', ')}.`);
  process.exit(2);
}

setUp();
rmSync(path.join(results, 'screenshots'), { recursive: true, force: true });
const total = { passed: 0, failed: 0 };
for (const area of chosenArea ? [chosenArea] : usualAreas) {
  const folder = path.join(root, 'tests', area);
  const files = readdirSync(folder)
    .filter((file) => file.endsWith('.test.ts') && (names.length === 0 || names.some((name) => file.includes(name))))
    .map((file) => path.join(folder, file));
  if (files.length === 0) {
    console.error(`No test file in ${folder} has ${names.join(' or ')} in its name.`);
    process.exit(2);
  }

  const countsFile = path.join(scratch, `${area}.json`);
  const { cwd, command = process.execPath, args, env: more } = areas[area](files);
  const env = { EXTEST_HOST: 'web', CODE_VERSION: 'max', ...process.env, ...more, TEST_COUNTS_FILE: countsFile };
  const { status } = spawnSync(command, args, { cwd, env, stdio: 'inherit' });
  const { passes = 0, failures = 0 } = existsSync(countsFile) ? JSON.parse(readFileSync(countsFile, 'utf8')) : {};
  total.passed += passes;
  // An area that ends badly counts as a failure even if none of its tests did.
  total.failed += status === 0 ? failures : Math.max(failures, 1);
}

console.log(`${total.passed} passed, ${total.failed} failed`);
process.exitCode = total.failed > 0 ? 1 : 0;
