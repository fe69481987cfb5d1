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

/** Tries `work` on one storage folder after the other until one is free. Number 0 is the folder that was asked for. */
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
