import path from 'node:path';
import {
  cachedBuild,
  chooseBuild,
  marketplaceGallery,
  normaliseRequest,
  openVsxGallery,
  provideBrowser,
  provideStandaloneEditor,
  say,
  type StandaloneEditor,
  standaloneInFolder,
} from '@extest-ui/setup';
import type { VSCodeInstallation, Host, HostRequest, LaunchedWindow, LaunchRequest } from '../host';
import { notInstalled } from '../not-installed';
import { grantPermissions, startBrowser } from '../web/browser';
import { prepareOtherBrowser } from './other-browsers';
import { UnpackedExtensions } from './unpacked-extensions';

interface Browser {
  driverVersion?: string;
  open: (url: string, request: LaunchRequest) => Promise<LaunchedWindow>;
}

const undriven: LaunchedWindow = { driver: undefined, close: () => Promise.resolve() };

async function findEditor({ options, cachedOnly }: HostRequest): Promise<StandaloneEditor> {
  const { context, codePath, codeVersion, quality = 'stable', rebuild } = options;
  if (codePath) return standaloneInFolder(codePath);
  const request = { ...normaliseRequest({ version: codeVersion, quality }), kind: 'standalone' } as const;
  const build = await (cachedOnly ? cachedBuild : chooseBuild)(context, request);
  if (!build) throw notInstalled(request.version);
  return provideStandaloneEditor(context, build, rebuild);
}

async function findBrowser({ options, storage }: HostRequest): Promise<Browser> {
  const { browser: name, debugPort, permissions } = options;
  if (name === 'none') return { open: (url) => Promise.resolve(say(`Open ${url} in a browser.`)).then(() => undriven) };
  if (name !== 'chromium') {
    const open = await prepareOtherBrowser(name, options, storage.logFile('editor'));
    return { open: (url, request) => open(url, request).then(() => undriven) };
  }
  const programs = await provideBrowser(options.context, options);
  return {
    driverVersion: programs.driver.version,
    async open(url, request): Promise<LaunchedWindow> {
      const driver = await startBrowser({ ...programs, ...request, options, storage, debugPort });
      await grantPermissions(driver, url, permissions);
      await driver.get(url);
      return { driver, close: () => driver.quit() };
    },
  };
}

/** The serverless VS Code for the web, as on vscode.dev. Its only extension host is a web worker. */
export const standaloneHost: Host = async (request): Promise<VSCodeInstallation> => {
  const { options } = request;
  const { folder, version, commit } = await findEditor(request);
  const extensions = new UnpackedExtensions(options.extensionsFolder);
  let found: Promise<Browser> | undefined;
  const browser = (): Promise<Browser> => (found ??= findBrowser(request));

  return {
    host: 'standalone',
    name: 'VS Code',
    version,
    exactVersion: commit ?? version,
    builtInExtensions: path.join(folder, 'extensions'),
    // The Marketplace's terms allow only Microsoft's own builds.
    gallery: commit ? marketplaceGallery : openVsxGallery,
    extensions,
    provideDriver: async () => (await browser()).driverVersion,

    async launch(launchRequest): Promise<LaunchedWindow> {
      // Loaded on use: the other hosts have no need of a server in this process.
      const { siteFor } = await import('./site.js');
      const { startServer } = await import('./server.js');
      const site = siteFor({ build: folder, installed: await extensions.installed(), options }, launchRequest);
      const server = await startServer(site, options);
      launchRequest.atEnd(server.close);
      const window = await (await browser()).open(server.url, launchRequest);
      return { ...window, addressOf: site.addressOf, settingsAddress: new URL('vscode-userdata:/User/settings.json') };
    },
  };
};
