import { expect } from 'chai';
import { ActivityBar, type CustomTreeSection, SideBarView, VSBrowser, waitFor } from 'extest-ui';

describe('The pantry', () => {
  it('loses what is eaten', async () => {
    await VSBrowser.instance.waitForExtension('extest-samples.tree-view');
    await (await new ActivityBar().getViewControl('Pantry'))?.openView();
    const shelves = await new SideBarView().getContent().getSection<CustomTreeSection>('Shelves');

    const [apple] = await shelves.openItem('Fruit');
    await (await apple.getActionButton('Eat'))?.click();

    await waitFor(async () => {
      const fruit = await shelves.openItem('Fruit');
      expect(await Promise.all(fruit.map((item) => item.getLabel()))).to.deep.equal(['Pear']);
    });
  });
});
