import type { SetupContext } from '../context';
import { SetupError } from '../setup-error';
import { Attempts } from './attempts';
import { cachedBuilds, fetchBuild } from './cached-builds';
import { browserExecutable, type Build, driverBuild, stableBrowserBuild } from './chrome-for-testing';
import { inspect, inspectNamed, type Program } from './program';
import { downloadDriver, type Drivable, localDriver, namedDriver } from './provide-driver';
import { installAdvice, installCommandLine, installSystemPackages } from './system-packages';
import { installedBrowsers } from './usual-places';

export interface BrowserRequest {
  browserPath?: string;
  driverPath?: string;
  /** Install the system's own browser when the machine has none. */
  withDeps: boolean;
}

export interface BrowserAndDriver {
  browser: Program;
  driver: Program;
}

function drivable(browser: Program): Drivable {
  return { name: browser.path, chromium: browser.version };
}

class BrowserSearch {
  readonly attempts = new Attempts();
  #browsers: Program[] = [];

  constructor(
    private readonly context: SetupContext,
    private readonly request: BrowserRequest,
  ) {}

  async onThisMachine(): Promise<BrowserAndDriver | undefined> {
    this.#browsers = [];
    for await (const browser of this.#localBrowsers()) {
      this.#browsers.push(browser);
      const driver = await this.#localDriverFor(browser);
      if (driver) return { browser, driver };
    }
    if (this.#browsers.length === 0)
      this.attempts.note('There is no Chrome or Chromium on PATH or in the usual places.');
    return undefined;
  }

  async byDownload(): Promise<BrowserAndDriver | undefined> {
    return this.attempts.try(async () => {
      const browser = this.#browsers[0] ?? (await this.#browserOf(await stableBrowserBuild(this.context)));
      const driver =
        (await this.#localDriverFor(browser)) ??
        (await downloadDriver(this.context, await driverBuild(this.context, browser.version), drivable(browser)));
      return { browser, driver };
    });
  }

  async *#localBrowsers(): AsyncGenerator<Program> {
    if (this.request.browserPath) {
      yield await inspectNamed(this.request.browserPath, '--browser_path');
      return;
    }
    const sources = [
      ...installedBrowsers().map((file) => (): Promise<Program> => inspect(file)),
      ...(await cachedBuilds(this.context, 'browsers')).map((build) => (): Promise<Program> => this.#browserOf(build)),
    ];
    for (const source of sources) {
      const browser = await this.attempts.try(source);
      if (browser) yield browser;
    }
  }

  async #localDriverFor(browser: Program): Promise<Program | undefined> {
    const { driverPath, browserPath } = this.request;
    if (driverPath) {
      const named = (): Promise<Program> => namedDriver(driverPath, drivable(browser));
      return browserPath ? named() : this.attempts.try(named);
    }
    const driver = await localDriver(this.context, drivable(browser), this.attempts);
    if (!driver) this.attempts.note(`This machine has no driver for ${browser.path} (version ${browser.version}).`);
    return driver;
  }

  async #browserOf(build: Build): Promise<Program> {
    return inspect(browserExecutable(await fetchBuild(this.context, 'browsers', build), this.context.machine));
  }
}

/** Chrome or Chromium, and a driver of the same major version. */
export async function provideBrowser(context: SetupContext, request: BrowserRequest): Promise<BrowserAndDriver> {
  if (request.driverPath) await inspectNamed(request.driverPath, '--driver_path');
  const search = new BrowserSearch(context, request);
  let found = await search.onThisMachine();
  // Try the package manager before a download, which would lack the system libraries that a browser needs.
  if (!found && request.withDeps && installCommandLine('browser')) {
    await search.attempts.try(() => installSystemPackages('browser'));
    found = await search.onThisMachine();
  }
  if (!found && !request.driverPath) found = await search.byDownload();
  if (found) return found;
  throw new SetupError('The web host needs Chrome or Chromium and a ChromeDriver of the same major version.', [
    ...search.attempts.failures,
    ...installAdvice('browser', request),
    'To use ones that you have, give --browser_path and --driver_path.',
  ]);
}
