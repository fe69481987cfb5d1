import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import {
  waitFor,
  ActivityBar,
  type DefaultTreeSection,
  EditorView,
  TreeItemNotFoundError,
  type ViewPanelActionDropdown,
} from 'extest-ui';
import {
  found,
  browser,
  commandsRun,
  labelsOf,
  openView,
  showTree,
  tidyUp,
  titlesOf,
  writeWorkspaceFile,
} from '../support/editor';
import { failureOf, messageOf } from '../support/errors';

const branch = (label: string, ...children: (string | object)[]) => ({
  label,
  children: children.map((child) => (typeof child === 'string' ? { label: child } : child)),
});
const plucks = (label: string) => ({ command: 'fixture.pluck', title: '', arguments: [{ label }] });

describe('A side bar', () => {
  afterEach(tidyUp);

  it('has sections that collapse and expand', async () => {
    const section = await showTree(['Oak']);
    const content = (await openView('Garden')).getContent();
    expect((await titlesOf(await content.getSections())).join().toLowerCase()).to.equal('plants,seeds,side page');
    await section.collapse();
    expect(await section.isExpanded()).to.equal(false);
    await section.expand();
    expect([await section.isExpanded(), await content.hasProgress()]).to.deep.equal([true, false]);
    const seeds = await content.getSection(async (other) => /seeds/i.test(await other.getTitle()));
    expect(await seeds.getTitle()).to.match(/^seeds$/i);
    expect(await messageOf(content.getSection('Weeds'))).to.match(/No section "Weeds"[^]*"Plants"/i);
  });

  it("clicks a section's buttons, which show only under the pointer", async () => {
    const section = await showTree(['Oak']);
    expect(await labelsOf(await section.getActions())).to.include.members(['Stamp', 'Greetings']);
    await (await section.getAction('Stamp'))!.click();
    await (await ((await section.getAction('Greetings')) as ViewPanelActionDropdown).open()).select('Greet Everyone');
    await (await section.moreActions())!.select('Say "it\'s" [odd] 漢字 🎉');
    expect(await commandsRun()).to.deep.equal(['stamp', 'greetAll', 'odd']);
  });

  it('reads welcome content, and clicks its button', async () => {
    const seeds = await (await openView('Garden')).getContent().getSection('Seeds');
    const welcome = await found(() => seeds.findWelcomeContent());
    expect(await welcome.getTextSections()).to.deep.equal(['Nothing is sown.', 'Or wait.']);
    expect(await titlesOf(await welcome.getButtons())).to.deep.equal(['Plant a Tree']);
    await (await welcome.getButton('Plant a Tree'))!.click();
    expect(await labelsOf((await seeds.getVisibleItems()) as any)).to.deep.equal(['Acorn']);
    expect(await seeds.findWelcomeContent()).to.equal(undefined);
  });

  it('clicks a button in its heading', async () => {
    const heading = (await openView('Search')).getTitlePart();
    expect(await titlesOf(await heading.getActions())).to.include('Open New Search Editor');
    await (await heading.getAction('Open New Search Editor')).click();
    expect(await found(async () => (await new EditorView().getOpenEditorTitles())[0])).to.equal('Search');
  });
});

