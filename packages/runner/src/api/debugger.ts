import type { ExtensionHost } from '@extest-ui/bridge';
import { say, SetupError } from '@extest-ui/setup';

async function waitInNode(host: ExtensionHost, port: number): Promise<void> {
  type Inspector = typeof import('node:inspector');
  /* eslint-disable @typescript-eslint/no-require-imports -- these run in the extension host */
  const address = await host.evaluate((_vscode, wanted) => {
    const inspector = require('node:inspector') as Inspector;
    inspector.open(wanted, '127.0.0.1');
    return inspector.url();
  }, port);
  if (!address)
    throw new SetupError(
      `The extension host cannot listen for a debugger on port ${port}. Does another program have it?`,
    );
  say(`Waiting for a Node.js debugger on port ${port}: ${address}`);
  await host.evaluate(() => (require('node:inspector') as Inspector).waitForDebugger());
  /* eslint-enable @typescript-eslint/no-require-imports */
}

/** A browser tells a script nothing of debuggers. VS Code's sets a variable, and any other shows by pausing. */
async function waitInWorker(host: ExtensionHost, port: number): Promise<void> {
  say(`Waiting for a Chromium debugger on port ${port}. If it pauses, let it go on.`);
  await host.evaluate(async () => {
    const [checkInterval, shortestPause] = [100, 500];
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
