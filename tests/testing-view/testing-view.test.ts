// The VS Code extension, in real VS Code. Each run that it starts has a second editor, which is the one under test.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import {
  By,
  ContextMenu,
  DebugToolbar,
  EditorView,
  type TestingView,
  type TestTreeItem,
  TextEditor,
  waitFor,
  WebView,
  Workbench,
  WorkspaceTrustEditor,
} from 'extest-ui';
import { loopbackOnly } from '../support/cli';
import { browser, each, labelsOf, openView } from '../support/editor';
import { makeFolder, manifest } from '../support/files';
import { freePort, personAt } from '../support/person.mjs';
import { eventually, processesMentioning } from '../support/processes';
import { makeProject, readResults } from '../support/project';
import { edit } from '../support/sample';
import { importFixtures, readBaseline } from '../support/visual';

const long = 45_000;

const uiTests = `import assert from 'node:assert/strict';
import { Workbench } from 'extest-ui';

async function greeting() {
  await new Workbench().executeCommand('Greet');
  return (await new Workbench().waitForNotification('Hello')).getMessage();
}

describe('Greeting', () => {
  it('shows', async () => assert.equal(await greeting(), 'Hello Ada'));

  it('is polite', async () => {
    const text = await greeting();
    assert.equal(text, 'Hello, dear Ada');
  });

  for (const size of [1, 2]) it(\`counts to \${size}\`, () => assert.equal(size, 1));
});

describe('Broken', () => {
  before(() => assert.fail('no set-up'));
  it('never runs', () => {});
});
`;

const apiTests = `const assert = require('node:assert');
suite('Inside', () => {
  test('has the workspace', () => {
    assert.equal(require('vscode').workspace.name, 'work');
  });
});
`;

