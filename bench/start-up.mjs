// From a command to an editor that is ready: ours, and the bare editor and browser with nothing of ours.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, watch, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { root } from '../scripts/tools.mjs';
import {
  cli,
  editor,
  extension,
  extestArguments,
  loopbackOnly,
  newWorkspace,
  programs,
  run,
  scratch,
  storage,
} from './machine.mjs';

const require = createRequire(import.meta.url);
const { Driver, Options, ServiceBuilder } = require('selenium-webdriver/chrome');
const { Subprocess } = require('@extest-ui/setup');
const { defaultSettings } = require('@extest-ui/session/out/default-settings');

const workspace = newWorkspace();

/** Starts `extest` on a test file, and gives a way to wait until it prints something. */
function startExtest(file, flags = []) {
  const child = spawn(process.execPath, [...extestArguments([file], workspace), ...flags], { cwd: extension });
  const closed = once(child, 'close');
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => child.emit('output', (output += text)));
  async function printed(text) {
    while (!output.includes(text))
      if (await Promise.race([once(child, 'output').then(() => false), closed])) throw new Error(output);
    output = output.slice(output.indexOf(text) + text.length);
    return performance.now();
  }
  return { child, closed, printed };
}

function writeTest(folder, words) {
  const file = path.join(folder, 'first.test.cjs');
  writeFileSync(file, `it('begins', () => console.log('${words}'));`);
  return file;
}

export async function timeOurStart() {
  const startedAt = performance.now();
  const { printed, closed } = startExtest(writeTest(scratch, 'has begun'));
  const duration = (await printed('has begun')) - startedAt;
  await closed;
  return duration;
}

/** VS Code's own performance marks, each of which ends a phase. The later ones come in no fixed order. */
const phaseEnds = {
  'the page fetches and runs its script': 'code/didLoadWorkbenchMain',
  'the workbench is built and restored': 'code/didStartWorkbench',
};

/** The ms that each phase of a start takes, in their order. */
export async function timePhasesOfStart() {
  const file = path.join(scratch, 'phases.test.cjs');
  const script = `const marks = arguments[0].map((name) => performance.getEntriesByName(name)[0].startTime);
    return [0, ...marks].map((time) => performance.timeOrigin + time);`;
  writeFileSync(
    file,
    `const { VSBrowser } = require(${JSON.stringify(root)});
    it('begins', async () => {
      const now = Date.now();
      const times = await VSBrowser.instance.driver.executeScript(${JSON.stringify(script)}, ${JSON.stringify(Object.values(phaseEnds))});
      console.log('times', JSON.stringify([...times, now]));
    });`,
  );
  const startedAt = Date.now();
  const output = run(process.execPath, extestArguments([file], workspace), { cwd: extension });
  const times = [startedAt, ...JSON.parse(/times (.*)/.exec(output)[1])];
  const names = [
    'extest loads, and the server and the browser start',
    ...Object.keys(phaseEnds),
    "the extension host and the workbench's remaining parts start",
  ];
  return Object.fromEntries(names.map((name, index) => [name, times[index + 1] - times[index]]));
}

