import { pathToFileURL } from 'node:url';
import { locatorsExportedBy } from '@extest-ui/locators';
import { checkUserFile, messageOf, SetupError } from '@extest-ui/setup';

/** The `locators` that a user's module exports, bare or wrapped in a `LocatorDiff`. */
export async function loadCustomLocators(file: string): Promise<object> {
  checkUserFile(file, 'locators file');
  let module: unknown;
  try {
    module = await import(pathToFileURL(file).href);
  } catch (error) {
    throw new SetupError(`The custom locators in ${file} cannot be loaded.`, [
      messageOf(error).replace(/ imported from .*/, ''),
    ]);
  }
  const locators = locatorsExportedBy(module);
  if (!locators) throw new SetupError(`${file} exports no "locators" object.`);
  return locators;
}
