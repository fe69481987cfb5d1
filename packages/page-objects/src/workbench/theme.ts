import type { EditorFunction } from '@extest-ui/bridge';
import { setSetting } from '../editor-api/settings';
import { asStep } from '../engine/call';
import { inExtensionHost } from '../engine/extension-host';
import { Miss, quote, quoteAll } from '../engine/miss';
import { waitFor } from '../engine/wait-for';
import { inEveryFrame } from './pictures';

interface ThemeContribution {
  id?: string;
  label?: string;
  path: string;
}

/** The file names of VS Code's four standard themes, which unlike their display names are the same in every version. */
const standardThemes = {
  'dark': 'dark_modern',
  'light': 'light_modern',
  'high-contrast': 'hc_black',
  'high-contrast-light': 'hc_light',
};

/** A name for one of VS Code's four standard colour themes, which works in every version. */
export type StandardTheme = keyof typeof standardThemes;

const installedThemes: EditorFunction<[], ThemeContribution[]> = (vscode) =>
  vscode.extensions.all.flatMap(
    ({ packageJSON }) => (packageJSON as { contributes?: { themes?: ThemeContribution[] } }).contributes?.themes ?? [],
  );

/** Runs in each frame. The workbench has the theme's file name among its classes, and a webview has the theme's id. */
function shownTheme(): { classes?: string; id?: string } {
  return { classes: document.querySelector('.monaco-workbench')?.className, id: document.body?.dataset.vscodeThemeId };
}

export function setTheme(wanted: string): Promise<void> {
  const change = async (): Promise<void> => {
    const themes = await inExtensionHost(installedThemes, []);
    const file = Object.hasOwn(standardThemes, wanted)
      ? `./themes/${standardThemes[wanted as StandardTheme]}.json`
      : undefined;
    const theme = themes.find(({ id, label, path }) => (file ? path === file : id === wanted || label === wanted));
    const nameOf = ({ id, label = '' }: ThemeContribution): string => id ?? label;
    if (!theme)
      throw new Miss(`No colour theme ${quote(wanted)}`, {
        details: [`There are: ${quoteAll([...Object.keys(standardThemes), ...themes.map(nameOf)])}`],
      }).toError();
    // With these on, the operating system's preference would override the theme.
    for (const key of ['autoDetectColorScheme', 'autoDetectHighContrast'])
      await setSetting(`window.${key}`, false, 'user');
    await setSetting('workbench.colorTheme', nameOf(theme), 'user');
    const themeClass = theme.path.replace(/^\.\//, '').replace(/[^\w-]/g, '-');
    const isShown = ({ classes, id }: ReturnType<typeof shownTheme>): boolean =>
      (classes?.includes(themeClass) ?? true) && (!id || id === nameOf(theme));
    await waitFor(async () => (await inEveryFrame(shownTheme)).every(isShown), {
      message: `The theme ${quote(wanted)} does not show`,
    });
  };
  return asStep(change, { name: 'setTheme', args: [wanted] });
}
