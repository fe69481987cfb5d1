import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Coverage, ReportFolder } from '@extest-ui/runner';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { expectExit, extest } from '../support/cli';
import { makeFolder } from '../support/files';
import { captureOutput } from '../support/setup';

const asWebpackDoes = (map) => ({
  ...map,
  sourcesContent: undefined,
  sources: [
    ...map.sources.map((source) => source.replace('../', 'webpack://demo/./')),
    'webpack://demo/webpack/bootstrap',
  ],
});

describe('coverage', () => {
  const builds = {
    'a bundle': [{ bundle: true }, (map) => map],
    "a bundle with webpack's names and no sources in its map": [{ bundle: true }, asWebpackDoes],
    'files compiled one by one': [{ entryPoints: ['src/*.ts'] }, (map) => map],
  } as const;

  for (const [name, [options, rewrite]] of Object.entries(builds)) {
    it(`has one branch covered and one not, in the source of ${name}`, async () => {
      const project = makeFolder(
        {
          'src/main.ts': `import { pick } from './pick';\npick(false);`,
          'src/pick.ts': `export function pick(left: boolean) {\nif (left) {\nreturn 'left';\n}\nreturn 'right';\n}`,
          '.c8rc.json': { reporter: ['lcovonly'], include: ['src/**'] },
        },
        'my projé',
      );
      buildSync({
        entryPoints: ['src/main.ts'],
        outdir: 'dist',
        format: 'cjs',
        sourcemap: true,
        absWorkingDir: project,
        ...(options as object),
      });
      const map = path.join(project, 'dist/main.js.map');
      writeFileSync(map, JSON.stringify(rewrite(JSON.parse(readFileSync(map, 'utf8')))));
      const coverage = new Coverage();
      execFileSync(process.execPath, ['dist/main.js'], { cwd: project, env: coverage.environment });

      const elsewhere = makeFolder();
      const folders: any = {
        project,
        storage: elsewhere,
        reportFolder: elsewhere,
        extensionsFolder: elsewhere,
        context: { cache: { root: elsewhere } },
      };
      expect(await coverage.report(folders)).to.equal(true);
      expect(readFileSync(path.join(project, 'coverage/lcov.info'), 'utf8')).to.match(
        /SF:src\/pick\.ts\n[^S]*DA:3,0\n.*\nDA:5,1\n/,
      );
    });
  }
});

describe('a coverage threshold', function () {
  this.timeout(120_000);
  const pick = `export function pick(side: string) {\nif (side === 'left') {\nreturn 1;\n}\nreturn 2;\n}`;

  /** Each run has a checkout of its own, as on CI. Gives its report folder. */
  async function runWith(side: string | undefined, { c8 = {}, shard = undefined as any, sourcemap = true } = {}) {
    const project = makeFolder({
      'src/main.ts': `import { pick } from './pick';\npick(process.argv[2]);`,
      'src/pick.ts': pick,
      'package.json': {
        c8: { 'reporter': ['none'], 'include': ['src/**'], 'check-coverage': true, 'lines': 100, ...c8 },
      },
    });
    buildSync({ entryPoints: ['src/main.ts'], outdir: 'dist', bundle: true, sourcemap, absWorkingDir: project });
    const coverage = new Coverage();
    const root = makeFolder();
    const report = new ReportFolder(root);
    report.write({ version: 1, editor: 'A', startedAt: new Date().toISOString(), duration: 1, shard, tests: [] });
    if (side) execFileSync(process.execPath, ['dist/main.js', side], { cwd: project, env: coverage.environment });
    const options: any = {
      project,
      storage: root,
      extensionsFolder: root,
      context: { cache: { root } },
      reportFolder: root,
      shard,
    };
    return { root, isMet: await coverage.report(options), shortfalls: report.read().coverage?.shortfalls };
  }
  function expectShown(root: string, text: string) {
    expect(readFileSync(path.join(root, 'index.html'), 'utf8'))
      .to.contain('<h1>Failed</h1>')
      .and.contain(text);
    expect(readFileSync(path.join(root, 'junit.xml'), 'utf8'))
      .to.contain('failures="1"')
      .and.contain(text);
  }
  async function merge(...runs: { root: string }[]) {
    const root = makeFolder();
    return {
      root,
      run: await extest(['merge-reports', ...runs.map((run) => run.root), `--report_dir=${root}`], { cwd: root }),
    };
  }
  captureOutput();

  it('that is missed is in the page, the JUnit file and the exit code of a merge', async () => {
    const missed = await runWith('right', { c8: { 'per-file': true } });
    expect(missed).to.deep.include({
      isMet: false,
      shortfalls: ['Coverage for lines (66.66%) does not meet threshold (100%) for src/pick.ts'],
    });
    expectShown(missed.root, 'Coverage for lines (66.66%)');
    expectExit((await merge(missed)).run, 1);
  });

  it('is missed if no file was measured, with the likely cause', async () => {
    const cases = [
      [await runWith('left', { sourcemap: false }), /dist\/main\.js has run, but names no source map/],
      [await runWith('left', { c8: { include: ['lib/**'] } }), /leave out all the sources/],
      [await runWith(undefined), /None of the project's code has run/],
    ] as const;
    for (const [{ isMet, shortfalls }, cause] of cases)
      expect([isMet, cause.test(shortfalls![0])], shortfalls![0]).to.deep.equal([false, true]);
  });

  it("is judged on the shards' merged coverage", async () => {
    const shardOn = (side: string, index: number) =>
      runWith(side, { shard: { index, total: 2 }, c8: { branches: 100 } });
    const left = await shardOn('left', 1);
    const right = await shardOn('right', 2);
    const leftAgain = await shardOn('left', 2);
    expect([left.isMet, right.isMet]).to.deep.equal([true, true]);
    expectExit((await merge(left, right)).run, 0);
    const { root, run } = await merge(left, leftAgain);
    expectExit(run, 1);
    expect(run.stderr).to.match(/Coverage for lines \(\d\d.*%\) does not meet global threshold \(100%\)/);
    expectShown(root, 'Coverage for lines');
  });
});
