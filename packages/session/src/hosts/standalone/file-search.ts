import type { SearchScope, TextMatch, TextQuery } from '@extest-ui/bridge';
import { Minimatch } from 'minimatch';
import type { Overlay } from './overlay';

function matcher(globs: readonly string[]): (path: string) => boolean {
  const patterns = globs.map(
    (glob) => new Minimatch(glob, { dot: true, nonegate: true, nocomment: true, noext: true }),
  );
  return (path) => patterns.some((pattern) => pattern.match(path));
}

/** Depth first, in the order of the names. */
function* filesIn(files: Overlay, root: string, { includes, excludes }: SearchScope): Generator<string> {
  const isIncluded = matcher(includes);
  const isExcluded = matcher(excludes);
  function* walk(folder: string, above: readonly string[], isWanted: boolean): Generator<string> {
    const identity = files.identityOf(`${root}/${folder}`);
    if (above.includes(identity)) return;
    for (const [name, isFolder] of files.list(`${root}/${folder}`)) {
      const path = folder + name;
      if (isExcluded(path)) continue;
      if (isFolder) yield* walk(`${path}/`, [...above, identity], isWanted || isIncluded(path));
      else if (isWanted || isIncluded(path)) yield path;
    }
  }
  yield* walk('', [], includes.length === 0);
}

function hasInOrder(text: string, letters: string): boolean {
  let from = 0;
  return [...letters].every((letter) => (from = text.indexOf(letter, from) + 1) > 0);
}

export function findFiles(files: Overlay, folder: string, pattern: string, scope: SearchScope): string[] {
  const letters = pattern.toLowerCase().replace(/[\s*]/g, '');
  const found: string[] = [];
  for (const path of filesIn(files, folder, scope)) {
    if (hasInOrder(path.toLowerCase(), letters) && found.push(path) === scope.maxResults) break;
  }
  return found;
}

function expressionOf({ pattern, isRegExp, isCaseSensitive, isWordMatch }: TextQuery): RegExp {
  const source = isRegExp ? pattern : pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(isWordMatch ? `(?<!\\w)(?:${source})(?!\\w)` : source, isCaseSensitive ? 'gm' : 'gim');
}

function* matchesIn(path: string, text: string, expression: RegExp): Generator<TextMatch> {
  let line = 0;
  let lineStart = 0;
  const advanceTo = (offset: number): [line: number, column: number] => {
    for (let end; (end = text.indexOf('\n', lineStart)) !== -1 && end < offset; line++) lineStart = end + 1;
    return [line, offset - lineStart];
  };
  for (const { 0: found, index } of text.matchAll(expression)) {
    if (found === '') continue;
    const start = advanceTo(index);
    const end = advanceTo(index + found.length);
    const lineEnd = text.indexOf('\n', index + found.length);
    yield { path, text: text.slice(index - start[1], lineEnd === -1 ? undefined : lineEnd), range: [...start, ...end] };
  }
}

export function findText(files: Overlay, folder: string, query: TextQuery, scope: SearchScope): TextMatch[] {
  const expression = expressionOf(query);
  const found: TextMatch[] = [];
  for (const path of filesIn(files, folder, scope)) {
    const content = files.read(`${folder}/${path}`);
    if (content.includes(0)) continue; // It is not text.
    for (const match of matchesIn(path, new TextDecoder().decode(content).replaceAll('\r\n', '\n'), expression))
      if (found.push(match) === scope.maxResults) return found;
  }
  return found;
}
