import { chooseBuild, normaliseRequest, provideDesktopEditor } from '@extest-ui/setup';
import { namedVersion } from './options/defaults';
import { contextOf } from './options/context';

export interface InstallVSCodeOptions {
  /** `latest` (the default), `min`, `max`, a version or a commit. */
  vscodeVersion?: string;
  /** The default is `stable`. */
  type?: 'stable' | 'insider';
  /** Unpack a copy for this process alone. */
  fresh?: boolean;
  /** Use only what is in the cache. */
  offline?: boolean;
}

export interface InstalledVSCode {
  /** What `@vscode/test-electron` takes as `vscodeExecutablePath`. */
  executablePath: string;
  version: string;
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
