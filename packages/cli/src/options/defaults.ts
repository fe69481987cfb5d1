import { tmpdir } from 'node:os';
import path from 'node:path';
import { supportedVersions } from '@extest-ui/page-objects/out/internal';

export const defaultStorage = path.join(tmpdir(), 'test-resources');

/** Turns `min` and `max` into versions. */
export function namedVersion(version: string): string {
  return version === 'min' || version === 'max' ? supportedVersions[version] : version;
}
