// The edits to a project's manifests that put this package in ExTester's place.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { isPlainObject, readUserObject, SetupError } from '@extest-ui/setup';
import { validRange } from 'semver';
import { type Dependency, extesterName, ownName } from '../project/dependencies';
import type { PackageManager } from '../project/package-manager';
import { readUtf8, withJsonValue } from '../project/text-edits';
import { seleniumTypings, typingsToPin } from './locked-typings';

export interface Edit {
  file: string;
  keys: string[];
  /** `undefined` removes the key. */
  value: string | undefined;
}

/**
 * Returns the dependency specifier that installs this package under another name.
 * @param source a version or range, a tarball, or a URL
 */
export function aliasFor(source: string, project: string): string {
  if (validRange(source) || source === 'latest') return `npm:${ownName}@${source}`;
  if (/^(npm:extest-ui(@|$)|(git\+\w+|git|github|https?):)/.test(source)) return source;
  const tarball = path.resolve(project, source.replace(/^file:/, ''));
  if (!existsSync(tarball)) {
    throw new SetupError(`"${source}" is not a version, a URL or a file.`, [
      `Give a version of ${ownName}, its tarball or its git URL, or nothing for this version.`,
    ]);
  }
  return `file:${path.relative(project, tarball).replaceAll(path.sep, '/')}`;
}

export function aliasEdits(
  project: string,
  manager: PackageManager,
  listed: readonly Dependency[],
  alias: string,
): Edit[] {
  const file = path.join(project, 'package.json');
  const edits: Edit[] = listed.map(({ section }) => ({ file, keys: [section, extesterName], value: alias }));
  const pin = typingsToPin(manager);
  const rootFile = path.join(manager.root, 'package.json');
  const { resolutions } = pin ? readUserObject(rootFile, 'manifest') : { resolutions: undefined };
  const isPinned = isPlainObject(resolutions) && Object.keys(resolutions).some((key) => key.endsWith(seleniumTypings));
  return pin && !isPinned ? [...edits, { file: rootFile, keys: ['resolutions', seleniumTypings], value: pin }] : edits;
}

/** Applies the edits in memory, and returns the new text of each file by its path. */
export function editedManifests(edits: readonly Edit[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { file, keys, value } of edits)
    texts.set(file, withJsonValue(texts.get(file) ?? readUtf8(file), keys, value));
  return texts;
}
