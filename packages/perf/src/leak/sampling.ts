import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { Session } from '@extest-ui/session';
import { clearForWriting } from '@extest-ui/setup';
import { sendDevToolsCommand, type SendCommand, takeHeapSnapshot } from '../devtools';
import { inWebviewProcesses } from './webviews';

/** The heaps are in MB, and include the buffers that they keep alive. */
export interface Sample {
  windowHeap: number;
  /** Absent if the extension host is a web worker, whose heap cannot be measured. */
  hostHeap?: number;
  nodes: number;
  /** The total for the webviews that have processes of their own. The others count as part of the window. */
  webviewHeap?: number;
  webviewNodes?: number;
}

export const heaps = ['windowHeap', 'hostHeap', 'webviewHeap'] as const;
export type Heap = (typeof heaps)[number];

/* eslint-disable @typescript-eslint/no-require-imports -- these run in the extension host */
function measureHostHeap(): number {
  (require('node:v8') as typeof import('node:v8')).setFlagsFromString('--expose-gc');
  const collect = (require('node:vm') as typeof import('node:vm')).runInNewContext('gc') as () => void;
  // The second collection frees what only the first one's finalisers held.
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function writeHostSnapshot(_vscode: unknown, file: string): void {
  (require('node:v8') as typeof import('node:v8')).writeHeapSnapshot(file);
}
/* eslint-enable @typescript-eslint/no-require-imports */

function nodeHostOf({ editor, extensionHost }: Session): Session['extensionHost'] {
  return editor.host === 'standalone' ? undefined : extensionHost;
}

async function measurePage(send: SendCommand): Promise<{ heap: number; nodes: number }> {
  // The DOM has a collector of its own, which needs a second round to see what the first has freed.
  for (let round = 0; round < 2; round++) await send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize = 0 } = await send<{ usedSize: number; backingStorageSize?: number }>(
    'Runtime.getHeapUsage',
  );
  const { nodes } = await send<{ nodes: number }>('Memory.getDOMCounters');
  return { heap: (usedSize + backingStorageSize) / 1e6, nodes };
}

/** Forces garbage collection in the window, its webviews and the extension host, and then measures. */
export async function takeSample(session: Session): Promise<Sample> {
  const hostBytes = await nodeHostOf(session)?.evaluate(measureHostHeap);
  const { heap, nodes } = await measurePage((method) => sendDevToolsCommand(session, method));
  const webviews = await inWebviewProcesses(session, ({ send }) => measurePage(send));
  const sumOf = (key: 'heap' | 'nodes'): number | undefined =>
    webviews && [...webviews.values()].reduce((sum, usage) => sum + usage[key], 0);
  const hostHeap = hostBytes && hostBytes / 1e6;
  return { windowHeap: heap, hostHeap, nodes, webviewHeap: sumOf('heap'), webviewNodes: sumOf('nodes') };
}

/**
 * Serialises a parsed snapshot with its keys in V8's order, which DevTools needs, since it reads the file as a stream.
 * Older drivers parse the snapshot, and sort its keys.
 */
function* inOriginalOrder(snapshot: Record<string, unknown>): Generator<string> {
  const order = ['snapshot', 'nodes', 'edges', 'trace_function_infos', 'trace_tree', 'samples', 'locations', 'strings'];
  for (const [index, key] of order.entries())
    yield `${index === 0 ? '{' : ',\n'}"${key}":${JSON.stringify(snapshot[key] ?? [])}`;
  yield '}\n';
}

/** Saves the snapshots of one kind of heap as `<stem>.<kind>.heapsnapshot`. Resolves to the file of each process. */
export async function saveSnapshots(session: Session, heap: Heap, stem: string): Promise<Map<string, string>> {
  if (heap === 'webviewHeap') {
    const files = await inWebviewProcesses(session, async (process, id) => {
      const file = clearForWriting(`${stem}.webview-${id}.heapsnapshot`);
      await process.saveSnapshot(file);
      return file;
    });
    return files ?? new Map();
  }
  const file = clearForWriting(`${stem}.${heap === 'hostHeap' ? 'extension-host' : 'window'}.heapsnapshot`);
  if (heap === 'hostHeap') await nodeHostOf(session)?.evaluate(writeHostSnapshot, file);
  else {
    const snapshot = await takeHeapSnapshot(session);
    await pipeline(typeof snapshot === 'string' ? [snapshot] : inOriginalOrder(snapshot), createWriteStream(file));
  }
  return new Map([[heap, file]]);
}
