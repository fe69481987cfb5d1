import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { EditorView, error, InputBox, QuickOpenBox, QuickPickItem, waitFor, Workbench } from 'extest-ui';
import { browser, each, showQuickPick, tidyUp, writeWorkspaceFile } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

describe('InputBox', () => {
  afterEach(tidyUp);

  it('reads its parts, takes text and confirms', async () => {
    const answer = browser.evaluate((vscode) =>
      vscode.window.showInputBox({ title: 'Todo', prompt: 'What?', placeHolder: 'A task', value: 'old' }),
    );
    const input = await InputBox.create();
    expect([await input.getTitle(), await input.getPlaceHolder(), await input.getText()]).to.deep.equal([
      'Todo',
      'A task',
      'old',
    ]);
    expect(await input.getMessage()).to.match(/^What\?/);
    expect([await input.isPassword(), await input.hasError(), await input.hasProgress()]).to.deep.equal([
      false,
      false,
      false,
    ]);
    await input.clear();
    expect(await input.getText()).to.equal('');
    await input.setText('Buy "milk" & 牛乳 🥛');
    await input.confirm();
    expect(await answer).to.equal('Buy "milk" & 牛乳 🥛');
  });

  it('shows the validation of the text that was just set', async () => {
    const answer = browser.evaluate((vscode) =>
      vscode.window.showInputBox({
        password: true,
        validateInput: (text) => (text.length < 4 ? `"${text}" is too short` : undefined),
      }),
    );
    const input = await QuickOpenBox.create().then(() => new InputBox());
    await input.setText('abc');
    expect([await input.getMessage(), await input.hasError(), await input.isPassword()]).to.deep.equal([
      '"abc" is too short',
      true,
      true,
    ]);
    await input.setText('abcd');
    expect(await input.hasError()).to.equal(false);
    await input.cancel();
    expect(await answer).to.equal(undefined);
  });

  it('fails at first use, not when it is made, if none is open', async () => {
    const input = new InputBox();
    const failure = await failureOf(input.setText('lost'));
    expect(failure).to.be.instanceOf(error.NoSuchElementError);
    expect(failure.message).to.match(/^No open input box after [\d.]+ s\.\n.*\n.*InputBox\.create\(\)/);
    expect(await failureOf(InputBox.create(200))).to.be.instanceOf(error.TimeoutError);
  });

  it('goes back a step where it can', async () => {
    const wentBack = browser.evaluate((vscode) => {
      const step = Object.assign(vscode.window.createInputBox(), {
        title: 'Step 2',
        buttons: [vscode.QuickInputButtons.Back],
        busy: true,
      });
      step.show();
      return new Promise((resolve) => step.onDidTriggerButton(() => resolve((step.buttons = []).length === 0)));
    });
    const input = await InputBox.create();
    await waitFor(() => input.hasProgress());
    expect(await input.back()).to.equal(true);
    expect(await wentBack).to.equal(true);
    await waitFor(async () => !(await input.back()));
  });

  it('has a file dialog take Enter right after the text, every time', async () => {
    for (const name of ['one', 'two', 'three']) {
      const file = await writeWorkspaceFile(`far/${name}/${name}.txt`);
      await new Workbench().executeCommand('File: Open File...');
      const input = await InputBox.create();
      await input.setText(file);
      await input.confirm();
      await waitFor(async () => expect(await new EditorView().getOpenEditorTitles()).to.include(`${name}.txt`));
    }
  });

  it('types into a file dialog only when that has listed its first folder, which resets the text', async () => {
    const start = await writeWorkspaceFile('crowded/start.txt');
    for (let count = 0; count < 3000; count++) writeFileSync(`${start}.${count}`, '');
    await browser.openResources(start);
    const file = await writeWorkspaceFile('wanted.txt');
    await new Workbench().executeCommand('File: Open File...');
    const input = await InputBox.create();
    await input.setText(file);
    await waitFor(() => input.findQuickPick('..').then(Boolean));
    expect(await input.getText()).to.equal(file);
    await input.cancel();
    rmSync(path.dirname(start), { recursive: true });
  });

  it('confirms a path in the file dialog', async () => {
    const file = await writeWorkspaceFile('deep/er/chosen.txt');
    await new Workbench().executeCommand('File: Open File...');
    const input = await InputBox.create();
    await input.setText(file);
    await input.confirmPath();
    await waitFor(async () => expect(await new EditorView().getOpenEditorTitles()).to.deep.equal(['chosen.txt']));
  });
});

