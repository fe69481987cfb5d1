import type { LegacyLaunch } from '@extest-ui/session';
import { startSession } from '../launch';
import { resolveOptions } from '../options/options';

/** Implements `new VSBrowser(...).start(codePath)`. */
export function startBrowser({ args, codePath, resources }: LegacyLaunch): Promise<void> {
  const [, , settings = {}, , customPageObjects, locale, seedFiles] = args;
  const given = {
    host: 'desktop',
    codePath,
    locale,
    openResource: resources,
    customPageObjects: customPageObjects?.locatorsPath,
  };
  const options = {
    ...resolveOptions({ ...given, codeKeybindings: seedFiles?.keybindings, codeSnippets: seedFiles?.snippets }),
    settings: { ...settings },
  };
  return startSession(options, (preparation) => preparation.install([]));
}
