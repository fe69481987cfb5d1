import { randomBytes } from 'node:crypto';
import { Agent } from 'node:http';
import { messageOf, type ProcessOptions, Subprocess } from '@extest-ui/setup';
import { Capabilities } from 'selenium-webdriver';
import { Driver } from 'selenium-webdriver/chrome';
import { Executor, HttpClient } from 'selenium-webdriver/http';
import type { SessionOptions } from '../options';
import type { Storage } from '../storage';
import type { LaunchRequest } from './host';
import { sandboxAdvice } from './sandbox';

export interface DriverRequest {
  driverPath: string;
  options: SessionOptions;
  storage: Storage;
  env?: NodeJS.ProcessEnv;
  /** The value of `goog:chromeOptions`. */
  chromeOptions: object;
  adopt: LaunchRequest['adopt'];
}

const startTimeout = 60_000;
const portTries = 5;
const deathCheckInterval = 500;
/** Matches a page's console messages, which Chromium mixes into the driver's own output. One may span several lines. */
export const consoleMessages = /^\[[^\]\n]*:CONSOLE\b[^\]\n]*\] "[^]*?", source: .*\(\d+\)\r?$/gm;

/** @param chromeOptions the value of `goog:chromeOptions` */
export function capabilitiesWith(chromeOptions: object, { tracing }: SessionOptions): Capabilities {
  // The driver passes DevTools events on only through a log. But with `devToolsEventsToLog` set, ChromeDriver 156
  // crashes when a second window opens, so it is set only for tracing.
  const events = tracing && { devToolsEventsToLog: ['Tracing.tracingComplete'] };
  return new Capabilities({
    'browserName': 'chrome',
    // The engine knows when the workbench is ready. The driver's own guess costs two round trips a command.
    'pageLoadStrategy': 'none',
    'goog:chromeOptions': { ...chromeOptions, ...events },
    'goog:loggingPrefs': { browser: 'ALL', ...(tracing && { devtools: 'ALL' }) },
  });
}

/**
 * Starts ChromeDriver, retrying on a port conflict. It lets the system choose an IPv6 port, and exits if another
 * program has that number for IPv4.
 */
export async function listenOnFreePort(program: ProcessOptions): Promise<{ service: Subprocess; port: string }> {
  for (let triesLeft = portTries; ;) {
    const service = new Subprocess(program);
    try {
      return { service, port: await service.waitForOutput(/started successfully on port (\d+)\./, startTimeout) };
    } catch (error) {
      await service.stop(0);
      if (--triesLeft === 0 || !/IPv[46] port not available/.test(service.output)) throw error;
    }
  }
}

/** Starts ChromeDriver and opens a session on it. */
export async function startDriver({
  driverPath,
  options,
  storage,
  env,
  chromeOptions,
  adopt,
}: DriverRequest): Promise<Driver> {
  // A secret URL path keeps web pages away from the driver. It does not stop other users of the machine, who can read a
  // command line, but ChromeDriver accepts the path in no other way.
  const secretPath = randomBytes(16).toString('hex');
  const args = ['--port=0', `--url-base=${secretPath}`, '--enable-chrome-logs'];
  if (options.driverLogLevel) args.push(`--log-level=${options.driverLogLevel}`);
  const logFile = storage.logFile('chromedriver');
  const { service, port } = await listenOnFreePort({
    name: 'ChromeDriver',
    command: driverPath,
    args,
    env,
    logFile,
    addsToLog: true,
    advise: sandboxAdvice,
    relayed: consoleMessages,
  });
  adopt(service);

  // An agent of our own keeps the connection open, and keeps a proxy in the environment away from it.
  const client = new HttpClient(
    `http://127.0.0.1:${port}/${secretPath}`,
    new Agent({ keepAlive: true, noDelay: true }),
  );
  const driver = Driver.createSession(capabilitiesWith(chromeOptions, options), new Executor(client));
  let watch: NodeJS.Timeout | undefined;
  // Over a pipe, ChromeDriver would wait a whole minute for a browser that has died.
  const browserDied = new Promise<never>((_resolve, reject) => {
    watch = setInterval(() => service.hasDeadChild && reject(new Error('the browser has exited')), deathCheckInterval);
  });
  try {
    await Promise.race([driver.getSession(), browserDied]).finally(() => clearInterval(watch));
  } catch (error) {
    throw service.failure(`could not open the window: ${messageOf(error).split('\n')[0]?.replace(/\.$/, '')}`);
  }
  return driver;
}
