import { closeSync, mkdtempSync, openSync, readSync, rmSync, watch } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import type { RunEvent } from '@extest-ui/runner/out/events/protocol';

export type CommandResult = Omit<Extract<RunEvent, { type: 'end' }>, 'type'>;

/**
 * Passes on each event that a command appends to a temporary file, until `work` ends. It uses a file because a pipe is
 * not available when the debugger starts the command. Resolves to the `end` event, if the command got that far.
 * @param work gets the flag that names the file
 */
export async function followEvents(
  onEvent: (event: RunEvent) => void,
  work: (flag: string) => Promise<void>,
): Promise<CommandResult | undefined> {
  const folder = mkdtempSync(path.join(tmpdir(), 'extest-events-'));
  const file = path.join(folder, 'events.jsonl');
  const descriptor = openSync(file, 'w+');
  const decoder = new StringDecoder();
  const buffer = Buffer.alloc(65_536);
  let unfinishedLine = '';
  let result: CommandResult | undefined;
  const readNewEvents = (): void => {
    for (let count; (count = readSync(descriptor, buffer)) > 0;) {
      const lines = (unfinishedLine + decoder.write(buffer.subarray(0, count))).split('\n');
      unfinishedLine = lines.pop() ?? '';
      for (const event of lines.map((line) => JSON.parse(line) as RunEvent)) {
        if (event.type === 'end') result = event;
        onEvent(event);
      }
    }
  };
  const watcher = watch(file, readNewEvents);
  try {
    await work(`--events=${file}`);
    readNewEvents();
    return result;
  } finally {
    watcher.close();
    closeSync(descriptor);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}
