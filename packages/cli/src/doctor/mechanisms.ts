// Tries each mechanism by which tests drive the editor. A call can return without having worked, so each trial also
// checks its effect.
import { randomInt } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import {
  BottomBarPanel,
  By,
  InputBox,
  Key,
  ModalDialog,
  StatusBar,
  TextEditor,
  waitFor,
  WebView,
  Workbench,
} from '@extest-ui/page-objects';
import { type Session, VSBrowser } from '@extest-ui/session';
import { PNG } from 'pngjs';
import { extensionId } from './extension';
import type { ReceivedInput } from './extension-main';

/** Tries one mechanism, and resolves to a description of the effect that it observed. */
export type Mechanism = (session: Session) => Promise<string>;

const commandTimeout = 20_000;
const browser = VSBrowser.instance;

/** A random word, which cannot already be in the editor. */
function newWord(): string {
  return `word${randomInt(100_000, 1_000_000)}`;
}

function expectSame(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected)
    throw new Error(`${what} is ${JSON.stringify(actual) ?? 'missing'}, not ${JSON.stringify(expected)}.`);
}

async function waitUntilReceived(mechanism: string, expected: string = 'run'): Promise<void> {
  const seen = await waitFor(async () => {
    const all = await browser.runCommand<ReceivedInput>('extestDoctor.seen');
    if (all[mechanism] === undefined) throw new Error('Nothing has reached the extension.');
    return all;
  });
  expectSame('What has reached the extension', seen[mechanism], expected);
}

/** Makes a folder that holds `word.txt`, and returns its path. */
export function makeWorkspace(parent: string, name: string, word: string = newWord()): string {
  const folder = path.join(parent, name);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, 'word.txt'), word);
  return folder;
}

/** Puts a green square into the window's corner, and returns the window's size in pixels of the screen. */
const showPatch = `const patch = document.body.appendChild(document.createElement('div'));
  patch.id = 'extest-doctor';
  patch.style.cssText = 'position: fixed; right: 0; bottom: 0; width: 60px; height: 60px; z-index: 99999; background: #0f0';
  return [innerWidth, innerHeight].map((length) => length * devicePixelRatio);`;

async function screenshot({ driver }: Session): Promise<string> {
  const [width, height] = await driver.executeScript<[number, number]>(showPatch);
  let picture: PNG;
  try {
    picture = PNG.sync.read(Buffer.from(await driver.takeScreenshot(), 'base64'));
  } finally {
    await driver.executeScript("document.getElementById('extest-doctor').remove()");
  }
  const size = `${picture.width}x${picture.height}`;
  // A fractional zoom rounds the size, and a screen's colour profile shifts the green.
  if (Math.abs(picture.width - width) > 2 || Math.abs(picture.height - height) > 2)
    throw new Error(`The picture has ${size} pixels, and the window ${width}x${height}.`);
  const at = 4 * ((picture.height - 25) * picture.width + picture.width - 25);
  const [red = 0, green = 0, blue = 0] = picture.data.subarray(at, at + 3);
  if (green - Math.max(red, blue) < 100) throw new Error('The picture lacks a mark that the window was showing.');
  return `a picture of ${size} showed what the window did`;
}

export const mechanisms: Record<string, Mechanism> = {
  async 'bridge'(): Promise<string> {
    const word = newWord();
    const answer = await browser.evaluate((vscode, given) => vscode.Uri.parse(`doctor:/${given}`).path, word);
    expectSame("The extension host's answer", answer, `/${word}`);
    await browser.waitForExtension(extensionId);
    return 'a function ran in the extension host, and the extension is active';
  },

  async 'command'(): Promise<string> {
    await new Workbench().executeCommand('Doctor Command');
    await waitUntilReceived('command');
    return 'the palette ran a command of the extension';
  },

  async 'click'(): Promise<string> {
    const item = await waitFor(async () => {
      const found = await new StatusBar().getItem('Doctor Click');
      if (!found) throw new Error("The status bar does not show the extension's item.");
      return found;
    });
    await item.click();
    await waitUntilReceived('click');
    return 'a click on the status bar reached the extension';
  },

  async 'keys'({ driver }): Promise<string> {
    const word = newWord();
    const chord = driver.actions().keyDown(Key.CONTROL).keyDown(Key.SHIFT);
    await chord.sendKeys('y').keyUp(Key.SHIFT).keyUp(Key.CONTROL).perform();
    await InputBox.create();
    await driver.actions().sendKeys(word, 'x', Key.BACK_SPACE, Key.ENTER).perform();
    await waitUntilReceived('keys', word);
    return 'a shortcut opened an input box, and what was typed arrived';
  },

  async 'menu'({ options }): Promise<string> {
    await browser.openResources(path.join(options.resources[0] as string, 'word.txt'));
    await (await new TextEditor().openContextMenu()).select('Doctor Menu Item');
    await waitUntilReceived('menu');
    return "an item of an editor's context menu ran";
  },

  async 'dialog'(): Promise<string> {
    const word = newWord();
    await browser.runCommand('extestDoctor.dialog', word);
    const dialog = new ModalDialog();
    expectSame("The dialog's message", await dialog.getMessage(), word);
    await dialog.pushButton('Second');
    await waitUntilReceived('dialog', 'Second');
    return 'a modal dialog was read, and its answer arrived';
  },

  async 'webview'(): Promise<string> {
    const word = newWord();
    await browser.runCommand('extestDoctor.webview', word);
    const view = new WebView();
    await view.within(async () => {
      expectSame("The webview's heading", await (await view.findWebElement(By.css('h1'))).getText(), word);
      await (await view.findWebElement(By.css('button'))).click();
    });
    await waitUntilReceived('webview', word);
    return 'its text was read, and a click in it reached the extension';
  },

  async 'terminal'(): Promise<string> {
    const word = newWord();
    const terminal = await new BottomBarPanel().openTerminalView();
    await terminal.executeCommand(`echo ${word}`, commandTimeout);
    // The typed command holds the word too, but only its output is the word alone.
    if (!(await terminal.getText()).split('\n').some((line) => line.trim() === word))
      throw new Error('The terminal does not show the output of "echo".');
    return 'a shell ran a command, and its output was read';
  },

  async 'folder change'({ options }): Promise<string> {
    const word = newWord();
    await browser.openResources(makeWorkspace(options.project, 'second', word));
    const text = await browser.evaluate(async ({ workspace, Uri }) => {
      const folder = workspace.workspaceFolders?.[0]?.uri;
      return folder && (await workspace.openTextDocument(Uri.joinPath(folder, 'word.txt'))).getText();
    });
    expectSame("The text of the workspace's file", text, word);
    return 'the window reloaded on another folder, and read its file';
  },

  screenshot,
};
