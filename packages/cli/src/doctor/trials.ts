import { stripVTControlCharacters } from 'node:util';
import { raceTimeout } from '@extest-ui/page-objects/engine';
import { doctorAdvice } from '@extest-ui/session/out/hosts/desktop/launch-advice';
import { messageOf } from '@extest-ui/setup';

export interface Trial {
  name: string;
  /** `not tried` means that there was no editor to try it in, and `not here` that this host lacks the mechanism. */
  state: 'ok' | 'failed' | 'not tried' | 'not here';
  /** In ms. */
  duration: number;
  detail: string;
}

const timedOut = Symbol();

/** Settles as `work` does, or rejects when the time is up. */
export async function withTimeout<T>(limit: number, work: Promise<T>): Promise<T> {
  const result = await raceTimeout(limit, work, timedOut);
  if (result === timedOut) throw new Error(`It has not ended after ${limit / 1000} s.`);
  return result;
}

/**
 * Formats an error for a row. It drops the paths of logs and screenshots, which are deleted with the temporary folder,
 * and the advice to run the doctor.
 */
export function describeFailure(error: unknown): string {
  return stripVTControlCharacters(messageOf(error))
    .split('\n')
    .filter((line) => !/^\s+(Its logs?|Logs|Screenshot): /.test(line) && line.trim() !== doctorAdvice)
    .join('\n');
}

/** The table of what has been tried. Each row is printed as soon as it is known. */
export class Trials {
  readonly rows: Trial[] = [];

  /** Resolves to whether it has worked. */
  async run(name: string, work: () => Promise<string>): Promise<boolean> {
    const startedAt = Date.now();
    const [state, detail] = await work().then(
      (effect) => ['ok', effect] as const,
      (error: unknown) => ['failed', describeFailure(error)] as const,
    );
    this.#add({ name, state, duration: Date.now() - startedAt, detail });
    return state === 'ok';
  }

  leaveOut(name: string, state: 'not tried' | 'not here', detail: string): void {
    this.#add({ name, state, duration: 0, detail });
  }

  #add(row: Trial): void {
    this.rows.push(row);
    const { name, state, duration, detail } = row;
    const time = state.startsWith('not') ? '' : `${(duration / 1000).toFixed(1)} s`;
    const start = `  ${(state === 'failed' ? 'FAILED' : state).padEnd(11)}${name.padEnd(13)}${time.padStart(8)}  `;
    console.log((start + detail.replaceAll('\n', `\n${' '.repeat(start.length)}`)).trimEnd());
  }
}
