import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { bridgeId } from '@extest-ui/bridge';
import type { PlainError } from '../report/plain-error';
import { type LocatedMap, locatedMap, lookUp, mapOf, type Position } from '../source-maps';
import { scriptNames } from './protocol';

export interface Sources {
  project: string;
  bundleMap: string;
  /** Where a web worker has loaded the extension from. */
  extensionUrl: string | undefined;
  /** The editor's own folder, whose frames tell a user nothing. */
  editorFolder: string;
  /** Keep the frames of Mocha, VS Code and libraries too. */
  keepsAllFrames: boolean;
}

const frameForms = [/^\s+at (?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/, /^(.*?)@(.+):(\d+):(\d+)$/];
/** A web worker loads an extension with `new Function`, which puts two lines before the body. */
const linesBeforeExtension = 2;

/** Maps stacks from Node.js or any browser to the user's sources, and drops all other frames. */
export class StackMapper {
  readonly #maps = new Map<string, LocatedMap | undefined>();

  constructor(private readonly sources: Sources) {
    this.#maps.set(scriptNames.tests, locatedMap(sources.bundleMap, sources.project));
  }

  mapError({ cause, ...error }: PlainError): PlainError {
    // Remove a multi-line message first: it may quote a stack, whose lines would be taken for frames.
    const frames = error.stack.replace(error.message.includes('\n') ? error.message : '', '');
    const lines = frames.split('\n').flatMap((line) => this.#mapFrame(line) ?? []);
    return {
      ...error,
      stack: [`${error.name}: ${error.message}`, ...lines].join('\n'),
      ...(cause && { cause: this.mapError(cause) }),
    };
  }

  /** Maps the stack frames within text that a test has printed. */
  mapText(text: string): string {
    const isFrame = (line: string): boolean => frameForms.some((form) => form.test(line));
    return text
      .split('\n')
      .flatMap((line, index) => (index > 0 && isFrame(line) ? (this.#mapFrame(line) ?? []) : line))
      .join('\n');
  }

  /** The places in the user's sources that a stack names, the innermost first. */
  placesIn(stack: string): Position[] {
    return stack.split('\n').flatMap((frame) => this.#parse(frame).place ?? []);
  }

  #parse(frame: string): { name?: string; place?: Position } {
    const [, name, script, line, column] = frameForms.map((form) => form.exec(frame)).find(Boolean) ?? [];
    const compiled = script && this.#onDisk({ file: script, line: Number(line), column: Number(column) });
    const place = compiled && this.#original(compiled);
    return !place || place.file.split(path.sep).includes('node_modules') ? {} : { name, place };
  }

  #mapFrame(frame: string): string | undefined {
    const { name, place } = this.#parse(frame);
    if (!place) return this.sources.keepsAllFrames && /^\s+at |@/.test(frame) ? frame : undefined;
    const where = `${place.file}:${place.line}:${place.column}`;
    return name && /^[\w$.<> ]+$/.test(name) ? `    at ${name} (${where})` : `    at ${where}`;
  }

  #onDisk({ file: script, line, column }: Position): Position | undefined {
    const { project, extensionUrl } = this.sources;
    if (script === scriptNames.tests) return { file: script, line, column };
    if (extensionUrl && script.startsWith(`${extensionUrl}/`)) {
      const file = path.join(project, decodeURIComponent(script.slice(extensionUrl.length).replace(/#.*/, '')));
      return { file: existsSync(file) ? file : `${file}.js`, line: line - linesBeforeExtension, column };
    }
    const file = script.startsWith('file:') ? fileURLToPath(script) : script;
    return path.isAbsolute(file) ? { file, line, column } : undefined;
  }

  #original(place: Position): Position | undefined {
    const { project, editorFolder } = this.sources;
    if (place.file.startsWith(editorFolder) || place.file.includes(`${bridgeId}-`)) return undefined;
    if (!this.#maps.has(place.file)) this.#maps.set(place.file, mapOf(place.file));
    const located = this.#maps.get(place.file);
    return (located && lookUp(located, place, project)) ?? (path.isAbsolute(place.file) ? place : undefined);
  }
}
