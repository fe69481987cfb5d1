import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { By, Key, until } from 'selenium-webdriver';
import { expectExit, expectNothingLeft, extest, loopbackOnly, type Run, startExtest } from '../support/cli';
import { extensionFiles, makeFolder, writeFiles } from '../support/files';
import { openPlainBrowser } from '../support/plain-browser';
import { eventually } from '../support/processes';
import { makeProject, readResults } from '../support/project';

const hostile = `<img src=x onerror="document.title='hacked'"></script> & ]]> \u0007`;

const extension = `const vscode = require('vscode');
exports.activate = () => {
  vscode.commands.registerCommand('demo.show', () => {
    console.error('extension says', { answer: 42 }, ${JSON.stringify(hostile)});
    vscode.window.createWebviewPanel('demo', 'Demo', 1, { enableScripts: true }).webview.html =
      '<h1>In the webview</h1><script>console.error("webview says no")</script>';
  });
};`;

// An ES module in TypeScript, with top-level await and an assertion library that is ESM only.
const steps = `import { expect } from 'chai';
import { By, VSBrowser, WebView, Workbench } from 'extest-ui';
import helper from './helper.cjs';
const version: string = await Promise.resolve(VSBrowser.instance.version);
describe('steps', () => {
  it('shares its session with CommonJS', () => { expect([helper.browser === VSBrowser.instance, version]).to.deep.equal([true, helper.browser.version]); });
  it('fails on the fifth', async () => {
    await VSBrowser.instance.setSetting('editor.fontSize', 20);
    await new Workbench().executeCommand('Show Demo');
    await new WebView().switchToFrame();
    const heading = await new WebView().findWebElement(By.css('h1'));
    await heading.click(); await new Workbench().executeCommand('No Such Command');
  });
  it(${JSON.stringify(hostile)}, () => {
    interface Shifts { lines: number }
    expect({ count: 1 }).to.deep.equal({ count: 2 });
  });
});`;

const aftermath = `import { equal } from 'node:assert';
import { ActivityBar, Key, InputBox, VSBrowser, waitFor, Workbench } from 'extest-ui';
const browser = VSBrowser.instance;
const after: string[] = [];
let tries: number = 0;
describe('aftermath', () => {
  it('times out', async function () {
    await browser.driver.actions().keyDown(Key.SHIFT).perform();
    this.timeout(1500);
    void waitFor(async () => new Workbench().executeCommand('Never There')).catch(() => after.push('rejected'));
    void browser.evaluate((vscode) => new Promise((resolve) => vscode.commands.registerCommand('demo.go', resolve))).then(() => after.push('evaluated'));
    void go.then(() => browser.driver.executeScript('window.landed = true')).finally(() => after.push('raw'));
    try { await (await new Workbench().waitForNotification('late', 60000)).dismiss(); } finally { after.push('went on'); }
  });
  let release!: () => void;
  const go = new Promise<void>((resolve) => (release = resolve));
  it('is not reached by it', async () => {
    await browser.runCommand('workbench.action.closeQuickOpen');
    release();
    await browser.runCommand('demo.go');
    await browser.evaluate((vscode) => void vscode.window.showInformationMessage('late', 'Stay'));
    await new Workbench().waitForNotification('late');
    await browser.evaluate((vscode) => void vscode.window.showInputBox());
    const input = await InputBox.create();
    await browser.driver.actions().sendKeys('a').perform();
    equal(await input.getText(), 'a');
    await input.cancel();
    equal((await new Workbench().getNotifications()).length, 1);
    equal(await browser.driver.executeScript('return window.landed'), null);
    equal(after.join(), '');
  });
  it('fails with a dialog open', async () => {
    await browser.evaluate((vscode) => void vscode.window.showWarningMessage('Sure?', { modal: true }));
    throw new Error('as planned');
  });
  it('clicks the activity bar', async () => { await (await new ActivityBar().getViewControl('Search'))!.openView(); });
  it('passes at the second try', () => equal(++tries, 2)).retries(1);
  it('is left out by the filter', () => equal(1, 2));
});`;

