// Fixtures against bare screenshots, and the sample against its own baselines.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import chrome from 'selenium-webdriver/chrome.js';
import { root } from '../scripts/tools.mjs';
import { printTable, ratio, spread } from './figures.mjs';
import * as machine from './machine.mjs';

const fileCount = 10;
const perFile = 20;
const flags = ['--host=web', '-c', machine.version, '-s', machine.storage];
const markupOf = (number) => `<h3>Task ${number}</h3><p>Some words about it.</p><button>Finish</button>`;

function makeFixtures() {
  const project = path.join(machine.scratch, 'fixtures');
  mkdirSync(project);
  for (let file = 0; file < fileCount; file++) {
    const entries = Array.from(
      { length: perFile },
      (_, index) =>
        `n${index}: defineFixture({ render(container) { container.innerHTML = '${markupOf(file * perFile + index)}'; } })`,
    );
    writeFileSync(
      path.join(project, `${file}.fixture.ts`),
      `import { defineFixture, defineFixtureGroup } from 'extest-ui/fixtures';\nexport default defineFixtureGroup({ ${entries.join(',\n')} });`,
    );
  }
  return project;
}

function timeFixtures(cwd, ...more) {
  const startedAt = performance.now();
  machine.run(process.execPath, [machine.cli, 'visual', ...flags, ...more], { cwd });
  const { duration } = JSON.parse(readFileSync(path.join(machine.storage, 'report', 'results.json'), 'utf8'));
  return { whole: performance.now() - startedAt, pictures: duration };
}

/** Selenium's own screenshot of a page that never changes, in a viewport of the stage's size. */
async function timeBareScreenshots() {
  const startedAt = performance.now();
  const options = new chrome.Options().setChromeBinaryPath(machine.programs.browser.path);
  options.addArguments(
    '--headless=new',
    '--disable-gpu',
    '--host-resolver-rules=MAP * ~NOTFOUND',
    ...(process.getuid() === 0 ? ['--no-sandbox'] : []),
  );
  const driver = chrome.Driver.createSession(options, new chrome.ServiceBuilder(machine.programs.driver.path).build());
  await driver.sendDevToolsCommand('Emulation.setDeviceMetricsOverride', {
    width: 1024,
    height: 768,
    deviceScaleFactor: 1,
    mobile: false,
  });
  await driver.get(`data:text/html,${markupOf(0)}`);
  const readyAt = performance.now();
  for (let count = 0; count < fileCount * perFile; count++) await driver.takeScreenshot();
  const pictures = performance.now() - readyAt;
  await driver.quit();
  return { whole: performance.now() - startedAt, pictures };
}

export async function fixtures() {
  const project = makeFixtures();
  const ours = [];
  const bare = [];
  timeFixtures(project, '--update');
  for (let round = 0; round < 3; round++) {
    bare.push(await timeBareScreenshots());
    ours.push(timeFixtures(project));
  }
  const row = (title, key) => {
    const [floor, own] = [bare, ours].map((samples) => samples.map((sample) => sample[key]));
    return [title, spread(floor), spread(own), ratio(own, floor)];
  };
  printTable(
    ['200 pictures in one browser', 'Bare screenshots, ms', 'Fixtures, ms', 'Ratio'],
    [row('first to last', 'pictures'), row('with start-up', 'whole')],
  );
}

export function falseAlarms() {
  const cwd = path.join(machine.scratch, 'sample', 'visual');
  const runs = 20;
  cpSync(path.join(root, 'samples', 'visual'), cwd, {
    recursive: true,
    filter: (file) => !/(baselines|node_modules)$/.test(file),
  });
  symlinkSync(path.join(root, 'node_modules'), path.join(cwd, '..', 'node_modules'));
  for (const [tool, ...args] of [['tsc'], ['vite', 'build'], ['storybook', 'build']])
    machine.run(path.join(root, 'node_modules', '.bin', tool), args, { cwd });
  const rows = ['visual', 'setup-and-run'].map((command) => {
    const args = [machine.cli, command, ...flags, `--launch_arg=${machine.loopbackOnly}`];
    machine.run(process.execPath, [...args, '--update'], { cwd });
    const outcomes = Array.from({ length: runs }, () => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' }));
    const alarms = outcomes.filter(({ status }) => status !== 0);
    for (const { stdout, stderr } of alarms) console.error(stdout, stderr);
    return [`\`extest ${command}\``, runs, alarms.length];
  });
  printTable(['samples/visual, unchanged', 'Runs', 'False alarms'], rows);
}
