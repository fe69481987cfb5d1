import { execFileSync } from 'node:child_process';
import { expect } from 'chai';
import { root } from '../support/files';
import { makeProject } from '../support/project';

/** Prepares and runs Mocha as the runner does, but with no editor, and gives what that printed. */
function runPlan(cwd: string, given: object = {}) {
  const script = `(async () => {
    const { TestPlan } = require('${root}/packages/runner');
    const plan = await TestPlan.prepare(require('${root}/packages/cli/out/options/options').resolveOptions(${JSON.stringify(given)}));
    const mocha = plan.newMocha();
    await plan.load(mocha, plan.files);
    await plan.withGlobalFixtures(() => new Promise((resolve) => mocha.run(resolve)));
    console.log('Mocha', mocha.version, JSON.stringify(mocha.options.reporterOptions));
  })().catch((error) => console.log(error.message));`;
  return execFileSync(process.execPath, ['-e', script], { cwd, encoding: 'utf8', stdio: 'pipe' });
}

const test = `test('one', function () { console.log('timeout', this.timeout(), globalThis.marks); }); test('two', () => {});`;
const config = { 'spec': 'a.js', 'ui': 'qunit', 'timeout': '3s', 'reporter': 'tap', 'reporter-option': ['key=a=b'] };

describe("Mocha's config", () => {
  const forms = {
    'package.json': { mocha: config },
    '.mocharc.jsonc': `// mine\n${JSON.stringify(config)}`,
    '.mocharc.cjs': `module.exports = ${JSON.stringify({ ...config, 'reporter-option': undefined, 'reporterOptions': { key: 'a=b' } })}`,
    '.mocharc.yml': 'spec: a.js\nui: qunit\ntimeout: 3s\nreporter: tap\nreporter-options: key=a=b',
  };
  for (const [major, mocha] of Object.entries({ 10: 'mocha-10', 11: 'mocha-11', 12: 'mocha' })) {
    it(`is read in every form by the project's Mocha ${major}`, () => {
      for (const [name, content] of Object.entries(forms)) {
        const output = runPlan(makeProject({ 'a.js': test, [name]: content }, { mocha }));
        expect(output, name).to.match(new RegExp(`timeout 3000[^]*ok 2 two[^]*Mocha ${major}\\.\\S+ {"key":"a=b"}`));
      }
    });
  }

  it('gives way to flags', () => {
    const cwd = makeProject({ 'a.js': test, '.mocharc.json': { ...config, fgrep: 'two' } });
    const output = runPlan(cwd, { grep: '^o', timeout: '0', reporter: 'spec', reporterOption: ['more=1'] });
    expect(output).to.match(/timeout 0[^]*1 passing[^]*{"key":"a=b","more":"1"}/);
  });

  it('loads what node-option, require and file name, in that order, as ESM and TypeScript too', () => {
    const mark = (name: string) => `(globalThis.marks ??= []).push('${name}');`;
    const loading = { 'node-option': ['import=./first.mjs'], 'require': './second.ts', 'file': 'third.mts' };
    const files = {
      'first.mjs': mark('import'),
      'second.ts': mark('require'),
      'third.mts': `await 0; ${mark('file')}`,
    };
    const output = runPlan(makeProject({ ...files, 'a.js': test, '.mocharc.json': { ...config, ...loading } }));
    expect(output).to.contain("[ 'import', 'require', 'file' ]");
  });

  const mistakes = {
    'a missing reporter': [{ reporter: 'no-such' }, /cannot be set up[^]*no-such/],
    'a missing file': [{ file: 'no-such.js' }, /no-such\.js does not exist/],
    'a global setup that throws': [{ require: './setup.js' }, /mochaGlobalSetup has failed[^]*setup\.js:1/],
  } as const;
  for (const [name, [more, message]] of Object.entries(mistakes)) {
    it(`stops at ${name}`, () => {
      const files = { 'a.js': test, 'setup.js': 'exports.mochaGlobalSetup = () => { throw new Error("no"); };' };
      const output = runPlan(makeProject({ ...files, '.mocharc.json': { ...config, ...more } }));
      expect(output).to.match(message).and.not.contain('timeout');
    });
  }
});
