import { chooseBuild, normaliseRequest, provideDesktopEditor } from '@extest-ui/setup';
import { namedVersion } from './options/defaults';
import { contextOf } from './options/context';

/** The options of `installVSCode`. */
export interface InstallVSCodeOptions {
  /** `latest` (the default), `min` or `max` (the oldest or newest supported version), a version number or a commit. */
  vscodeVersion?: string;
  /** The release type. The default is `stable`. */
  type?: 'stable' | 'insider';
  /** Unpack a private copy for this process, instead of using the shared one in the cache. */
  fresh?: boolean;
  /** Download nothing, and reject if the version is not in the cache. */
  offline?: boolean;
}

/** An installation of desktop VS Code, as `installVSCode` returns it. */
export interface InstalledVSCode {
  /** The path of the executable, which `@vscode/test-electron` takes as `vscodeExecutablePath`. */
  executablePath: string;
  /** The version that was installed, such as `1.137.0`. */
  version: string;
  /** The hash of the commit that this VS Code was built from. */
  commit: string;
}

export async function installVSCode({
  vscodeVersion = 'latest',
  type = 'stable',
  fresh = false,
  offline = false,
}: InstallVSCodeOptions = {}): Promise<InstalledVSCode> {
  const context = contextOf(process.env, offline);
  const build = await chooseBuild(context, normaliseRequest({ version: namedVersion(vscodeVersion), quality: type }));
  const { executable } = await provideDesktopEditor(context, build, fresh ? 'fresh' : undefined);
  return { executablePath: executable, version: build.version, commit: build.commit };
}
