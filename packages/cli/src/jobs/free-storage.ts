import path from 'node:path';
import { Storage, StorageInUseError } from '@extest-ui/session';
import { isWithin } from '@extest-ui/setup';
import type { Options } from '../options/options';

function inSpareStorage(options: Options, number: number): Options {
  const storage = new Storage(options.storage).ofWorker(number);
  const { extensionsFolder } = options;
  const isDefault = isWithin(extensionsFolder, options.storage);
  return {
    ...options,
    storage,
    extensionsFolder: isDefault ? path.join(storage, path.basename(extensionsFolder)) : extensionsFolder,
  };
}

/**
 * Runs `work` in the first storage folder that is not in use.
 * @param first the folder to start with: 0 is the one that was asked for, and the others are its workers' folders
 */
export async function inFreeStorage<T>(
  wanted: Options,
  first: number,
  work: (options: Options) => Promise<T>,
): Promise<T> {
  for (let number = first; ; number++) {
    try {
      return await work(number === 0 ? wanted : inSpareStorage(wanted, number));
    } catch (error) {
      if (!(error instanceof StorageInUseError)) throw error;
    }
  }
}