describe('A contributed tree', () => {
  afterEach(tidyUp);

  it('reads a row, and clicks it and its button', async () => {
    const section = await showTree([
      { label: 'Oak', description: 'old', tooltip: 'A tree', command: plucks('clicked') },
      'Ash',
    ]);
    const oak = (await section.findItem('Oak'))!;
    expect([await oak.getDescription(), await oak.getTooltip(), await oak.isExpandable()]).to.deep.equal([
      'old',
      'A tree',
      false,
    ]);
    await oak.select();
    const ash = (await section.findItem(async (item) => (await item.getLabel()) === 'Ash'))!;
    expect(await labelsOf(await ash.getActionButtons())).to.deep.equal(['Pluck']);
    await (await ash.getActionButton('Pluck'))!.click();
    expect(await commandsRun()).to.deep.equal(['pluck', 'clicked', 'pluck', 'Ash']);
  });

  it('reads rows together where calls are waiting, and never across an action', async () => {
    const section = await showTree([
      { label: 'a', children: [{ label: 'x' }] },
      { label: 'b', children: [{ label: 'y' }] },
      'c',
    ]);
    const [a, b, c] = await section.getVisibleItems();
    expect(await Promise.all([a.isExpanded(), b.expand(), b.isExpanded(), a.isExpanded()])).to.deep.equal([
      false,
      undefined,
      true,
      false,
    ]);
    expect(await labelsOf([a, b, c])).to.deep.equal(['a', 'b', 'c']);
    await Promise.all([a.getLabel(), c.getLabel()]);
    await showTree(['a', 'c']);
    await waitFor(async () => expect(await messageOf(b.getLabel())).to.contain('is gone'));
  });

  it('takes any label as it is', async () => {
    const labels = [
      'say "it\'s"',
      'a, b',
      '[x] (y)',
      '漢字 🎉',
      'שלום',
      'Oak tree',
      'Oak',
      'oak',
      'back\\slash',
      'a/b',
    ];
    const section = await showTree(labels.map((label) => ({ label, command: plucks(label) })));
    expect(await labelsOf(await section.getAllItems())).to.deep.equal(labels);
    for (const label of labels) await (await section.findItem(label))!.select();
    expect((await commandsRun()).filter((entry) => entry !== 'pluck')).to.deep.equal(labels);
  });

  it('tells rows with one label apart, by their parents and their order', async () => {
    const leaf = (id: string) => ({ label: 'leaf', command: plucks(id) });
    const section = await showTree([branch('Elm', leaf('first'), leaf('second')), branch('Fir', leaf('third'))]);
    const [first, second] = await section.openItem('Elm');
    const [third] = await section.openItem('Fir');
    for (const item of [third, second, first]) await item.select();
    expect((await commandsRun()).filter((entry) => entry !== 'pluck')).to.deep.equal(['third', 'second', 'first']);
  });

  it('expands without running the command, and waits for slow children', async () => {
    const section = await showTree([
      { ...branch('Yew', 'berry'), delay: 1500, command: plucks('Yew') },
      branch('Bare'),
    ]);
    const yew = (await section.findItem('Yew'))!;
    expect(await labelsOf(await yew.getChildren())).to.deep.equal(['berry']);
    expect(await (await yew.findChildItem('berry'))!.getLabel()).to.equal('berry');
    expect(await section.findItem('berry', 1)).to.equal(undefined);
    await yew.collapse();
    expect([await yew.isExpanded(), await (await section.findItem('Bare'))!.hasChildren()]).to.deep.equal([
      false,
      false,
    ]);
    expect(await commandsRun()).to.deep.equal([]);
  });

  it('names what a path could have gone on with', async () => {
    const error = await failureOf((await showTree([branch('Box', 'twig', 'bud')])).openItem('Box', 'root'));
    expect(error).to.be.instanceOf(TreeItemNotFoundError);
    expect(error.message).to.contain('No item "root"').and.contain('[bud,twig]');
  });

  it('sets checkboxes', async () => {
    const item = (await (await showTree([{ label: 'Fern', checkboxState: 0 }])).findItem('Fern'))!;
    await item.setChecked(true);
    await item.setChecked(true);
    expect([await item.isChecked(), await commandsRun()]).to.deep.equal([true, ['Fern is 1']]);
  });

  it('drags one row onto another', async () => {
    const section = await showTree(['Seed', 'Stone', 'Pot']);
    await (await section.findItem('Seed'))!.dragTo((await section.findItem('Pot'))!);
    expect(await found(async () => (await commandsRun())[0])).to.equal('Seed onto Pot');
  });

  it('reads all of 10,000 rows, and clicks any of them', async () => {
    const labels = Array.from({ length: 10_000 }, (_, index) => `row ${index}`);
    const section = await showTree([branch('Many', ...labels), 'Last']);
    const rows = await section.openItem('Many');
    expect(rows).to.have.length(10_000);
    expect(await labelsOf([rows[9999], rows[0], rows[5000]])).to.deep.equal(['row 9999', 'row 0', 'row 5000']);
    await (await (await section.findItem('row 777'))!.getActionButton('Pluck'))!.click();
    expect(await commandsRun()).to.deep.equal(['pluck', 'row 777']);
    await showTree([]);
  });
});

describe('An icon of the activity bar', () => {
  it('takes clicks in quick succession, although VS Code ignores a second within 300 ms', async () => {
    const control = (await new ActivityBar().getViewControl('Explorer'))!;
    await control.openView();
    const shown: boolean[] = [];
    for (let clicks = 0; clicks < 4; clicks++) {
      await control.click();
      shown.push((await control.getAttribute('class'))!.includes('checked'));
    }
    expect(shown).to.deep.equal([false, true, false, true]);
  });
});

