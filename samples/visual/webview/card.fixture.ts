import { defineFixture, defineThemedFixtureGroup } from 'extest-ui/fixtures';
import { card, type Task } from './card';
import { vscode } from './vscode';

const cardFixture = (task: Task) =>
  defineFixture({
    width: 240,
    screenshot: { mask: ['time'] },
    render: (container) => container.append(card(task, () => vscode.postMessage({ done: task.title }))),
  });

export default defineThemedFixtureGroup(
  { path: 'Card', labels: ['editor'], themes: ['dark', 'light', 'high-contrast'] },
  {
    Open: cardFixture({ title: 'Water the plants' }),
    Done: cardFixture({ title: 'Take the bins out', isDone: true }),
  },
);
