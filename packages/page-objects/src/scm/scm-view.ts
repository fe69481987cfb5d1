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

/** The view offers other buttons in the same place, and nothing but its translated text marks this one. */
const labelsOfInit: EditorFunction<[], string[]> = (vscode) => {
  type Manifest = { contributes: { viewsWelcome: unknown } } | undefined;
  const texts = JSON.stringify(
    (vscode.extensions.getExtension('vscode.git')?.packageJSON as Manifest)?.contributes.viewsWelcome,
  );
  return [...(texts ?? '').matchAll(/\[([^[\]]+)\]\(command:git\.init\b/g)].map(([, label]) => label ?? '');
};

function sectionOf(view: ScmView): Target {
  return targetOf(view).part('section of changes', locators().ScmView.section);
}

/** A lone repository has no row to show its name. The status bar and the address of its message field have it. */
async function namesOfLoneProvider(): Promise<string[]> {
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

async function checkNameOfLoneProvider(wanted: string): Promise<void> {
  const names = await namesOfLoneProvider();
  // An id is mostly the label without its spaces.
  const folded = (name: string): string => name.toLowerCase().replace(/[\s._-]/g, '');
  if (names.some((name) => folded(name) === folded(wanted))) return;
  tolerate({
    problem: `No repository is known as ${quote(wanted)}. The only one ${names.length > 0 ? `goes by ${quoteAll(names)}` : 'shows no name'}.`,
    fallback: 'It was taken.',
    advice: 'Give one of its names, or none.',
  });
}

/** The Source Control view. */
export class ScmView extends SideBarView {
  /** The repository with that name. Where there is only one, it is that one whatever the name, except in strict mode. */
  @step
  async getProvider(title?: string): Promise<ScmProvider | undefined> {
    const providers = await this.getProviders();
    if (title && providers[0] instanceof SingleScmProvider) await checkNameOfLoneProvider(title);
    if (!title || providers[0] instanceof SingleScmProvider) return providers[0];
    const titled: [string, ScmProvider][] = [];
    for (const provider of providers) titled.push([await provider.getTitle(), provider]);
    return bestMatch(titled, ([name]) => name, title)?.[1];
  }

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

  /** Clicks the button that a folder with no repository offers, and says whether there was one. */
  @step
  async initializeRepository(): Promise<boolean> {
    const labels = currentWindow().bridge && (await inExtensionHost(labelsOfInit, []));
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

/** The same as `ScmView`. */
export class NewScmView extends ScmView {}
