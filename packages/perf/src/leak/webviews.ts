// Webviews that have a process of their own, as all have on the desktop. ChromeDriver sends DevTools commands only to
// the workbench's page, so these are reached through the editor's debugging port.
import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { finished } from 'node:stream/promises';
import { raceTimeout } from '@extest-ui/page-objects/engine';
import type { Session } from '@extest-ui/session';
import WebSocket from 'ws';
import { sendDevToolsCommand, type SendCommand } from '../devtools';

interface Message {
  id?: number;
  result?: unknown;
  error?: { message: string };
  params?: { chunk?: string };
}

/** Enough for a snapshot of a large heap. */
const responseTimeout = 120_000;
const noResponse: Message = { error: { message: 'It does not answer.' } };

export class WebviewProcess {
  #lastId = 0;

  private constructor(private readonly socket: WebSocket) {}

  static async connect(address: string, targetId: string): Promise<WebviewProcess> {
    const socket = new WebSocket(`ws://${address}/devtools/page/${targetId}`, { maxPayload: 0 });
    await once(socket, 'open');
    // An error is followed by `close`, which fails the pending command.
    socket.on('error', () => undefined);
    return new WebviewProcess(socket);
  }

  readonly send: SendCommand = async <T>(method: string) => {
    const id = ++this.#lastId;
    const answering = new Promise<Message>((resolve) => {
      this.socket.on('message', (data: Buffer) => {
        const message = JSON.parse(String(data)) as Message;
        if (message.id === id) resolve(message);
      });
      const gone = (): void => resolve({ error: { message: 'It has been closed.' } });
      this.socket.once('close', gone).send(JSON.stringify({ id, method }), (error) => error && gone());
    });
    const { result, error } = await raceTimeout(responseTimeout, answering, noResponse);
    if (error) throw new Error(`A webview cannot be sampled. ${error.message}`);
    return result as T;
  };

  async saveSnapshot(file: string): Promise<void> {
    const stream = createWriteStream(file);
    this.socket.on('message', (data: Buffer) =>
      stream.write((JSON.parse(String(data)) as Message).params?.chunk ?? ''),
    );
    await Promise.all([finished(stream), this.send('HeapProfiler.takeHeapSnapshot').finally(() => stream.end())]);
  }

  close(): void {
    this.socket.removeAllListeners('message').close();
  }
}

async function frameTargets(session: Session): Promise<string[]> {
  type Targets = { targetInfos: { type: string; targetId: string }[] };
  const { targetInfos } = await sendDevToolsCommand<Targets>(session, 'Target.getTargets');
  return targetInfos.flatMap(({ type, targetId }) => (type === 'iframe' ? targetId : []));
}

/**
 * Calls `work` once for each process that has webviews but not the workbench, and resolves to the results by isolate
 * id. Resolves to undefined if there are such processes, but no debugging port to reach them by.
 */
export async function inWebviewProcesses<T>(
  session: Session,
  work: (process: WebviewProcess, id: string) => Promise<T>,
): Promise<Map<string, T> | undefined> {
  const targets = await frameTargets(session);
  const results = new Map<string, T>();
  if (targets.length === 0) return results;
  const capabilities = await session.driver.getCapabilities();
  const { debuggerAddress } = (capabilities.get('goog:chromeOptions') ?? {}) as { debuggerAddress?: string };
  if (!debuggerAddress || session.editor.host !== 'desktop') return undefined;
  const { id: workbench } = await sendDevToolsCommand<{ id: string }>(session, 'Runtime.getIsolateId');
  for (const target of targets) {
    let process: WebviewProcess | undefined;
    try {
      process = await WebviewProcess.connect(debuggerAddress, target);
      const { id } = await process.send<{ id: string }>('Runtime.getIsolateId');
      if (id !== workbench && !results.has(id)) results.set(id, await work(process, id));
    } catch (error) {
      // Ignore the error if the webview has gone: one that the scenario has just closed may vanish at any moment.
      if ((await frameTargets(session)).includes(target)) throw error;
    } finally {
      process?.close();
    }
  }
  return results;
}
