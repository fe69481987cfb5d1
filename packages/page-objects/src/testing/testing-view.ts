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

/** The state that a test's icon shows in the Testing view. `unset` means that it has no result. */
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

/** A test, or a group of tests, in the Testing view. The section from `TestingView.getTests` returns these. */
export class TestTreeItem extends CustomTreeItem {
  /** The state that the row's icon shows at this moment. It does not wait for a run to end. */
  @step
  async getState(): Promise<TestState> {
    const { state, statePattern } = locators().TestingView;
    const icon = await readText(targetOf(this), fields.attribute('class', state, statePattern));
    return ({ 'loading': 'running', 'error': 'errored', '': 'unset' }[icon] ?? icon) as TestState;
  }

  /**
   * Clicks the row's run button, and waits until the view shows no test as queued or running. A failed test is no
   * error: read the result with `getState`.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  @step
  async run(timeout?: number): Promise<void> {
    await runAndWait(targetOf(this).part('run button', locators().TestingView.run), timeout);
  }
}

/**
 * The Testing view. Open it with `openView()` on the activity bar's "Testing" control; `new TestingView()` stands for
 * it while it is open.
 */
export class TestingView extends SideBarView {
  /** The section with the tree of tests. It is not looked up until one of its methods is called. */
  getTests(): GenericCustomTreeSection<TestTreeItem> {
    const section = targetOf(this).part('tree of tests', locators().TestingView.section);
    return new GenericCustomTreeSection(new LiveElement(section), this.getContent(), TestTreeItem);
  }

  /**
   * Clicks "Run Tests", and waits until the view shows no test as queued or running. A failed test is no error.
   * @param timeout in ms; the default is the call timeout, 10,000 unless configured
   */
  @step
  async runAll(timeout?: number): Promise<void> {
    await runAndWait(targetOf(this).part('run button', locators().TestingView.runAll), timeout);
  }
}
