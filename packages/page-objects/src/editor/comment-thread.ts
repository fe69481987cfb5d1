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

/** Scrolls to a line, and finds the comment thread that is expanded beneath it. */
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

/** One comment in a comment thread. Get it from `CommentThread.getComments()`. */
export class ThreadComment extends AbstractElement {
  /** Returns the author's name, as shown in the comment's heading. */
  @step
  async getAuthor(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().CommentThread.author));
  }

  /** Returns the comment's body as rendered text, without its heading. */
  @step
  override async getText(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().CommentThread.body));
  }

  /** Clicks the button with this title in the comment's heading. Throws if there is no such button. */
  @step
  async takeAction(title: string): Promise<void> {
    await clickAction(targetOf(this), locators().CommentThread.commentAction, title);
  }
}

/**
 * A comment thread that is expanded in a text editor. Get one from `TextEditor.getCommentThread()` or
 * `TextEditor.openCommentThread()`. Using it scrolls its line into view.
 */
export class CommentThread extends AbstractElement {
  /** Returns the text of the thread's heading. */
  @step
  async getLabel(): Promise<string> {
    return readText(targetOf(this), fields.text(locators().CommentThread.label));
  }

  /** Returns the thread's comments from top to bottom, or `[]` if it has none yet. */
  @step
  async getComments(): Promise<ThreadComment[]> {
    const each = locators().CommentThread.comment;
    const comments = new Collection({ owner: targetOf(this), noun: 'comment', each, fields: {}, identity: 'node' });
    return (await comments.all()).map(({ target }) => new ThreadComment(new LiveElement(target), this));
  }

  /**
   * Opens the reply form if it is collapsed, enters the text with real input, and clicks one of the form's buttons.
   * @param buttonTitle the whole text of the button that submits the comment; it is an error if there is none
   */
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

  /** Clicks the button with this title in the thread's heading. Throws if there is no such button. */
  @step
  async takeAction(title: string): Promise<void> {
    await clickAction(targetOf(this), locators().CommentThread.action, title);
  }
}
