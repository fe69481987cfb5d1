import { Agent as HttpAgent } from 'node:http';
import { Agent as HttpsAgent } from 'node:https';
import { deleteAtEnd, messageOf, SetupError } from '@extest-ui/setup';
import { Driver } from 'selenium-webdriver/chrome';
import { Executor, HttpClient } from 'selenium-webdriver/http';
import type { SessionOptions } from '../../options';
import { capabilitiesWith } from '../chromedriver';
import { type BrowserWindow, windowArguments } from './browser';
import type { Server } from './server';

const reachTimeout = 30_000;

/** Throws unless the Grid's browser can load `healthz`. That page needs no secret, and the cookie can be set on it. */
async function checkReaches(driver: Driver, server: Server, { expose }: SessionOptions): Promise<void> {
  await driver.get(new URL('healthz', server.url).href).catch(() => undefined);
  const arrived = (): Promise<string | undefined> =>
    driver.executeScript<string>('return /^(http|chrome-error):/.exec(location)?.[1]').catch(() => undefined);
  if ((await driver.wait(arrived, reachTimeout, undefined, 20).catch(() => undefined)) === 'http') return;
  throw new SetupError(`The Grid's browser cannot reach the editor at ${server.url}.`, [
    expose
      ? 'Check --expose and --exposed_as, and any firewall between the node and this machine.'
      : 'The editor listens on loopback only. For a node elsewhere, give --expose an address of this machine.',
  ]);
}

/** Gets a browser from a Selenium Grid, and gives it the editor's secret. */
export async function startGridBrowser(grid: string, server: Server, options: SessionOptions): Promise<BrowserWindow> {
  const address = grid.replace(/\/+$/, '');
  const agent = new (address.startsWith('https:') ? HttpsAgent : HttpAgent)({ keepAlive: true, noDelay: true });
  const args = [
    // Webviews need a service worker, which needs a secure context. Over plain HTTP, only loopback counts as one.
    `--unsafely-treat-insecure-origin-as-secure=${new URL(server.url).origin}`,
    ...windowArguments(options),
  ];
  const capabilities = capabilitiesWith({ args, excludeSwitches: ['enable-automation'] }, options);
  const driver = Driver.createSession(capabilities, new Executor(new HttpClient(address, agent)));
  const session = await driver.getSession().catch((error: unknown) => {
    // The address may hold a password.
    throw new SetupError(
      `The Grid at ${new URL(grid).origin} gave no Chrome session.`,
      messageOf(error).split('\n').slice(0, 3),
    );
  });
  const cancelDelete = deleteAtEnd(`${address}/session/${session.getId()}`);
  const close = (): Promise<void> =>
    driver
      .quit()
      .then(cancelDelete)
      .finally(() => agent.destroy());
  try {
    await checkReaches(driver, server, options);
    await driver.manage().addCookie({ ...server.cookie, httpOnly: true, sameSite: 'Lax' });
    return { driver, close };
  } catch (error) {
    await close().catch(() => undefined);
    throw error;
  }
}
