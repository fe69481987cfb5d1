// Our own figures: how time and memory grow, and what the runner costs.
const assert = require('node:assert/strict');
const v8 = require('node:v8');
const vm = require('node:vm');
const { outsideScope } = require('@extest-ui/page-objects/engine');
const { browser, lib, orchard, record, timed, until, writeFile } = require('./setup.cjs');

const { BottomBarPanel, ModalDialog, SideBarView, StatusBar, TextEditor, Workbench } = lib;
const rounds = [1, 2, 3, 4, 5];
const measure = async (name, work) => record(name, (await timed(work))[0]);

v8.setFlagsFromString('--expose-gc');
const collectGarbage = vm.runInNewContext('gc');

describe('growth', () => {
  it('of rows and lines', async () => {
    await browser.runCommand('orchard.trees.focus');
    await browser.openResources(writeFile('lines.txt', ''));
    const trees = await new SideBarView().getContent().getSection('Trees');
    const editor = new TextEditor();
    for (const size of rounds.slice(0, 3).flatMap(() => [1000, 10_000])) {
      await orchard('plant', size);
      await until(async () => (await trees.getAllItems()).length === size + 1);
      await measure(`rows ${size}`, async () => assert.equal((await trees.getAllItems()).length, size + 1));
      const text = 'a line of text\n'.repeat(size);
      await measure(`lines ${size}`, () =>
        editor.setText(text).then(async () => assert.equal(await editor.getText(), text)),
      );
    }
  });

  it('of nothing, after a reset', async () => {
    for (const round of rounds) {
      await browser.openResources(writeFile('dirty.txt', ''));
      await new TextEditor().setText('unsaved');
      await browser.setSetting('editor.fontSize', 20 + round);
      await new BottomBarPanel().openProblemsView();
      await browser.runCommand('orchard.report');
      await browser.evaluate((vscode) => void vscode.commands.executeCommand('orchard.fell'));
      await new ModalDialog().wait();
      await measure('reset', () => browser.reset());
    }
  });

  // The shortest calls, since recording costs the same for each.
  it('by recording steps', async () => {
    const calls = async () => {
      for (let call = 0; call < 20; call++) await new Workbench().getAttribute('class');
    };
    for (let round = 0; round < 40; round++) {
      const both = [() => measure('recorded', calls), () => outsideScope(() => measure('unrecorded', calls))];
      for (const way of round % 2 ? both : both.reverse()) await way();
    }
  });

  describe('of tests', () => {
    let startedAt;
    before(() => void (startedAt = performance.now()));
    for (let number = 1; number <= 1000; number++) {
      it(String(number), async () => {
        await orchard('note', `test ${number}`);
        assert.ok(await new StatusBar().getItem(`Last: test ${number}`));
        if (number !== 100 && number !== 1000) return;
        record(`tests ${number}`, performance.now() - startedAt);
        collectGarbage();
        record(`heap ${number}`, process.memoryUsage().heapUsed / 1e6);
        record(`memory ${number}`, process.memoryUsage().rss / 1e6);
      });
    }
  });
});
