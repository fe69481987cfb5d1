import { statSync } from 'node:fs';
import path from 'node:path';
import { comparablePath, isFile, realPathOf, SetupError } from '@extest-ui/setup';
import type { TestOptions } from '../options';
import { originalOf, sourcesOf } from '../source-maps';
import type { Decision, Declaration, Place } from './declarations';
import { type Failed, titlesToRepeat } from './last-failed';
import { itemAround, type OutlineItem, outlineOfTests } from './source-outline';

/** A file, or one line of it, as the user has named it. */
export interface FileLine {
  file: string;
  line?: number;
}

/** A suite or a test that may be chosen. */
export interface Candidate extends Omit<Declaration, 'stack'> {
  /** The lines of the user's code that have led to its declaration, the innermost first. */
  places: Place[];
}

type Options = Pick<TestOptions, 'only' | 'lines' | 'lastFailed' | 'configuration'>;

const endOfLine = 10_000;

/** A path in a form that can be compared. Stacks have real paths, and on Windows a drive letter in either case. */
function keyOf(file: string): string {
  return comparablePath(realPathOf(file));
}

function shown({ file, line }: FileLine): string {
  return `${path.relative('.', file)}${line ? `:${line}` : ''}`;
}

/** Which of the tests in a run's files are to run: those of `file:line`, `--only` and `--last_failed`. */
export class Selection {
  /** For each test file, its own key and those of the sources that it is compiled from. */
  readonly #origins = new Map<string, Set<string>>();
  readonly #keys = new Map<string, string>();
  readonly #failed: readonly Failed[] | undefined;

  /** @param outlineOf reads the declarations in a source file */
  constructor(
    private readonly options: Options,
    private readonly outlineOf: (file: string) => OutlineItem[] = outlineOfTests,
  ) {
    this.#failed = options.lastFailed?.filter(({ configuration }) => configuration === options.configuration?.label);
  }

