import path from 'node:path';
import { supportedVersions } from '@extest-ui/locators';
import { realTemporaryFolder } from '@extest-ui/setup';

export const defaultStorage = path.join(realTemporaryFolder(), 'test-resources');

/** Turns `min` and `max` into versions. */
export function namedVersion(version: string): string {
  return version === 'min' || version === 'max' ? supportedVersions[version] : version;
}
