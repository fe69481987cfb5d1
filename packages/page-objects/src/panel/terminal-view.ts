import { Key } from 'selenium-webdriver';
import { currentCall, step } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { focus, insertText, press } from '../engine/keyboard';
import { targetOf } from '../engine/live-element';
import { Miss, quote, quoteAll } from '../engine/miss';
import { observe } from '../engine/observe';
import { click } from '../engine/pointer';
import { peek, readText, until, untilNextChange } from '../engine/read';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ElementWithContextMenu } from '../menus/menu-owners';
import { arrange } from '../workbench/arrange';
import type { BottomBarPanel } from './bottom-bar-panel';
import { controlOf, viewIn } from './panel';

interface Channel {
  /** `2: bash` */
  title: string;
  name: string;
  isActive: boolean;
  row?: Target;
}

/** Made anew for each use, since which terminal is active changes. */
function activeIn(view: TerminalView): Target {
  return targetOf(view).part('active terminal', locators().TerminalView.active, { closable: true });
}

/** A single terminal has no list of tabs. Its name is in the panel's heading. */
async function channelsOf(view: TerminalView): Promise<Channel[]> {
  const { row, rowName, activeRow, singleTab } = locators().TerminalView;
  const tabFields = { label: fields.text(rowName), active: fields.has(activeRow) };
  const rows = new Collection({
    owner: targetOf(view),
    noun: 'terminal',
    each: row,
    fields: tabFields,
    identity: [],
    virtual: 'list',
  });
  const tabs = await rows.watch((items) => (items instanceof Miss ? [] : items), {});
  if (!(tabs instanceof Miss) && tabs.length > 0) {
    return tabs.map(({ label, index, values, target }) => ({
      title: `${index + 1}: ${label}`,
      name: label,
      isActive: values.active !== null,
      row: target,
    }));
  }
  const name = (await peek(controlOf(targetOf(view), "terminal's name", singleTab), { name: fields.text() }))?.name;
  return name ? [{ title: `1: ${name}`, name, isActive: true }] : [];
}

async function untilChannels(
  view: TerminalView,
  holds: (channels: Channel[]) => boolean,
  failure: string,
): Promise<Channel[]> {
  for (;;) {
    const channels = await channelsOf(view);
    if (holds(channels)) return channels;
    await untilNextChange(targetOf(view), failure);
  }
}

function anyChannels(view: TerminalView): Promise<Channel[]> {
  return untilChannels(view, ({ length }) => length > 0, 'has no terminal');
}

/** The Terminal view. Its methods act on whichever terminal is active. */
export class TerminalView extends ElementWithContextMenu {
  constructor(panel?: BottomBarPanel) {
    super(viewIn(panel, 'Terminal view', locators().TerminalView.constructor), panel);
  }

  /**
   * Waits for the shell's prompt, types a command, and waits for the prompt to come back.
   * @param timeout in ms; 0 means no limit
   */
  @step
  async executeCommand(command: string, timeout: number = 0): Promise<void> {
    currentCall().limitTo(timeout || Infinity);
    const [terminal, line] = [activeIn(this), fields.terminalLine()];
    let prompt = '';
    await until(terminal, line, (text) => /\S\s*$/.test((prompt = text ?? '')), 'shows no prompt');
    await this.sendLine(command);
    // What comes before it, such as the folder, may change.
    const promptEnd = /\S\s*$/.exec(prompt)?.[0] ?? '';
    await until(
      terminal,
      line,
      (text) => text !== null && text !== prompt + command && text.endsWith(promptEnd),
      `is still running ${quote(command)}`,
    );
  }

  /** Types a line and presses Enter, and waits for nothing: for a program that asks a question, or one that runs on. */
  @step
  async sendLine(text: string): Promise<void> {
    const terminal = activeIn(this);
    const input = terminal.part('input', locators().TerminalView.textArea);
    const before = await readText(terminal, fields.terminalLine());
    await focus(input);
    if (text !== '') await insertText(text);
    // An echo shows that the text has been read. A password prompt gives none, so the wait is brief.
    await observe(
      { op: 'read', args: { fields: { line: fields.terminalLine() } }, target: terminal },
      (shown) =>
        text === '' ||
        (!(shown instanceof Miss) && shown.line !== before && Boolean(shown.line?.endsWith(text.slice(-1)))) ||
        new Miss('No echo'),
    );
    await press(input, Key.ENTER);
  }

  /** All that the terminal holds, with its scroll-back. Lines that only its width has broken are joined again. */
  @step
  override async getText(): Promise<string> {
    await until(activeIn(this), fields.terminalText(), Boolean, 'has printed nothing');
    return readText(activeIn(this), fields.terminalText());
  }

  @step
  async killTerminal(): Promise<void> {
    const { length: count } = await anyChannels(this);
    await arrange('workbench.action.terminal.kill');
    await untilChannels(this, ({ length }) => length < count, 'still has the terminal');
  }

  @step
  async newTerminal(): Promise<void> {
    const { length: count } = await anyChannels(this);
    await arrange('workbench.action.terminal.new');
    await untilChannels(
      this,
      (channels) => channels.length > count && channels.every(({ name }) => name !== ''),
      'has no new terminal',
    );
  }

  /** Such as `1: bash`. */
  @step
  async getChannelNames(): Promise<string[]> {
    return (await anyChannels(this)).map(({ title }) => title);
  }

  @step
  async getCurrentChannel(): Promise<string> {
    return (await anyChannels(this)).find(({ isActive }) => isActive)?.title ?? '';
  }

  /** Clicks the terminal with that name, with or without its number. */
  @step
  async selectChannel(name: string): Promise<void> {
    const channels = await anyChannels(this);
    const channel =
      channels.find(({ title }) => title === name) ?? channels.find((candidate) => candidate.name === name);
    if (!channel)
      throw new Miss(`No terminal ${quote(name)}`, {
        details: [`There are: ${quoteAll(channels.map(({ title }) => title))}`],
      }).toError();
    if (!channel.row || channel.isActive) return;
    await click(channel.row.part('name', locators().TerminalView.rowName));
    await until(channel.row, fields.has(locators().TerminalView.activeRow), Boolean, 'has not become active');
  }
}
