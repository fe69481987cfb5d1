import path from 'node:path';
import {
  Cache,
  defaultCacheFolder,
  Http,
  networkFromEnvironment,
  type SetupContext,
  SetupError,
} from '@extest-ui/setup';

/**
 * Builds the context for downloads from the environment.
 * @param settings VS Code settings. Their `http.proxy` is used if the environment names no proxy.
 */
export function contextOf(
  env: NodeJS.ProcessEnv,
  offline: boolean,
  settings: Record<string, unknown> = {},
): SetupContext {
  const mirror = (variable: string): string | undefined => {
    const address = env[variable];
    if (address && !(/^https?:/i.test(address) && URL.canParse(address)))
      throw new SetupError(`${variable} has to be an http or https address, not "${address}".`);
    return address?.replace(/\/+$/, '') || undefined;
  };
  const network = networkFromEnvironment(env, offline);
  const { 'http.proxy': proxy, 'http.proxyStrictSSL': strict } = settings;
  if (!network.httpsProxy && typeof proxy === 'string' && proxy)
    Object.assign(network, { httpProxy: proxy, httpsProxy: proxy });
  if (strict === false) network.verifyCertificates = false;
  return {
    cache: new Cache(path.resolve(env.EXTEST_CACHE || defaultCacheFolder(env))),
    http: new Http(network),
    machine: { platform: process.platform, arch: process.arch },
    mirrors: {
      vscode: mirror('EXTEST_VSCODE_MIRROR'),
      driver: mirror('EXTEST_DRIVER_MIRROR'),
      electron: mirror('ELECTRON_MIRROR'),
      gallery: mirror('EXTEST_GALLERY'),
    },
  };
}
