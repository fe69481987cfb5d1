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

/** In ms, as are the others. A build can take minutes. */
const commandTimeout = 600_000;
/** A shell may take longer to start than a short command is given, and other calls wait meanwhile. */
const readyTimeout = { least: 5000, most: 30_000 };
/** A blank terminal may be one whose shell is still starting. */
const firstOutputTimeout = 5000;
/** A terminal that an extension has just made takes a moment to get its tab and its name. */
const newChannelTimeout = 1000;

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

/** The Terminal view. Its methods act on whichever terminal is active. */
export class TerminalView extends ElementWithContextMenu {
  constructor(panel?: BottomBarPanel) {
    super(viewIn(panel, 'Terminal view', locators().TerminalView.constructor), panel);
  }

  /**
   * Types a command once the terminal is ready for one, and returns when it has ended, whatever its exit code.
   * Other calls can be made meanwhile. When time runs out it throws, and leaves the command running until the next
   * `executeCommand` in that terminal, which interrupts it.
   * @param timeout in ms, from when the command is entered. With none, or 0, it is 10 minutes.
   */
  @wait
  async executeCommand(command: string, timeout: number = 0): Promise<void> {
    const call = currentCall();
    const limit = timeout === 0 || timeout === Infinity ? commandTimeout : timeout;
    call.limitTo(limit); // It refuses what is not a time, before anything is typed.
    call.limitTo(commandTimeout);
    const running = await asStep(() => {
      currentCall().limitTo(Math.min(Math.max(limit, readyTimeout.least), readyTimeout.most));
      return startCommand(activeIn(this), command);
    });
    call.limitTo(call.elapsed + limit);
    await untilEnded(running);
    await settle();
  }

  /** Types a line and presses Enter, and waits for nothing: for a program that asks a question, or one that runs on. */
  @step
  async sendLine(text: string): Promise<void> {
    await enterLine(activeIn(this), text);
  }

  /** All that the terminal holds, with its scroll-back. Lines that only its width has broken are joined again. */
  @step
  override async getText(): Promise<string> {
    const terminal = activeIn(this);
    const watch = await TerminalWatch.of(terminal);
    await watch.until(({ lastLines, lines }) => lastLines.length > 0 || lines > 0, firstOutputTimeout);
    return readText(terminal, fields.terminalText());
  }

  /** Kills the active terminal, and returns when it is gone. */
  @step
  async killTerminal(): Promise<void> {
    const watch = await TerminalWatch.of(activeIn(this));
    await arrange('workbench.action.terminal.kill');
    while ((await watch.look()) !== 'closed') await untilNextChange(targetOf(this), 'still has the terminal');
    await settle();
  }

  /** Opens a terminal with the default profile, and makes it the active one. */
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

  /** The active terminal's number and name, such as `1: bash`. */
  @step
  async getCurrentChannel(): Promise<string> {
    const channels = await untilChannels(this, (all) => all.some(({ isActive }) => isActive), 'has no active terminal');
    return (channels.find(({ isActive }) => isActive) as Channel).title;
  }

  /** Clicks the terminal with that name. Its number may be left out, unless another terminal has the same name. */
  @step
  async selectChannel(name: string): Promise<void> {
    const channel = await channelNamed(this, name);
    if (!channel.row || channel.isActive) return;
    await click(channel.row.part('name', locators().TerminalView.rowName));
    await until(channel.row, fields.has(locators().TerminalView.activeRow), Boolean, 'has not become active');
  }
}
