import type { Place } from '@extest-ui/runner';
import type { ScreenshotBrowser } from './screenshot-browser';
import type { Capture } from './compare/check';
import type { VisualOptions } from './options';

/** A fixture or a story that has been rendered and can be captured. */
export interface RenderedSubject {
  capture: Capture;
  tolerance?: number;
  /** The messages that it has posted through `acquireVsCodeApi`. */
  messages: unknown[];
  /** Removes it from the page. Resolves to a warning if it has left something behind. */
  end: () => Promise<string | undefined>;
}

/** A fixture or a story to take a screenshot of. */
export interface Subject {
  id: string;
  /** Its place among the baselines. */
  names: string[];
  labels: readonly string[];
  /** For a fixture, the name of its export and the keys that lead to it in its file. */
  keys?: readonly string[];
  declaredAt?: Place;
  show(browser: ScreenshotBrowser): Promise<RenderedSubject>;
}

/** What is checked in one go, in one browser: a file of fixtures, or the stories of a component. */
export interface Batch {
  title: string;
  file: string;
  subjects: Subject[];
  /** Set if the file could not be loaded, so that its subjects are unknown. */
  failure?: Error;
}

export function isChosen({ id, labels }: Subject, wanted: Pick<VisualOptions, 'filters' | 'labels'>): boolean {
  const hasText =
    wanted.filters.length === 0 || wanted.filters.some((text) => id.toLowerCase().includes(text.toLowerCase()));
  return hasText && (wanted.labels.length === 0 || wanted.labels.some((label) => labels.includes(label)));
}

export function isSkipped({ id }: Subject, skip: readonly string[]): boolean {
  const literal = (text: string): string => text.replace(/[\\^$.+?()[\]{}|]/g, '\\$&');
  return skip.some((pattern) => new RegExp(`^${pattern.split('*').map(literal).join('.*')}$`).test(id));
}

/**
 * Drops the stack of an error thrown in this package, which has no user frames. An error from a page keeps its stack.
 */
export function withoutOwnFrames(error: Error): Error {
  return error.stack?.includes(__dirname) ? Object.assign(error, { stack: `${error.name}: ${error.message}` }) : error;
}
