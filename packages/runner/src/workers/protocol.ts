// The messages between a run and its workers.
import type { ListedLeniency } from '@extest-ui/session';
import type { MochaEvent } from '../relay/events';

export type WorkerCommand = { run: string } | { abort: true } | { end: true };

export type WorkerMessage = { event: MochaEvent } | { leniency: ListedLeniency } | { ready: true } | { fatal: string };
