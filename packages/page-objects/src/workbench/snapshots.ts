import { ask } from '../engine/ask';
import { asStep } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { topFrame } from '../engine/frames';
import { showsWorkbench } from '../engine/readiness';
import { requireQuery, Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Snapshot } from '../in-page/protocol';
import { pathInto } from '../webview/frames';

export interface NamedSnapshot extends Snapshot {
  name: string;
}

async function contentOf(frame: Target): Promise<Snapshot | undefined> {
  const outer = await pathInto(topFrame, frame);
  const segment = { query: requireQuery(locators().WebView.activeFrame) };
  const inner = await pathInto(outer, new Target({ name: 'content of the webview', frame: outer, segment }));
  return (await ask({ op: 'snapshot', args: {}, frame: inner })).result;
}

/** The DOM of the workbench, and of each webview that is showing. */
export function takeSnapshots(): Promise<NamedSnapshot[]> {
  return asStep(async () => {
    if (!(await showsWorkbench())) throw new Error('the window that the test is in shows no workbench');
    const workbench = (await ask({ op: 'snapshot', args: {} })).result as Snapshot;
    const snapshots = [{ name: 'Workbench', ...workbench }];
    const frames = new Collection({
      owner: Target.inWorkbench('page', locators().AbstractElement.tag),
      noun: 'webview',
      each: locators().WebView.iframe,
      fields: { label: fields.attribute('title') },
      identity: 'node',
    });
    for (const { target, label } of await frames.now()) {
      // Skip a webview that is still loading or has just closed, rather than lose the other snapshots.
      const content = await contentOf(target).catch(() => undefined);
      if (content) snapshots.push({ name: label ? `Webview: ${label}` : 'Webview', ...content });
    }
    return snapshots;
  });
}
