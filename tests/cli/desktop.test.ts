import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { globSync } from 'glob';
import which from 'which';
import { expectError, expectExit, expectNothingLeft, extest, startExtest } from '../support/cli';
import { extensionFiles, listFiles, makeFolder, root } from '../support/files';
import { eventually } from '../support/processes';
import { copyHelloWorld } from '../support/sample';
import { closeServers, serve, serveFiles } from '../support/server';
import { commitOf, electronRelease, type Published, tarOf, updateService } from '../support/services';
import { editorFiles, electronVersion, standInArchive } from '../support/stand-in';

const unset = {
  EXTEST_HOST: undefined,
  CODE_VERSION: undefined,
  DISPLAY: undefined,
  WAYLAND_DISPLAY: undefined,
  CHROMEWEBDRIVER: undefined,
};

describe('the desktop host, with a stand-in for desktop VS Code', function () {
  this.timeout(180_000);
  const { project } = copyHelloWorld('extest-ui');
  const cache = makeFolder({}, 'cäche & co');
  const home = makeFolder();
  const storage = path.join(project, 'a long & späcious name '.repeat(6).trim());
  const args = ['setup-and-run', 'out/ui-test/*.js', '-s', storage, '-r', 'src'];
  let env;
  after(closeServers);

  it('downloads, verifies, finds a driver, installs, launches on a private display and passes hello-world', async () => {
    const { version, archive, driver } = await standInArchive();
    const updates = await updateService([{ version, archive }]);
    const electron = await serveFiles(
      await electronRelease(electronVersion, `linux-${process.arch}`, `#!/bin/sh\nexec '${driver}' "$@"`),
    );
    symlinkSync(path.join(root, 'node_modules'), path.join(project, 'node_modules'));
    execFileSync(process.execPath, [path.join(root, 'node_modules/typescript/bin/tsc')], { cwd: project });
    // A machine with Xvfb, but no driver of its own.
    const bin = makeFolder();
    symlinkSync(which.sync('Xvfb'), path.join(bin, 'Xvfb'));
    env = {
      ...unset,
      PATH: bin,
      HOME: home,
      EXTEST_CACHE: cache,
      EXTEST_VSCODE_MIRROR: updates.url,
      EXTEST_DRIVER_MIRROR: electron.url,
    };

    const run = await extest(args, {
      cwd: project,
      env: { ...env, NODE_OPTIONS: '--no-deprecation', ELECTRON_RUN_AS_NODE: '1', VSCODE_PORTABLE: home },
    });
    expectExit(run, 0);
    expect(run.stdout).to.contain('1 passing');
    expect(run.stderr).to.contain(`Starting Visual Studio Code ${version} on the desktop host`);
    expect(updates.requests).to.deep.equal([
      `/api/update/linux-${process.arch}/stable/latest?released=true`,
      `/download/${commitOf(version)}/linux-${process.arch}`,
    ]);
    expect(electron.requests).to.have.length(2);
    expect(existsSync(path.join(storage, 'settings', 'logs'))).to.equal(true);
    expect(listFiles(home).filter((file) => /code/i.test(file))).to.deep.equal([]);
    expectNothingLeft(run);
  });

  it('starts that editor from a script with new VSBrowser().start()', async () => {
    const [code] = globSync('v1/desktop/*/i-*/**/code', { cwd: cache, absolute: true, nodir: true });
    const script = `const { VSBrowser, Workbench } = require(${JSON.stringify(root)});
      new VSBrowser('latest', 'stable', { 'window.title': 'Mine' }).start(${JSON.stringify(code)}).then(async (browser) => {
        console.log(await new Workbench().getTitleBar().getTitle());
        await browser.quit();
      });`;
    const run = await extest([], { cwd: makeFolder({ 'start.js': script }), cli: 'start.js', env });
    expectExit(run, 0);
    expect(run.stdout).to.equal('Mine\n');
  });

  it('repairs an altered installation and runs with no network', async () => {
    closeServers();
    const [main] = globSync('v1/desktop/*/i-*/**/main.cjs', { cwd: cache, absolute: true });
    appendFileSync(main, 'process.exit(9)');
    const run = await extest(args, { cwd: project, env });
    expectExit(run, 0);
    expect(run.stderr)
      .to.match(/the newest in the cache[^]*is damaged: .*main\.cjs has changed\. Rebuilding it/)
      .and.not.contain('Downloading');
  });

  it('passes on a launch argument, and quotes an editor that will not start', async () => {
    const run = await extest([...args, '--offline', '--launch_arg=--no-such-flag'], { cwd: project, env });
    expectError(
      run,
      /The editor exited with code 1\.\n {2}\| VS Code does not know --no-such-flag\n {2}Its log: .*editor\.log/,
    );
    expectNothingLeft(run);
  });

  it('shows and frees the cache', async () => {
    const inCache = async (...words: string[]) => (await extest(['cache', ...words], { cwd: project, env })).stdout;
    expect(await inCache('list')).to.match(
      /^desktop +VS Code 1\.\d+\.\d+ .* kB +last used [\d-]+\ndrivers +ChromeDriver electron-43\.6\.0 .*\n\d+ kB in /,
    );
    expect(await inCache('prune')).to.contain('Freed 0 kB.');
    expect(await inCache('prune', '--all')).to.match(/Freed [1-9]\d* kB\. 0 kB is left/);
    expect(listFiles(cache)).to.deep.equal([]);
  });
});

