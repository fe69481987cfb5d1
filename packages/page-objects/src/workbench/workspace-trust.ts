import type { EditorFunction } from '@extest-ui/bridge';
import { Editor } from '../editor/editor';
import { asStep, step } from '../engine/call';
import { inAnyExtensionHost } from '../engine/extension-host';
import { fields } from '../engine/fields';
import { targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { until, untilNextChange, untilShown } from '../engine/read';
import { untilHostReplaced } from '../engine/readiness';
import { settle } from '../engine/settle';
import { currentWindow, locators } from '../engine/window';
import { arrange } from './arrange';

const hasTrustEditor: EditorFunction<[], boolean> = ({ workspace }) =>
  workspace.getConfiguration().get('security.workspace.trust.enabled') === true;

function isTrusted(): Promise<boolean> {
  return inAnyExtensionHost(({ workspace }) => workspace.isTrusted, []);
}

/**
 * The editor in which a user trusts the workspace, or puts it into Restricted Mode. Get it with
 * `WorkspaceTrustEditor.open()`.
 */
export class WorkspaceTrustEditor extends Editor {
  /**
   * Opens the editor through the bridge, and waits until it shows. It throws unless the setting
   * `security.workspace.trust.enabled` is on.
   */
  static open(): Promise<WorkspaceTrustEditor> {
    const open = async (): Promise<WorkspaceTrustEditor> => {
      if (!(await inAnyExtensionHost(hasTrustEditor, [])))
        throw new Error(
          'Workspace trust is off. Set "security.workspace.trust.enabled" to true in the file of --code_settings.',
        );
      await arrange('workbench.trust.manage');
      const editor = new WorkspaceTrustEditor();
      await untilShown(targetOf(editor).part('page of workspace trust', locators().WorkspaceTrustEditor.constructor));
      return editor;
    };
    return asStep(open, { name: 'open', args: [] });
  }

  /** The value of `vscode.workspace.isTrusted`, read through the bridge. */
  @step
  async isTrusted(): Promise<boolean> {
    return isTrusted();
  }

  /**
   * Clicks the button that grants or removes trust, unless the workspace is in that state, and waits until extensions
   * see the change. Removing trust restarts all extensions.
   */
  @step
  async setTrusted(trusted: boolean): Promise<void> {
    if ((await isTrusted()) === trusted) return;
    const window = currentWindow();
    const { trust, distrust } = locators().WorkspaceTrustEditor;
    const host = window.page?.host;
    const locator = trusted ? trust : distrust;
    const button = targetOf(this).part(`button to ${trusted ? 'grant' : 'take away'} trust`, locator);
    await until(targetOf(this), fields.has(locator), Boolean, `has no ${button.name}`);
    await click(button, { mayRunExtension: true });
    if (!trusted && window.page?.host === host) await untilHostReplaced(window);
    while ((await isTrusted()) !== trusted) await untilNextChange(targetOf(this), 'has not changed the trust');
    await settle({ mayRunExtension: true });
  }
}
