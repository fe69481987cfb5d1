import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { InputBox, NotebookEditor } from 'extest-ui';
import {
  browser,
  commandsRun,
  each,
  fixtureId,
  labelsOf,
  openFile,
  tidyUp,
  writeWorkspaceFile,
} from '../support/editor';

describe('a busy quick pick', () => {
  /** Its entries come from a slow search for what has been typed, and the old ones stay meanwhile. */
  async function search() {
    const accepted = browser.evaluate(
      (vscode) =>
        new Promise((resolve) => {
          const pick = vscode.window.createQuickPick();
          pick.items = [{ label: 'pear tart', alwaysShow: true }];
          pick.buttons = [{ iconPath: new vscode.ThemeIcon('refresh'), tooltip: 'Search again' }];
          pick.onDidChangeValue((text) => {
            pick.busy = true;
            setTimeout(() => Object.assign(pick, { items: [{ label: text }], busy: false }), 1100);
          });
          pick.onDidTriggerButton(({ tooltip }) => resolve(tooltip));
          pick.onDidAccept(() => resolve(pick.selectedItems[0]?.label));
          pick.onDidHide(() => resolve(undefined));
          pick.show();
        }),
    );
    const input = await InputBox.create();
    await input.setText('pear');
    return { input, accepted };
  }
  afterEach(tidyUp);

  for (const [name, choose] of Object.entries({
    'a part of a label': (input: InputBox) => input.selectQuickPick('pea'),
    'an index': (input: InputBox) => input.selectQuickPick(0),
    'Enter': (input: InputBox) => input.confirm(),
    'its list': async (input: InputBox) => (await input.getQuickPicks())[0].select(),
  }))
    it(`gives the new entry for ${name}, and not the old one`, async () => {
      const { input, accepted } = await search();
      await choose(input);
      expect(await accepted).to.equal('pear');
    });

  it('has buttons in its title', async () => {
    const { input, accepted } = await search();
    expect([await labelsOf(await input.getActions()), await input.getAction('Other')]).to.deep.equal([
      ['Search again'],
      undefined,
    ]);
    await (await input.getAction('Search again'))!.click();
    expect(await accepted).to.equal('Search again');
  });
});

describe('a quick pick whose entries are promised', () => {
  async function open() {
    await browser.evaluate(
      ({ window }) =>
        void window.showQuickPick(new Promise<string[]>((resolve) => setTimeout(resolve, 1500, ['Late']))),
    );
    return InputBox.create();
  }
  afterEach(tidyUp);

  it('lists them', async () => {
    expect(await labelsOf(await (await open()).getQuickPicks())).to.deep.equal(['Late']);
  });

  it('finds one although text was typed before they came', async () => {
    const input = await open();
    await input.setText('La');
    expect(await (await input.findQuickPick('Late'))?.getLabel()).to.equal('Late');
  });

  it('lists them although it turns busy between two looks at it', async () => {
    const executor = browser.driver.getExecutor();
    const execute = executor.execute.bind(executor);
    for (const slowAnswer of [1, 2, 3]) {
      const input = await open();
      let count = 0;
      executor.execute = async (command) => {
        const answer = await execute(command);
        if (++count === slowAnswer) await delay(900);
        return answer;
      };
      const picks = await input.getQuickPicks().finally(() => (executor.execute = execute));
      expect(await labelsOf(picks), `with answer ${slowAnswer} slow`).to.deep.equal(['Late']);
      await input.cancel();
    }
  });
});

describe('an input box whose validation is slow', () => {
  afterEach(tidyUp);

  it('gives the verdict on the latest text', async () => {
    await browser.evaluate(({ window }) => {
      const validateInput = (text: string) =>
        new Promise<string>((resolve) => setTimeout(resolve, 900, text === 'taken' ? 'In use' : ''));
      void window.showInputBox({ validateInput });
    });
    const input = await InputBox.create();
    await input.setText('taken');
    expect([await input.hasError(), await input.getMessage()]).to.deep.equal([true, 'In use']);
    await input.setText('free');
    expect(await input.hasError()).to.equal(false);
  });
});

describe('a notebook that is long, or fails', () => {
  async function open(name: string, lines: string[]) {
    await browser.openResources(await writeWorkspaceFile(name, lines.join('\n')));
    await browser.runCommand('notebook.selectKernel', { id: 'shout', extension: fixtureId });
    return new NotebookEditor();
  }
  afterEach(tidyUp);

  it('returns from "Run All" when the kernel stops, and no sooner', async () => {
    const notebook = await open('broken.book', ['one', 'two', 'fail', 'four']);
    await notebook.runAll();
    expect(await each(await notebook.getCells(), (cell) => cell.getOutputText())).to.deep.equal(['ONE', 'TWO', '', '']);
  });

  it('runs cells that are out of view', async () => {
    const cells = await (
      await open(
        'long.book',
        Array.from({ length: 30 }, (_, index) => `cell ${index}`),
      )
    ).getCells();
    for (const index of [24, 1]) {
      await cells[index].run();
      expect(await cells[index].getOutputText()).to.equal(`CELL ${index}`);
    }
  });
});

describe('things in an editor that are slow, or out of view', () => {
  before(() => browser.waitForExtension(fixtureId));
  afterEach(tidyUp);

  it('waits for code lenses, finds one further down, and scrolls back to another', async () => {
    const editor = await openFile('tall.herb', `basil${'\n'.repeat(200)}basil`);
    const [first] = await editor.getCodeLenses();
    await (await editor.getCodeLens('Pick 201'))!.click();
    await first.click();
    expect(await commandsRun()).to.deep.equal(['pluck', 'Pick 201', 'pluck', 'Pick 1']);
    expect(await editor.getCodeLens('Pick 7')).to.equal(undefined);
  });

  it('scrolls back to a breakpoint', async () => {
    const editor = await openFile('tall.js', 'run();\n'.repeat(200));
    await editor.toggleBreakpoint(2);
    const breakpoint = (await editor.getBreakpoint(2))!;
    await editor.setCursor(200, 1);
    await breakpoint.remove();
    expect(await browser.evaluate(({ debug }) => debug.breakpoints.length)).to.equal(0);
  });
});
