import { Key, type WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { currentCall, step } from '../engine/call';
import { Collection, type Item } from '../engine/collection';
import { fields } from '../engine/fields';
import { press } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { peek, readFlag, readText, untilNextChange } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';
import { keptInView, scrollToLine } from './scrolling';
import { inputAreaIn } from './text-model';

type GlyphFields = Record<'label' | 'isBreakpoint' | 'isPaused' | 'isDisabled', Field>;

function glyphFields(): GlyphFields {
  const { lineNumbers, editorContainer, breakpointPattern, pausedPattern, disabledPattern } = locators().TextEditor;
  const byClass = (pattern: string): Field => fields.attribute('class', undefined, pattern);
  return {
    label: fields.textBeside(lineNumbers, editorContainer),
    isBreakpoint: byClass(breakpointPattern),
    isPaused: byClass(pausedPattern),
    isDisabled: byClass(disabledPattern),
  };
}

/** The icons in an editor's glyph margin. Each has its line number as its label. */
function glyphsIn(editor: Target): Collection<GlyphFields> {
  return new Collection({
    owner: editor,
    noun: 'breakpoint on line',
    each: locators().TextEditor.glyphMarginWidget,
    fields: glyphFields(),
  });
}

function breakpointOf(editor: Target, { target, label }: Item<GlyphFields>): Breakpoint {
  return new Breakpoint(new LiveElement(keptInView(editor, target, label)));
}

function isOn(line: number): (glyph: Item<GlyphFields>) => boolean {
  return ({ label, values }) => Boolean(values.isBreakpoint) && Number(label) === line;
}

/** Presses F9, and returns whether `line` has a breakpoint afterwards. The cursor must already be on that line. */
export async function toggleAtCursor(editor: Target, line: number): Promise<boolean> {
  const hasOne = async (): Promise<boolean> => (await glyphsIn(editor).now()).some(isOn(line));
  const hadOne = await hasOne();
  await press(inputAreaIn(editor), Key.F9);
  while ((await hasOne()) === hadOne) await untilNextChange(editor, `has not toggled a breakpoint on line ${line}`);
  return !hadOne;
}

export async function pausedIn(editor: Target): Promise<Breakpoint | undefined> {
  const glyph = await glyphsIn(editor).choose((glyphs) => glyphs.find(({ values }) => values.isPaused));
  return glyph && breakpointOf(editor, glyph);
}

export async function breakpointOn(editor: Target, line: number): Promise<Breakpoint | undefined> {
  await scrollToLine(editor, line);
  const glyph = await glyphsIn(editor).choose((glyphs) => glyphs.find(isOn(line)));
  return glyph && breakpointOf(editor, glyph);
}

export async function breakpointsIn(editor: Target): Promise<Breakpoint[]> {
  return (await glyphsIn(editor).all())
    .filter(({ values }) => values.isBreakpoint)
    .sort((first, second) => Number(first.label) - Number(second.label))
    .map((glyph) => breakpointOf(editor, glyph));
}

/**
 * A breakpoint in an editor's margin, or the arrow that shows where the program is paused. Get one from
 * `TextEditor.getBreakpoint()`, `getBreakpoints()` or `getPausedBreakpoint()`. Using it scrolls its line into view.
 */
export class Breakpoint extends AbstractElement {
  /**
   * Wraps an icon in the margin. Tests get a breakpoint from a `TextEditor` instead.
   * @param _lineElement ignored; accepted for compatibility with ExTester
   */
  constructor(breakpoint: WebElement, _lineElement?: WebElement) {
    super(breakpoint);
  }

  /** Returns `false` if the margin shows the icon of a disabled breakpoint, and `true` otherwise. */
  @step
  override async isEnabled(): Promise<boolean> {
    return !(await readFlag(targetOf(this), glyphFields().isDisabled));
  }

  /** Returns whether the icon shows that the program is paused on this line. */
  @step
  async isPaused(): Promise<boolean> {
    return readFlag(targetOf(this), glyphFields().isPaused);
  }

  /** Returns the line number that is shown beside the icon, counted from 1. */
  @step
  async getLineNumber(): Promise<number> {
    return Number(await readText(targetOf(this), glyphFields().label));
  }

  /**
   * Clicks the icon, and waits until the breakpoint is gone.
   * @param timeout the time limit in ms; the default is the call timeout
   */
  @step
  async remove(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    const glyph = targetOf(this);
    await click(glyph, { through: locators().TextEditor.editorContainer });
    while ((await peek(glyph, glyphFields()))?.isBreakpoint) await untilNextChange(glyph, 'has not been removed');
  }
}
