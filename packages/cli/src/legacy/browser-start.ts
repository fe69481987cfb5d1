import { type LegacyLaunch, Preparation } from '@extest-ui/session';
import { resolveOptions } from '../options';

/** `new VSBrowser(...).start(codePath)`. The storage folder is held until the editor is closed. */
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
  return new Promise((started, failed) => {
    Preparation.use(options, 'choose anew', async (preparation) => {
      await preparation.install([]);
      const session = await preparation.launch();
      started();
      await session.ended;
    }).catch(failed);
  });
}
