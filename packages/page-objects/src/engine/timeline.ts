import { inspect } from 'node:util';
import { By } from 'selenium-webdriver';
import type { CallSite } from './call-site';

/** A click, a hover or the start of typing, with the window just before it. */
export interface TracedAction {
  /** `Click action "Show" of notification "Added"` */
  text: string;
  /** In ms since the epoch. */
  time: number;
  /** In Base64. */
  picture: string;
  /** Where its target was, as shares of the picture's width and height. */
  box?: Record<'x' | 'y' | 'width' | 'height', number>;
}

/** A call that a test made, in words. */
export interface TimelineStep {
  /** `Workbench.executeCommand("Todo: Add")` */
  text: string;
  place?: string;
  /** In ms since the epoch. */
  startedAt: number;
  /** Absent if it had not returned. */
  duration?: number;
  error?: string;
  /** How many times in a row it was made, if more than once. */
  count?: number;
  /** The window after it, in Base64. */
  picture?: string;
  actions?: TracedAction[];
}

/** A call as the engine has it. */
export interface Invocation {
  name: string;
  args: readonly unknown[];
  owner?: object;
  /** It changes nothing in the window, and suites make hundreds like it, so a trace takes no picture after it. */
  onlyReads?: boolean;
  /** It may be waiting for something that only a later test will do. */
  mayOutliveTest?: boolean;
}

export interface TimelineEntry extends Invocation {
  site: CallSite;
  startedAt: number;
  endedAt?: number;
  error?: unknown;
  picture?: string;
  actions?: TracedAction[];
}

const entriesKept = 200;
const argumentLimit = 80;

function nameOfClass(value: object): string {
  const name: unknown = value.constructor?.name;
  return typeof name === 'string' ? name : 'object';
}

function inWords(value: unknown): string {
  if (typeof value === 'function') return `${value.name || 'function'} {…}`;
  const isData =
    typeof value !== 'object' || !value || [Object, Array, RegExp].some((type) => value.constructor === type);
  if (value instanceof By) return value.toString();
  if (!isData) return nameOfClass(value);
  const text =
    typeof value === 'string'
      ? JSON.stringify(value.slice(0, 2 * argumentLimit))
      : inspect(value, { depth: 1, breakLength: Infinity, maxArrayLength: 5 });
  return text.length > argumentLimit ? `${text.slice(0, argumentLimit - 1)}…` : text;
}

function textOf({ name, args, owner, site }: TimelineEntry): string {
  const method = site.publicMethod ?? (owner ? `${nameOfClass(owner)}.${name}` : name);
  // A method that passes the call on to another passes other arguments.
  const given = method.split('.').at(-1) === name ? args : [];
  return `${method}(${given.flatMap((arg) => (arg === undefined ? [] : inWords(arg))).join(', ')})`;
}

/** The latest calls of one test. Recording is cheap; the words are found only for a test that fails. */
export class Timeline {
  #entries: TimelineEntry[] = [];

  /** @param takePicture given if each step is to get one */
  constructor(readonly takePicture?: () => Promise<string>) {}

  add(invocation: Invocation, site: CallSite): TimelineEntry {
    const entry = { ...invocation, site, startedAt: Date.now() };
    if (this.#entries.push(entry) > entriesKept) this.#entries.shift();
    return entry;
  }

  steps(): TimelineStep[] {
    const steps: TimelineStep[] = [];
    for (const entry of this.#entries) {
      const { site, startedAt, endedAt, picture, actions } = entry;
      const error = entry.error instanceof Error ? entry.error.message : undefined;
      const step: TimelineStep = { text: textOf(entry), place: site.place, startedAt, error, picture, actions };
      const last = steps.at(-1);
      if (last && !last.error && last.text === step.text && last.place === step.place && !picture && endedAt) {
        Object.assign(last, { error, count: (last.count ?? 1) + 1, duration: endedAt - last.startedAt });
      } else steps.push({ ...step, duration: endedAt && endedAt - startedAt });
    }
    return steps;
  }
}
