import { expect } from 'chai';
import {
  type ArraySetting,
  CheckboxSetting,
  type ComboSetting,
  EditorView,
  LinkSetting,
  type ObjectSetting,
  type SettingsEditor,
  waitFor,
  Workbench,
} from 'extest-ui';
import { browser, tidyUp } from '../support/editor';
import { messageOf } from '../support/errors';

const stored = (name: string) =>
  browser.evaluate(
    (vscode, name) => JSON.parse(JSON.stringify(vscode.workspace.getConfiguration('fixture.tools').get(name))),
    name,
  );

describe('SettingsEditor', () => {
  let editor: SettingsEditor;
  before(async () => (editor = await new Workbench().openSettings()));
  after(tidyUp);

  it('tells a setting from others with the same title, or a longer one', async () => {
    const setting = await editor.findSetting('Path', 'Fixture', 'Tools');
    expect([
      await setting.getCategory(),
      await setting.getTitle(),
      await setting.getDescription(),
      await setting.getValue(),
    ]).to.deep.equal(['Fixture › Tools:', 'Path', 'Where the tools are.', 'tools']);
    expect(await (await editor.findSetting('Path', 'Fixture', 'Other')).getValue()).to.equal('other');
    expect(await messageOf(editor.findSetting('Path', 'Fixture')))
      .to.contain('No single setting')
      .and.contain('Fixture › Other');
  });

  it('has saved a text, a number and several lines by the time it returns', async () => {
    for (const [name, typed, value] of [
      ['path', 'C:\\a "b"', 'C:\\a "b"'],
      ['count', '7', 7],
      ['notes', 'one\ntwo', 'one\ntwo'],
    ] as const) {
      await (await editor.findSettingByID(`fixture.tools.${name}`)).setValue(typed);
      expect(await stored(name)).to.equal(value);
    }
  });

  it('sets a checkbox and a choice', async () => {
    const checkbox = await editor.findSettingByID('fixture.tools.enabled');
    expect(checkbox).to.be.instanceOf(CheckboxSetting);
    await checkbox.setValue(true);
    expect([await checkbox.getValue(), await stored('enabled')]).to.deep.equal([true, true]);
    const combo = (await editor.findSettingByID('fixture.tools.pathStyle')) as ComboSetting;
    expect(await combo.getValues()).to.deep.equal(['long', 'short, "odd"', 'none']);
    await combo.setValue('short, "odd"');
    expect(await stored('pathStyle')).to.equal('short, "odd"');
  });

  it('edits a list', async () => {
    const list = (await editor.findSettingByID('fixture.tools.names')) as ArraySetting;
    const added = await list.add();
    await added.setValue('spade');
    await added.ok();
    const edited = (await list.edit('hoe'))!;
    await edited.setValue('fork');
    await edited.ok();
    await (await list.edit(0))!.cancel();
    await list.select('fork');
    await (await list.getItem('rake'))!.remove();
    expect([await list.getValues(), await stored('names')]).to.deep.equal([
      ['fork', 'spade'],
      ['fork', 'spade'],
    ]);
    expect(await (await list.getItems())[1].getValue()).to.equal('spade');
  });

  it('edits a table', async () => {
    const table = (await editor.findSettingByID('fixture.tools.sizes')) as ObjectSetting;
    await table.setEntry('hoe', 'small');
    await table.setEntry('saw', 'long');
    await table.setEntry('rake', 'huge');
    await table.removeEntry('saw');
    expect(await table.getEntries()).to.deep.equal({ rake: 'huge', hoe: 'small' });
    expect(await stored('sizes')).to.deep.equal({ rake: 'huge', hoe: 'small' });
  });

  it("shows the workspace's own value", async () => {
    await browser.setSetting('fixture.other.path', 'ours', 'workspace');
    await editor.switchToPerspective('Workspace');
    expect(await (await editor.findSettingByID('fixture.other.path')).getValue()).to.equal('ours');
    await editor.switchToPerspective('User');
    await browser.setSetting('fixture.other.path', undefined, 'workspace');
  });

  it('follows the link of a setting that is only JSON', async () => {
    const link = (await editor.findSettingByID('fixture.tools.layout')) as LinkSetting;
    expect(link).to.be.instanceOf(LinkSetting);
    await link.openLink();
    await waitFor(async () => (await new EditorView().getOpenEditorTitles()).includes('settings.json'));
  });
});