describe('getting desktop VS Code', () => {
  const cwd = makeFolder({ ...extensionFiles(), 'a.test.js': 'it("passes", () => {});' });
  const filler = Object.fromEntries(
    Array.from({ length: 3000 }, (_, index) => [`VSCode-linux-x64/locales/${index}`, randomBytes(100)]),
  );
  let archive: Buffer;
  before(async () => (archive = await tarOf(makeFolder({ ...editorFiles('1.137.0'), ...filler }))));
  afterEach(closeServers);

  async function machineWith(build: Partial<Published> = {}) {
    const builds = [{ version: '1.137.0', archive, ...build }];
    const env = { ...unset, EXTEST_CACHE: makeFolder(), EXTEST_VSCODE_MIRROR: (await updateService(builds)).url };
    const inCache = (pattern: string) => globSync(`v1/desktop/*/${pattern}`, { cwd: env.EXTEST_CACHE });
    return { builds, inCache, options: { cwd, env, temp: makeFolder() } };
  }

  it('resumes after a kill in the middle of the download, and of the unpacking that goes with it', async () => {
    const { builds, inCache, options } = await machineWith({
      send: (_request, response) => response.write(archive.subarray(0, 200_000)),
    });
    const killed = startExtest(['get-vscode'], options);
    await eventually(() => expect(inCache('*.staging/*/locales/*')).to.have.length.above(100));
    killed.child.kill('SIGKILL');
    await killed.finished;

    let start = 0;
    builds[0].send = (request, response) =>
      response.writeHead(206).end(archive.subarray((start = Number(/\d+/.exec(request.headers.range)))));
    expectExit(await extest(['get-vscode'], options), 0);
    expect(start).to.be.above(0);
    expect([inCache('i-*/*/locales/*').length, inCache('*.{staging,partial}')]).to.deep.equal([3000, []]);
  });

  it('refuses a wrong checksum, and does not fall back on the web host', async () => {
    const { inCache, options } = await machineWith({ sha256: '0'.repeat(64) });
    expectError(
      await extest(['get-vscode'], options),
      /The download of VS Code 1\.137\.0 does not match its published checksum/,
    );
    expect(inCache('*')).to.deep.equal([]);
  });

  it('reports a full disk, and succeeds once there is room', async () => {
    const { inCache, options } = await machineWith();
    const entry = path.join(
      options.env.EXTEST_CACHE,
      `v1/desktop/stable-linux-${process.arch}-${commitOf('1.137.0').slice(0, 10)}`,
    );
    mkdirSync(entry, { recursive: true });
    symlinkSync('/dev/full', path.join(entry, 'archive.tar.gz.partial'));
    expectError(await extest(['get-vscode'], options), /The disk is full, so nothing can be added to the cache/);
    expect(inCache('*')).to.deep.equal([]);
    expectExit(await extest(['get-vscode'], options), 0);
  });

  it('serves two runs that ask at once with one download', async () => {
    let downloads = 0;
    const { options } = await machineWith({ send: (_request, response) => response.end((downloads++, archive)) });
    const runs = await Promise.all(
      ['one', 'two'].map((storage) => extest(['get-vscode', '-s', makeFolder({}, storage)], options)),
    );
    expect([runs.map(({ code }) => code), downloads]).to.deep.equal([[0, 0], 1]);
  });

  it('stops in run-tests if VS Code has not been set up, and starts no browser', async () => {
    const { inCache, options } = await machineWith();
    expectError(await extest(['run-tests', 'a.test.js'], options), /^Error: VS Code is missing.*\n.*extest get-vscode/);
    expect(inCache('*')).to.deep.equal([]);
  });

  it('reports a driver that does not fit before it launches, with both versions', async () => {
    const editor = makeFolder(
      editorFiles('1.137.0', '#!/bin/sh\necho \'{"electron":"42.0.0","chrome":"148.0.7778.97"}\''),
    );
    const driver = path.join(makeFolder({ driver: '#!/bin/sh\necho ChromeDriver 150.0.1.2' }), 'driver');
    const run = await extest(['run-tests', 'a.test.js', '--code_path', editor, '--driver_path', driver], {
      cwd,
      env: unset,
    });
    expectError(
      run,
      /driver is ChromeDriver 150\.0\.1\.2, but Visual Studio Code 1\.137\.0 has Chromium 148\.0\.7778\.97/,
    );
  });

  describe('when the service cannot be reached', () => {
    const unreachable = async () => ({
      ...unset,
      EXTEST_VSCODE_MIRROR: (await serve((_request, response) => response.writeHead(403).end())).url,
    });

    it('falls back on the web host under auto, and says so', async () => {
      const run = await extest(['get-vscode', '-c', 'max', '-t', 'stable'], { cwd, env: await unreachable() });
      expectExit(run, 0);
      expect(run.stderr).to.match(
        /answered 403\.\nDesktop VS Code cannot be downloaded, so the web host is used instead\.\n.* is ready for the web host/,
      );
      expect(JSON.parse(readFileSync(path.join(run.temp, 'test-resources', 'editor.json'), 'utf8'))).to.include({
        version: 1,
        host: 'web',
      });
    });

    it('does not when the host was named, or Insiders is wanted', async () => {
      for (const flags of [
        ['--host', 'desktop'],
        ['-t', 'insider'],
      ]) {
        expectError(await extest(['get-vscode', ...flags], { cwd, env: await unreachable() }), /answered 403\.\n$/);
      }
    });

    it('has the doctor say which host can run, and how to fix the other', async () => {
      const run = await extest(['doctor', '-c', 'max', '--with_deps'], { cwd, env: await unreachable() });
      expectExit(run, 0);
      expect(run.stdout).to.match(
        /ok +Extension: tests\.demo[^]*PROBLEM +VS Code: .*answered 403\.\n +Set HTTPS_PROXY[^]*Tests can run on: web\./,
      );
      expect(run.stdout).to.contain("can see ChromeDriver's secret");
      expectExit(await extest(['doctor', '--host', 'desktop'], { cwd, env: await unreachable() }), 1);
    });
  });
});
