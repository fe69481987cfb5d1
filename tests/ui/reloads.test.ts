import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { EditorView, StatusBar, Workbench } from 'extest-ui';
import {
  browser,
  commandsRun,
  fixtureId,
  openView,
  tidyUp,
  workspaceFolder,
  writeWorkspaceFile,
} from '../support/editor';
import { failureOf, messageOf } from '../support/errors';
import { isDesktop } from '../support/system';

/** A reload that the workbench has not asked for. The desktop cancels any navigation that its page begins. */
const reload = isDesktop ? `vscode.ipcRenderer.send('vscode:reloadWindow')` : 'location.reload()';
const hostId = () => browser.evaluate(() => process.pid);
const openFolders = () => browser.evaluate((vscode) => vscode.workspace.workspaceFolders?.map(({ uri }) => uri.fsPath));

/** Reloads the window, and runs that script in the new page before any of VS Code's. */
async function reloadWith(source: string) {
  const driver = browser.driver as any;
  const script = await driver.sendAndGetDevToolsCommand('Page.addScriptToEvaluateOnNewDocument', { source });
  try {
    await browser.runCommand('workbench.action.reloadWindow');
  } finally {
    await driver.sendDevToolsCommand('Page.removeScriptToEvaluateOnNewDocument', script);
  }
}

