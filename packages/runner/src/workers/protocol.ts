// What a run and its workers say to each other.
import type { Evidence } from '../evidence';
import type { PlainError } from '../report/errors';

export type Order = { run: string } | { abort: true } | { end: true };

/** A suite, test or hook, with what reporters read from it. */
export interface Described {
  id: number;
  /** Absent for a child of the root suite. */
  parent?: number;
  kind: 'suite' | 'test' | 'hook';
  title: string;
  /** These go onto its stand-in as they are. */
  facts: { file?: string; pending?: boolean; state?: string; duration?: number; body?: string; context?: unknown };
  slow: number;
  currentRetry: number;
}

export interface MochaEvent {
  name: string;
  subject: Described;
  error?: PlainError;
  evidence?: Evidence;
}

export type News = { event: MochaEvent } | { ready: true } | { fatal: string };