describe('the Testing view', function () {
  this.timeout(240_000);
  const temp = makeFolder();
  let project: string, port: number, view: TestingView;
  const at = (name: string) => path.join(project, name);
  const editors = () =>
    processesMentioning(temp).flatMap(({ pid, command }) => (/server-main/.test(command) ? pid : []));

  async function item(...labels: string[]) {
    view = (await openView('Testing')) as TestingView;
    const label = labels.pop()!;
    return waitFor(
      async () => {
        const siblings = await view.getTests().openItem(...labels);
        return siblings[(await labelsOf(siblings)).indexOf(label)] as TestTreeItem;
      },
      { timeout: long },
    );
  }
  async function statesUnder(...labels: string[]) {
    const items = (await view.getTests().openItem(...labels)) as TestTreeItem[];
    return Object.fromEntries(await each(items, async (test) => [await test.getLabel(), await test.getState()]));
  }
  const until = (test: TestTreeItem, state: string) =>
    waitFor(async () => expect(await test.getState()).to.equal(state), { timeout: long });

  /** Opens the file, and gives the run button beside that line. */
  async function gutter(file: string, line: number) {
    await browser.openResources(at(file));
    const editor = new TextEditor();
    return waitFor(async () => {
      const number = await editor.findElement(By.xpath(`.//div[contains(@class, "line-numbers")][.="${line}"]`));
      const { y } = await number.getRect();
      const glyphs = await editor.findElements(By.css('.testing-run-glyph'));
      return glyphs[(await each(glyphs, async (glyph) => (await glyph.getRect()).y)).indexOf(y)];
    });
  }
  async function chooseInGutter(file: string, line: number, entry: string) {
    await browser.driver
      .actions()
      .contextClick(await gutter(file, line))
      .perform();
    await new ContextMenu(new Workbench()).select(entry);
  }

  before(async () => {
    port = await freePort();
    const contributes = { commands: [{ command: 'demo.greet', title: 'Greet' }] };
    const scripts = {
      'compile': 'node build.js',
      // A picture could not fail with --update, so the extension has to leave that out.
      'pictures': 'extest visual --update',
      'ui-test': `npm run compile && NAME=Ada extest setup-and-run "test/*.ui.ts" --timeout 1m --launch_arg=--remote-debugging-port=${port}`,
    };
    project = makeProject(
      {
        'package.json': manifest({ main: 'out/main.js', contributes, scripts }),
        '.vscodeignore': '**\n!out',
        'build.js': `require('node:fs').cpSync('src', 'out', { recursive: true })`,
        'src/main.js': `const vscode = require('vscode');
exports.activate = () => vscode.commands.registerCommand('demo.greet', () => void vscode.window.showInformationMessage('Hello ' + process.env.NAME));`,
        'extester.config.json': {
          setup: { storage: '.extest' },
          run: { launchArgs: [loopbackOnly.replace(/^.*?=/, '')] },
        },
        '.vscode-test.cjs': `require('node:fs').mkdirSync(__dirname + '/config has run', { recursive: true });
module.exports = { files: 'test/*.api.js', workspaceFolder: 'work' };`,
        'work/a.txt': '',
        'test/greeting.ui.ts': uiTests,
        'test/inside.api.js': apiTests,
        'box.fixture.ts': `${importFixtures}
export default f.defineFixtureGroup({
  Red: f.defineFixture({ width: 40, height: 20, background: '#ff0000', render() {} }),
  Blue: f.defineFixture({ width: 40, height: 20, background: '#0000ff', render() {} }),
});`,
        // The empty ones are those of the run that this file is a part of.
        '.vscode/settings.json': {
          'extest.env': { TEST_RESOURCES: '', EXTENSIONS_FOLDER: '', MOCHA_GREP: '', TMPDIR: temp },
        },
      },
      { vite: 'vite' },
    );
    await browser.setSetting('testing.automaticallyOpenTestResults', 'neverOpen');
    await browser.setSetting('security.workspace.trust.startupPrompt', 'never');
    await browser.setSetting('security.workspace.trust.enabled', true);
    await browser.openResources(project);
  });

  it('runs nothing until the workspace is trusted, and then lists all three kinds', async () => {
    const trust = await WorkspaceTrustEditor.open();
    expect(await trust.isTrusted()).to.equal(false);
    expect(
      await browser.evaluate((vscode) => vscode.extensions.getExtension('extest-ui.testing') === undefined),
    ).to.equal(true);
    expect(existsSync(at('config has run'))).to.equal(false);

    await trust.setTrusted(true);
    await browser.waitForExtension('extest-ui.testing');
    await item('UI tests', 'greeting.ui.ts', 'Greeting');
    expect(existsSync(at('config has run'))).to.equal(true);
    expect(await labelsOf(await view.getTests().openItem('UI tests', 'greeting.ui.ts', 'Greeting'))).to.deep.equal([
      'shows',
      'is polite',
      'counts to ${size}',
    ]);
    expect(await statesUnder('API tests', 'inside.api.js', 'Inside')).to.deep.equal({ 'has the workspace': 'unset' });
    expect(await statesUnder('Fixtures', 'box.fixture.ts')).to.deep.equal({ Red: 'unset', Blue: 'unset' });
    await new EditorView().closeAllEditors();
  });

  it("runs one test from the gutter, after the script's build and with its variables", async () => {
    await (await gutter('test/greeting.ui.ts', 10)).click();
    await until(await item('UI tests', 'greeting.ui.ts', 'Greeting', 'shows'), 'passed');
    expect(await statesUnder('UI tests', 'greeting.ui.ts', 'Greeting')).to.deep.equal({
      'shows': 'passed',
      'is polite': 'unset',
      'counts to ${size}': 'unset',
    });
  });

  it('shows a failure at its line, with its diff and its screenshot, from the same editor', async () => {
    const before = editors();
    await (await gutter('test/greeting.ui.ts', 12)).click();
    await until(await item('UI tests', 'greeting.ui.ts', 'Greeting', 'is polite'), 'failed');
    expect([editors(), before.length]).to.deep.equal([before, 1]);

    await (await waitFor(() => new TextEditor().findElement(By.css('.test-error-content-widget .inner')))).click();
    const peek = await waitFor(() => browser.driver.findElement(By.css('.test-output-peek')));
    const sides = () =>
      each(['original', 'modified'], (side) =>
        peek.findElement(By.css(`.editor.${side} .view-lines:not(.line-delete)`)).getText(),
      );
    await waitFor(async () => expect(await sides()).to.deep.equal(['Hello, dear Ada', 'Hello Ada']));
    expect(
      await browser.evaluate(
        (vscode) =>
          vscode.window.visibleTextEditors.find(({ document }) => document.fileName.endsWith('.ui.ts'))!.selection
            .active.line + 1,
      ),
    ).to.equal(14);
    await browser.takeScreenshot('diff');
    await browser.runCommand('testing.goToNextMessage');
    await waitFor(async () => expect(await peek.findElement(By.css('img')).getProperty('naturalWidth')).to.equal(1440));
    await browser.takeScreenshot('screenshot');
    await browser.runCommand('editor.closeTestPeek');
  });

  it('adds the tests of a loop, and blames a hook on its suite', async () => {
    await (await item('UI tests', 'greeting.ui.ts')).run(long);
    expect(await statesUnder('UI tests', 'greeting.ui.ts', 'Greeting', 'counts to ${size}')).to.deep.equal({
      'counts to 1': 'passed',
      'counts to 2': 'failed',
    });
    expect(await statesUnder('UI tests', 'greeting.ui.ts')).to.deep.equal({ Greeting: 'failed', Broken: 'errored' });
    expect(await statesUnder('UI tests', 'greeting.ui.ts', 'Broken')).to.deep.equal({ 'never runs': 'skipped' });
  });

  it('opens the report', async () => {
    await new Workbench().executeCommand('extest-ui: Open the Report');
    const report = new WebView();
    await report.switchToFrame();
    await (await report.findWebElement(By.css('#failure-1 > summary'))).click();
    expect(await (await report.findWebElement(By.css('#failure-1 .screen img'))).getProperty('naturalWidth')).to.equal(
      1440,
    );
    await report.switchBack();
    await browser.takeScreenshot('report');
    await new EditorView().closeAllEditors();
  });

  it('runs the test that was clicked, although its line has moved in a file that is not saved yet', async () => {
    const test = await item('UI tests', 'greeting.ui.ts', 'Greeting', 'is polite');
    await browser.openResources(at('test/greeting.ui.ts'));
    await new TextEditor().setText(`\n\n${uiTests.replace('Hello, dear Ada', 'Hello Ada')}`);
    await test.run(long);
    await until(test, 'passed');
    expect(readResults(at('.extest/report')).states).to.deep.equal({ 'Greeting is polite': 'passed' });
  });

  it('runs again and again as the extension changes, and takes the green from a test that cannot run', async () => {
    const test = await item('UI tests', 'greeting.ui.ts', 'Greeting', 'shows');
    await (await test.getActionButton('Turn on Continuous Run'))!.click();
    await browser.openResources(at('src/main.js'));
    const editor = new TextEditor();
    await editor.setText((await editor.getText()).replace("'Hello '", "'Hello there '"));
    await editor.save();
    await until(test, 'failed');
    edit(at('test/greeting.ui.ts'), "'Hello Ada'", "'Hello there Ada'");
    await until(test, 'passed');
    edit(at('test/greeting.ui.ts'), 'async function', "throw new Error('at load'); async function");
    await until(test, 'errored');
    await browser.runCommand('testing.stopContinuousRun');
    edit(at('test/greeting.ui.ts'), "throw new Error('at load'); ", '');
  });

  it('runs an API test, and again in the same editor as its file is by then', async () => {
    const test = await item('API tests', 'inside.api.js', 'Inside', 'has the workspace');
    await test.run(long);
    await until(test, 'passed');
    const before = editors();
    edit(at('test/inside.api.js'), "'work'", "'play'");
    await test.run(long);
    await until(test, 'failed');
    expect(editors()).to.deep.equal(before);
    edit(at('test/inside.api.js'), "'play'", "'work'");
  });

  it('closes the editor under test', async () => {
    await new Workbench().executeCommand('extest-ui: Close the Editor Under Test');
    await eventually(() => expect(editors()).to.deep.equal([]));
  });

  for (const [kind, file, line, stop, labels] of [
    ['an API', 'test/inside.api.js', 3, 4, ['API tests', 'inside.api.js', 'Inside', 'has the workspace']],
    ['a UI', 'test/greeting.ui.ts', 14, 16, ['UI tests', 'greeting.ui.ts', 'Greeting', 'is polite']],
  ] as const) {
    it(`debugs ${kind} test from the gutter`, async () => {
      await browser.runCommand('testing.clearTestResults');
      await browser.openResources(at(file));
      await new TextEditor().toggleBreakpoint(stop);
      await chooseInGutter(file, line, 'Debug Test');
      const toolbar = await DebugToolbar.create(long);
      await toolbar.waitForBreakPoint(long);
      expect(await (await new TextEditor().getPausedBreakpoint())!.getLineNumber()).to.equal(stop);
      await toolbar.continue();
      await until(await item(...labels), 'passed');
      await eventually(() => expect(editors()).to.deep.equal([]));
    });
  }

  it('accepts a new baseline, for that fixture alone', async () => {
    await (await item('Fixtures', 'box.fixture.ts')).run(long);
    expect(await statesUnder('Fixtures', 'box.fixture.ts')).to.deep.equal({ Red: 'failed', Blue: 'failed' });
    const blue = await item('Fixtures', 'box.fixture.ts', 'Blue');
    await (await blue.openContextMenu()).select('Accept the New Baseline');
    await until(blue, 'passed');
    expect(readBaseline(project, 'fixtures/box/Blue').at(5, 5)).to.equal('#0000ff');
    expect(existsSync(at('baselines/fixtures/box/Red-chromium-linux.png'))).to.equal(false);
  });

  it('records a test, and opens it', async () => {
    edit(at('package.json'), '--timeout 1m', '--timeout 1m --headless');
    await browser.runCommand('testing.refreshTests');
    await new Workbench().executeCommand('extest-ui: Record a Test');
    const person = await eventually(() => personAt(port), long);
    await person.see('#extest-recorder button', 'Stop');
    await person.click('.activitybar .action-label', 'Search');
    await person.stop();
    await waitFor(async () => expect(await new TextEditor().getText()).to.contain("getViewControl('Search')"), {
      timeout: long,
    });
    await eventually(() => expect(processesMentioning(temp)).to.deep.equal([]));
  });
});
