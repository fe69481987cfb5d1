// An editor that loads the extension from its folder, as F5 does: for `open`, `record` and `api-tests`.
import { classifyResources, hasDisplay, Preparation, type Session } from '@extest-ui/session';
import { readManifest, say, SetupError } from '@extest-ui/setup';
import type { Given } from '../options/given';
import { inFreeStorage } from './free-storage';
import { type Options, projectOf, resolveOptions } from '../options/options';
import { setUpProject } from './project';

/** Tests have hovers turned off, as one could cover what is to be clicked. */
const settingsForPeople = {
  'workbench.hover.delay': 500,
  'workbench.reduceMotion': 'auto',
  'editor.stickyScroll.enabled': true,
  'keyboard.dispatch': 'code',
};

/** An extension that runs only in a web worker has its own host. */
export function fromSourceOptions(given: Given): Options {
  const { main, browser } = readManifest(projectOf(given));
  const isForWeb = (given.host ?? 'auto').toLowerCase() === 'auto' && browser && !main;
  const options = resolveOptions({ ...given, fromSource: true, ...(isForWeb && { host: 'standalone' }) });
  classifyResources(options.resources);
  return options;
}

/** Keeps the editor open until `work` ends. It may stay for hours, so tests that run meanwhile must not find their folder taken. */
export function open<T>(given: Given, work: (session: Session) => Promise<T>): Promise<T> {
  const wanted = fromSourceOptions({ ...given, headed: given.headed ?? !given.headless });
  if (wanted.display === 'headed' && wanted.browser !== 'none' && !hasDisplay()) {
    throw new SetupError('There is no display to open a window on: DISPLAY is not set.', [
      'For a web extension, --browser none prints an address to open elsewhere.',
    ]);
  }
  const forPeople = { ...wanted, fitsScreen: true, settings: { ...settingsForPeople, ...wanted.settings } };
  return inFreeStorage(forPeople, 1, (options) =>
    Preparation.use(options, 'choose anew', async (preparation) => {
      await setUpProject(preparation, options);
      return preparation.inSession(work);
    }),
  );
}

export function openUntilClosed(given: Given): Promise<void> {
  return open(given, (session) => {
    say('The editor is ready. Close its window, or press Ctrl-C, to end.');
    return session.untilClosed();
  });
}
