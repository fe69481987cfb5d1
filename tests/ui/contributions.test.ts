import { expect } from 'chai';
import { BottomBarPanel, By, type CustomTreeSection, EditorView, waitFor, Walkthrough, WebView } from 'extest-ui';
import {
  browser,
  commandsRun,
  each,
  fixtureId,
  labelsOf,
  openFile,
  openView,
  tidyUp,
  titlesOf,
} from '../support/editor';
import { messageOf } from '../support/errors';

describe('symbols and locations', () => {
  before(() => browser.waitForExtension(fixtureId));
  afterEach(tidyUp);

  it('reads and follows the breadcrumbs and the outline', async () => {
    const editor = await openFile('plan/beds.herb', 'bed north\nbed south');
    const breadcrumbs = editor.getBreadcrumbs();
    await waitFor(async () => expect(await breadcrumbs.getLabels()).to.deep.equal(['plan', 'beds.herb', 'north']));
    await breadcrumbs.select('north', 'south');
    await waitFor(async () => expect(await editor.getCoordinates()).to.deep.equal([2, 1]));

    const outline = await (await openView('Explorer')).getContent().getSection<CustomTreeSection>('Outline');
    await waitFor(async () => expect(await labelsOf(await outline.getAllItems())).to.deep.equal(['north', 'south']));
    await outline.openItem('north');
    await waitFor(async () => expect(await editor.getCoordinates()).to.deep.equal([1, 1]));
    await outline.collapse();
  });

  it('peeks at references in several files, and at a definition', async () => {
    // No other test has this word: the fixture looks in every open document, and one can outlive its tab.
    await openFile('a.herb', 'kale there');
    const editor = await openFile('b.herb', 'kale here\nmore kale');
    const listOf = async (view) =>
      each(await view.getResults(), async (result: any) => `${await result.getFile()}: ${await result.getText()}`);
    const references = await editor.openPeek(2, 7, 'references');
    expect(await listOf(references)).to.deep.equal(['a.herb: kale there', 'b.herb: kale here', 'b.herb: more kale']);
    await references.close();
    const definition = await editor.openPeek(2, 7, 'definition');
    expect(await listOf(definition)).to.deep.equal(['b.herb: kale here']);
    await definition.close();
    expect(await messageOf(editor.openPeek(1, 2, 'definition'))).to.contain('No definition found');
  });
});

describe('comment threads', () => {
  after(async () => {
    await tidyUp();
    await browser.runCommand('fixture.allowComments', false);
    await browser.setSetting('comments.openView', undefined);
  });

  it('starts two, replies, and uses their buttons', async () => {
    await browser.waitForExtension(fixtureId);
    await browser.setSetting('comments.openView', 'never');
    await browser.runCommand('fixture.allowComments', true);
    const editor = await openFile('noted.herb', 'dill\n'.repeat(200));
    const near = await editor.openCommentThread(2);
    await near.reply('Too **dry**', 'Send Note');
    const far = await editor.openCommentThread(190);
    await far.reply('Far off', 'Send Note');
    await near.reply('Water it', 'Send Note');
    await waitFor(async () => expect(await near.getComments()).to.have.length(2));
    const comments = await near.getComments();
    expect(await each(comments, (comment) => comment.getText())).to.deep.equal(['Too dry', 'Water it']);
    expect([await near.getLabel(), await comments[0].getAuthor()]).to.deep.equal(['Gardeners', 'Gardener']);
    await comments[1].takeAction('Like Note');
    expect(await commandsRun()).to.deep.equal(['liked Water it']);

    expect(await editor.getCommentThread(3)).to.equal(undefined);
    await (await editor.getCommentThread(190))!.takeAction('Resolve Thread');
    await near.takeAction('Resolve Thread');
    expect([await editor.getCommentThread(2), await editor.getCommentThread(190)]).to.deep.equal([
      undefined,
      undefined,
    ]);
  });
});

describe('walkthroughs', () => {
  after(tidyUp);

  it('reads the steps, and ticks one off with its button', async () => {
    expect(await messageOf(Walkthrough.open(`${fixtureId}#other`))).to.contain(`"${fixtureId}#start"`);
    const walkthrough = await Walkthrough.open(`${fixtureId}#start`);
    const steps = await walkthrough.getSteps();
    expect([await walkthrough.getHeading(), await titlesOf(steps)]).to.deep.equal(['Start a Garden', ['Dig', 'Stamp']]);
    expect(await steps[0].getDescription()).to.equal('Turn the soil.');
    const media = new WebView();
    await media.within(() =>
      waitFor(async () => expect(await (await media.findWebElement(By.css('p'))).getText()).to.equal('Take a spade.')),
    );
    await (await walkthrough.getStep('Stamp')).takeAction('Stamp It');
    await waitFor(async () => expect(await each(steps, (step) => step.isDone())).to.deep.equal([false, true]));
    expect(await new EditorView().openEditor(await walkthrough.getTitle())).to.be.instanceOf(Walkthrough);
  });
});

describe('tasks', () => {
  after(() => browser.reset());

  it('runs one to its end, and gives its exit code', async () => {
    await browser.waitForExtension(fixtureId);
    expect(await browser.runTask('mow')).to.equal(3);
    expect(await browser.runTask('chore: rake')).to.equal(0);
    const terminal = await new BottomBarPanel().openTerminalView();
    await waitFor(async () => expect(await terminal.getText()).to.match(/^All raked$/m));
    expect(await messageOf(browser.runTask('weed'))).to.match(/^No task "weed"\.\n.*"chore: mow"/);
  });

  it("waits for one that takes longer than a call's timeout", async () => {
    expect(await browser.runTask('soak')).to.equal(0);
  });
});