/** Both are started side by side, on the same extensions and settings, and are ready when the extension has activated. */
export async function timeBareStart() {
  const home = mkdtempSync(path.join(scratch, 'bare-'));
  mkdirSync(path.join(home, 'User'));
  writeFileSync(path.join(home, 'User', 'settings.json'), JSON.stringify(defaultSettings));
  const watcher = watch(home);
  const ready = new Promise((resolve) =>
    watcher.on('change', (_event, name) => name === 'ready' && resolve(performance.now())),
  );
  const secret = randomBytes(32).toString('hex');
  const own = {
    HOME: home,
    HASHED_PASSWORD: secret,
    EXTENSIONS_GALLERY: '{}',
    ORCHARD_READY_FILE: path.join(home, 'ready'),
  };
  const args = [
    path.join(editor.packageFolder, 'out', 'node', 'entry.js'),
    ...['--bind-addr=127.0.0.1:0', `--user-data-dir=${home}`, `--extensions-dir=${path.join(storage, 'extensions')}`],
    ...['--disable-telemetry', '--disable-update-check', '--disable-workspace-trust', '--disable-proxy'],
  ];
  const options = new Options().setChromeBinaryPath(programs.browser.path).setPageLoadStrategy('none');
  options.addArguments('--headless=new', '--disable-gpu', '--window-size=1440,900', loopbackOnly);
  if (process.getuid() === 0) options.addArguments('--no-sandbox');

  const startedAt = performance.now();
  const server = new Subprocess({
    name: 'The bare editor',
    command: editor.node,
    args,
    env: { ...process.env, ...own },
  });
  const driver = Driver.createSession(options, new ServiceBuilder(programs.driver.path).build());
  try {
    const url = await server.waitForOutput(/listening on (http:\S+)/, 60_000);
    await driver.sendDevToolsCommand('Network.setCookie', { name: 'code-server-session', value: secret, url });
    await driver.get(`${url}?folder=${encodeURIComponent(workspace)}`);
    return (await server.during(ready)) - startedAt;
  } finally {
    watcher.close();
    await Promise.all([driver.quit(), server.stop()]);
  }
}

/** From saving a test file to that test running, under `--watch`. */
export async function timeReruns(count) {
  const folder = mkdtempSync(path.join(scratch, 'watched-'));
  const { child, closed, printed } = startExtest(writeTest(folder, 'first run'), ['--watch']);
  const durations = [];
  for (let round = 1; round <= count; round++) {
    await printed('Watching for changes');
    const startedAt = performance.now();
    writeTest(folder, `run ${round}`);
    durations.push((await printed(`run ${round}`)) - startedAt);
  }
  child.kill();
  await closed;
  return durations;
}

/** Fills the window, so that the next run has something to reset, and times a snapshot of it. */
const fillsWindow = `const { BottomBarPanel, VSBrowser, WebView } = require(${JSON.stringify(root)});
it('begins', async () => {
  console.log('has begun');
  const browser = VSBrowser.instance;
  await browser.openResources(${JSON.stringify(path.join(workspace, 'notes', 'plan.txt'))});
  await new BottomBarPanel().openProblemsView();
  await browser.evaluate((vscode) => {
    vscode.window.createWebviewPanel('form', 'Form', 2).webview.html = '<h1>Harvest</h1><label>Crop <input></label><button>Pick</button>';
    void vscode.window.showInformationMessage('Ripe', 'Pick');
  });
  await browser.snapshot();
  const startedAt = performance.now();
  const snapshot = await browser.snapshot();
  if (!snapshot.includes('Harvest')) throw new Error(snapshot);
  console.log('snapshot', performance.now() - startedAt, Buffer.byteLength(snapshot));
});`;

/** Runs with `--keep_open`, after the one that starts the editor. */
export async function timeInOpenEditor(count) {
  const file = path.join(mkdtempSync(path.join(scratch, 'open-')), 'fills.test.cjs');
  writeFileSync(file, fillsWindow);
  const figures = { starts: [], snapshots: [], sizes: [] };
  try {
    for (let round = 0; round <= count; round++) {
      const startedAt = performance.now();
      const { child, printed, closed } = startExtest(file, ['--keep_open']);
      let output = '';
      child.stdout.on('data', (text) => (output += text));
      const duration = (await printed('has begun')) - startedAt;
      if ((await closed)[0] !== 0) throw new Error(output);
      const [, time, size] = /snapshot ([\d.]+) (\d+)/.exec(output).map(Number);
      if (round > 0) Object.values(figures).forEach((values, index) => values.push([duration, time, size][index]));
    }
  } finally {
    run(process.execPath, [cli, 'close'], { cwd: extension });
  }
  return figures;
}
