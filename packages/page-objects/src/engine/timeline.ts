import { inspect } from 'node:util';
import { By } from 'selenium-webdriver';
import type { CallSite } from './call-site';

/** A click, a hover or the start of typing, with a screenshot from just before it. */
export interface TracedAction {
  /** `Click action "Show" of notification "Added"` */
  text: string;
  /** In ms since the epoch. */
  time: number;
  /** The screenshot, in Base64. */
  picture: string;
  /** Where the target was, in fractions of the screenshot's width and height. */
  box?: Record<'x' | 'y' | 'width' | 'height', number>;
}

/** A call that a test made, in words. */
export interface TimelineStep {
  /** `Workbench.executeCommand("Todo: Add")` */
  text: string;
  /** Where the test made the call, as `file:line:column`. */
  place?: string;
  /** In ms since the epoch. */
  startedAt: number;
  /** In ms. Absent if the call had not returned. */
  duration?: number;
  error?: string;
  /** How many times in a row the call was made, if more than once. */
  count?: number;
  /** A screenshot from after the call, in Base64. */
  picture?: string;
  actions?: TracedAction[];
}

/** A call's name and arguments, as the engine records them. */
export interface Invocation {
  name: string;
  args: readonly unknown[];
  owner?: object;
  /** The call changes nothing in the window. Suites make hundreds of those, so a trace takes no screenshot after it. */
  onlyReads?: boolean;
  /** The call may be waiting for something that only a later test will do, so it does not count as unfinished. */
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
  // If the user's method delegated to another, the recorded arguments are not the user's, so leave them out.
  const given = method.split('.').at(-1) === name ? args : [];
  return `${method}(${given.flatMap((arg) => (arg === undefined ? [] : inWords(arg))).join(', ')})`;
}

/** The latest calls of one test. Recording is cheap: the calls are put into words only for a test that fails. */
export class Timeline {
  #entries: TimelineEntry[] = [];

  /** @param takePicture if given, it takes a screenshot after each step that may change the window */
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
