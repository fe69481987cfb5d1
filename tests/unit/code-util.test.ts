import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readVsix } from '@extest-ui/setup';
import { expect } from 'chai';
import { VSBrowser } from 'extest-ui';
import { CodeUtil, ReleaseQuality } from 'extest-ui/out/util/codeUtil';
import { extensionFiles, makeFolder, manifest, zipOf } from '../support/files';
import { closeServers, serveFiles } from '../support/server';
import { captureOutput } from '../support/setup';

describe('CodeUtil', function () {
  this.timeout(60_000);
  captureOutput();
  const { env } = process;
  beforeEach(() => (process.env = { PATH: env.PATH, EXTEST_CACHE: makeFolder() }));
  afterEach(() => {
    process.env = env;
    closeServers();
  });

  it('lists the releases of its quality', async () => {
    const service = await serveFiles({ '/api/releases/insider?released=true': '["1.140.0-insider"]' });
    process.env.EXTEST_VSCODE_MIRROR = service.url;
    const code = new CodeUtil(makeFolder(), ReleaseQuality.Insider);
    expect(await code.getVSCodeVersions()).to.deep.equal(['1.140.0-insider']);
  });

  it('downloads a VSIX into its storage folder', async () => {
    const vsix = await zipOf({ 'extension/package.json': JSON.stringify(manifest()) });
    const { url } = await serveFiles({ '/vspackage': vsix });
    const storage = makeFolder();
    const file = await new CodeUtil(storage).downloadExtension(`${url}/vspackage`);
    expect(file).to.equal(path.join(storage, 'tests.demo-1.0.0.vsix'));
    expect(readFileSync(file)).to.deep.equal(vsix);
  });

  it('packages the extension where vsce would', async () => {
    const cwd = makeFolder(extensionFiles());
    await new CodeUtil(makeFolder()).packageExtension({ cwd });
    expect((await readVsix(path.join(cwd, 'demo-1.0.0.vsix'))).id).to.equal('tests.demo');
  });

  it('opens files in the running editor', () => {
    const opened: unknown[] = [];
    VSBrowser.instance.openResources = (...paths) => Promise.resolve(void opened.push(...paths));
    new CodeUtil().open('a', 'b');
    Reflect.deleteProperty(VSBrowser.instance, 'openResources');
    expect(opened).to.deep.equal(['a', 'b']);
  });

  it("finds Chromium's version wherever the manifest has it", () => {
    const entry = (name: string, version: string) => ({ component: { git: { name } }, version });
    const registrations = [entry('nodejs', '22.0.0'), entry('chromium', '140.0.1.2')];
    expect(CodeUtil.parseChromiumVersionFromManifest({ registrations })).to.equal('140.0.1.2');
    expect(CodeUtil.parseChromiumVersionFromManifest(null)).to.equal(undefined);
  });

  it('says what to use for what it cannot do', async () => {
    const code = new CodeUtil();
    expect(() => code.installExtension('a.vsix')).to.throw(/installExtension\(\) is not supported[^]*installVsix/);
    expect(() => code.installDependencies()).to.throw('installVsix()');
    expect(() => code.uninstallExtension()).to.throw('cleanup: true');
    expect(() => code.getCodeFolder()).to.throw('installVSCode()');
    expect(() => code.checkOfflineRequirements()).to.throw('setupRequirements');
    expect(() => code.getChromiumVersionOffline()).to.throw('downloadChromeDriver');
    expect(await code.getChromiumVersion().catch(String)).to.contain('downloadChromeDriver');
  });
});
