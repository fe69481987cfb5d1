import type { Place } from '@extest-ui/runner';
import type { Camera } from './camera';
import type { Capture } from './compare/check';
import type { VisualOptions } from './options';

/** A fixture or a story on show. */
export interface Showing {
  capture: Capture;
  tolerance?: number;
  /** What it has posted through `acquireVsCodeApi`. */
  messages: unknown[];
  /** Takes it away. Resolves to what is worth a warning. */
  end: () => Promise<string | undefined>;
}

/** Something to take a picture of. */
export interface Subject {
  id: string;
  /** Its place among the baselines. */
  names: string[];
  labels: readonly string[];
  /** For a fixture, the name of its export and the keys that lead to it in its file. */
  keys?: readonly string[];
  declaredAt?: Place;
  show(camera: Camera): Promise<Showing>;
}

/** What is checked in one go, in one browser: a file of fixtures, or the stories of a component. */
export interface Batch {
  title: string;
  file: string;
  subjects: Subject[];
  /** Why its subjects are not known. */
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

/** An error from a page has the user's frames only. One that was made here has none of theirs. */
export function withoutOwnFrames(error: Error): Error {
  return error.stack?.includes(__dirname) ? Object.assign(error, { stack: `${error.name}: ${error.message}` }) : error;
}
