import path from 'node:path';
import { withOwnFlags } from '@extest-ui/cli/out/test-cli/flags';
import { expect } from 'chai';
import { expectError, expectExit, extest } from '../support/cli';
import { extensionFiles, makeFolder, manifest } from '../support/files';

describe('the config of @vscode/test-cli', () => {
  const projectWith = (files: object) =>
    makeFolder({ ...extensionFiles(), 't/a.js': '', 't/b.js': '', 'work/a.txt': '', ...files });
  const run = (cwd: string, args: string[] = [], env = {}) =>
    extest(['api-tests', '--list-configuration', ...args], {
      cwd,
      env: { CODE_VERSION: undefined, EXTEST_HOST: undefined, ...env },
    });
  async function read(cwd: string, args: string[] = [], env = {}) {
    const done = await run(cwd, args, env);
    expectExit(done, 0);
    return Object.assign(JSON.parse(done.stdout), { stderr: done.stderr });
  }

  const forms = {
    '.vscode-test.json': '\uFEFF// With a comment\r\n{ "files": "t/a.js", }',
    '.vscode-test.js': `module.exports = [{ files: ['t/a.js'] }];`,
    '.vscode-test.cjs': `module.exports = async () => ({ files: __dirname + '/t/a.js' });`,
    '.vscode-test.mjs': `export default Promise.resolve({ tests: [{ files: 't/{a,c}.js' }] });`,
  };
  for (const [name, text] of Object.entries(forms)) {
    it(`is read from ${name}, also in a folder beneath it`, async () => {
      const project = projectWith({ [name]: text });
      const [only] = await read(path.join(project, 'work'));
      expect(only).to.deep.include({ files: [path.join(project, 't', 'a.js')], extensionDevelopmentPath: [project] });
    });
  }

  it("gives each key that tool's meaning, and reads no .mocharc", async () => {
    const project = projectWith({
      '.mocharc.json': { timeout: 1, ui: 'qunit' },
      'extester.config.json': { run: { resources: ['t'] }, setup: { vscodeVersion: '1.120.0' } },
      'inner/package.json': manifest(),
      'setup.js': '',
      '.vscode-test.cjs': `module.exports = {
        files: 't/*.js', version: '1.130.0', workspaceFolder: 'work', extensionDevelopmentPath: ['inner', '.'],
        installExtensions: ['other.vsix'], env: { ON: 'yes', OFF: undefined },
        launchArgs: ['work/a.txt', '--skip-welcome', '--disable-extension', 'vscode.git', '--disable-gpu'],
        mocha: { preload: './setup', grep: /a/i, timeout: 9000, retries: 1, parallel: false },
      };`,
    });
    const at = (...names: string[]) => names.map((name) => path.join(project, name));
    const listed = await read(project, ['-r', '3']);
    expect([...listed]).to.deep.equal([
      {
        files: at('t/b.js', 't/a.js'),
        extensionDevelopmentPath: at('inner', '.', 'other.vsix'),
        version: '1.130.0',
        resources: at('work/a.txt', 'work'),
        launchArgs: ['--disable-extension=vscode.git', '--disable-gpu'],
        env: { ON: 'yes', OFF: null },
        mocha: { ui: 'tdd', grep: '/a/i', timeout: 9000, retries: 3, require: at('setup.js') },
      },
    ]);
    expect(listed.stderr).to.equal('');
    expect((await read(project, ['--ignore', '**/b.js'], { CODE_VERSION: '1.125.0' }))[0]).to.deep.include({
      version: '1.125.0',
      files: at('t/a.js'),
    });
  });

  it('chooses by label and by index, and takes another file with --config', async () => {
    const tests = [
      { label: 'unit', files: 't/a.js' },
      { files: 't/a.js', version: 'insiders' },
      { label: 'slow', files: 't/b.js' },
    ];
    const project = projectWith({ 'other.json': { tests } });
    const chosen = await read(project, ['--config', 'other.json', '-l', 'slow', '1', '--run', 't/b.js']);
    expect(chosen.map(({ label, version, files }) => [label, version, path.basename(files.join())])).to.deep.equal([
      ['slow', 'latest', 'b.js'],
      ['1', 'insiders', 'b.js'],
    ]);
    expectError(
      await run(project, ['--config=other.json', '--label=fast']),
      /no configuration with the label "fast"\.\n {2}It has: "unit", 1, "slow"/,
    );
  });

  it('names each key that it cannot honour, and never passes on a profile', async () => {
    const project = projectWith({
      '.vscode-test.json': {
        other: 1,
        coverage: { lines: 80 },
        tests: [
          {
            files: 't/a.js',
            settings: {},
            useInstallation: { fromMachine: true },
            desktopPlatform: 'darwin',
            download: { timeout: 5 },
            mocha: { parallel: true, failZero: false, growl: true },
            installExtensions: ['a.b'],
            launchArgs: [
              '--user-data-dir',
              '/home/me/.config/Code',
              '--extensions-dir=x',
              '--profile=mine',
              '--disable-extensions',
            ],
          },
        ],
      },
    });
    const listed = await read(project);
    expect(
      [...listed.stderr.matchAll(/^Warning: \.vscode-test\.json: "(.*?)" has no effect: ./gm)].map(([, key]) => key),
    ).to.have.members([
      ...'other coverage.lines settings useInstallation.fromMachine desktopPlatform download.timeout installExtensions'.split(
        ' ',
      ),
      ...['parallel', 'failZero', 'growl'].map((key) => `mocha.${key}`),
      ...['user-data-dir', 'extensions-dir', 'profile'].map((flag) => `launchArgs: --${flag}`),
    ]);
    expect(listed[0]).to.deep.include({ launchArgs: [], resources: [] });
  });

  const mistakes: Record<string, [string, RegExp]> = {
    'no files': ['module.exports = {}', /"files" is missing/],
    'files that match nothing': [`module.exports = { files: 'out/*.js' }`, /no test file matches "out\/\*\.js"/],
    'a value of the wrong kind': [
      `module.exports = [{ files: 't/a.js' }, { files: 't/a.js', launchArgs: '-x' }]`,
      /configuration "1": "launchArgs" has to be a list/,
    ],
    'a module that is missing': [
      `module.exports = { files: 't/a.js', mocha: { require: 'absent' } }`,
      /module "absent" cannot be found/,
    ],
    'a timeout that is no time': [
      `module.exports = { files: 't/a.js', mocha: { timeout: 'n/a' } }`,
      /"mocha.timeout" has to be a number/,
    ],
    'no configuration': ['module.exports = []', /has to give a configuration/],
    'an error in its code': ['module.exports = {', /cannot be loaded/],
  };
  for (const [what, [text, message]] of Object.entries(mistakes))
    it(`is refused for ${what}`, async () =>
      expectError(await run(projectWith({ '.vscode-test.cjs': text })), message));
});

describe("the letters of @vscode/test-cli's command line", () => {
  const translated = async (line: string) => (await withOwnFlags(['api-tests', ...line.split(' ')])).slice(1).join(' ');

  it('have their meaning there, if no files are named', async () => {
    expect(await translated('-l a b -t 500 -r 2 -s 10 -c -f text -i -w -O a=1 b=2')).to.equal(
      '--label a --label b --timeout 500 --retries 2 --slow 10 --color --fgrep text --invert --watch -O a=1 -O b=2',
    );
  });

  it('keep ours wherever they have worked before', async () => {
    for (const line of [
      'a.js -i -g x -s 10 -r 2',
      '-f a.test.js',
      '-l debug a.js',
      '-t insider -c max -r work -s here -i -f',
      '-O a=1 a.js',
    ])
      expect(await translated(line)).to.equal(line);
  });
});
