// Finds out what leaks. Snapshots are slow, so they are taken only once a heap is known to leak, before and after a few
// further iterations.
import path from 'node:path';
import { unescape } from 'node:querystring';
import type { Session } from '@extest-ui/session';
import { makeTemporaryFolder, removeTree } from '@extest-ui/setup';
import { growthBetween, type HeapGrowth, type OwnScript } from './heap-growth';
import { type Heap, saveSnapshots } from './sampling';

export interface Diagnosis extends HeapGrowth {
  heap: Heap;
  /** The number of iterations over which the growth was measured. */
  iterations: number;
}

const iterations = 2;
/** The pages that VS Code writes a webview's HTML into, and so the names of its inline scripts. */
const webviewPage = /\/fake\.html(\?|$)|^about:srcdoc/;

async function ownScriptOf({ extensionHost }: Session, extensionId: string): Promise<OwnScript> {
  const location = await extensionHost?.evaluate(
    (vscode, id) => vscode.extensions.getExtension(id)?.extensionUri.path,
    extensionId,
  );
  // Match on the last two segments of the extension's folder. File paths and webview URLs both contain those, but what
  // comes before them differs between systems and hosts.
  const folder = location?.split('/').slice(-2).join('/').toLowerCase();
  return (url) => {
    if (webviewPage.test(url)) return "the webview's HTML";
    const name = (URL.canParse(url) ? unescape(url) : url).replaceAll('\\', '/');
    const at = folder ? name.toLowerCase().indexOf(`${folder}/`) : -1;
    return folder && at >= 0 ? name.slice(at + folder.length + 1) : undefined;
  };
}

export async function diagnose(
  session: Session,
  extensionId: string,
  leaking: readonly Heap[],
  iterate: () => Promise<void>,
): Promise<Diagnosis[]> {
  const folder = makeTemporaryFolder('snapshots');
  const ownScript = await ownScriptOf(session, extensionId);
  const before = new Map<Heap, Map<string, string>>();
  for (const heap of leaking) before.set(heap, await saveSnapshots(session, heap, path.join(folder, 'before')));
  for (let count = 0; count < iterations; count++) await iterate();
  const diagnoses: Diagnosis[] = [];
  for (const heap of leaking) {
    const grown: HeapGrowth[] = [];
    for (const [process, after] of await saveSnapshots(session, heap, path.join(folder, 'after'))) {
      const earlier = before.get(heap)?.get(process);
      const growth = earlier && (await growthBetween(earlier, after, ownScript));
      if (growth) grown.push(growth);
    }
    const [most] = grown.sort((first, second) => (second.kinds[0]?.size ?? 0) - (first.kinds[0]?.size ?? 0));
    if (most) diagnoses.push({ heap, iterations, ...most });
  }
  await removeTree(folder);
  return diagnoses;
}
