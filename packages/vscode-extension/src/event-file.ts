import { closeSync, mkdtempSync, openSync, readSync, rmSync, watch } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { RunEvent } from '@extest-ui/runner/out/events/protocol';

export type Ending = Omit<Extract<RunEvent, { type: 'end' }>, 'type'>;

/**
 * Hands on each event that a command adds to a file, for as long as `work` takes. A file, unlike a pipe, can also be
 * read when it is the debugger that starts the command. Resolves to the last event, if the command got that far.
 * @param work gets the flag that names the file
 */
export async function followEvents(
  onEvent: (event: RunEvent) => void,
  work: (flag: string) => Promise<void>,
): Promise<Ending | undefined> {
  const folder = mkdtempSync(path.join(tmpdir(), 'extest-events-'));
  const file = path.join(folder, 'events.jsonl');
  const descriptor = openSync(file, 'w+');
  const decoder = new StringDecoder();
  const buffer = Buffer.alloc(65_536);
  let unfinishedLine = '';
  let ending: Ending | undefined;
  const readOn = (): void => {
    for (let count; (count = readSync(descriptor, buffer)) > 0;) {
      const lines = (unfinishedLine + decoder.write(buffer.subarray(0, count))).split('\n');
      unfinishedLine = lines.pop() ?? '';
      for (const event of lines.map((line) => JSON.parse(line) as RunEvent)) {
        if (event.type === 'end') ending = event;
        onEvent(event);
      }
    }
  };
  const watcher = watch(file, readOn);
  try {
    await work(`--events=${file}`);
    readOn();
    return ending;
  } finally {
    watcher.close();
    closeSync(descriptor);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
