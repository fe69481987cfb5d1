import { expect } from 'chai';
import { error, InputBox, StatusBar, waitFor, Workbench } from 'extest-ui';
import { browser, commandsRun, labelsOf, openFile, showQuickPick, showTree, tidyUp } from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

/** Counts the commands that go to the driver while `work` runs. */
async function roundTripsOf(work: () => Promise<unknown>) {
  const executor = browser.driver.getExecutor();
  const execute = executor.execute.bind(executor);
  let count = 0;
  executor.execute = (command) => (count++, execute(command));
  try {
    await work();
  } finally {
    executor.execute = execute;
  }
  return count;
}

describe('engine: order and round trips', () => {
  afterEach(tidyUp);

  it('runs calls that are not awaited in the order they were made', async () => {
    const editor = await openFile('order.txt');
    void editor.typeText('a');
    void editor.setCursor(1, 1);
    void editor.typeText('b');
    void new Workbench().executeCommand('Fixture: Stamp');
    void browser.runCommand('fixture.greetAll');
    expect(await editor.getText()).to.equal('ba');
    expect(await commandsRun()).to.deep.equal(['stamp', 'greetAll']);
  });

  it('goes on after a call has failed', async () => {
    const [missing, present] = await Promise.allSettled([new InputBox().getText(), new Workbench().isDisplayed()]);
    expect([missing.status, present]).to.deep.equal(['rejected', { status: 'fulfilled', value: true }]);
  });

  it('reads a list in one round trip, however long it is', async () => {
    const { input } = await showQuickPick(Array.from({ length: 500 }, (_, row) => `Row ${row}`));
    expect(await roundTripsOf(() => input.getQuickPicks())).to.equal(1);
    expect(await roundTripsOf(() => input.findQuickPick('Row 499'))).to.equal(1);
  });

  it('reads the labels of rows with their list, and again once the test has waited for anything', async () => {
    const section = await showTree(['a', 'b', 'c']);
    await waitFor(async () => expect(await labelsOf(await section.getVisibleItems())).to.have.length(3));
    const listing = await roundTripsOf(() => section.getVisibleItems());
    expect(await roundTripsOf(async () => labelsOf(await section.getVisibleItems()))).to.equal(listing);

    const [first] = await section.getVisibleItems();
    await new Promise((resolve) => setImmediate(resolve));
    expect(await roundTripsOf(() => first.getLabel())).to.equal(1);

    // A loop that polls a row must not be given the same answer for ever.
    const [again] = await section.getVisibleItems();
    expect([await roundTripsOf(() => again.getLabel()), await roundTripsOf(() => again.getLabel())]).to.deep.equal([
      0, 1,
    ]);
  });
});

describe('engine: what a click sets off', () => {
  afterEach(tidyUp);

  it('is in place on return, also after thirty calls of the vscode API that show nothing', async () => {
    await browser.evaluate((vscode) => {
      const item = vscode.window.createStatusBarItem();
      let rounds = 0;
      const command = vscode.commands.registerCommand('test.countRound', async () => {
        for (let calls = 0; calls < 30; calls++) await vscode.commands.executeCommand('noop');
        item.text = `Round ${++rounds}`;
      });
      Object.assign(item, { text: 'Round 0', command: 'test.countRound' }).show();
      Object.assign(globalThis, { endRounds: () => [item, command].forEach((each) => each.dispose()) });
    });
    try {
      const shown = [];
      for (let round = 0; round < 6; round++) {
        await (await new StatusBar().getItem(`Round ${round}`))!.click();
        shown.push(
          await browser.driver.executeScript('return document.querySelector("footer").innerText.match(/Round (.)/)[1]'),
        );
      }
      expect(shown.join('')).to.equal('123456');
    } finally {
      await browser.evaluate(() => (globalThis as any).endRounds());
    }
  });

  it('is in place on return, also where the workbench draws it only in a later frame', async () => {
    const { input } = await showQuickPick(['One']);
    // As the workbench does: a frame is requested for what a message of the extension host has brought.
    await browser.driver.executeScript(`window.framesDrawn = 0;
      const draw = () => ++framesDrawn < 2 && requestAnimationFrame(draw);
      addEventListener('input', () => requestAnimationFrame(draw), { once: true, capture: true });`);
    await input.setText('On');
    expect(await browser.driver.executeScript('return framesDrawn')).to.equal(2);
  });
});