describe('The Explorer', () => {
  afterEach(tidyUp);

  it('opens a file through compact folders, and runs a command on another', async () => {
    for (const file of ["deep/er/still/it's [1].txt", 'deep/er/still/plain.txt']) await writeWorkspaceFile(file);
    const section = await (await openView('Explorer')).getContent().getSection<DefaultTreeSection>('work space');
    await browser.runCommand('workbench.files.action.refreshFilesExplorer');
    const files = await section.openItem('deep', 'er', 'still');
    expect(await labelsOf(files)).to.deep.equal(["it's [1].txt", 'plain.txt']);
    expect(await files[1].getTooltip()).to.contain('plain.txt');
    await (await files[1].openContextMenu()).select('Pluck');
    expect(await commandsRun()).to.deep.equal(['pluck', 'plain.txt']);
    await section.openItem('deep', 'er', 'still', "it's [1].txt");
    expect(await new EditorView().getOpenEditorTitles()).to.deep.equal(["it's [1].txt"]);
  });

  async function rowsAtClickAfterAddingTo(name: string) {
    const section = await (await openView('Explorer')).getContent().getSection<DefaultTreeSection>('work space');
    const folder = await found(() => section.findItem(name));
    await folder.expand();
    await writeWorkspaceFile(`${name}/second.txt`);
    await browser.driver.executeScript(`addEventListener('pointerdown', () => {
      window.rowsAtClick = document.querySelector('.explorer-folders-view').innerText;
    }, { once: true, capture: true })`);
    await folder.collapse();
    return browser.driver.executeScript('return window.rowsAtClick');
  }

  it('takes a click only once it has caught up with a file that the test has added', async () => {
    const folder = path.dirname(await writeWorkspaceFile('a/first.txt'));
    try {
      expect(await rowsAtClickAfterAddingTo('a')).to.contain('second.txt');
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it('does so in a folder that takes long to read', async () => {
    const folder = path.dirname(await writeWorkspaceFile('a slow one/first.txt'));
    for (let index = 0; index < 600; index++) writeFileSync(path.join(folder, `old ${index}`), '');
    // For this order, the Explorer asks for the date of each file.
    const sortBy = (order: string | null) =>
      browser.evaluate(
        ({ workspace }, order) => workspace.getConfiguration('explorer').update('sortOrder', order ?? undefined, true),
        order,
      );
    try {
      await sortBy('modified');
      expect(await rowsAtClickAfterAddingTo('a slow one')).to.contain('second.txt');
    } finally {
      await sortBy(null);
      rmSync(folder, { recursive: true });
    }
  });

  it('expands a folder although the Explorer keeps refreshing', async () => {
    const names = Array.from({ length: 12 }, (_, index) => `fresh ${index}`);
    const files = [];
    for (const name of names) files.push(await writeWorkspaceFile(`fresh/${name}/file.txt`));
    const section = await (await openView('Explorer')).getContent().getSection<DefaultTreeSection>('work space');
    await found(() => section.findItem('fresh'));
    await browser.evaluate(({ commands }) => {
      const state = Object.assign(globalThis, { isRefreshing: true });
      const refresh = () =>
        state.isRefreshing &&
        commands
          .executeCommand('workbench.files.action.refreshFilesExplorer')
          .then(() => setTimeout(() => void refresh(), 100));
      void refresh();
    });
    try {
      for (const name of names)
        expect(await labelsOf(await section.openItem('fresh', name))).to.deep.equal(['file.txt']);
    } finally {
      await browser.evaluate(() => void Object.assign(globalThis, { isRefreshing: false }));
      rmSync(path.join(files[0], '..', '..'), { recursive: true });
    }
  });

  it('finds the first row of a name in a large folder, in any sort order and past expanded folders', async () => {
    const names = Array.from({ length: 400 }, (_, index) => `item ${index + 1}`);
    const large = path.dirname(await writeWorkspaceFile('large/last.txt'));
    for (const name of names) mkdirSync(path.join(large, name));
    for (const name of ['last.txt', 'other.txt']) writeFileSync(path.join(large, 'item 300', name), '');
    const section = await (await openView('Explorer')).getContent().getSection<DefaultTreeSection>('work space');
    const parentOf = async (name: string) =>
      (await (await section.findItem(name))!.getTooltip())!.split(/[\\/]/).at(-2);
    try {
      await browser.runCommand('workbench.files.action.refreshFilesExplorer');
      await (await found(() => section.findItem('large'))).expand();
      for (const name of ['item 400', 'item 257', 'item 90', 'last.txt'])
        expect(await parentOf(name)).to.equal('large');
      expect(await section.findItem('item 401')).to.equal(undefined);

      await (await section.findItem('item 300'))!.expand();
      expect([await parentOf('last.txt'), await parentOf('item 399')]).to.deep.equal(['item 300', 'large']);
      await (await section.findItem('item 300'))!.collapse();

      await browser.evaluate(({ workspace }) =>
        workspace.getConfiguration('explorer').update('sortOrderReverse', true, true),
      );
      await waitFor(async () => expect((await labelsOf(await section.openItem('large')))[0]).to.equal('last.txt'));
      for (const name of ['item 1', 'item 150']) expect(await parentOf(name)).to.equal('large');
    } finally {
      await browser.evaluate(({ workspace }) =>
        workspace.getConfiguration('explorer').update('sortOrderReverse', undefined, true),
      );
      rmSync(large, { recursive: true });
    }
  });
});
