import type { SessionOptions } from '../options';
import type { Storage } from '../storage';
import type { Editor } from './host';
import { webHost } from './web/web-host';

/** Gets the editor that the options ask for. */
export function provideEditor(options: SessionOptions, storage: Storage): Promise<Editor> {
  return webHost(options, storage);
}
