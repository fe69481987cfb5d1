import { once } from 'node:events';
import { get } from 'node:http';
import { createServer } from 'node:net';
import { json } from 'node:stream/consumers';
import { setTimeout as pause } from 'node:timers/promises';
import type { ExtensionHost } from '@extest-ui/bridge';
import { say, SetupError } from '@extest-ui/setup';

const loopback = '127.0.0.1';
const pollInterval = 20;

async function checkIsFree(port: number): Promise<void> {
  const server = createServer().listen(port, loopback);
  await once(server, 'listening').catch((cause: unknown) => {
    const problem = `The extension host cannot listen for a debugger on port ${port}. Does another program have it?`;
    throw new SetupError(problem, [], { cause });
  });
  await once(server.close(), 'close');
}

/** The address of the inspector on that port, or undefined while none listens there. */
async function inspectorAddress(port: number): Promise<string | undefined> {
  const listing = new Promise((resolve, reject) =>
    get({ host: loopback, port, path: '/json/list', agent: false }, (reply) => resolve(json(reply))).on(
      'error',
      reject,
    ),
  );
  const targets = (await listing.catch(() => [])) as { webSocketDebuggerUrl?: string }[];
  return targets[0]?.webSocketDebuggerUrl;
}

async function waitInNode(host: ExtensionHost, port: number, onListening: () => void): Promise<void> {
  type Inspector = typeof import('node:inspector');
  await checkIsFree(port);
  let isWaiting = true;
  // A debugger sends its signal to resume only once, as it attaches. So one call both opens the port and waits: if the
  // port opened before the wait began, the signal could be missed.
  const attached = host
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- this runs in the extension host
    .evaluate((_vscode, ...where) => void (require('node:inspector') as Inspector).open(...where, true), port, loopback)
    .finally(() => (isWaiting = false));
  // The extension host is blocked while it waits, so poll the inspector to learn when it is listening.
  const announce = async (): Promise<void> => {
    while (isWaiting) {
      const address = await inspectorAddress(port);
      if (address) {
        say(`Waiting for a Node.js debugger on port ${port}: ${address}`);
        return onListening();
      }
      await pause(pollInterval);
    }
  };
  await Promise.all([attached, announce()]);
}

/**
 * A script in a browser cannot ask whether a debugger is attached. VS Code's debugger sets `__jsDebugIsReady`, and any
 * other is detected by its pausing at a `debugger` statement.
 */
async function waitInWorker(host: ExtensionHost, port: number, onListening: () => void): Promise<void> {
  say(`Waiting for a Chromium debugger on port ${port}. If it pauses, let it go on.`);
  onListening();
  await host.evaluate(async () => {
    const checkInterval = 100;
    const shortestPause = 500;
    while (!Reflect.get(globalThis, '__jsDebugIsReady')) {
      const before = Date.now();
      // eslint-disable-next-line no-debugger
      debugger;
      if (Date.now() - before > shortestPause) return;
      await new Promise((resolve) => setTimeout(resolve, checkInterval));
    }
  });
}

export const waitForDebugger = { node: waitInNode, worker: waitInWorker };
