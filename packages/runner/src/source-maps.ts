import { readFileSync, statSync } from 'node:fs';
import { SourceMap as MapReader, type SourceMapPayload, type SourceMapping } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** A source map as Node.js stores it beside its coverage, with each source as a URL. */
export interface SourceMap {
  sources: string[];
  sourcesContent?: (string | null)[];
}

/** Lines and columns count from 1, as in a stack. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

export interface LocatedMap {
  map: MapReader;
  /** The folder that the map's sources are relative to. */
  folder: string;
}

/** The file on disk that a map's source stands for. */
export function fileOf(source: string, project: string): string | undefined {
  const ofWebpack = /^webpack:\/\/[^/]*\/(.*)/.exec(source)?.[1];
  const file = source.startsWith('file:')
    ? fileURLToPath(source)
    : path.resolve(project, decodeURI(ofWebpack ?? source));
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? file : undefined;
}

export function locatedMap(text: string, folder: string): LocatedMap {
  const payload = JSON.parse(text) as SourceMapPayload;
  return { map: new MapReader(payload), folder: path.resolve(folder, payload.sourceRoot ?? '') };
}

/** A compiled file's source map: inline, named by `sourceMappingURL`, or else in `<file>.map`. */
export function mapOf(file: string): LocatedMap | undefined {
  try {
    const address = [...readFileSync(file, 'utf8').matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
    const inline = /^data:.*;base64,(.*)/.exec(address ?? '')?.[1];
    const mapFile = address && !inline ? path.resolve(path.dirname(file), decodeURI(address)) : `${file}.map`;
    const text = inline ? Buffer.from(inline, 'base64').toString() : readFileSync(mapFile, 'utf8');
    return locatedMap(text, path.dirname(mapFile));
  } catch {
    return undefined; // Without a map, the compiled file is the best that can be named.
  }
}

/** @param project the folder that a bundler's sources are relative to */
export function lookUp(
  { map, folder }: LocatedMap,
  { line, column }: Omit<Position, 'file'>,
  project: string,
): Position | undefined {
  const entry: Partial<SourceMapping> = map.findEntry(line - 1, column - 1);
  const { originalSource, originalLine = 0, originalColumn = 0 } = entry;
  const file = originalSource && (fileOf(originalSource, folder) ?? fileOf(originalSource, project));
  return file ? { file, line: originalLine + 1, column: originalColumn + 1 } : undefined;
}

/** Maps a position in a compiled file to its source. */
export function originalOf(position: Position): Position | undefined {
  const located = mapOf(position.file);
  return located && lookUp(located, position, process.cwd());
}

/** The user's files that a file has been compiled from, if it has a source map. */
export function sourcesOf(file: string): string[] {
  const { map, folder = '' } = mapOf(file) ?? {};
  return (map?.payload.sources ?? [])
    .filter((source) => !/(^|[\\/])node_modules[\\/]/.test(source))
    .flatMap((source) => fileOf(source, folder) ?? fileOf(source, process.cwd()) ?? []);
}

/**
 * Rewrites a map's sources as plain paths, to avoid two faults of c8. It matches `include` against the sources as they
 * are written, and if they are URLs, it drops their counts and reports them as fully covered. And it drops a whole
 * bundle if one source, such as webpack's runtime, is not on disk.
 */
export function withPlainPaths(map: SourceMap, project: string): SourceMap {
  const files = map.sources.map((source) => fileOf(source, project));
  return {
    ...map,
    sources: files.map((file, index) => file ?? path.join(project, 'node_modules', 'generated', String(index))),
    sourcesContent: files.map(
      (file, index) => map.sourcesContent?.[index] ?? (file ? readFileSync(file, 'utf8') : ' '),
    ),
  };
}
