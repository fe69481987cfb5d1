import { currentCall, step } from '../engine/call';
import { fields } from '../engine/fields';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readText, until } from '../engine/read';
import { settle } from '../engine/settle';
import { Target } from '../engine/target';
import { locators } from '../engine/window';
import { SideBarView } from '../side-bar/side-bar-view';
import { CustomTreeItem } from '../trees/tree-item';
import { GenericCustomTreeSection } from '../trees/tree-sections';

export type TestState = 'unset' | 'queued' | 'running' | 'passed' | 'failed' | 'errored' | 'skipped';

async function runAndWait(button: Target, timeout: number | undefined): Promise<void> {
  currentCall().limitTo(timeout);
  await click(button, { mayRunExtension: true });
  const { section, running } = locators().TestingView;
  await until(
    Target.inWorkbench('Testing view', section),
    fields.has(running),
    (busy) => !busy,
    'is still running tests',
  );
  await settle({ mayRunExtension: true });
}

/** A test, or a group of them. */
export class TestTreeItem extends CustomTreeItem {
  @step
  async getState(): Promise<TestState> {
    const { state, statePattern } = locators().TestingView;
    const icon = await readText(targetOf(this), fields.attribute('class', state, statePattern));
    return ({ 'loading': 'running', 'error': 'errored', '': 'unset' }[icon] ?? icon) as TestState;
  }

  /** Clicks its run button, and waits for the run to end. */
  @step
  async run(timeout?: number): Promise<void> {
    await runAndWait(targetOf(this).part('run button', locators().TestingView.run), timeout);
  }
}

/** The Testing view. */
export class TestingView extends SideBarView {
  getTests(): GenericCustomTreeSection<TestTreeItem> {
    const section = targetOf(this).part('tree of tests', locators().TestingView.section);
    return new GenericCustomTreeSection(new LiveElement(section), this.getContent(), TestTreeItem);
  }

  /** Clicks "Run Tests", and waits for the run to end. */
  @step
  async runAll(timeout?: number): Promise<void> {
    await runAndWait(targetOf(this).part('run button', locators().TestingView.runAll), timeout);
  }
}
