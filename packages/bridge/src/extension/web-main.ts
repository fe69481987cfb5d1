// The companion extension in a web worker. The build bundles it. Its server is the one that it was loaded from.
import type * as vscode from 'vscode';
import type { Message, WebLink } from '../protocol';
import { type BridgeExports, beginShutdown, serve } from './companion';
import { MountedFiles } from './mounted-files';

let send: ((message: Message) => void) | undefined;

export function deactivate(): void {
  send?.(beginShutdown());
}

export async function activate(context: vscode.ExtensionContext): Promise<BridgeExports> {
  const address = (name: string): string => `${context.extensionUri.toString(true)}/${name}`;
  const files = new MountedFiles(address('files'));
  context.subscriptions.push(...files.register());

  const socket = new WebSocket(address('socket').replace(/^http/, 'ws'));
  const opened = new Promise((resolve, reject) => Object.assign(socket, { onopen: resolve, onerror: reject }));
  const [link] = await Promise.all([fetch(address('link.json')).then((answer) => answer.json()), opened]);
  send = (message): void => socket.send(`${JSON.stringify(message)}\n`);
  return serve(context, {
    ...(link as WebLink),
    startedAt: Date.now() - performance.now(),
    send,
    receive: (onMessage) =>
      socket.addEventListener('message', ({ data }) => onMessage(JSON.parse(String(data)) as object)),
    close: () => socket.close(),
    readsFiles: () => files.isBusy,
  });
}
