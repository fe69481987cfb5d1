import { existsSync, readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload, type SourceMapping } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { bridgeId } from '@extest-ui/bridge';
import type { PlainError } from '../report/plain-error';
import { fileOf } from '../source-maps';
import { scriptNames } from './protocol';

interface Place {
  file: string;
  line: number;
  column: number;
}

interface LocatedMap {
  map: SourceMap;
  folder: string;
}

export interface Sources {
  project: string;
  bundleMap: string;
  /** Where a web worker has loaded the extension from. */
  extensionUrl: string | undefined;
  /** The editor's own folder, whose frames tell a user nothing. */
  editorFolder: string;
}

const frameForms = [/^\s+at (?:(.*?) \()?(.+?):(\d+):(\d+)\)?$/, /^(.*?)@(.+):(\d+):(\d+)$/];
/** A web worker loads an extension with `new Function`, which puts two lines before the body. */
const linesBeforeExtension = 2;

function mapOf(file: string): LocatedMap | undefined {
  try {
    const address = [...readFileSync(file, 'utf8').matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
    const inline = /^data:.*;base64,(.*)/.exec(address ?? '')?.[1];
    const mapFile = address && !inline ? path.resolve(path.dirname(file), decodeURI(address)) : `${file}.map`;
    const payload = JSON.parse(
      inline ? Buffer.from(inline, 'base64').toString() : readFileSync(mapFile, 'utf8'),
    ) as SourceMapPayload;
    return { map: new SourceMap(payload), folder: path.resolve(path.dirname(mapFile), payload.sourceRoot ?? '') };
  } catch {
    return undefined; // Without a map, the compiled file is the best that can be named.
  }
}

/** Turns the stacks of any browser and of Node.js into ones that name the user's sources, and nothing else. */
export class StackMapper {
  readonly #maps = new Map<string, LocatedMap | undefined>();

  constructor(private readonly sources: Sources) {
    const map = new SourceMap(JSON.parse(sources.bundleMap) as SourceMapPayload);
    this.#maps.set(scriptNames.tests, { map, folder: sources.project });
  }

  mapError({ cause, ...error }: PlainError): PlainError {
    // A message may quote a stack.
    const frames = error.stack.replace(error.message.includes('\n') ? error.message : '', '');
    const lines = frames.split('\n').flatMap((line) => this.#mapFrame(line) ?? []);
    return {
      ...error,
      stack: [`${error.name}: ${error.message}`, ...lines].join('\n'),
      ...(cause && { cause: this.mapError(cause) }),
    };
  }

  /** For what a test has printed. */
  mapText(text: string): string {
    const isFrame = (line: string): boolean => frameForms.some((form) => form.test(line));
    return text
      .split('\n')
      .flatMap((line, index) => (index > 0 && isFrame(line) ? (this.#mapFrame(line) ?? []) : line))
      .join('\n');
  }

  #mapFrame(text: string): string | undefined {
    const [, name, script, line, column] = frameForms.map((form) => form.exec(text)).find(Boolean) ?? [];
    const compiled = script && this.#onDisk({ file: script, line: Number(line), column: Number(column) });
    const place = compiled && this.#original(compiled);
    if (!place || place.file.split(path.sep).includes('node_modules')) return undefined;
    const where = `${place.file}:${place.line}:${place.column}`;
    return name && /^[\w$.<> ]+$/.test(name) ? `    at ${name} (${where})` : `    at ${where}`;
  }

  #onDisk({ file: script, line, column }: Place): Place | undefined {
    const { project, extensionUrl } = this.sources;
    if (script === scriptNames.tests) return { file: script, line, column };
    if (extensionUrl && script.startsWith(`${extensionUrl}/`)) {
      const file = path.join(project, decodeURIComponent(script.slice(extensionUrl.length).replace(/#.*/, '')));
      return { file: existsSync(file) ? file : `${file}.js`, line: line - linesBeforeExtension, column };
    }
    const file = script.startsWith('file:') ? fileURLToPath(script) : script;
    return path.isAbsolute(file) ? { file, line, column } : undefined;
  }

  #original(place: Place): Place | undefined {
    const { project, editorFolder } = this.sources;
    if (place.file.startsWith(editorFolder) || place.file.includes(`${bridgeId}-`)) return undefined;
    if (!this.#maps.has(place.file)) this.#maps.set(place.file, mapOf(place.file));
    const { map, folder = project } = this.#maps.get(place.file) ?? {};
    const entry: Partial<SourceMapping> = map?.findEntry(place.line - 1, place.column - 1) ?? {};
    const { originalSource, originalLine = 0, originalColumn = 0 } = entry;
    const file = originalSource && (fileOf(originalSource, folder) ?? fileOf(originalSource, project));
    if (file) return { file, line: originalLine + 1, column: originalColumn + 1 };
    return path.isAbsolute(place.file) ? place : undefined;
  }
}
