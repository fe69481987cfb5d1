import { rejects } from 'node:assert';
import { expect } from 'chai';
import { type ChoreList, ChoresWorkbench } from '../library';

describe('The chores', () => {
  let list: ChoreList;
  before(async () => (list = await new ChoresWorkbench().openChores()));

  it('are finished one by one', async () => {
    await (await list.chores.get('Dust')).finish();
    const chores = await list.chores.getAll();
    expect(await Promise.all(chores.map((chore) => chore.isDone()))).to.deep.equal([false, true]);
  });

  it('are listed when one is missing', async () => {
    await rejects(
      list.chores.get('Sweep'),
      /No chore "Sweep" in the ChoreList.*\n {2}Its chores: "Dust the shelves", "Dust"/,
    );
  });
});
