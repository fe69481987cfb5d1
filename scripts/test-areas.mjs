// The areas of the test suite, and what each needs around it.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { provideGrid, provideStandalone } from './test-tools.mjs';
import { provideSystemPrograms, root } from './tools.mjs';
import { provideWine } from './wine.mjs';
import { extest, loopbackOnly, mochaConfig, uiRun } from './ui-run.mjs';

export const results = path.join(root, 'test-results');
// Only the native call spells out a short name of Windows, such as RUNNER~1, as Git does.
export const scratch = realpathSync.native(mkdtempSync(path.join(tmpdir(), 'extest-tests-')));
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

/**
 * Each installs what its area needs, and returns the process to start for the given test files. From `runner` to `grid` the
 * longest come first, so that the two lanes of `npm test -- others` end at about the same time.
 */
export const areas = {
  'unit': inMocha,
  'ui': inEditor,
  'runner': onPreparedMachine,
  'api': (files) => inOwnNetwork(files, { STANDALONE_BUILD: provideStandalone() }),
  'cli': onPreparedMachine,
  'desktop': (files) => inOwnNetwork(files, {}, { asOrdinaryUser: true }),
  'visual': inOwnNetwork,
  'live': onPreparedMachine,
  'testing-view': withOurExtension,
  'windows': underWine,
  // Its tests lay out the network themselves, once they have seen that there is none.
  'grid': (files) => inOwnNetwork(files, { SELENIUM_JAR: provideGrid() }, { hasLoopback: false }),
  'perf': inOwnNetwork,
  'install': inMocha,
};
