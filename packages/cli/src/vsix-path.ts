import path from 'node:path';
import { readManifest } from '@extest-ui/setup/out/packaging/manifest';
import type { IPackageOptions } from '@vscode/vsce';

export function isPattern(text: string): boolean {
  return /[*?{[]/.test(text);
}

/** Where vsce, given these options, would write the VSIX. A `packagePath` that is a glob pattern stays one. */
export function resolveVsixPath({ cwd = '.', packagePath = '', target, version }: IPackageOptions): string {
  const place = path.resolve(cwd, packagePath);
  if (isPattern(packagePath) || packagePath.endsWith('.vsix')) return place;
  const manifest = readManifest(path.resolve(cwd));
  return path.join(place, `${[manifest.name, target, version ?? manifest.version].filter(Boolean).join('-')}.vsix`);
}
