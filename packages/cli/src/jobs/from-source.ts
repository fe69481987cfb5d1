// An editor that loads the extension from its folder, as F5 does: for `open`, `record` and `api-tests`.
import { classifyResources, hasDisplay, Preparation, type Session } from '@extest-ui/session';
import { readManifest, say, SetupError } from '@extest-ui/setup';
import type { GivenOptions } from '../options/given';
import { inFreeStorage } from './free-storage';
import { type Options, projectOf, resolveOptions } from '../options/options';
import { setUpProject } from './project';

/** Restores what the default settings for tests turn off, such as hovers, which could cover a click's target. */
const interactiveSettings = {
  'workbench.hover.delay': 500,
  'workbench.reduceMotion': 'auto',
  'editor.stickyScroll.enabled': true,
  'keyboard.dispatch': 'code',
};

/** Resolves the options for loading the extension from its folder. A web-only extension gets the standalone host. */
export function fromSourceOptions(given: GivenOptions): Options {
  const { main, browser } = readManifest(projectOf(given));
  const isForWeb = (given.host ?? 'auto').toLowerCase() === 'auto' && browser && !main;
  const options = resolveOptions({ ...given, fromSource: true, ...(isForWeb && { host: 'standalone' }) });
  classifyResources(options.resources);
  return options;
}

/**
 * Keeps the editor open until `work` ends. That may take hours, so it uses a spare storage folder, and leaves the main
 * one free for test runs.
 */
export function open<T>(given: GivenOptions, work: (session: Session) => Promise<T>): Promise<T> {
  const wanted = fromSourceOptions({ ...given, headed: given.headed ?? !given.headless });
  if (wanted.display === 'headed' && wanted.browser !== 'none' && !hasDisplay()) {
    throw new SetupError('There is no display to open a window on: DISPLAY is not set.', [
      'For a web extension, --browser none prints an address to open elsewhere.',
    ]);
  }
  const interactive = { ...wanted, fitsScreen: true, settings: { ...interactiveSettings, ...wanted.settings } };
  return inFreeStorage(interactive, 1, (options) =>
    Preparation.use(options, 'choose anew', async (preparation) => {
      await setUpProject(preparation, options);
      return preparation.inSession(work);
    }),
  );
}

export function openUntilClosed(given: GivenOptions): Promise<void> {
  return open(given, (session) => {
    say('The editor is ready. Close its window, or press Ctrl-C, to end.');
    return session.untilClosed();
  });
}