describe('waitFor', () => {
  afterEach(tidyUp);

  it('retries an assertion until it holds, and gives its value', async () => {
    const editor = await openFile('later.txt');
    await browser.evaluate(
      (vscode) =>
        void setTimeout(
          () => void vscode.window.activeTextEditor!.edit((edit) => edit.insert(new vscode.Position(0, 0), 'done')),
          400,
        ),
    );
    const text = await waitFor(async () => {
      expect(await editor.getText()).to.equal('done');
      return editor.getText();
    });
    expect(text).to.equal('done');
  });

  it("throws the assertion's own last error", async () => {
    let tries = 0;
    const failure = await failureOf(waitFor(() => expect(++tries).to.equal(0), { timeout: 300, message: 'Counting' }));
    expect(tries).to.be.above(1);
    expect(failure).to.include({
      name: 'AssertionError',
      message: `Counting: expected ${tries} to equal +0`,
      actual: tries,
    });
  });

  it('takes null, 0 and an empty text for "not yet", and gives the first thing that it gets', async () => {
    const results = [null, 0, '', false, 'there', 'too late'];
    expect(await waitFor(() => results.shift())).to.equal('there');
    expect(await messageOf(waitFor(() => null, 100))).to.equal('The condition is still null after N s.');
    expect(await messageOf(waitFor(() => new StatusBar().getItem('Absent'), 1500))).to.match(
      /still undefined[^]*No item "Absent" in the status bar[^]*Its items: /,
    );
  });

  it('takes false for "not yet"', async () => {
    const failure = await failureOf(waitFor(() => false, 100));
    expect(failure).to.be.instanceOf(error.TimeoutError);
    expect(failure.message).to.match(/^The condition is still false after/);
  });

  it('passes its deadline to the calls inside it', async () => {
    expect(await messageOf(waitFor(() => InputBox.create(600_000), 300))).to.match(/^No open input box after N s/);
  });

  it('does not let a check that overran act afterwards', async () => {
    let resume!: () => void;
    let lateCall!: Promise<unknown>;
    const stuck = new Promise<void>((resolve) => (resume = resolve));
    const check = () => (lateCall = stuck.then(() => new Workbench().executeCommand('Fixture: Stamp')));
    expect(await messageOf(waitFor(check, 100))).to.equal('The condition has not returned after N s.');
    resume();
    expect(await messageOf(lateCall)).to.match(/^There was no time left to /);
    expect([await commandsRun(), await new InputBox().isDisplayed()]).to.deep.equal([[], false]);
  });

  it('does not bind work that a successful check left behind', async () => {
    let resume!: () => void;
    let lateCall!: Promise<unknown>;
    const later = new Promise<void>((resolve) => (resume = resolve));
    await waitFor(() => void (lateCall = later.then(() => new Workbench().executeCommand('Fixture: Stamp'))), 200);
    await failureOf(waitFor(() => false, 300));
    resume();
    await lateCall;
    expect(await commandsRun()).to.deep.equal(['stamp']);
  });

  it('refuses what is not a function or not a time', async () => {
    expect(await messageOf(waitFor(Promise.resolve() as never))).to.contain('waitFor takes a function');
    expect(await messageOf(waitFor(() => true, -1))).to.equal('A timeout is a number of ms, not -1.');
  });
});

describe('engine: a driver with no DevTools commands', () => {
  afterEach(tidyUp);

  it('clicks, hovers and types with plain WebDriver', async () => {
    Object.assign(browser.driver, { sendDevToolsCommand: undefined });
    try {
      await new Workbench().executeCommand('Fixture: Greet');
      await (await new Workbench().waitForNotification('Greetings!')).dismiss();
      const editor = await openFile('plain.txt');
      await editor.typeText('Héllo 世界');
      expect([await editor.getText(), await commandsRun()]).to.deep.equal(['Héllo 世界', ['greet']]);
    } finally {
      delete (browser.driver as any).sendDevToolsCommand;
    }
  });
});
