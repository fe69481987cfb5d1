import { readFileSync } from 'node:fs';
import { EOL } from 'node:os';
import { expect } from 'chai';
import { BottomBarPanel, By, MarkerType, TerminalView, waitFor } from 'extest-ui';
import { found, browser, each, fixtureId, labelsOf, openFile, tidyUp, writeWorkspaceFile } from '../support/editor';
import { messageOf } from '../support/errors';
import { isMac } from '../support/system';

const panel = new BottomBarPanel();

describe('BottomBarPanel', () => {
  afterEach(tidyUp);

  it('opens, grows, shrinks and closes', async () => {
    await panel.openTab('problems');
    const { height } = await panel.getRect();
    await panel.maximize();
    await panel.maximize();
    expect((await panel.getRect()).height).to.be.above(height);
    await panel.restore();
    expect((await panel.getRect()).height).to.equal(height);
    await panel.toggle(false);
    expect(await panel.isDisplayed()).to.equal(false);
  });

  it('opens a tab that there is no room for', async () => {
    // VS Code measures its tabs once. After tabs have come and gone, it may clip them and offer no menu.
    await browser.runCommand('workbench.action.reloadWindow');
    await browser.runCommand('workbench.action.positionPanelRight');
    try {
      await panel.openTab('Problems');
      expect(await panel.findElement(By.css('.composite-bar')).getText()).not.to.match(/fixture panel/i);
      expect(await messageOf(panel.openTab('None'))).to.match(/^No tab "None"[^]*further tabs has: .*"Fixture Panel"/);
      await panel.openTab('fixture panel');
      expect(await panel.findElement(By.css('.composite-bar .checked')).getText()).to.match(/^fixture panel$/i);
    } finally {
      await browser.runCommand('workbench.action.positionPanelBottom');
    }
  });
});

describe('ProblemsView', () => {
  before(() => browser.waitForExtension(fixtureId));
  afterEach(tidyUp);

  it('does not use the filter or the buttons of another view that has taken its place', async () => {
    const view = await panel.openProblemsView();
    await panel.openOutputView();
    for (const use of [() => view.setFilter('a'), () => view.clearFilter(), () => view.collapseAll()])
      expect(await messageOf(use())).to.contain('Open it first');
  });

  it('gives all problems, and not the first wave, while a server is reporting them', async () => {
    const view = await panel.openProblemsView();
    await browser.evaluate((vscode) => {
      const problems = ((globalThis as any).waves = vscode.languages.createDiagnosticCollection('waves'));
      const report = (count: number) => {
        const wave = (_: unknown, line: number) => new vscode.Diagnostic(new vscode.Range(line, 0, line, 1), 'Wave');
        problems.set(vscode.Uri.file('/waves.txt'), Array.from({ length: count }, wave));
        if (count < 5) setTimeout(report, 150, count + 1);
      };
      report(1);
    });
    const errors = await view.getAllVisibleMarkers(MarkerType.Error);
    await browser.evaluate(() => (globalThis as any).waves.dispose());
    expect(errors).to.have.length(5);
  });

  it('reads, filters and collapses markers', async () => {
    await openFile('bed.plant', 'weed\npest\nweed');
    const view = await panel.openProblemsView();
    const markers = await found(async () => {
      const all = await view.getAllVisibleMarkers(MarkerType.Any);
      return all.length > 0 ? all : undefined;
    });
    expect(await labelsOf(markers)).to.deep.equal(['bed.plant', 'A weed', 'A weed', 'A pest']);
    expect(await each(markers, (marker) => marker.getType())).to.deep.equal(['file', 'error', 'error', 'warning']);
    expect(await markers[2].getText()).to.contain('line 3');
    expect(await (await view.getCountBadge()).getText()).to.equal('3');

    await view.setFilter('pest');
    expect(await labelsOf(await view.getAllMarkers(MarkerType.Any))).to.deep.equal(['bed.plant', 'A pest']);
    await view.clearFilter();
    await view.collapseAll();
    expect(await view.getAllMarkers(MarkerType.Error)).to.have.length(0);
    await markers[0].toggleExpand(true);
    expect(await view.getAllMarkers(MarkerType.Error)).to.have.length(2);
  });

  it('gives the markers that are out of view too', async () => {
    await openFile('field.plant', 'pest\n'.repeat(300));
    const view = await panel.openProblemsView();
    await waitFor(async () => (await view.getAllVisibleMarkers(MarkerType.Warning)).length > 0);
    expect(await view.getAllMarkers(MarkerType.Warning)).to.have.length(300);
  });
});

