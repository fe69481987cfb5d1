import { asStep, currentCall, step, wait } from '../engine/call';
import { Collection } from '../engine/collection';
import { fields } from '../engine/fields';
import { targetOf } from '../engine/live-element';
import { Miss, quote, quoteAll } from '../engine/miss';
import { click } from '../engine/pointer';
import { peek, readText, until, untilNextChange } from '../engine/read';
import { settle } from '../engine/settle';
import type { Target } from '../engine/target';
import { locators } from '../engine/window';
import { ElementWithContextMenu } from '../menus/menu-owners';
import { arrange } from '../workbench/arrange';
import type { BottomBarPanel } from './bottom-bar-panel';
import { controlOf, viewIn } from './panel';
import { enterLine, startCommand, untilEnded } from './terminal-input';
import { TerminalWatch } from './terminal-watch';

/** The default time for a command, which is long because a build can take minutes. All timeouts here are in ms. */
const commandTimeout = 600_000;
/**
 * Bounds on the wait for a prompt, which otherwise takes the command's own timeout. A shell may need longer to start
 * than a short command is given, but this wait blocks other calls.
 */
const readyTimeout = { min: 5000, max: 30_000 };
/** A blank terminal may be one whose shell is still starting. */
const firstOutputTimeout = 5000;
/** A terminal that an extension has just made takes a moment to get its tab and its name. */
const newChannelTimeout = 1000;

interface Channel {
  /** The number and the name: `2: bash`. */
  title: string;
  name: string;
  isActive: boolean;
  row?: Target;
}

/** The active terminal. Call this for each use rather than keep the result, since the active terminal changes. */
function activeIn(view: TerminalView): Target {
  return targetOf(view).part('active terminal', locators().TerminalView.active, { closable: true });
}

/** The open terminals. A single terminal has no list of tabs, so its name is read from the panel's heading. */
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

async function channelNamed(view: TerminalView, name: string): Promise<Channel> {
  const giveUpAt = Date.now() + newChannelTimeout;
  for (;;) {
    const channels = await anyChannels(view);
    const exact = channels.find(({ title }) => title === name);
    const [first, second] = exact ? [exact] : channels.filter((channel) => channel.name === name);
    if (first && !second) return first;
    const details = [`There are: ${quoteAll(channels.map(({ title }) => title))}`];
    if (second) throw new Miss(`More than one terminal is named ${quote(name)}`, { details, type: Error }).toError();
    if (Date.now() >= giveUpAt) throw new Miss(`No terminal ${quote(name)}`, { details }).toError();
    await untilNextChange(targetOf(view), `has no terminal ${quote(name)}`);
  }
}

/**
 * The Terminal view in the panel, whose methods act on whichever terminal is active. `BottomBarPanel.openTerminalView`
 * opens and returns it.
 */
export class TerminalView extends ElementWithContextMenu {
  /** Stands for the view, and does not open it. */
  constructor(panel?: BottomBarPanel) {
    super(viewIn(panel, 'Terminal view', locators().TerminalView.constructor), panel);
  }

  /**
   * Types a command with real input once the terminal is ready for one, and waits until it has ended, whatever its exit
   * code. Other calls can be made meanwhile. When time runs out it throws, and leaves the command running until the
   * next `executeCommand` in that terminal, which interrupts it.
   * @param timeout in ms, from when the command is entered. With none, or 0, it is 10 minutes.
   */
  @wait
  async executeCommand(command: string, timeout: number = 0): Promise<void> {
    const call = currentCall();
    const limit = timeout === 0 || timeout === Infinity ? commandTimeout : timeout;
    call.limitTo(limit); // Only to reject an invalid timeout before anything is typed.
    call.limitTo(commandTimeout);
    const running = await asStep(() => {
      currentCall().limitTo(Math.min(Math.max(limit, readyTimeout.min), readyTimeout.max));
      return startCommand(activeIn(this), command);
    });
    call.limitTo(call.elapsed + limit);
    await untilEnded(running);
    await settle();
  }

  /**
   * Types a line and presses Enter, without waiting for a prompt or for the result. Use it to answer a program's
   * question, or to start a command that keeps running.
   */
  @step
  async sendLine(text: string): Promise<void> {
    await enterLine(activeIn(this), text);
  }

  /**
   * All the text of the active terminal, including its scrollback, with wrapped lines joined again. If the terminal is
   * blank, it waits up to 5 s for the first output.
   */
  @step
  override async getText(): Promise<string> {
    const terminal = activeIn(this);
    const watch = await TerminalWatch.of(terminal);
    await watch.until(({ lastLines, lines }) => lastLines.length > 0 || lines > 0, firstOutputTimeout);
    return readText(terminal, fields.terminalText());
  }

  /** Kills the active terminal through the bridge, and waits until it has gone. */
  @step
  async killTerminal(): Promise<void> {
    const watch = await TerminalWatch.of(activeIn(this));
    await arrange('workbench.action.terminal.kill');
    while ((await watch.sample()) !== 'closed') await untilNextChange(targetOf(this), 'still has the terminal');
    await settle();
  }

  /**
   * Opens a terminal with the default profile through the bridge, which makes it the active one, and waits until it has
   * a name.
   */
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

  /** The number and name of each terminal, in order, such as `1: bash`. It waits until there is at least one. */
  @step
  async getChannelNames(): Promise<string[]> {
    return (await anyChannels(this)).map(({ title }) => title);
  }

  /** The active terminal's number and name, such as `1: bash`. It waits until there is an active terminal. */
  @step
  async getCurrentChannel(): Promise<string> {
    const channels = await untilChannels(this, (all) => all.some(({ isActive }) => isActive), 'has no active terminal');
    return (channels.find(({ isActive }) => isActive) as Channel).title;
  }

  /**
   * Clicks a terminal's tab unless it is active, and waits until it is. It throws if no terminal has that name, or if
   * several do.
   * @param name with its number, such as `1: bash`, or the name alone
   */
  @step
  async selectChannel(name: string): Promise<void> {
    const channel = await channelNamed(this, name);
    if (!channel.row || channel.isActive) return;
    await click(channel.row.part('name', locators().TerminalView.rowName));
    await until(channel.row, fields.has(locators().TerminalView.activeRow), Boolean, 'has not become active');
  }
}
