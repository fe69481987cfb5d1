import { readFileSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { outlineOfFixtures, outlineOfTests } from '@extest-ui/runner';
import { expect } from 'chai';
import { transformSync } from 'esbuild';
import { expectError, expectExit, extest } from '../support/cli';
import { extensionFiles, makeFolder, writeFiles } from '../support/files';
import { makeProject } from '../support/project';

const source = `import { sharedTests } from './shared.cjs';

interface Unused { shifts: 'the lines' }
describe('outer', () => {
  it('first', () => {
    /a/.test('a');
  });
  describe('inner', () => {
    for (const size of [1, 2]) it(\`size \${size}\`, () => {});
    it.skip('later');
  });
  sharedTests();
});
it('alone', () => {});
`;
const shared = `exports.sharedTests = () => it('shared', () => {});`;

function compiled() {
  const { code, map } = transformSync(source, {
    loader: 'ts',
    format: 'cjs',
    sourcemap: true,
    sourcefile: '../src/a.test.ts',
  });
  return {
    'out/a.test.js': `${code}//# sourceMappingURL=a.test.js.map`,
    'out/a.test.js.map': map,
    'out/shared.cjs': shared,
  };
}

describe('choosing tests, as --list shows it', () => {
  const newProject = () =>
    makeProject({
      ...extensionFiles(),
      'src/a.test.ts': source,
      'src/shared.cjs': shared,
      'src/b.test.js': `it('other', () => {});\nit.only('focused', () => {});`,
      ...compiled(),
    });
  const cwd = newProject();
  const list = (args: string[], project = cwd) =>
    extest(['setup-and-run', '--list', '--offline', '--report_dir=report', ...args], { cwd: project });
  async function titles(args: string[], project = cwd) {
    const run = await list(args, project);
    expectExit(run, 0);
    return run.stdout
      .trim()
      .split('\n')
      .map((line) => line.replace(/^\S+ (.* › )?/, ''));
  }

  it('gives each test with the line of its source, and needs no editor', async () => {
    const run = await list(['out/a.test.js']);
    expect(run.stdout.trim().split('\n')).to.deep.equal([
      'src/a.test.ts:14 alone',
      'src/a.test.ts:5 outer › first',
      'src/a.test.ts:12 outer › shared',
      'src/a.test.ts:9 outer › inner › size 1',
      'src/a.test.ts:9 outer › inner › size 2',
      'src/a.test.ts:10 outer › inner › later (skipped)',
    ]);
    expect(run.stderr).to.equal('6 tests\n');
  });

  const compiledText = compiled()['out/a.test.js'];
  const lineOf = (text: string) => compiledText.split('\n').findIndex((line) => line.includes(text)) + 1;
  const cases: Record<string, [string[], string[]]> = {
    'a line within a test': [['src/a.test.ts:6'], ['first']],
    'a suite, and a place with a column': [
      ['src/a.test.ts:8', 'src/a.test.ts:14:1'],
      ['alone', 'size 1', 'size 2', 'later (skipped)'],
    ],
    'a call that declares tests': [['src/a.test.ts:12'], ['shared']],
    'a line of a compiled file': [[`out/a.test.js:${lineOf('"alone"')}`], ['alone']],
    'the source of a compiled file': [['out/*.js', 'src/b.test.js', '--only=src/a.test.ts:9', '--grep=2'], ['size 2']],
    "a line beside another test's .only": [['src/b.test.js:1'], ['other']],
    'a whole file, although a line of it is named too': [['src/b.test.js:1', 'src/b.*.js'], ['focused']],
  };
  for (const [what, [args, expected]] of Object.entries(cases))
    it(`takes ${what}`, async () => expect(await titles(args)).to.deep.equal(expected));

  it('refuses a place that has no test, and a source that is newer than its compiled file', async () => {
    expectError(
      await list(['src/a.test.ts:3']),
      /No test or suite is declared at src.a\.test\.ts:3\.\n.*a\.test\.ts:5/,
    );
    expectError(await list(['src/c.test.ts:3']), /c\.test\.ts, which is no file/);
    expectError(await list(['out/*.js', '--only=src/b.test.js']), /is not among the test files/);
    const project = newProject();
    utimesSync(path.join(project, 'out/a.test.js'), 1, 1);
    expectError(await list(['out/*.js', '--only=src/a.test.ts:5'], project), /has changed since it was compiled/);
  });

  it('takes what has failed last: a test, or the whole suite of a hook or of a renamed test', async () => {
    const project = newProject();
    const lastRun = (...failed: string[][]) => {
      const result = (state: string) => (titles: string[]) => ({
        titles,
        file: 'out/a.test.js',
        state,
        duration: 1,
        failures: [],
      });
      const tests = [...failed.map(result('failed')), result('passed')(['alone'])];
      const run = { editor: 'VS Code', startedAt: '2026-01-01T00:00:00.000Z', duration: 1, tests };
      writeFiles(project, { 'report/results.json': { format: 'extest-ui results', version: 1, ...run } });
    };
    const args = ['out/*.js', 'src/b.test.js', '--last_failed'];
    expectError(await list(args, project), /needs the report of an earlier run/);
    lastRun();
    expectError(await list(args, project), /No test has failed in the last run/);
    lastRun(['outer', 'first'], ['outer', 'inner', '"before all" hook for "size 1"']);
    expect(await titles(args, project)).to.deep.equal(['first', 'size 1', 'size 2', 'later (skipped)']);
    expectError(await list(['src/b.test.js', '--last_failed'], project), /None of the tests that have failed/);
    lastRun(['outer', 'inner', 'its old name']);
    expect(await titles(args, project)).to.deep.equal(['size 1', 'size 2', 'later (skipped)']);
  });

  it('adds events to a file of events, and to no other', async () => {
    expectError(await list(['src/b.test.js', '--events', 'src/a.test.ts']), /holds something else/);
    expect(readFileSync(path.join(cwd, 'src/a.test.ts'), 'utf8')).to.equal(source);
    await list(['src/b.test.js', '--events=log/events']);
    await list(['nothing', '--events=log/events']);
    const file = path.join(cwd, 'src/b.test.js');
    const events = readFileSync(path.join(cwd, 'log/events'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(events.slice(0, -1)).to.deep.equal([
      { type: 'begin', version: 1 },
      { type: 'test-listed', test: { titles: ['focused'], file, declaredAt: { file, line: 2 } }, isSkipped: false },
      { type: 'end', exitCode: 0 },
      { type: 'begin', version: 1 },
    ]);
    expect(events.at(-1))
      .to.include({ type: 'end', exitCode: 2 })
      .and.property('error')
      .contain('No test file matches');
  });
});

describe('the outline of a file', () => {
  const flat = (items) => items.flatMap(({ title, line, children }) => [`${line} ${title}`, ...flat(children)]);
  const fileWith = (name: string, text: string) => path.join(makeFolder({ [name]: text }), name);

  it('has the suites and tests, however they are called, in a file from Windows', () => {
    const text = [
      `\uFEFFconst view = <div />;`,
      `(0, mocha_1.suite)('a', () => {`,
      `  (isLinux ? test : test.skip)("b", () => it('not declared until b runs'));`,
      `  mocha.it.only(name + 1, () => {});`,
      `});`,
    ];
    expect(flat(outlineOfTests(fileWith('a.tsx', text.join('\r\n'))))).to.deep.equal(['2 a', '3 b', '4 name + 1']);
  });

  it('has the fixtures by their keys', () => {
    const text = `export const helper = make();
export const One = defineFixture({ render() {} });
export default f.defineThemedFixtureGroup({ path: 'Card' }, {
  'Open card': card(),
  Sizes: defineFixtureVariants({ small: card() }),
});`;
    expect(flat(outlineOfFixtures(fileWith('a.fixture.ts', text)))).to.deep.equal([
      '2 One',
      '4 Open card',
      '5 Sizes',
      '5 small',
    ]);
  });
});

describe('extest find-tests', () => {
  async function setsOf(scripts: object, files = {}) {
    const cwd = makeProject({ ...extensionFiles({ scripts }), 'src/a.test.ts': source, ...compiled(), ...files });
    expectExit(await extest(['find-tests', '--events=events'], { cwd }), 0);
    const events = readFileSync(path.join(cwd, 'events'), 'utf8').trim().split('\n');
    return events
      .flatMap((line) => JSON.parse(line).set ?? [])
      .map((set) => ({ ...set, names: set.files.map(({ file }) => path.relative(cwd, file).replaceAll('\\', '/')) }));
  }

  it("gives a script's flags, variables and builds, without what is meant for CI, and the sources of its tests", async () => {
    const [set, ...others] = await setsOf({
      'compile': 'tsc',
      'lint': 'eslint',
      'test': 'mocha',
      'preui': 'npm run lint && yarn compile',
      'ui': `npm test && cross-env MODE=dark xvfb-run -a npx extest run-tests 'out/*.test.js' --update -r "a b" --workers 4 -C`,
      'ui:watch': 'extest setup-and-run out/*.test.js --watch',
    });
    expect(others).to.deep.equal([]);
    expect(set).to.deep.include({
      kind: 'ui',
      args: ['setup-and-run', 'out/*.test.js', '--open_resource=a b', '--build_script=compile'],
      recordArgs: ['record', '--open_resource=a b'],
      env: { MODE: 'dark' },
      names: ['src/a.test.ts'],
    });
  });

  it('gives each configuration of a .vscode-test file, and says why one has no tests', async () => {
    const config = [
      { label: 'unit', files: 'out/*.test.js' },
      { files: 'broken.js' },
      { label: 'new', files: 'none/*.js' },
    ];
    const sets = await setsOf(
      { pretest: 'tsc -p .', test: 'vscode-test -t 500' },
      { '.vscode-test.json': config, 'broken.js': 'it(' },
    );
    expect(sets.map(({ args }) => args.join(' '))).to.deep.equal(
      ['unit', '1', 'new'].map((label) => `api-tests --timeout=500 --label=${label} --build_script=pretest`),
    );
    expect(sets[1].files[0].problem).to.match(/broken\.js cannot be parsed/);
    expect(sets[2].problem).to.match(/no test file matches "none\/\*\.js"/);
  });
});
