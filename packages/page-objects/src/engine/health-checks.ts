// Whether the three things that a call depends on still answer: the driver, the window's page and the extension host.
import { Command, Name } from 'selenium-webdriver/lib/command';
import { outsideScope } from './scope';
import type { EditorWindow } from './window';
import { raceTimeout } from './race-timeout';

export const probeTimeout = 1500;

export const unresponsiveHostMessage =
  'The extension host does not answer. An extension may be busy, or in an endless loop.';

/** Resolves to true once the probe settles. An error counts as an answer. */
function answerTo(probe: PromiseLike<unknown> | undefined): Promise<boolean> {
  return Promise.allSettled([probe]).then(() => true);
}

/** The status request is the only one that does not queue behind the session's earlier commands. */
function pingDriver({ driver }: EditorWindow): Promise<boolean> {
  return answerTo(driver.getExecutor().execute(new Command(Name.GET_SERVER_STATUS)));
}

export function pingHost({ host }: EditorWindow): Promise<boolean> {
  return answerTo(host?.evaluate(() => undefined));
}

/** While the driver is busy with a command, the only way to the page leads through the extension host. */
export function pingDriverAndPage(window: EditorWindow): Promise<unknown> {
  const page = window.host?.evaluate((vscode) => vscode.commands.executeCommand('noop'));
  return Promise.all([pingDriver(window), answerTo(page)]);
}

export function isAnswered(probe: Promise<boolean>): Promise<boolean> {
  return outsideScope(() => raceTimeout(probeTimeout, probe, false));
}

/**
 * A message that names the first of driver, page and extension host that does not answer, or undefined if all do. Each
 * depends on those before it, so the first is to blame.
 */
export async function findUnresponsive(window: EditorWindow | undefined): Promise<string | undefined> {
  if (!window) return undefined;
  const title = window.calls.current.exit(() => window.engineDriver.getTitle());
  const [driver, page, host] = await Promise.all(
    [pingDriver(window), answerTo(title), pingHost(window)].map(isAnswered),
  );
  if (!driver) return 'The WebDriver server does not answer. What it was last sent may yet take effect.';
  if (!page) return "The window's page does not answer. A script in it may be busy, or in an endless loop.";
  return host ? undefined : unresponsiveHostMessage;
}
