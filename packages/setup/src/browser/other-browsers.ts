import path from 'node:path';
import { globSync } from 'glob';
import { SetupError } from '../setup-error';
import { existing, findNamed } from './program';
import type { BrowserRequest } from './provide-browser';
import { installAdvice, installSystemPackages } from './system-packages';

/** The browsers that are only opened on a page, with no driver. */
export type OtherBrowser = 'firefox' | 'webkit';

const usualPlaces: Record<OtherBrowser, () => string[]> = {
  firefox: () => [
    'firefox',
    'firefox-esr',
    '/Applications/Firefox.app/Contents/MacOS/firefox',
    path.join(process.env.PROGRAMFILES ?? '', 'Mozilla Firefox', 'firefox.exe'),
  ],
  webkit: () => globSync('/usr/{lib,lib/*-linux-gnu*,libexec}/webkit*gtk-*/MiniBrowser').sort(),
};

const missing: Record<OtherBrowser, string> = {
  firefox: 'There is no Firefox on PATH or in the usual places.',
  webkit: "--browser webkit needs WebKitGTK's MiniBrowser, which only Linux has, and this machine lacks.",
};

export async function provideOtherBrowser(
  name: OtherBrowser,
  { browserPath, withDeps }: BrowserRequest,
): Promise<string> {
  if (browserPath) return findNamed(browserPath, '--browser_path');
  const find = (): string | undefined => existing(usualPlaces[name]())[0];
  if (withDeps && !find()) await installSystemPackages(name);
  const found = find();
  if (found) return found;
  throw new SetupError(missing[name], [
    ...installAdvice(name, { withDeps }),
    'To use one that you have, give --browser_path.',
  ]);
}