describe('the evidence of failures', function () {
  this.timeout(180_000);
  let run: Run, report: string, results;

  before(async () => {
    const cwd = makeProject(
      {
        ...extensionFiles({ contributes: { commands: [{ command: 'demo.show', title: 'Show Demo' }] } }),
        'main.js': extension,
        '.vscodeignore': 'node_modules\ntest\n',
        'test/1/package.json': { type: 'module' },
        'test/1/helper.cjs': `exports.browser = require('extest-ui').VSBrowser.instance;`,
        'test/1/steps.test.ts': steps,
        'test/2.test.ts': aftermath,
      },
      { chai: 'chai' },
    );
    const flags = [
      '--trace',
      '--timeout',
      '1m',
      '--grep',
      'filter$',
      '--invert',
      '-R',
      'dot',
      '--report_dir',
      'the report',
    ];
    run = await extest(['setup-and-run', 'test/**/*.test.ts', '--from_source', ...flags, loopbackOnly], {
      cwd,
      env: { CI: 'true', GITHUB_WORKSPACE: path.dirname(cwd) },
    });
    expectExit(run, 1);
    results = readResults((report = path.join(cwd, 'the report')));
  });

  it('runs TypeScript and ES modules with no build, and lets no failure cause another', () => {
    expect(results.states, run.stdout).to.deep.equal({
      'steps shares its session with CommonJS': 'passed',
      'steps fails on the fifth': 'failed',
      [`steps ${hostile}`]: 'failed',
      'aftermath times out': 'failed',
      'aftermath is not reached by it': 'passed',
      'aftermath fails with a dialog open': 'failed',
      'aftermath clicks the activity bar': 'passed',
      'aftermath passes at the second try': 'passed',
    });
    expectNothingLeft(run);
  });

  it('points at source lines, also for a time-out', () => {
    expect(run.stdout)
      .to.match(/steps\.test\.ts(\?.*)?:12:/)
      .and.match(/steps\.test\.ts(\?.*)?:16:/);
    expect(run.stdout).to.match(
      /It was waiting in Workbench.waitForNotification\("late", 60000\)(\s+at .*)*\s+at .*2\.test\.ts:13:/,
    );
  });

  it('names the flaky test, and annotates each failure for GitHub on one line', () => {
    expect(run.stderr).to.match(
      /1 flaky test has passed only on a retry:\n {2}test\/2\.test\.ts:37 aftermath › passes at the second try: passed at try 2/,
    );
    const annotations = [...run.stderr.matchAll(/^::(\w+) file=([^,]*),line=(\d+),title=([^:,]*)::./gm)];
    expect(annotations.map((parts) => parts.slice(1, 4).join(' '))).to.deep.equal([
      'error my project/test/1/steps.test.ts 12',
      'error my project/test/1/steps.test.ts 16',
      'error my project/test/2.test.ts 10',
      'error my project/test/2.test.ts 34',
      'warning my project/test/2.test.ts 37',
    ]);
    expect(run.stderr).to.match(/title=steps › fails on the fifth::.*%0A/);
  });

  it('has the steps that led to a failure, each with its picture', () => {
    const { steps } = results.failureOf('steps fails on the fifth');
    expect(steps.map(({ text, place }) => `${text} ${place.replace(/:\d+$/, '')}`)).to.deep.equal([
      'VSBrowser.setSetting("editor.fontSize", 20) test/1/steps.test.ts:8',
      'Workbench.executeCommand("Show Demo") test/1/steps.test.ts:9',
      'WebView.switchToFrame() test/1/steps.test.ts:10',
      'WebView.findWebElement(By(css selector, h1)) test/1/steps.test.ts:11',
      'WebElement.click() test/1/steps.test.ts:12',
      'Workbench.executeCommand("No Such Command") test/1/steps.test.ts:12',
    ]);
    expect(steps.map(({ error }) => Boolean(error))).to.deep.equal([false, false, false, false, false, true]);
    for (const { picture } of steps) expect(existsSync(path.join(report, 'evidence', picture))).to.equal(true);
  });

  it("labels each line of the console by its source, and keeps it out of the next test's", () => {
    const linesOf = (title: string) =>
      results
        .failureOf(title)
        .console.flatMap(({ source, level, text }) => (text.includes(' says') ? `${source} ${level}: ${text}` : []));
    expect(linesOf('steps fails on the fifth')).to.deep.equal([
      `extension host error: extension says {"answer":42} ${hostile}`,
      'webview error: webview says no',
    ]);
    expect(linesOf('aftermath times out')).to.deep.equal([]);
    const ofWorkbench = results
      .failureOf('steps fails on the fifth')
      .console.filter(({ text }) => /^(INFO|WARN) /.test(text));
    expect([...new Set(ofWorkbench.map(({ source }) => source))]).to.deep.equal(['window']);
  });

  it('opens the report with show-report', async () => {
    const tools = makeFolder({ browser: '#!/bin/sh\necho "$1" > "$(dirname "$0")/opened"' });
    const shown = await startExtest(['show-report', report], { cwd: tools, env: { BROWSER: `${tools}/browser` } })
      .finished;
    expectExit(shown, 0);
    const page = pathToFileURL(path.join(report, 'index.html')).href;
    await eventually(() => expect(readFileSync(`${tools}/opened`, 'utf8')).to.equal(`${page}\n`));
  });

  describe('in a browser', () => {
    let driver;
    const textsOf = (css: string) =>
      driver.executeScript('return [...document.querySelectorAll(arguments[0])].map((node) => node.textContent)', css);

    before(async () => {
      // A copy of the page alone, to show that it needs nothing beside it.
      const alone = writeFiles(makeFolder(), { 'index.html': readFileSync(path.join(report, 'index.html')) });
      driver = await openPlainBrowser();
      await driver.get(`${pathToFileURL(path.join(alone, 'index.html')).href}#failure-1`);
      await driver.wait(until.elementLocated(By.css('#failure-1 .screen')), 10_000);
    });
    after(() => driver?.quit());

    it('gives the verdict, and the failures first, with titles and logs as text', async () => {
      const shown = hostile.replace('\u0007', '\ufffd');
      expect(await driver.getTitle()).to.equal('Failed: UI tests');
      expect(await textsOf('.counts span')).to.deep.equal(['4 failed', '1 flaky', '3 passed']);
      expect((await textsOf('.card > summary .title')).slice(0, 2)).to.deep.equal([
        'steps › fails on the fifth',
        `steps › ${shown}`,
      ]);
      expect((await textsOf('.console pre')).join()).to.contain(shown);
      expect(await textsOf('img[src=x]')).to.deep.equal([]);
      expect(await textsOf('#failure-2 .diff :is(.failed, .passed)')).to.deep.equal(['-  "count": 1', '+  "count": 2']);
      expect(await textsOf('#failure-2 .excerpt .failing td')).to.deep.equal(['16', steps.split('\n')[15]]);
    });

    it("shows the screenshot, and a step's picture when it is chosen", async () => {
      const image = await driver.findElement(By.css('#failure-1 .screen img'));
      const shown = () =>
        driver.executeScript(
          'return arguments[0].decode().then(() => arguments[0].src.slice(5, 14) + arguments[0].naturalWidth)',
          image,
        );
      expect(await shown()).to.equal('image/png1440');
      await driver.findElement(By.css('#failure-1 .steps button')).click();
      expect(await shown()).to.equal('image/jpe1440');
    });

    it('scrubs through the trace, with the target of a click marked and the console of that moment', async () => {
      const logged = async () =>
        (await textsOf('#failure-1 .console tr:not([hidden]) pre')).includes('webview says no');
      const scrubber = await driver.findElement(By.css('#failure-1 .scrubber'));
      await scrubber.sendKeys(Key.HOME);
      expect([await textsOf('#failure-1 .caption'), await logged()]).to.deep.equal([
        ['After VSBrowser.setSetting("editor.fontSize", 20)'],
        false,
      ]);
      await driver.findElement(By.css('#failure-1 .strip [title^="Click element h1"]')).click();
      expect([await textsOf('#failure-1 [aria-current=true] code'), await logged()]).to.deep.equal([
        ['WebElement.click()'],
        true,
      ]);
      const [screen, mark] = await Promise.all(
        ['img', 'mark'].map((name) => driver.findElement(By.css(`#failure-1 .screen ${name}`)).getRect()),
      );
      const scale = 1440 / screen.width;
      // The heading lies at the top of the editor area, beside the activity bar.
      expect((mark.x - screen.x) * scale).to.be.within(60, 80);
      expect((mark.y - screen.y) * scale).to.be.within(65, 110);
      expect(mark.height * scale).to.be.within(20, 50);
    });

    it('shows the DOM of the workbench and of the webview', async () => {
      const texts: string[] = [];
      for (const [index, css] of ['.tab.active .label-name', 'h1'].entries()) {
        const section = (await driver.findElements(By.css('#failure-1 details[data-html]')))[index];
        await section.findElement(By.css('summary')).click();
        await driver
          .switchTo()
          .frame(
            await driver.wait(
              until.elementLocated(
                By.css(`#failure-1 details[data-html]:nth-child(${index + 1} of [data-html]) iframe[srcdoc]`),
              ),
            ),
          );
        texts.push(await (await driver.wait(until.elementLocated(By.css(css)))).getText());
        await driver.switchTo().defaultContent();
      }
      expect(texts).to.deep.equal(['Demo', 'In the webview']);
    });

    it('has JUnit XML that parses, with every test', async () => {
      const counts = await driver.executeScript(
        `const xml = new DOMParser().parseFromString(arguments[0], 'text/xml');
        return ['parsererror', 'testsuite', 'testcase', 'failure', 'flakyFailure'].map((name) => xml.querySelectorAll(name).length);`,
        readFileSync(path.join(report, 'junit.xml'), 'utf8'),
      );
      expect(counts).to.deep.equal([0, 2, 8, 4, 1]);
    });
  });
});
