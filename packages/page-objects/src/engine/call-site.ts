import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** The folder that holds all our packages, both in a checkout and once installed. */
const packagesFolder = path.resolve(__dirname, '..', '..', '..') + path.sep;
const libraries = [packagesFolder, `${path.sep}selenium-webdriver${path.sep}`];
const runtime = ['node:internal', 'node:async_hooks', 'node:events', '(<anonymous>)'];

function isFrame(line: string): boolean {
  return /^\s+at /.test(line);
}

function isOwnFrame(line: string): boolean {
  return isFrame(line) && [...libraries, ...runtime].some((own) => line.includes(own));
}

/** The places in the user's code that a stack names, the innermost first. */
export function usersPlacesIn(stack: string): { file: string; line: number; column: number }[] {
  return stack.split('\n').flatMap((frame) => {
    const [, inBrackets, bare, line, column] =
      /^\s+at (?:async )?(?:[^/\\]*? \((.+)|(.+)):(\d+):(\d+)\)?$/.exec(frame) ?? [];
    const file = inBrackets ?? bare;
    if (!file || isOwnFrame(frame)) return [];
    return { file: file.startsWith('file:') ? fileURLToPath(file) : file, line: Number(line), column: Number(column) };
  });
}

/** Where a call was made. The stack is formatted only on demand, since most calls never need it. */
export class CallSite {
  readonly #origin: { stack?: string } = {};

  constructor(entryPoint: CallableFunction) {
    Error.captureStackTrace(this.#origin, entryPoint);
  }

  get #frames(): string[] {
    return (this.#origin.stack ?? '').split('\n').filter(isFrame);
  }

  /** The stack lines of the user's code that led here. */
  get usersFrames(): string[] {
    return this.#frames.filter((line) => !isOwnFrame(line));
  }

  /** The stack lines within a user's callback that we have called, such as the function given to `waitFor`. */
  get callbackFrames(): string[] {
    const frames = this.#frames;
    const start = frames.findIndex((line) => !isOwnFrame(line));
    const end = frames.findIndex((line, index) => index > start && line.includes(packagesFolder));
    return frames.slice(start, end < 0 ? undefined : end);
  }

  /** The innermost place in the user's code, as `file:line:column`. */
  get place(): string | undefined {
    const [first] = usersPlacesIn(this.#origin.stack ?? '');
    return first && `${first.file}:${first.line}:${first.column}`;
  }

  /** Whether the call was made by one of Selenium's `until` conditions. */
  get isInCondition(): boolean {
    return this.#frames.some((line) => line.includes(path.join('selenium-webdriver', 'lib', 'until.js')));
  }

  /** The name of the method that the user's code called, which may have delegated to the method that made this call. */
  get publicMethod(): string | undefined {
    const frames = this.#frames;
    const usersFirst = frames.findIndex((line) => !isOwnFrame(line));
    const outermost = frames[usersFirst - 1] ?? '';
    if (!libraries.some((own) => outermost.includes(own))) return undefined;
    return /at (?:async )?([\w.]+) \(/.exec(outermost)?.[1];
  }
}

/** Swaps the engine's frames in an error's stack for those of the caller. */
export function pointAt(error: Error, callerFrames: readonly string[]): void {
  const kept = (error.stack ?? '').split('\n').filter((line) => !isOwnFrame(line) && !/^\s+at async /.test(line));
  error.stack = [...kept, ...callerFrames].join('\n');
}
