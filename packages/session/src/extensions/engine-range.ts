import { idOf, type Manifest, SetupError } from '@extest-ui/setup';
import { coerce, lt } from 'semver';
import type { VSCodeInstallation } from '../hosts/host';

/**
 * Throws if the editor is older than the extension's `engines.vscode`. The editor would refuse to install such an
 * extension, and would silently skip one that runs from its source folder.
 */
export function checkIsRecentEnough({ name, version, host }: VSCodeInstallation, manifest: Manifest): void {
  const least = coerce(manifest.engines?.vscode);
  const actual = coerce(version);
  if (!least || !actual || !lt(actual, least)) return;
  throw new SetupError(`${idOf(manifest)} needs VS Code ${manifest.engines?.vscode}, and this is ${name} ${version}.`, [
    'Choose a newer one with -c, or lower "engines.vscode" in its package.json, and "@types/vscode" with it.',
    ...(host === 'web' ? ["The web host's newest version can be behind the desktop's."] : []),
  ]);
}
