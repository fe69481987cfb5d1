import path from 'node:path';
import { areCompiled } from '@extest-ui/cli/out/project/build-scripts';
import { filesOfShard, findTestFiles } from '@extest-ui/runner/out/test-files';
import { expect } from 'chai';
import { makeFolder, root } from '../support/files';
import { captureOutput } from '../support/setup';

describe('finding test files', () => {
  const output = captureOutput();
  const find = (patterns: string[], options = {}) =>
    findTestFiles(patterns, options).map((file) => path.relative(process.cwd(), file));
  before(() =>
    process.chdir(
      makeFolder({
        'b/02.js': '',
        'b/01.js': '',
        'b/deep/03.js': '',
        'a/[x].js': '',
        'a/x.js': '',
        'node_modules/m/t.js': '',
      }),
    ),
  );
  after(() => process.chdir(root));

  it('gives the same order for a quoted pattern and for what a shell makes of it', () => {
    expect(find(['b/*.js', 'a/x.js', 'b/01.js'])).to.deep.equal(['b/01.js', 'b/02.js', 'a/x.js']);
    expect(find(['b/01.js', 'b/02.js', 'a/x.js'])).to.deep.equal(['b/01.js', 'b/02.js', 'a/x.js']);
  });

  it('takes a path with brackets as a path, and a folder as its files', () => {
    expect([find(['a/[x].js']), find(['b']), find(['b'], { recursive: true }).length]).to.deep.equal([
      ['a/[x].js'],
      ['b/01.js', 'b/02.js'],
      3,
    ]);
  });

  it("uses the config's ignore, and its spec only when no files are given", () => {
    const options = { _: ['a/x.js'], ignore: ['**/0[12].js', 'a/**'] };
    expect([find(['**/*.js'], options), find([], { _: ['a/x.js'] })]).to.deep.equal([['b/deep/03.js'], ['a/x.js']]);
  });

  it('gives each file to exactly one shard, and refuses a shard with none', () => {
    const shards = [1, 2].map((index) => filesOfShard(['a', 'b', 'c'], { index, total: 2 }));
    expect(shards).to.deep.equal([['a', 'c'], ['b']]);
    expect(() => filesOfShard(['a'], { index: 2, total: 2 })).to.throw('Shard 2/2 has no file');
  });

  it('warns about a pattern that matches nothing beside one that does', () => {
    expect([find(['a/x.js', 'c/*.js']), output.text]).to.deep.equal([
      ['a/x.js'],
      'Warning: No test file matches "c/*.js".\n',
    ]);
  });
});

describe('whether test files need a build', () => {
  it('goes by the extension, not by a name that happens to end in "ts"', () => {
    const patterns = ['src/*.test.ts', 'src/*.mts', 'src/*.{js,ts}', 'out/*.js', 'out/tests', 'out/*.{tests,suites}'];
    expect(patterns.filter((pattern) => areCompiled([pattern]))).to.deep.equal(patterns.slice(3));
  });
});
