// The companion extension in Node.js. It does nothing unless a run has put its address into the environment.
import { connect, type Socket } from 'node:net';
import { takeCoverage } from 'node:v8';
import type * as vscode from 'vscode';
import { receive, send } from '../lines';
import { addressVariable } from '../protocol';
import { type BridgeExports, beginShutdown, serve } from './companion';
import { foregroundOf } from './foreground';
import { serviceBehind } from './services';
import { SignInFakes } from './sign-in-fakes';

let link: Socket | undefined;

/**
 * Saves coverage now: the editor may kill an extension host that is slow to end, and V8 writes only at a clean exit.
 */
export function deactivate(): void {
  if (link) send(link, beginShutdown());
  if (process.env.NODE_V8_COVERAGE) takeCoverage();
}

export function activate(context: vscode.ExtensionContext): BridgeExports | undefined {
  const [port, ownSecret, runSecret] = process.env[addressVariable]?.split(':') ?? [];
  if (!ownSecret || !runSecret) return undefined;

  const socket = (link = connect({ port: Number(port), host: '127.0.0.1', noDelay: true }));
  context.subscriptions.push({ dispose: () => socket.end() });
  return serve(context, {
    ownSecret,
    runSecret,
    startedAt: Date.now() - process.uptime() * 1000,
    send: (message) => send(socket, message),
    receive: (onMessage) => receive(socket, onMessage),
    close: () => socket.destroy(),
    readsFiles: () => process.getActiveResourcesInfo().some((kind) => kind.startsWith('FSReq')),
    foregroundOf,
    serviceBehind,
    signInFakes: new SignInFakes(),
  });
}
