// A run empties its profile. These checks tell a storage folder and a profile that tests have left from folders of the
// user's that have the same names.
import { existsSync, lstatSync, mkdtempSync, readdirSync, renameSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import {
  codeOf,
  readIfFile,
  readUserObject,
  removeFileSync,
  replaceFile,
  SetupError,
  storageMarker,
  warn,
  whenFreeSync,
} from '@extest-ui/setup';

/** Version 1, which had no number, put no marker into the profile. */
const storageMarkerText =
  'extest-ui keeps its files in this folder, and leaves the folder out of every VSIX.\nversion: 2\n';
export const profileMarker = '.extest-profile';

/**
 * Who created a profile, which decides what a run does with it:
 * - `tests`: it is emptied.
 * - `unknown`: it is moved aside.
 * - `user`: it holds nothing but settings. It is moved aside if the run is given those same settings, as some suites
 *   arrange, and is otherwise refused.
 */
type Origin = 'tests' | 'unknown' | 'user';

/** ExTester has no marker. These are the names of its editors, its drivers and their archives, and its driver's log. */
const leftByExTester =
  /^(VSCode-(linux|win32)-.+|Visual Studio Code( - Insiders)?\.app|([\d.]+-)?chromedriver([-_](linux|mac|win).*|\.exe|\.log)?|(.+-)?(stable|insider)\.(zip|tar\.gz))$/;
/** Settings that both we and ExTester write in every run. No real user's profile has all of them. */
const testSettings = [
  /"files\.simpleDialog\.enable":\s*true/,
  /"window\.dialogStyle":\s*"custom"/,
  /"workbench\.editor\.enablePreview":\s*false/,
  /"security\.workspace\.trust\.enabled":\s*false/,
];
/** What shows a folder to be a real editor's: its user data, `~/.vscode`, a portable `data` or `~/.vscode-server`. */
const editorData = ['User/settings.json', 'User/globalStorage', 'argv.json', 'user-data/User', 'data/User'];
/** What a run would replace outside the profile. */
const replaced = ['editor.json', 'logs/editor.log', 'logs/chromedriver.log', 'start-up-cache'];

const chooseAnother = 'Move it, or choose another folder with --storage.';

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return [];
    throw error;
  }
}

/** Some CI caches leave out names that begin with a dot, so our record of the editor counts as much as the marker. */
export function isMarked(root: string): boolean {
  return (
    existsSync(path.join(root, storageMarker)) || /"editorVersion"/.test(readIfFile(path.join(root, 'editor.json')))
  );
}

function wasUsedForTests(root: string): boolean {
  return isMarked(root) || namesIn(root).some((name) => leftByExTester.test(name));
}

function checkHoldsNothingOfUsers(root: string): void {
  const firstOf = (names: string[]): string | undefined =>
    names.map((name) => path.join(root, name)).find((file) => existsSync(file));
  const sign = firstOf(editorData);
  const taken = firstOf(replaced);
  if (sign) {
    throw new SetupError(`The storage folder ${root} holds the data of a real editor, such as ${sign}.`, [
      'Give --storage a folder of its own, such as test-resources.',
    ]);
  }
  if (taken) throw new SetupError(`${taken} is not from a test run, and a run would replace it.`, [chooseAnother]);
}

function notOurs(profile: string): SetupError {
  return new SetupError(`${profile} is not an editor profile that tests have left, and a run would empty it.`, [
    chooseAnother,
  ]);
}

function holdsOnlySettings(profile: string): boolean {
  const isSetting = (name: string): boolean => ['settings.json', 'keybindings.json', 'snippets'].includes(name);
  const user = path.join(profile, 'User');
  return namesIn(profile).join() === 'User' && lstatSync(user).isDirectory() && namesIn(user).every(isSetting);
}

/** Judges a profile that has no marker, and throws if it is somebody's real one. */
function guessOrigin(root: string, profile: string): Origin {
  if (namesIn(profile).length === 0) return 'tests';
  const settings = readIfFile(path.join(profile, 'User', 'settings.json'));
  const hasTestSettings = testSettings.every((each) => each.test(settings));
  const isTestStorage = wasUsedForTests(root);
  if (hasTestSettings && isTestStorage) return 'tests';
  // A test may delete the profile and its marker, but the editor then makes no new settings file.
  const isPutInSince = settings !== '' && readIfFile(path.join(root, storageMarker)) === storageMarkerText;
  if (hasTestSettings || (isTestStorage && !isPutInSince)) return 'unknown';
  if (holdsOnlySettings(profile)) return 'user';
  throw notOurs(profile);
}

function markProfile(profile: string, origin: Origin): Origin {
  replaceFile(path.join(profile, profileMarker), `${JSON.stringify({ version: 1, origin })}\n`);
  return origin;
}

/** Marks the folder and its profile, or throws and changes nothing. Neither may be reached through a link. */
export function markStorage(root: string, profile: string): Origin {
  if (!wasUsedForTests(root)) checkHoldsNothingOfUsers(root);
  const marked = /"origin":"(tests|unknown|user)"/.exec(readIfFile(path.join(profile, profileMarker)))?.[1];
  const origin = (marked as Origin | undefined) ?? markProfile(profile, guessOrigin(root, profile));
  const marker = path.join(root, storageMarker);
  if (readIfFile(marker) !== storageMarkerText) replaceFile(marker, storageMarkerText);
  return origin;
}

/**
 * Makes sure that emptying the profile loses nothing of the user's, by moving it aside or throwing. This happens only
 * at launch, since `--code_settings` of a later command may name a file in the profile.
 * @param settings the settings that the user has given for this run
 */
export function makeProfileDisposable(root: string, profile: string, settings: Record<string, unknown>): void {
  const origin = markStorage(root, profile);
  if (origin === 'tests') return;
  const file = path.join(profile, 'User', 'settings.json');
  const isGiven = ([key, value]: [string, unknown]): boolean => isDeepStrictEqual(settings[key], value);
  if (origin === 'user' && !(existsSync(file) && Object.entries(readUserObject(file, 'settings file')).every(isGiven)))
    throw notOurs(profile);
  const kept = path.join(mkdtempSync(`${profile}-kept-`), path.basename(profile));
  whenFreeSync(() => renameSync(profile, kept));
  removeFileSync(path.join(kept, profileMarker));
  markProfile(profile, 'tests');
  warn(`${profile} may not be from a test run, so it was not emptied, but moved to ${kept}.`);
}
