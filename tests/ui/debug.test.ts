import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { BottomBarPanel, DebugToolbar, type DebugView, type TextEditor, until, waitFor } from 'extest-ui';
import {
  browser,
  each,
  labelsOf,
  openFile,
  openView,
  tidyUp,
  workspaceFolder,
  writeWorkspaceFile,
} from '../support/editor';
import { messageOf } from '../support/errors';

const program = `function double(n) {
  return n * 2;
}
function main() {
  let before = 0, count = 1;
  count = double(count);
  console.log('count is', count);
  setInterval(() => count++, 20);
}
main();
`;

describe('Debugging a Node program', () => {
  let editor: TextEditor, view: DebugView, toolbar: DebugToolbar;
  const pausedLine = async () => (await editor.getPausedBreakpoint())?.getLineNumber();

  before(async () => {
    const configurations = ['Count again', 'Count'].map((name) => ({
      name,
      type: 'node',
      request: 'launch',
      program: '${workspaceFolder}/src/count.js',
      runtimeExecutable: process.execPath,
      skipFiles: ['<node_internals>/**'],
    }));
    await browser.setSetting('launch', { version: '0.2.0', configurations }, 'workspace');
    await writeWorkspaceFile('src/package.json', '{}');
    editor = await openFile('src/count.js', program);
    view = (await openView('Run and Debug')) as DebugView;
  });

  after(async () => {
    await browser.evaluate(async (vscode) => {
      await vscode.debug.stopDebugging();
      vscode.debug.removeBreakpoints(vscode.debug.breakpoints);
    });
    await tidyUp();
  });

  it('chooses a configuration', async () => {
    expect(await view.getLaunchConfigurations()).to.include.members(['Count again', 'Count']);
    await view.selectLaunchConfiguration('Count');
    expect(await view.getLaunchConfiguration()).to.equal('Count');
  });

  it('sets, disables and removes breakpoints', async () => {
    for (const line of [2, 6, 7, 8]) expect(await editor.toggleBreakpoint(line)).to.equal(true);
    expect(await editor.toggleBreakpoint(8)).to.equal(false);
    await (await editor.getBreakpoint(2))!.remove();
    const section = await view.getBreakpointSection();
    const row = (await section.findItem(async (item) => (await item.getBreakpointLine()) === 7))!;
    await row.setBreakpointEnabled(false);
    expect([await row.getLabel(), await row.getBreakpointFilePath(), await row.isBreakpointEnabled()]).to.deep.equal([
      'count.js',
      'src',
      false,
    ]);
    expect(
      await each(await editor.getBreakpoints(), async (point) => [
        await point.getLineNumber(),
        await point.isEnabled(),
      ]),
    ).to.deep.equal([
      [6, true],
      [7, false],
    ]);
  });

  it('stops at a breakpoint, and steps', async () => {
    await view.start();
    toolbar = await DebugToolbar.create(30_000);
    await toolbar.waitForBreakPoint(30_000);
    expect(await pausedLine()).to.equal(6);
    expect(await (await editor.getBreakpoint(6))!.isPaused()).to.equal(true);
    const stack = await view.getCallStackSection();
    const variables = await view.getVariablesSection();
    const shown = async () => (await each([stack, variables], (section) => section.getText())).join('\n');
    // VS Code fills these views some time after a stop, so they are read first, and with no wait.
    await toolbar.stepInto();
    expect(await shown()).to.match(/double.*main.*\bn =/s);
    expect((await labelsOf(await stack.getAllItems())).join()).to.match(/double.*main/);
    expect(await pausedLine()).to.equal(2);
    await toolbar.stepOut();
    expect(await shown())
      .to.match(/count =/)
      .and.not.match(/double/);
    expect(await pausedLine()).to.equal(7);
  });

  it('reads and sets a variable', async () => {
    const variable = (await (await view.getVariablesSection()).findItem('count ='))!;
    expect([await variable.getVariableName(), await variable.getVariableValue()]).to.deep.equal(['count =', '2']);
    expect([await variable.getVariableNameTooltip(), await variable.getVariableValueTooltip()]).to.deep.equal([
      'count =',
      '2',
    ]);
    await variable.setVariableValue('40');
    const first = (await (await view.getVariablesSection()).findItem('before ='))!;
    expect([await first.getVariableValue(), await variable.getVariableValue()]).to.deep.equal(['0', '40']);
  });

  it('watches expressions', async () => {
    const watch = await view.getWatchSection();
    for (const expression of ['count + 2', 'count * 2']) await watch.addItem(expression);
    await watch.refresh();
    const items = await watch.getVisibleItems();
    expect(await each(items, (item) => item.getValue())).to.deep.equal(['42', '80']);
    await items[0].remove();
    expect(await watch.getVisibleItems()).to.have.length(1);
    await watch.removeAllExpressions();
    expect(await watch.getVisibleItems()).to.have.length(0);
  });

  it('evaluates in the console', async () => {
    await toolbar.stepOver();
    const console = await new BottomBarPanel().openDebugConsoleView();
    await waitFor(async () => (await console.getText()).includes('count is 40'));
    await console.clearText();
    await console.evaluateExpression('(count + 1) * 10');
    expect(await console.getText()).to.equal('(count + 1) * 10\n410');
    await console.setExpression('coun');
    await (await console.getContentAssist()).select('count');
    await console.evaluateExpression();
    expect(await console.getText()).to.match(/count\n40$/);
  });

  it('does not take the stop before for the next, when the program is slow to go on', async () => {
    const sign = path.join(await workspaceFolder(), 'is-blocked');
    // The program hears nothing from its debugger while it evaluates this. Windows has no signal that would stop it.
    const expression = `process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(sign)}, '');
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2500)`;
    await browser.evaluate(({ debug }, expression) => {
      const { session, frameId } = debug.activeStackItem as any;
      void session.customRequest('evaluate', { expression, frameId, context: 'repl' });
    }, expression);
    await waitFor(() => existsSync(sign));
    await toolbar.continue();
    expect(await messageOf(toolbar.waitForBreakPoint(1000))).to.contain('does not show a paused program');
  });

  it('pauses, restarts and stops', async () => {
    await toolbar.pause();
    expect(await pausedLine()).to.equal(8);
    await toolbar.restart();
    await waitFor(async () => (await pausedLine()) === 6, { timeout: 30_000 });
    await toolbar.stop();
    await browser.driver.wait(until.elementIsNotVisible(toolbar), 10_000);
  });

  it('disconnects from a program that it has attached to, which goes on', async () => {
    const program = spawn(process.execPath, ['--inspect=127.0.0.1:0', '-e', 'process.stdin.pipe(process.stdout)']);
    try {
      const port = Number(/:(\d+)\//.exec(String(await once(program.stderr, 'data')))![1]);
      const configuration = { name: 'Attach', type: 'node', request: 'attach', address: '127.0.0.1', port };
      await browser.evaluate(
        (vscode, configuration) => vscode.debug.startDebugging(undefined, configuration),
        configuration,
      );
      await waitFor(
        () => browser.evaluate((vscode) => Boolean(vscode.debug.activeDebugSession?.parentSession)),
        30_000,
      );
      await (await DebugToolbar.create()).disconnect();
      await browser.driver.wait(until.elementIsNotVisible(toolbar), 10_000);
      program.stdin.write('alive');
      expect(String(await once(program.stdout, 'data'))).to.equal('alive');
    } finally {
      program.kill();
    }
  });
});
