import path from 'node:path';
import { type Leniency, usersPlacesIn } from '@extest-ui/page-objects/engine';

/** A leniency as it is shown and stored. */
export interface ListedLeniency {
  message: string;
  /** `file:line`, or the file alone, from the project's folder. */
  place: string;
  /** The full title of the test or hook. */
  test?: string;
}

/** Joins a test's file and a line of a helper in a `place`. It is stored in reports, so it must not change. */
const placeSeparator = ', through ';

/** Takes a `place` apart: the test's file if there was one, and the `file:line` where the leniency happened. */
export function partsOfPlace(place: string): { file: string; source: string } {
  const parts = place.split(placeSeparator);
  return { file: (parts[0] as string).replace(/:\d+$/, ''), source: parts.at(-1) as string };
}

/**
 * Finds where a leniency happened. It prefers a line of the test's own file to one in a helper that many tests share.
 */
export function listLeniency(
  { message, stack }: Leniency,
  project: string,
  test?: { title: string; file?: string },
): ListedLeniency {
  const fromProject = (file: string): string => path.relative(project, file).replaceAll(path.sep, '/');
  // Compare by stem: a source map leads from the file that Mocha loaded to one with another folder and extension.
  const stemOf = (file: string = ''): string => path.parse(file).name;
  const places = usersPlacesIn(stack).filter(
    ({ file }) => path.isAbsolute(file) && !file.split(path.sep).includes('node_modules'),
  );
  const sameStem = places.filter(({ file }) => stemOf(file) === stemOf(test?.file));
  // A compiler's own helpers, such as `__awaiter`, have no place in the source, and keep the name of the loaded file.
  const source = sameStem.find(({ file }) => path.extname(file) !== path.extname(test?.file ?? ''));
  const own = source ?? sameStem.find(({ file }) => file === test?.file) ?? sameStem[0];
  const found = own ?? places[0];
  const parts = [!own && test?.file && fromProject(test.file), found && `${fromProject(found.file)}:${found.line}`];
  return {
    message: message.replace(/\s*\n\s*/g, ' '),
    place: parts.filter(Boolean).join(placeSeparator),
    test: test?.title,
  };
}

export function lineOfLeniency({ place, test, message }: ListedLeniency): string {
  return [place, test && `(${test})`, message].filter(Boolean).join(' ');
}

export function headingOfLeniencies(count: number): string {
  const [subject, each] = count === 1 ? ['1 leniency', 'It'] : [`${count} leniencies`, 'Each'];
  return `${subject} may have let a test pass wrongly. ${each} is an error with --strict:`;
}

/** The list at the end of a run, with each line once. */
export function describeLeniencies(leniencies: readonly ListedLeniency[]): string {
  const lines = [...new Set(leniencies.map(lineOfLeniency))];
  return [headingOfLeniencies(lines.length), ...lines.map((line) => `  ${line}`)].join('\n');
}