describe('quick picks', () => {
  afterEach(tidyUp);

  it('reads the entries in view, without separators', async () => {
    const { input } = await showQuickPick([
      { label: 'Fruit', kind: -1 },
      { label: '$(zap) Apple', description: 'red' },
      'Pear',
    ]);
    const picks = await input.getQuickPicks();
    expect(await each(picks, (pick) => pick.getLabel())).to.deep.equal(['Apple', 'Pear']);
    expect(await each(picks, (pick) => pick.getDescription())).to.deep.equal(['red', undefined]);
    expect(picks.map((pick) => pick.getIndex())).to.deep.equal([0, 1]);
    expect(await new QuickPickItem(1, input).getLabel()).to.equal('Pear');
  });

  const labels = ['Apple pie', 'Apple', `it's "odd" [x], ]]>`, '$(zap) Fast', '漢字 🎉'];
  for (const [wanted, expected] of [
    ['Apple', 'Apple'],
    ['pie', 'Apple pie'],
    [labels[2], labels[2]],
    ['$(zap) Fast', '$(zap) Fast'],
    ['🎉', '漢字 🎉'],
    [1, 'Apple'],
  ]) {
    it(`selects ${JSON.stringify(expected)} for ${JSON.stringify(wanted)}`, async () => {
      const { input, picked } = await showQuickPick(labels);
      await input.selectQuickPick(wanted);
      expect(await picked).to.equal(expected);
    });
  }

  it('lists the entries when the wanted one is missing, and selects none', async () => {
    const { input, picked } = await showQuickPick(['Apple', 'Pear']);
    expect(await input.findQuickPick('Plum')).to.equal(undefined);
    expect(await messageOf(input.selectQuickPick('Plum'))).to.equal(
      'No quick pick "Plum" in the open input box after N s.\n  Its quick picks: "Apple", "Pear"',
    );
    expect(await messageOf(input.selectQuickPick(2))).to.contain('No quick pick at index 2');
    await input.cancel();
    expect(await picked).to.equal(undefined);
  });

  it('waits for entries that are still being fetched', async () => {
    const picked = browser.evaluate((vscode) =>
      vscode.window.showQuickPick(new Promise<string[]>((resolve) => setTimeout(resolve, 1500, ['Late']))),
    );
    await (await InputBox.create()).selectQuickPick('Late');
    expect(await picked).to.equal('Late');
  });

  it('turns checkboxes on and off', async () => {
    const { input, picked } = await showQuickPick(['A', 'B', 'C'], { canPickMany: true });
    const boxes = await input.getCheckboxes();
    const states = () => each(boxes, (box) => box.isSelected());
    await input.toggleAllQuickPicks(true);
    expect(await states()).to.deep.equal([true, true, true]);
    await boxes[0].select();
    expect(await states()).to.deep.equal([false, true, true]);
    await input.toggleAllQuickPicks(false);
    expect(await states()).to.deep.equal([false, false, false]);
    await input.selectQuickPick('B');
    await input.confirm();
    expect(await picked).to.deep.equal(['B']);
  });

  it("clicks an entry's button, which shows only under the pointer", async () => {
    const triggered = browser.evaluate((vscode) => {
      const pick = vscode.window.createQuickPick();
      const buttons = ['Edit', 'Delete'].map((tooltip) => ({ tooltip, iconPath: new vscode.ThemeIcon('gear') }));
      pick.items = ['One', 'Two'].map((label) => ({ label, buttons }));
      pick.show();
      return new Promise((resolve) =>
        pick.onDidTriggerItemButton(({ item, button }) => resolve(`${button.tooltip} ${item.label}`)),
      );
    });
    const two = await (await InputBox.create()).findQuickPick('Two');
    expect(await each(await two!.getActions(), (action) => action.getLabel())).to.deep.equal(['Edit', 'Delete']);
    await (await two!.getAction('Delete'))!.click();
    expect(await triggered).to.equal('Delete Two');
  });
});