describe('OutputView', () => {
  after(tidyUp);

  it('gives the whole text of a channel, exactly', async () => {
    // The view ends each line as the system does, whatever it is given.
    const text = Array.from({ length: 3000 }, (_, line) => `\t${line} 漢字  "é" ${EOL}`).join('');
    // On the desktop this is the system's clipboard, which a test must not write to.
    const clipboard = () => browser.evaluate((vscode) => vscode.env.clipboard.readText());
    const copiedBefore = await clipboard();
    await browser.evaluate((vscode, text) => {
      vscode.window.createOutputChannel('Log, "long" too').append('other');
      vscode.window.createOutputChannel('Log, "long"').append(text);
    }, text);
    const view = await panel.openOutputView();
    await view.selectChannel('Log, "long"');
    expect(await view.getChannelNames()).to.include('Log, "long" too');
    expect([await view.getCurrentChannel(), await view.getText()]).to.deep.equal(['Log, "long"', text]);
    await view.clearText();
    expect(await view.getText()).to.equal('');
    expect((await clipboard()) === copiedBefore, 'the clipboard is as it was').to.equal(true);
    expect(await messageOf(view.selectChannel('Nothing'))).to.contain('No option "Nothing"');
  });

  it('selects a channel although the focus is taken from the list, which closes it', async () => {
    const view = await panel.openOutputView();
    await browser.driver.executeScript(`window.hasTakenFocus = false;
    window.focusTaker = new MutationObserver(() => {
      if (!document.activeElement.closest('.monaco-select-box-dropdown-container')) return;
      focusTaker.disconnect();
      document.querySelector('.statusbar').focus();
      window.hasTakenFocus = true;
    });
    focusTaker.observe(document.body, { subtree: true, childList: true });`);
    await view.selectChannel('Log, "long" too');
    expect(await view.getText()).to.equal('other');
    // On macOS the list may be the system's, so an option is picked without opening it.
    expect(await browser.driver.executeScript('focusTaker.disconnect(); return hasTakenFocus')).to.equal(!isMac);
  });
});

describe('TerminalView', () => {
  afterEach(async () => {
    await browser.evaluate((vscode) => vscode.window.terminals.forEach((terminal) => terminal.dispose()));
    await waitFor(() => browser.evaluate((vscode) => vscode.window.terminals.length === 0));
    await tidyUp();
  });

  it('waits for a command, and gives lines that have wrapped or scrolled away', async () => {
    const view = await panel.openTerminalView();
    await view.executeCommand(
      `node -e "setTimeout(() => { for (let n = 0; n < 200; n++) console.log('é漢' + n); console.log('x'.repeat(500)) }, 500)"`,
    );
    const lines = (await view.getText()).split('\n');
    expect(lines.filter((line) => /^é漢\d+$/.test(line))).to.have.length(200);
    expect(lines).to.include('x'.repeat(500));
  });

  it('adds, chooses and kills terminals', async () => {
    const view = await panel.openTerminalView();
    // This means the same to PowerShell, the default on Windows.
    await view.executeCommand('echo in-$((0 + 1))');
    await view.newTerminal();
    const names = await view.getChannelNames();
    expect([names.length, await view.getCurrentChannel()]).to.deep.equal([2, names[1]]);
    expect(await view.getText()).not.to.contain('in-1');
    await view.selectChannel(names[0]);
    expect(await view.getText()).to.contain('in-1');
    await view.killTerminal();
    expect(await view.getChannelNames()).to.have.length(1);
  });

  it("answers a task's question after another task has ended", async () => {
    await writeWorkspaceFile(
      'ask.cjs',
      `const terminal = require('readline').createInterface(process.stdin, process.stdout);
      terminal.question('Name? ', (name) => (require('fs').writeFileSync('answer.txt', 'Hello ' + name), terminal.close()));`,
    );
    await browser.evaluate(async (vscode) => {
      const ended = new Promise((resolve) => vscode.tasks.onDidEndTask(resolve));
      const first = new vscode.ShellExecution('echo first');
      await vscode.tasks.executeTask(
        new vscode.Task({ type: 'shell' }, vscode.TaskScope.Workspace, 'say', 'test', first),
      );
      await ended;
      const execution = new vscode.ShellExecution('node ask.cjs');
      await vscode.tasks.executeTask(
        new vscode.Task({ type: 'shell' }, vscode.TaskScope.Workspace, 'ask', 'test', execution),
      );
    });
    const view = await new TerminalView().wait();
    await waitFor(async () => /^Name\?/m.test(await view.getText()), 30_000);
    const answer = await writeWorkspaceFile('answer.txt');
    await view.sendLine('Zoë');
    await waitFor(() => expect(readFileSync(answer, 'utf8')).to.equal('Hello Zoë'));
  });
});
