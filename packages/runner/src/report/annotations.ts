// GitHub Actions' workflow commands, which put each failure beside its line in a pull request.
import path from 'node:path';
import { partsOfPlace } from '@extest-ui/session';
import { messageBesideDiff } from './errors';
import { byTest, type Failure, nameOf, type Results } from './results';

interface Annotation {
  level: 'error' | 'warning';
  title: string;
  /** `file:line` or a file, relative to the project's folder. */
  place?: string;
  message: string;
}

/** GitHub shows no more than this of a message. */
const maxMessageLength = 4000;

function escaped(text: string, special: RegExp): string {
  return text.replace(
    special,
    (character) => `%${character.charCodeAt(0).toString(16).padStart(2, '0').toUpperCase()}`,
  );
}

function ofTests(results: Results): Annotation[] {
  return byTest(results).flatMap((rounds): Annotation[] => {
    const failed = rounds.find(({ state }) => state === 'failed');
    const test = failed ?? rounds.find(({ failures }) => failures.length > 0);
    if (!test) return [];
    const failure = test.failures.at(-1) as Failure;
    const { source, diff } = failure;
    return [
      {
        level: failed ? 'error' : 'warning',
        title: `${failed ? '' : 'Flaky: '}${nameOf(test)}`,
        place: source ? `${source.file}:${source.line}` : (test.declaredAt ?? test.file),
        message: [messageBesideDiff(failure), diff].filter(Boolean).join('\n\n'),
      },
    ];
  });
}

/**
 * One line for each failed or flaky test and each leniency, and one for a run that did not finish.
 * @param root the checkout, which GitHub's paths are relative to
 */
export function annotationsOf(results: Results, { project, root }: Record<'project' | 'root', string>): string[] {
  const { leniencies = [], unfinished } = results;
  const annotations: Annotation[] = [
    ...ofTests(results),
    ...leniencies.map(({ place, test, message }): Annotation => {
      const title = `May have passed wrongly${test ? `: ${test}` : ''}`;
      return { level: 'warning', title, place: partsOfPlace(place).source, message };
    }),
    ...(unfinished ? [{ level: 'error' as const, title: 'The run did not finish', message: unfinished }] : []),
  ];
  return annotations.map(({ level, title, place = '', message }) => {
    const [, file, line] = /^(.*?)(?::(\d+))?$/s.exec(place) ?? [];
    const fromRoot = file && path.relative(root, path.resolve(project, file)).replaceAll(path.sep, '/');
    const properties = Object.entries({ file: fromRoot, line, title }).flatMap(([name, value]) =>
      value ? `${name}=${escaped(value, /[%\r\n:,]/g)}` : [],
    );
    return `::${level} ${properties.join(',')}::${escaped(message.slice(0, maxMessageLength), /[%\r\n]/g)}`;
  });
}
