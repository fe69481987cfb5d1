import { readFileSync } from 'node:fs';
import path from 'node:path';
import { givenByConfig } from '@extest-ui/cli/out/config/load';
import { configSchema } from '@extest-ui/cli/out/config/schema';
import { resolveOptions } from '@extest-ui/cli/out/options/options';
import { findTestFiles } from '@extest-ui/runner/out/test-files';
import { expect } from 'chai';
import { messageOf } from '../support/errors';
import { makeFolder, root } from '../support/files';

const configFile = (content: string | object, more = {}) =>
  path.join(makeFolder({ 'c.json': content, ...more }, 'a [b]'), 'c.json');
const problemWith = async (content: string | object, more = {}) =>
  (await messageOf(givenByConfig(configFile(content, more), 'both'))).replaceAll(/\/\S*a \[b\]\//g, '');

describe('extester.config.json', () => {
  const text = '// ours\r\n{\r\n  "run": { "locale": "dé", /* why */ },\r\n}\r\n';
  const savings = {
    'with comments, trailing commas and CRLF': text,
    'with a byte-order mark': `\ufeff${text}`,
    'as UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
    'as big-endian UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'as UTF-16 with no mark': Buffer.from(text, 'utf16le'),
  };
  for (const [how, content] of Object.entries(savings)) {
    it(`is read when saved ${how}`, async () =>
      expect(await givenByConfig(configFile(content), 'run')).to.deep.equal({ locale: 'dé' }));
  }

  it('names the line of each mistake, and the key that was probably meant', async () => {
    expect(
      await problemWith(
        '{\n"setup": {\n"vscodeVerison": "1",\n"testFiles": [],\n"type": "beta" },\n"run": { "resources": [\n1] }, "rn": 1 }',
      ),
    ).to.equal(
      [
        'c.json:7: unknown key "rn". Did you mean "run"?',
        '  c.json:3: unknown key "vscodeVerison" in "setup". Did you mean "vscodeVersion"?',
        '  c.json:4: unknown key "testFiles" in "setup". It belongs in "run".',
        '  c.json:5: "setup.type" has to be "stable" or "insider".',
        '  c.json:7: "run.resources.0" has to be a text.',
      ].join('\n'),
    );
  });

  it('refuses broken JSON, a legacy code page, a list, a huge file, a missing base and a circle', async () => {
    expect(await problemWith('{\n"run": {\n"a": 1\n"b": 2 } }')).to.equal('c.json:4: comma expected at "\\"b\\"".');
    expect(await problemWith(Buffer.from('{\n"run": { "locale": "é" } }', 'latin1'))).to.equal(
      'c.json:2: this line is not valid UTF-8.\n  Save the config file as UTF-8.',
    );
    for (const workers of ['0', '"2"'])
      expect(await problemWith(`{"run":{"workers":${workers}}}`)).to.contain('has to be a whole number, from 1.');
    expect(await problemWith('[]')).to.equal('c.json:1: the config has to be an object.');
    expect(await problemWith(' '.repeat(5_000_001))).to.contain('larger than the limit of 5 MB');
    expect(await problemWith({ extends: 'gone.json' })).to.equal(
      'The config file that c.json extends, gone.json does not exist.',
    );
    expect(await problemWith({ extends: 'd.json' }, { 'd.json': { extends: './c.json' } })).to.contain(
      'in a circle: c.json -> d.json -> c.json',
    );
  });

  it('lays files over their bases, with each path counted from its own file', async () => {
    const file = configFile(
      {
        extends: ['base/1.json', 'base/2.json'],
        setup: { packageOptions: { target: 'web' } },
        run: { resources: ['mine'], testFiles: ['t/*.js'], headless: false },
      },
      {
        'base/1.json': {
          setup: { storage: 's', vscodeVersion: '1.1.0', packageOptions: { ignoreFile: 'i' } },
          run: { resources: ['theirs'], headless: true },
        },
        'base/2.json': { setup: { vscodeVersion: '1.2.0' } },
        't/a.js': '',
      },
    );
    const at = (name: string) => path.join(file, '..', name);
    const { testFiles, ...given } = await givenByConfig(file, 'both');
    expect(given).to.deep.equal({
      storage: at('base/s'),
      codeVersion: '1.2.0',
      packageOptions: { ignoreFile: at('base/i'), target: 'web' },
      openResource: [at('mine')],
      headed: true,
      headless: undefined,
    });
    expect(findTestFiles(testFiles!, {})).to.deep.equal([at('t/a.js')]);
  });

  it("lets each command's own section win", async () => {
    const file = configFile({
      setup: { vscodeVersion: 'min', settings: '/setup' },
      run: { vscodeVersion: 'max', settings: '/run' },
    });
    const read = async (section) => Object.values(await givenByConfig(file, section));
    expect([await read('setup'), await read('run'), await read('both')]).to.deep.equal([
      ['min', '/setup'],
      ['max', '/run'],
      ['min', '/run'],
    ]);
  });

  it('has its schema published', () => {
    expect(JSON.parse(readFileSync(path.join(root, 'resources', 'extester.schema.json'), 'utf8'))).to.deep.equal(
      configSchema,
    );
  });
});

describe('options', () => {
  it('takes a flag over the environment, and that over the file', () => {
    const version = (flag, variable) =>
      resolveOptions({ codeVersion: flag }, { codeVersion: '1.3.0' }, { CODE_VERSION: variable }).codeVersion;
    expect([version('1.1.0', '1.2.0'), version('', '1.2.0'), version(undefined, ''), version('min', '')]).to.deep.equal(
      ['1.1.0', '1.2.0', '1.3.0', '1.112.0'],
    );
  });

  it("reads ExTester's variables", () => {
    const env = { TEST_RESOURCES: '/s', EXTENSIONS_FOLDER: '/e', CODE_TYPE: 'insider', EXTENSION_DEV_PATH: root };
    expect(resolveOptions({}, {}, env)).to.include({
      storage: '/s',
      extensionsFolder: '/e',
      quality: 'insider',
      developmentPath: root,
    });
  });

  it("downloads through the proxy in VS Code's settings when the environment names none", () => {
    const codeSettings = configFile({ 'http.proxy': 'http://settings' });
    const proxy = (env) => resolveOptions({ codeSettings }, {}, env).context.http.network.httpsProxy;
    expect([proxy({}), proxy({ HTTPS_PROXY: 'http://env' })]).to.deep.equal(['http://settings', 'http://env']);
  });

  it('refuses values that it cannot use', () => {
    const resolving = (flags) => () => resolveOptions(flags, {}, {});
    expect(resolving({ packageOptions: '{useYarn}' })).to.throw('--package_options:1: invalid symbol at "useYarn"');
    expect(resolving({ headed: true, headless: true })).to.throw('cannot both be given');
    expect(resolving({ codeKeybindings: configFile({}) })).to.throw('has to hold a JSON array');
    expect(resolving({ logLevel: 'loud' })).to.throw('"loud" is not a log level');
  });
});
