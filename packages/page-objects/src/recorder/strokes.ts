// One press of a key, and its source.
import { Key } from 'selenium-webdriver';
import { literal } from '../outline/source-text';
import type { Scene } from './scene';

export type Stroke = Scene<'key'>['gesture'];

/** Text, or the source of a key. */
export type Piece = { text: string } | { source: string };

export function isCharacter({ key, modifiers }: Stroke): boolean {
  return [...key].length === 1 && modifiers.length === 0;
}

export function isShortcut({ key, modifiers }: Stroke): boolean {
  return /^F\d+$/.test(key) || modifiers.some((name) => name !== 'SHIFT');
}

/** Whether the stroke is Ctrl or Command, with exactly the `further` modifiers and a key that matches `wanted`. */
export function isChord({ key, modifiers: [first, ...others] }: Stroke, wanted: RegExp, further: string = ''): boolean {
  return (first === 'CONTROL' || first === 'COMMAND') && others.join() === further && wanted.test(key);
}

/** Undefined for a key that Selenium has no name for. */
export function sourceOfKey(key: string): string | undefined {
  if ([...key].length === 1) return literal(key);
  const name = key === 'Backspace' ? 'BACK_SPACE' : key.replace(/(?<=[a-z])(?=[A-Z])/g, '_').toUpperCase();
  return name in Key ? `Key.${name}` : undefined;
}

/**
 * The source of a modifier. The platform's usual one becomes `Workbench.ctlKey`, so that the test runs on any system.
 */
export function sourceOfModifier(name: string): string {
  return name === (process.platform === 'darwin' ? 'COMMAND' : 'CONTROL') ? 'Workbench.ctlKey' : `Key.${name}`;
}

export function pieceOf(stroke: Stroke): Piece | undefined {
  if (isCharacter(stroke)) return { text: stroke.key };
  const key = sourceOfKey(stroke.key);
  if (!key) return undefined;
  return {
    source:
      stroke.modifiers.length > 0 ? `Key.chord(${[...stroke.modifiers.map(sourceOfModifier), key].join(', ')})` : key,
  };
}
