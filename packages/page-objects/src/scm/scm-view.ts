import type { EditorFunction } from '@extest-ui/bridge';
import { Collection } from '../engine/collection';
import { inExtensionHost } from '../engine/extension-host';
import { step } from '../engine/call';
import { fields } from '../engine/fields';
import { tolerate } from '../engine/leniency';
import { LiveElement, targetOf } from '../engine/live-element';
import { bestMatch } from '../engine/matching';
import { quote, quoteAll } from '../engine/miss';
import { click } from '../engine/pointer';
import { read, untilGone } from '../engine/read';
import { Target } from '../engine/target';
import { currentWindow, locators } from '../engine/window';
import { SideBarView } from '../side-bar/side-bar-view';
import { setSectionExpanded } from '../side-bar/view-section';
import { MultiScmProvider, type ScmProvider, scmTreeIn, SingleScmProvider } from './scm-provider';

/**
 * The labels of the buttons that run `git.init`, from the Git extension's manifest. The view offers other buttons in
 * the same place, and only the translated label tells them apart.
 */
const initButtonLabels: EditorFunction<[], string[]> = (vscode) => {
  type Manifest = { contributes: { viewsWelcome: unknown } } | undefined;
  const texts = JSON.stringify(
    (vscode.extensions.getExtension('vscode.git')?.packageJSON as Manifest)?.contributes.viewsWelcome,
  );
  return [...(texts ?? '').matchAll(/\[([^[\]]+)\]\(command:git\.init\b/g)].map(([, label]) => label ?? '');
};

function sectionOf(view: ScmView): Target {
  return targetOf(view).part('section of changes', locators().ScmView.section);
}

/** The names of the only repository. It has no row, so they come from the status bar and the URI of its commit box. */
async function namesOfSingleProvider(): Promise<string[]> {
  const { statusItem, inputEditor } = locators().ScmView;
  const { status, input } = await read(Target.inWorkbench('workbench', locators().Workbench.constructor), {
    status: fields.attribute(locators().StatusBar.itemTitle, statusItem),
    input: fields.attribute(locators().TextEditor.dataUri, inputEditor),
  });
  // `folder (Git) - tooltip`, and `vscode-scm:git/scm0/input?rootUri=file:///path/folder`
  const [, folder, label] = /^(?:(.*?) \((.*?)\)|.*?)(?: - |$)/.exec(status ?? '') ?? [];
  const [, id, root] = /^[^:]*:([^/]*)[^?]*(?:\?rootUri=(.*))?/.exec(decodeURIComponent(input ?? '')) ?? [];
  const rootName = root && decodeURIComponent(decodeURIComponent(root).split('/').at(-1) ?? '');
  return [...new Set([folder ?? status?.split(' - ')[0], rootName, label, id])].flatMap((name) => name || []);
}

async function checkNameOfSingleProvider(wanted: string): Promise<void> {
  const names = await namesOfSingleProvider();
  // A provider's id is usually its label without the spaces.
  const folded = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');
  if (names.some((name) => folded(name) === folded(wanted))) return;
  tolerate({
    problem: `No repository is known as ${quote(wanted)}. The only one ${names.length > 0 ? `goes by ${quoteAll(names)}` : 'shows no name'}.`,
    fallback: 'It was taken.',
    advice: 'Give one of its names, or none.',
  });
}

/**
 * The Source Control view. Open it with `openView()` on the activity bar's control of that name; `new ScmView()` stands
 * for it while it is open.
 */
export class ScmView extends SideBarView {
  /**
   * Finds a repository, or resolves to `undefined` if there is none. Where the view has only one, that is returned even
   * for a name that is not its own, which is an error in strict mode.
   * @param title the repository's whole name; by default the first repository is taken
   */
  @step
  async getProvider(title?: string): Promise<ScmProvider | undefined> {
    const providers = await this.getProviders();
    if (title && providers[0] instanceof SingleScmProvider) await checkNameOfSingleProvider(title);
    if (!title || providers[0] instanceof SingleScmProvider) return providers[0];
    const titled: [string, ScmProvider][] = [];
    for (const provider of providers) titled.push([await provider.getTitle(), provider]);
    return bestMatch(titled, ([name]) => name, title)?.[1];
  }

  /** Expands the section of changes, and resolves to its repositories in order, or to `[]` if there are none. */
  @step
  async getProviders(): Promise<ScmProvider[]> {
    const section = sectionOf(this);
    await setSectionExpanded(section, true);
    const rows = await scmTreeIn(section).rows.all();
    const providers = rows
      .filter(({ values }) => values.isProvider)
      .map(({ target }) => new MultiScmProvider(new LiveElement(target), this));
    return providers.length > 0 || rows.length === 0
      ? providers
      : [new SingleScmProvider(new LiveElement(section), this)];
  }

  /**
   * Clicks "Initialize Repository", which the view offers for a folder with no repository, and waits until the button
   * has gone. It resolves to false if there is no such button.
   */
  @step
  async initializeRepository(): Promise<boolean> {
    const labels = currentWindow().bridge && (await inExtensionHost(initButtonLabels, []));
    const buttons = new Collection({
      owner: targetOf(this),
      noun: 'button',
      each: locators().ScmView.initButton,
      fields: { label: fields.text() },
    });
    const button = await buttons.choose((all) => all.find(({ label }) => labels?.includes(label) ?? true));
    if (!button) return false;
    await click(button.target, { mayRunExtension: true });
    await untilGone(button.target);
    return true;
  }
}

/** ExTester's other name for `ScmView`, to which it adds nothing. `ViewControl.openView` returns this class. */
export class NewScmView extends ScmView {}