describe('window reloads', function () {
  this.timeout(180_000);
  afterEach(tidyUp);

  it('keeps page objects and the bridge working after "Reload Window", and waits for a slow activation', async () => {
    const workbench = new Workbench();
    const bar = await new StatusBar().wait();
    const hostBefore = await hostId();
    await browser.setSetting('fixture.activation', 'slow');
    await workbench.executeCommand('Developer: Reload Window');
    expect(await hostId()).not.to.equal(hostBefore);
    expect(await bar.isDisplayed()).to.equal(true);

    expect(await messageOf(browser.waitForExtension(fixtureId, { activate: false, timeout: 300 }))).to.equal(
      `The extension "${fixtureId}" has not finished activating after N s.`,
    );
    // An open view may have begun the activation. Otherwise the command does.
    await browser.evaluate(() => {
      globalThis['activationGate'] ??= new Promise((resolve) => (globalThis['endActivation'] = resolve));
      setTimeout(() => globalThis['endActivation'](), 3000);
    });
    await workbench.executeCommand('Fixture: Stamp');
    expect(await commandsRun()).to.deep.equal(['stamp']);
    await browser.waitForExtension(fixtureId, { activate: false });
    await browser.setSetting('fixture.activation', undefined);
  });

  it('waits for the parts that a restored workbench adds when it is idle', async () => {
    // As on a busy machine, it has little idle time.
    const source = `if (window === top) {
      const request = requestIdleCallback;
      const began = () => performance.getEntriesByName('code/willCreateWorkbenchContributions/3')[0]?.startTime;
      // VS Code cancels the idle start of a service that it needs at once. It would otherwise start a second one.
      const cancelled = new Set();
      window.cancelIdleCallback = (handle) => void cancelled.add(handle);
      window.requestIdleCallback = (work, options) => {
        const run = (idle) => cancelled.has(handle) || work(idle);
        const handle = request((idle) => setTimeout(run, began() ? began() + 6000 - performance.now() : 0, idle), options);
        return handle;
      };
    }`;
    await reloadWith(source);
    const hasProblems = "return document.getElementById('status.problems') !== null";
    expect(await browser.driver.executeScript(hasProblems)).to.equal(true);
  });

  it('waits for the terminals that come back, so that none outlives a command to kill them all', async () => {
    const names = () => browser.evaluate((vscode) => vscode.window.terminals.map(({ name }) => name));
    await browser.runCommand('workbench.action.terminal.killAll');
    await browser.evaluate((vscode) => vscode.window.createTerminal('Kept').processId);
    // VS Code saves the list of terminals half a second after a change, and gives no sign that it has.
    await browser.driver.executeAsyncScript('setTimeout(arguments[0], 1000)');
    // It restores none until it has listed the shells, which a timer holds back. Here that timer is later still.
    const source = `if (window === top) {
      const setTimer = setTimeout;
      window.setTimeout = (work, delay, ...rest) =>
        setTimer(work, /availableProfiles/i.test(new Error().stack) ? delay + 6000 : delay, ...rest);
    }`;
    await reloadWith(source);
    expect(await names()).to.deep.equal(['Kept']);
    await browser.runCommand('workbench.action.terminal.killAll');
    await browser.runCommand('workbench.action.reloadWindow');
    expect(await names()).to.deep.equal([]);
  });

  it('opens a view although a reload has undone the first click', async () => {
    await openView('Explorer');
    await browser.driver.executeScript(`for (const type of ['mousedown', 'mouseup', 'click'])
      addEventListener(type, (event) => (event.stopPropagation(), type === 'click' && ${reload}), true)`);
    const hostBefore = await hostId();
    expect(await (await openView('Search')).getTitlePart().getTitle()).to.match(/^search$/i);
    expect(await hostId()).not.to.equal(hostBefore);
    await openView('Explorer');
  });

  it('runs a function once, in the next extension host, if the last one has ended before it began', async () => {
    const hostBefore = await hostId();
    // The host is held up until the next call is on its way, and then ends without having read that.
    await browser.evaluate((vscode) => {
      const { extensionPath } = vscode.extensions.getExtension('extest-ui.bridge')!;
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- this runs in the extension host
      const { deactivate } = require(`${extensionPath}/main.js`);
      setTimeout(() => {
        for (const until = Date.now() + 1000; Date.now() < until;);
        deactivate();
        void vscode.commands.executeCommand('workbench.action.reloadWindow');
      }, 400);
    });
    await browser.driver.sleep(600);
    expect(await hostId()).not.to.equal(hostBefore);
  });

  it('reports the error of an activation that throws', async () => {
    await browser.setSetting('fixture.activation', 'failing');
    await browser.runCommand('workbench.action.reloadWindow');
    const failure = await failureOf(browser.waitForExtension(fixtureId));
    expect(failure.stack).to.match(/'extest-tests.fixture' failed: no licence key[^]*extension\.js:\d+/);

    await browser.setSetting('fixture.activation', undefined);
    const cutOff = failureOf(browser.evaluate(() => new Promise(() => undefined)));
    await hostId();
    await browser.driver.executeScript(reload);
    expect((await cutOff).message).to.contain('The extension host ended before it answered');
    await browser.waitForExtension(fixtureId);
  });

  it('answers from the current workspace as folders are opened', async () => {
    const home = await workspaceFolder();
    const [first, second] = ['é & #1', 'b%20+c'].map((name) => path.join(home, name));
    for (const folder of [first, second]) mkdirSync(folder);
    const file = await writeWorkspaceFile('loose.txt');

    await browser.openResources(path.relative(process.cwd(), first));
    expect(await openFolders()).to.deep.equal([first]);

    let titlesInCallback;
    await browser.openResources(
      first,
      second,
      file,
      async () => (titlesInCallback = await new EditorView().getOpenEditorTitles()),
    );
    expect([await openFolders(), titlesInCallback]).to.deep.equal([[first, second], ['loose.txt']]);

    await browser.openResources(home);
    const host = await hostId();
    await browser.openResources(home);
    expect([await openFolders(), await hostId()]).to.deep.equal([[home], host]);
  });

  it("waits for the workspace that an extension's call makes, and has its folders", async () => {
    const added = path.dirname(await writeWorkspaceFile('added/file.txt'));
    const hostBefore = await hostId();
    try {
      await browser.evaluate(
        ({ workspace, Uri }, folder) => workspace.updateWorkspaceFolders(1, 0, { uri: Uri.file(folder) }),
        added,
      );
      expect(await hostId()).not.to.equal(hostBefore);
      expect(await openFolders()).to.have.length(2);
    } finally {
      await browser.reset();
    }
  });

  // The desktop editor enters a workspace without leaving its page, so it has neither of these two races.
  if (!isDesktop)
    it('waits for that workspace also if the extension host has already been told of it', async () => {
      const added = path.dirname(await writeWorkspaceFile('added/file.txt'));
      const hostBefore = await hostId();
      // The page stays for a second, as on a busy machine.
      await browser.driver.executeScript(`let isHeld = true;
      navigation.addEventListener('navigate', (event) => {
        if (!isHeld) return;
        event.preventDefault();
        if (event.navigationType !== 'reload') setTimeout(() => ((isHeld = false), location.assign(event.destination.url)), 1000);
      })`);
      try {
        await browser.evaluate(async ({ commands, workspace, Uri }, folder) => {
          await new Promise((resolve) => setTimeout(resolve, 500));
          workspace.updateWorkspaceFolders(1, 0, { uri: Uri.file(folder) });
          while (!workspace.workspaceFile) await commands.executeCommand('noop');
        }, added);
        expect([(await hostId()) === hostBefore, (await openFolders())?.length]).to.deep.equal([false, 2]);
      } finally {
        await browser.reset();
      }
    });

  if (!isDesktop)
    it('gets to that workspace even if a reload overtakes the way there', async () => {
      const added = path.dirname(await writeWorkspaceFile('added/file.txt'));
      await browser.driver.executeScript(`navigation.addEventListener('navigate', (event) => {
      if (!new URL(event.destination.url).searchParams.has('workspace')) return;
      event.preventDefault();
      setTimeout(() => location.reload());
    })`);
      try {
        await browser.evaluate(
          ({ workspace, Uri }, folder) => workspace.updateWorkspaceFolders(1, 0, { uri: Uri.file(folder) }),
          added,
        );
        expect(await openFolders()).to.have.length(2);
      } finally {
        await browser.reset();
      }
    });

  it('refuses a resource that does not exist', async () => {
    expect(await messageOf(browser.openResources('no/such.txt'))).to.equal(
      `Cannot open ${path.resolve('no/such.txt')}: there is no such file or folder.`,
    );
  });
});
