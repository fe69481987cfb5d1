import path from 'node:path';
import { readManifest } from '@extest-ui/setup/out/packaging/manifest';
import type { IPackageOptions } from '@vscode/vsce';

export function isPattern(text: string): boolean {
  return /[*?{[]/.test(text);
}

/**
 * Returns the absolute path at which vsce would write the VSIX with these options. If `packagePath` is a glob pattern,
 * so is the result. Unless `packagePath` is a pattern or a `.vsix` file, the file is named after the `package.json` in
 * `cwd`.
 */
export function resolveVsixPath({ cwd = '.', packagePath = '', target, version }: IPackageOptions): string {
  const place = path.resolve(cwd, packagePath);
  if (isPattern(packagePath) || packagePath.endsWith('.vsix')) return place;
  const manifest = readManifest(path.resolve(cwd));
  return path.join(place, `${[manifest.name, target, version ?? manifest.version].filter(Boolean).join('-')}.vsix`);
}
