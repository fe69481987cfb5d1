import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

/** As Node.js stores one beside its coverage, with each source as a URL. */
export interface SourceMap {
  sources: string[];
  sourcesContent?: (string | null)[];
}

/** The file on disk that a map's source stands for. */
export function fileOf(source: string, project: string): string | undefined {
  const ofWebpack = /^webpack:\/\/[^/]*\/(.*)/.exec(source)?.[1];
  const file = source.startsWith('file:')
    ? fileURLToPath(source)
    : path.resolve(project, decodeURI(ofWebpack ?? source));
  return statSync(file, { throwIfNoEntry: false })?.isFile() ? file : undefined;
}

/**
 * c8 matches `include` against a bundle's sources as they are written. If that is as URLs, it drops their counts and
 * reports them as fully covered. And one source that is not on disk, such as webpack's runtime, loses it the bundle.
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
