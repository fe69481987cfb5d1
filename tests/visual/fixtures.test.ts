import path from 'node:path';
import { expect } from 'chai';
import { expectError, expectExit, expectNothingLeft, extest, type Run } from '../support/cli';
import { listFiles, manifest, writeFiles } from '../support/files';
import { makeProject, readResults } from '../support/project';
import { importFixtures, readBaseline } from '../support/visual';

const box = (style: string) =>
  `(container) => void (container.innerHTML = '<div class="box" style="width: 20px; height: 20px; ${style}"></div>')`;

const files = {
  'package.json': manifest({
    contributes: {
      colors: [{ id: 'demo.mark', description: 'A mark', defaults: { dark: '#123456', light: '#654321' } }],
    },
  }),
  'vite.config.mjs': `export default { define: { SHADE: '"#00ff00"' } };`,
  'src/box.css': '.box { background: #ff0000 } body.vscode-high-contrast .box { background: #0000ff }',
  'src/looks.fixture.ts': `${importFixtures} import './box.css'; declare const SHADE: string;
const api = acquireVsCodeApi();
export const helper = 1;
export default f.defineFixtureGroup({ labels: ['looks'] }, {
  themed: f.defineThemedFixture({ render: ${box('')}, themes: ['dark', 'light', 'high-contrast', 'high-contrast-light'] }),
  contributed: f.defineFixture({ render: ${box('background: var(--vscode-demo-mark)')}, background: '#010203' }),
  framed: f.defineFixture({ render: ${box('')}, isolation: 'iframe' }),
  configured: f.defineFixture({ async render(container, { messages, signal }) {
    api.postMessage({ hello: 1 });
    if (JSON.stringify(messages) !== '[{"hello":1}]' || signal.aborted) throw new Error('No record');
    await Promise.resolve();
    container.innerHTML = '<div style="width: 20px; height: 2000px; background: ' + SHADE + '"></div>';
  } }),
  moving: f.defineFixture({ render(container) {
    container.innerHTML = '<style>@keyframes a { from { background: red } to { background: #0000ff } } p { width: 20px; height: 20px; margin: 0 }</style><p style="animation: a 99s forwards"></p><p style="animation: a 1s infinite"></p><input>';
    container.querySelector('input').focus();
  }, screenshot: { tolerance: 0 } }),
  '../con': f.defineFixture({ render: ${box('')} }),
});`,
  'src/other.fixture.ts': `import { defineFixture, defineFixtureVariants } from '@vscode/component-explorer';
export default defineFixtureVariants({ path: 'Theirs/' }, {
  unstyled: defineFixture({ background: 'light', render: ${box('')} }),
  props: defineFixture({ properties: [{ type: 'string', name: 'colour', defaultValue: '#00ffff' }], styles: [{ type: 'css', content: 'b { display: block; width: 20px; height: 20px }' }],
    render(container, { props }) {
      if (container.getRootNode() !== document) throw new Error('Isolated');
      return { ready: Promise.resolve().then(() => { container.innerHTML = '<b style="background: ' + props.colour + '"></b>'; }) };
    } }),
});`,
};

const troubled = {
  'a.fixture.ts': `${importFixtures}
export default f.defineFixtureGroup({
  throws: f.defineFixture({ render() { throw new Error('broken'); } }),
  later: f.defineFixture({ render(container) { container.append('x'); queueMicrotask(() => { throw new Error('uncaught'); }); } }),
  waits: f.defineFixture({ render: () => new Promise(() => {}) }),
  spins: f.defineFixture({ render() { for (;;); } }),
  empty: f.defineFixture({ render() {} }),
  litters: f.defineFixture({ render(container) { container.append('x'); document.body.insertAdjacentHTML('beforeend', '<div id="litter" style="position: fixed; inset: 0; background: red"></div>'); } }),
  tidies: f.defineFixture({ render(container) { container.append('x'); const node = document.body.appendChild(document.createElement('i')); return { dispose: () => node.remove() }; } }),
  restless: f.defineFixture({ render(container, { signal }) { let n = 0; const draw = () => { container.innerHTML = '<div style="width: 80px">' + n++ + '</div>'; if (!signal.aborted) requestAnimationFrame(draw); }; draw(); } }),
  skipped: f.defineFixture({ render() { throw new Error('never'); } }),
});`,
  'b.fixture.ts': 'export default = ;',
  'c.fixture.ts': 'export const nothing = 1;',
  'd.fixture.ts': `${importFixtures} export default f.defineFixture({ path: 'a/throws', render() {} });`,
};

