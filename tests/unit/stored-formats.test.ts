// `tests/stored` holds a sample of each format as a release wrote it. Never change one: add a folder for a new version.
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { givenByConfig } from '@extest-ui/cli/out/config/load';
import { definingPartOf } from '@extest-ui/cli/out/jobs/perf';
import { OutputFolder, readPerfResults } from '@extest-ui/perf';
import { presentLeaks } from '@extest-ui/perf/out/leak/report';
import { BaselineCache } from '@extest-ui/perf/out/timing/baseline-cache';
import { compareScenario } from '@extest-ui/perf/out/timing/comparison';
import { planAnew, planResumption } from '@extest-ui/perf/out/timing/plan';
import { Cache } from '@extest-ui/setup';
import { Baselines } from '@extest-ui/visual/out/compare/baselines';
import { cachedThemes } from '@extest-ui/visual/out/fixtures/theme-cache';
import { expect } from 'chai';
import { expectError, expectExit, extest } from '../support/cli';
import { listFiles, makeFolder, root } from '../support/files';

describe('what version 1 has stored', () => {
  let cwd: string;
  const at = (name: string) => path.join(cwd, name);
  const json = (name: string) => JSON.parse(readFileSync(at(name), 'utf8'));
  const workAgain = () => Promise.reject(new Error('The work was done again.'));
  beforeEach(() => cpSync(path.join(root, 'tests', 'stored', 'v1'), (cwd = makeFolder()), { recursive: true }));

  it('a config file with every key', async () => {
    const { setup, run, visual } = json('config/extester.config.json');
    const given = await givenByConfig(at('config/extester.config.json'), 'run');
    const values = Object.values(given).filter((value) => value !== undefined);
    expect(values).to.have.length(Object.keys({ ...setup, ...run, ...visual }).length);
    expect(given).to.deep.include({
      codeVersion: '1.137.0',
      openResource: [at('config/fixtures')],
      workers: 2,
      tolerance: 0.02,
    });
  });

  it('a report, with all its evidence', async () => {
    expectExit(await extest(['merge-reports', 'report', '--report_dir=again'], { cwd }), 1);
    const { shard, ...rest } = json('report/results.json');
    expect([shard, json('again/results.json')]).to.deep.equal([{ index: 1, total: 1 }, rest]);
    expect(listFiles(at('again/evidence'))).to.deep.equal(listFiles(at('report/evidence')));
    expect(readFileSync(at('again/index.html'), 'utf8'))
      .to.contain('takeAction')
      .and.contain('said the extension');
  });

  it('the results of extest perf, to be resumed', () => {
    const results = readPerfResults(new OutputFolder(at('perf-report'), 'perf').results);
    const { baseline, test } = results.sides;
    const resumed = planResumption(results, results.scenarios as any, { baseline, test } as any, {} as any);
    expect(resumed).to.deep.equal({ ...json('perf-report/results.json'), planned: 10 });
    expect(definingPartOf(results.request)).to.deep.equal(results.request);
    const compared = compareScenario(results, 'answer a question');
    expect(compared.map(({ sides }) => sides.test!.values.length)).to.deep.equal(Array(11).fill(5));
    expect(compared.filter(({ metric }) => metric.isDecisive)).to.have.length(6);
  });

  it('a baseline of extest perf', () => {
    const results = readPerfResults(at('perf-baseline.json'));
    const saved = { file: 'saved', results };
    const { sides } = planAnew(results.scenarios as any, results.sides as any, { saved } as any);
    expect(sides.baseline).to.deep.equal({ ...json('perf-baseline.json').sides.test, origin: 'saved' });
  });

  it('the results of extest leak', () => {
    const { results } = new OutputFolder(at('leak-report'), 'leak');
    expect(presentLeaks(JSON.parse(readFileSync(results, 'utf8'))).page).to.contain('extension host');
  });

  it('the baselines of screenshots, under their names', () => {
    const baselines = new Baselines({ folder: at('baselines'), update: false, tolerance: 0 });
    for (const names of [
      ['ui', 'side bar', 'empty'],
      ['fixtures', 'a:b', 'dark'],
      ['stories.theme=dark', 'long '.repeat(40)],
    ])
      expect(baselines.claim(names, 'chromium-linux').read()?.toString('latin1', 1, 4)).to.equal('PNG');
    expect(baselines.notesOnOrphans(['ui', 'fixtures', 'stories.theme=dark'])).to.deep.equal([]);
  });

  it('an installation in the cache', async () => {
    const cache = new Cache(at('cache'));
    expect(await cache.installed('drivers')).to.deep.equal([{ key: 'sample', about: { title: 'a sample' } }]);
    const folder = await cache.provide('drivers', 'sample', { name: 'sample', build: workAgain });
    expect(listFiles(folder)).to.deep.equal(['folder/file.txt']);
  });

  it('themes and measurements in the cache', async () => {
    const cache = new Cache(at('cache'));
    const source = { host: 'web', exactVersion: '1.137.0', colors: [], settings: {} };
    expect((await cachedThemes(cache, source, workAgain)).light.classes).to.deep.equal(['vscode-light']);
    const { scenarios, sides } = json('perf-baseline.json');
    const measurements = new BaselineCache(cache.pathOf('measurements'), sides.test.facts);
    expect(await measurements.read(scenarios[0])).to.deep.equal(sides.test.runs);
  });

  it("a storage folder's choice of editor", async () => {
    const env = { EXTEST_CACHE: at('cache'), EXTEST_HOST: undefined, CODE_VERSION: undefined };
    const run = await extest(['get-chromedriver', '--offline', '--storage', at('storage')], { cwd: makeFolder(), env });
    expectError(run, /web host's cache has no VS Code 1\.137\.0/);
  });
});
