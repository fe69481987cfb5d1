import type { Locator } from 'selenium-webdriver';
import { AbstractElement } from '../abstract-element';
import { buttonsIn } from '../controls/buttons';
import { step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { replaceEditorText } from '../engine/keyboard';
import { LiveElement, targetOf } from '../engine/live-element';
import { click } from '../engine/pointer';
import { readFlag, readText } from '../engine/read';
import { expectEffects, settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { keptInView, scrollToLine } from './scrolling';

async function clickAction(owner: Target, each: Locator, title: string): Promise<void> {
  await click((await buttonsIn(owner, each).get(title, { withShortcut: true })).target, { mayRunExtension: true });
}

/** The thread that is expanded beneath that line. */
export async function findThread(pane: Target, line: number): Promise<CommentThread | undefined> {
  const { lineNumbers, editorContainer } = locators().TextEditor;
  await scrollToLine(pane, line);
  expectEffects();
  const threads = new Collection({
    owner: pane,
    noun: 'comment thread on line',
    each: locators().CommentThread.constructor,
    fields: { label: fields.textBeside(lineNumbers, editorContainer, 'above') },
    identity: 'node',
  });
  const thread = await threads.find(String(line));
  return thread && new CommentThread(new LiveElement(keptInView(pane, thread.target, thread.label)));
}

/** One comment of a thread. */
export class ThreadComment extends AbstractElement {
  /** The name of its author. */
  @step
  async getAuthor(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().CommentThread.author));
  }

  /** Its body, as shown. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().CommentThread.body));
  }

  /** Clicks the button in its heading that has this title. */
  @step
  async takeAction(title: string): Promise<void> {
    await clickAction(targetOf(this), locators().CommentThread.commentAction, title);
  }
}

/** A thread of comments that is expanded in a text editor. */
export class CommentThread extends AbstractElement {
  /** The text of its heading. */
  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().CommentThread.label));
  }

  /** Its comments, from the top. */
  @step
  async getComments(): Promise<ThreadComment[]> {
    const each = locators().CommentThread.comment;
    const comments = new Collection({ owner: targetOf(this), noun: 'comment', each, fields: {}, identity: 'node' });
    return (await comments.all()).map(({ target }) => new ThreadComment(new LiveElement(target), this));
  }

  /** Types a comment into its form, and clicks the button beneath that which has this title. */
  @step
  async reply(text: string, buttonTitle: string): Promise<void> {
    const thread = targetOf(this);
    const { replyButton, input, button } = locators().CommentThread;
    if (await readFlag(thread, fields.shown(replyButton))) await click(thread.part('reply button', replyButton));
    await replaceEditorText(thread.part('input', input), text);
    await settle();
    const buttons = new Collection({ owner: thread, noun: 'button', each: button, fields: { label: fields.text() } });
    await click((await buttons.get(buttonTitle)).target, { mayRunExtension: true });
  }

  /** Clicks the button in its heading that has this title. */
  @step
  async takeAction(title: string): Promise<void> {
    await clickAction(targetOf(this), locators().CommentThread.action, title);
  }
}
