import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { makeFolder, root } from './files';

/** A project that has this package installed, and others under the names given: `{ mocha: 'mocha-10' }`. */
export function makeProject(files: Record<string, string | object>, packages: Record<string, string> = {}) {
  const project = makeFolder(files, 'my project');
  for (const [name, installed] of Object.entries({ 'extest-ui': 'extest-ui', ...packages })) {
    const link = path.join(project, 'node_modules', name);
    mkdirSync(path.dirname(link), { recursive: true });
    symlinkSync(path.join(root, 'node_modules', installed), link, 'junction');
  }
  return project;
}

/** The results in a report folder, each test under its full title. */
export function readResults(folder: string) {
  const results = JSON.parse(readFileSync(path.join(folder, 'results.json'), 'utf8'));
  const tests = Object.fromEntries(results.tests.map((test) => [test.titles.join(' '), test]));
  const states = Object.fromEntries(Object.entries(tests).map(([title, test]: any) => [title, test.state]));
  return { ...results, tests, states, failureOf: (title: string) => tests[title].failures.at(-1) };
}
