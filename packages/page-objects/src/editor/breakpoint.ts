import type { WebElement } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { currentCall, step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { peek, readFlag, readText, untilNextChange } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import type { Field } from '../in-page/protocol';

export type GlyphFields = Record<'label' | 'isBreakpoint' | 'isPaused' | 'isDisabled', Field>;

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

/** The marks in an editor's margin, each labelled with its line. */
export function glyphsIn(editor: Target): Collection<GlyphFields> {
  return new Collection({
    owner: editor,
    noun: 'breakpoint on line',
    each: locators().TextEditor.glyphMarginWidget,
    fields: glyphFields(),
  });
}

/** A breakpoint in an editor's margin, or the arrow that shows where the program is paused. */
export class Breakpoint extends AbstractElement {
  constructor(breakpoint: WebElement, _lineElement?: WebElement) {
    super(breakpoint);
  }

  @step
  override async isEnabled(): Promise<boolean> {
    return !(await readFlag(targetOf(this), glyphFields().isDisabled));
  }

  @step
  async isPaused(): Promise<boolean> {
    return readFlag(targetOf(this), glyphFields().isPaused);
  }

  @step
  async getLineNumber(): Promise<number> {
    return Number(await readText(targetOf(this), glyphFields().label));
  }

  /** Clicks it. */
  @step
  async remove(timeout?: number): Promise<void> {
    currentCall().limitTo(timeout);
    const glyph = targetOf(this);
    await click(glyph, { through: locators().TextEditor.editorContainer });
    while ((await peek(glyph, glyphFields()))?.isBreakpoint) await untilNextChange(glyph, 'has not been removed');
  }
}
