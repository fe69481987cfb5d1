import { pathToFileURL } from 'node:url';
import { isPlainObject, messageOf, SetupError } from '@extest-ui/setup';

/** The `locators` that a user's module exports, bare or wrapped in a `LocatorDiff`. */
export async function loadCustomLocators(file: string): Promise<Record<string, unknown>> {
  let module: Record<string, unknown>;
  try {
    module = (await import(pathToFileURL(file).href)) as Record<string, unknown>;
  } catch (error) {
    throw new SetupError(`The custom locators in ${file} cannot be loaded.`, [
      messageOf(error).replace(/ imported from .*/, ''),
    ]);
  }
  const exported = { ...(isPlainObject(module.default) && module.default), ...module };
  const diff = [exported.locators, exported.diff].find(isPlainObject);
  if (!diff) throw new SetupError(`${file} exports no "locators" object.`);
  return isPlainObject(diff.locators) ? diff.locators : diff;
}