  /** The files that may hold a chosen test. There may be none. */
  narrow(files: readonly string[]): string[] {
    const { only } = this.options;
    return files.filter(
      (file) =>
        (only.length === 0 || only.some((named) => this.#comesFrom(file, named))) &&
        (this.#failed === undefined || this.#failedIn(file).length > 0),
    );
  }

  /** Throws if `--only` names a file that is not among these, or one whose compiled file is out of date. */
  check(files: readonly string[]): void {
    for (const named of this.options.only) {
      if (!isFile(named.file)) throw new SetupError(`--only: the file ${named.file} does not exist.`);
      const compiled = files.filter((file) => this.#comesFrom(file, named));
      if (compiled.length === 0)
        throw new SetupError(
          `--only: ${shown({ file: named.file })} is not among the test files, nor the source of one.`,
          ['If it is compiled, compile it with source maps first.'],
        );
      compiled.forEach((file) => checkIsCompiled(named.file, file));
    }
  }

  /** @param candidates everything that the loaded files declare, each suite before its contents */
  decide(candidates: readonly Candidate[]): Decision[] {
    const { only, lines } = this.options;
    const withSuites = (candidate: Candidate | undefined): Candidate[] =>
      candidate ? [candidate, ...withSuites(candidates[candidate.parent ?? -1])] : [];
    const matches = new Map([...only, ...lines].map((named) => [named, this.#declaredAt(named, candidates)]));
    const failed = this.#failed && this.#failedAmong(candidates);
    return candidates.map((candidate) => {
      const isIn = (chosen: Set<Candidate> | undefined): boolean =>
        withSuites(candidate).some((each) => chosen?.has(each));
      const isNamedBy = (list: readonly FileLine[]): boolean =>
        list.length === 0 || list.some((named) => isIn(matches.get(named)));
      const ownLines = lines.filter((named) => this.#comesFrom(candidate.file, named));
      const own = candidate.places.find((place) => this.#comesFrom(candidate.file, place));
      return {
        isChosen: isNamedBy(only) && isNamedBy(ownLines) && (!failed || isIn(failed)),
        declaredAt: own ?? candidate.places[0],
      };
    });
  }

  #keyOf(file: string): string {
    return this.#keys.get(file) ?? (this.#keys.set(file, keyOf(file)).get(file) as string);
  }

  #originsOf(file: string): Set<string> {
    const origins = this.#origins.get(file) ?? new Set([file, ...sourcesOf(file)].map(keyOf));
    this.#origins.set(file, origins);
    return origins;
  }

  #comesFrom(testFile: string, { file }: FileLine): boolean {
    return this.#originsOf(testFile).has(this.#keyOf(file));
  }

  #failedIn(testFile: string): Failed[] {
    return (this.#failed ?? []).filter(({ file }) => file === undefined || this.#keyOf(file) === this.#keyOf(testFile));
  }

  #failedAmong(candidates: readonly Candidate[]): Set<Candidate> {
    const again = [...new Set(candidates.map(({ file }) => file))].flatMap((testFile) => {
      const own = candidates.filter(({ file }) => file === testFile);
      const titles = this.#failedIn(testFile).map((failed) => titlesToRepeat(failed, own));
      return titles.includes('') ? own : own.filter((candidate) => titles.includes(candidate.titles.join(' ')));
    });
    return new Set(again);
  }

  /** The suites and tests declared in a file, or at one line of it. Throws if a loaded file has none at that line. */
  #declaredAt(named: FileLine, candidates: readonly Candidate[]): Set<Candidate> {
    const own = candidates.filter(({ file }) => this.#comesFrom(file, named));
    const isAmong = (places: readonly Place[], { file, line }: FileLine): boolean =>
      places.some((place) => this.#keyOf(place.file) === this.#keyOf(file) && place.line === (line ?? place.line));
    if (named.line === undefined) {
      const isOneOfSeveralSources = (file: string): boolean =>
        this.#originsOf(file).size > 2 && this.#keyOf(file) !== this.#keyOf(named.file);
      return new Set(own.filter((each) => !isOneOfSeveralSources(each.file) || isAmong(each.places, named)));
    }
    if (own.length === 0) return new Set();
    const at = (line: number, column: number, placesOf: (candidate: Candidate) => Place[]): Candidate[] => {
      const wanted = [
        { file: named.file, line },
        originalOf({ file: named.file, line, column: column + 1 }) ?? [],
      ].flat();
      return own.filter((each) => wanted.some((place) => isAmong(placesOf(each), place)));
    };
    const all = ({ places }: Candidate): Place[] => places;
    // A loader's wrapper shows in each stack as the file's last line, so outer frames count only if they have to.
    const innermost = ({ places }: Candidate): Place[] => places.slice(0, 1);
    const item = itemAround(this.outlineOf(named.file), named.line);
    // A line in a suite may call a function that declares tests. A line inside a test selects that test.
    const isOfItem = item?.kind === 'test' || item?.line === named.line;
    const attempts = [
      isOfItem ? [] : at(named.line, endOfLine, all),
      ...(item ? [at(item.line, item.column, innermost), at(item.line, item.column, all)] : []),
    ];
    const found = attempts.find(({ length }) => length > 0) ?? [];
    if (found.length > 0) return new Set(found);
    const known = [...new Set(own.flatMap(({ places }) => places.slice(0, 1).map(shown)))];
    throw new SetupError(`No test or suite is declared at ${shown(named)}.`, [
      `There are some at: ${known.slice(0, 10).join(', ')}${known.length > 10 ? ' and more' : ''}`,
    ]);
  }
}

/** For when `narrow` has left no file. */
export function nothingLeftError({ lastFailed }: Pick<TestOptions, 'lastFailed'>): SetupError {
  return new SetupError(
    lastFailed
      ? 'None of the tests that have failed in the last run is in these files.'
      : 'No test file is left to run.',
  );
}

/** Throws if the compiled file is older than its source, so that a stale version of a test cannot pass. */
function checkIsCompiled(source: string, compiled: string): void {
  if (statSync(source).mtimeMs > statSync(compiled).mtimeMs)
    throw new SetupError(
      `${shown({ file: source })} has changed since it was compiled to ${shown({ file: compiled })}. Compile it first.`,
      ['If your compiler passes over it as unchanged, delete the compiled file.'],
    );
}