describe('extest visual, with fixtures', function () {
  this.timeout(240_000);
  const visual = (cwd: string, ...args: string[]) => extest(['visual', '--report_dir=report', ...args], { cwd });
  const resultsIn = (project: string) => readResults(path.join(project, 'report'));

  describe('that work', () => {
    const project = makeProject(files);
    const looks = (name: string) => readBaseline(project, `fixtures/src/looks/${name}`);

    it('fails while there are no baselines, and writes them with --update', async () => {
      const first = await visual(project, 'contributed');
      expectExit(first, 1);
      expect(first.stdout).to.contain('There is no baseline yet.');
      const run = await visual(project, '--update');
      expectExit(run, 0);
      expect(run.stderr).to.contain('Baselines written: 11');
      expect(listFiles(path.join(project, 'baselines'))).to.include.members([
        'fixtures/src/looks/%2E.%2Fcon-chromium-linux.png',
        'fixtures/Theirs/other/props-chromium-linux.png',
      ]);
      expectNothingLeft(run);
    });

    it("gives them the editor's colours and body classes, and the extension's own colours", () => {
      const seen = ['dark', 'light', 'high-contrast', 'high-contrast-light'].map(
        (theme) => `${looks(`themed/${theme}`).at(0, 0)} ${looks(`themed/${theme}`).at(18, 18)}`,
      );
      expect(seen).to.deep.equal(['#1f1f1f #ff0000', '#ffffff #ff0000', '#000000 #0000ff', '#ffffff #0000ff']);
      expect([looks('contributed').at(0, 0), looks('contributed').at(18, 18)]).to.deep.equal(['#010203', '#123456']);
    });

    it("applies the user's Vite config, and a file's styles to its own fixtures alone", () => {
      expect([looks('configured').size, looks('configured').at(18, 1990)]).to.deep.equal(['36x2016', '#00ff00']);
      expect([looks('framed').size, looks('framed').at(18, 18)]).to.deep.equal(['36x36', '#ff0000']);
      expect(readBaseline(project, 'fixtures/Theirs/other/unstyled').at(18, 18)).to.equal('#ffffff');
      expect(readBaseline(project, 'fixtures/Theirs/other/props').at(18, 18)).to.equal('#00ffff');
    });

    it('takes an animation to its end, and an endless one to its start', () => {
      expect([looks('moving').at(18, 18), looks('moving').at(18, 38)]).to.deep.equal(['#0000ff', '#ff0000']);
    });

    it('gets the very same pictures with workers, and lists what is left over', async () => {
      writeFiles(project, { 'baselines/fixtures/gone-chromium-linux.png': '' });
      const run = await visual(project, '--workers=2', '--tolerance=0');
      expectExit(run, 0);
      expect(run.stdout).to.contain('11 passing');
      expect(resultsIn(project).notes.join()).to.match(/were not used:\n {2}fixtures\/gone-chromium-linux\.png$/);
    });

    it('lists the fixture at a line', async () => {
      const run = await visual(project, '--list', '--only=src/other.fixture.ts:6');
      expectExit(run, 0);
      expect(run.stdout).to.equal('src/other.fixture.ts:4 src/other.fixture.ts › Theirs/other/props\n');
    });

    it('takes a shard and a label', async () => {
      for (const [flag, count] of [
        ['--shard=2/2', 2],
        ['--label=looks', 9],
      ] as const) {
        const run = await visual(project, flag, '--tolerance=0');
        expectExit(run, 0);
        expect(run.stdout).to.contain(`${count} passing`);
        expect(run.stderr).not.to.contain('were not used');
      }
      expectError(await visual(project, 'no such'), /No fixture or story matches no such\.\n {2}There are 11/);
    });
  });

  describe('that do not', () => {
    const project = makeProject({ ...troubled, 'package.json': files['package.json'] });
    let [run, results] = [] as unknown as [Run, ReturnType<typeof readResults>];
    before(async () => {
      run = await visual(project, '--update', '--timeout=2s', '--skip=*/skip*');
      results = resultsIn(project);
    });

    it('fails each alone, by name and with its cause', () => {
      expectExit(run, 1);
      const causes = {
        'a.fixture.ts a/throws': /broken/,
        'a.fixture.ts a/later': /uncaught/,
        'a.fixture.ts a/waits': /not finished rendering after 2 s/,
        'a.fixture.ts a/spins': /endless loop/,
        'a.fixture.ts a/empty': /drawn nothing/,
        'a.fixture.ts a/restless': /never stands still/,
        'b.fixture.ts can be loaded': /b\.fixture\.ts:1:/,
        'c.fixture.ts can be loaded': /exports no fixture/,
        'd.fixture.ts can be loaded': /"a\/throws" is taken by a fixture in a\.fixture\.ts/,
      };
      expect(Object.keys(results.states).filter((title) => results.states[title] === 'failed')).to.deep.equal(
        Object.keys(causes),
      );
      for (const [title, cause] of Object.entries(causes)) expect(results.failureOf(title).message).to.match(cause);
      expect(results.failureOf('a.fixture.ts a/throws').stack.trim()).to.match(
        /^at .*my project\/a\.fixture\.ts:3:\d+\)$/,
      );
      expect(results.states['a.fixture.ts a/skipped']).to.equal('skipped');
      expectNothingLeft(run);
    });

    it('reports what one has left behind, and keeps it out of the next picture', () => {
      expect(results.notes.filter((note) => note.startsWith('Warning'))).to.deep.equal([
        'Warning: a/litters has left something outside its container: <div id="litter">',
      ]);
      expect(readBaseline(project, 'fixtures/a/tidies').at(0, 0)).to.equal('#1f1f1f');
    });
  });

  it('names a mistake in what it is given', async () => {
    const empty = makeProject({});
    expectError(await visual(empty), /nothing to check/);
    expectError(await visual(empty, '--tolerance=5'), /--tolerance takes a share/);
    expectError(await visual(empty, '--storybook=.'), /is not a built Storybook/);
    expectError(
      await visual(makeProject({ ...files, 'vite.config.mjs': 'throw new Error("no config")' })),
      /Vite cannot be started\.\n.*no config/,
    );
  });
});
