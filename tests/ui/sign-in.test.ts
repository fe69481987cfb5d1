import { expect } from 'chai';
import { StatusBar, WorkspaceTrustEditor } from 'extest-ui';
import { browser, fixtureId, found } from '../support/editor';
import { messageOf } from '../support/errors';

/** Calls a function of the fixture's own `vscode`. */
function asFixture(namespace: string, method: string, ...args: unknown[]): Promise<any> {
  return browser.evaluate(
    (vscode, id, namespace, method, args) => vscode.extensions.getExtension(id)!.exports[namespace][method](...args),
    fixtureId,
    namespace,
    method,
    args,
  );
}

describe('a sign-in with no network', function () {
  this.timeout(120_000);
  beforeEach(() => browser.waitForExtension(fixtureId));

  it('catches links, and opens no window', async () => {
    const links = await browser.catchExternalLinks();
    expect(await messageOf(links.next(300))).to.equal('No extension has opened a link after N s.');
    const addresses = ['https://example.test/login?state=a%20b&next=1', 'mailto:help@example.test'];
    const first = links.next();
    for (const address of addresses) expect(await asFixture('env', 'openExternal', new URL(address))).to.equal(true);
    expect([await first, await links.next()]).to.deep.equal(addresses);
    expect(await links.getAll()).to.deep.equal(addresses);
    expect(await browser.driver.getAllWindowHandles()).to.have.length(1);
    await links.dispose();
    expect(await messageOf(links.getAll())).to.contain('has been disposed of');
  });

  it('answers in place of a built-in provider, and tells of changes', async () => {
    const session = (options: object) => asFixture('authentication', 'getSession', 'github', ['repo'], options);
    const github = await browser.fakeAuthentication('github', { account: 'octo', accessToken: 'abc', signedIn: false });
    await browser.evaluate(({ authentication }) => {
      globalThis['changes'] = 0;
      authentication.onDidChangeSessions(({ provider }) => provider.id === 'github' && globalThis['changes']++);
    });
    expect(await session({ silent: true })).to.equal(undefined);
    const expected = { accessToken: 'abc', scopes: ['repo'], account: { id: 'octo', label: 'octo' } };
    expect(await session({ createIfNone: true })).to.deep.include(expected);
    expect(await asFixture('authentication', 'getAccounts', 'github')).to.deep.equal([expected.account]);
    await github.signOut();
    expect(await session({})).to.equal(undefined);
    await github.signIn();
    expect(await session({ silent: true })).to.deep.include(expected);
    expect(await browser.evaluate(() => globalThis['changes'])).to.equal(3);
    const requests = (await github.getRequests()).filter(({ extension }) => extension === fixtureId);
    expect(requests.map(({ interactive }) => interactive)).to.deep.equal([false, true, false, false]);
    expect(await messageOf(session({ silent: true, createIfNone: true }))).to.contain('exclude each other');
    await github.dispose();
    expect(await session({ silent: true })).to.equal(undefined);
  });

  it('has the user refuse', async () => {
    const fake = await browser.fakeAuthentication('acme', { signedIn: false, consents: false });
    const asked = asFixture('authentication', 'getSession', 'acme', [], { createIfNone: true });
    expect(await messageOf(asked)).to.equal('User did not consent to login.');
    await fake.dispose();
  });

  it('has secrets there when the extension activates, and says that a fake has ended with the reload', async () => {
    const links = await browser.catchExternalLinks();
    await browser.seedSecrets(fixtureId, { key: 'open sesame' });
    await browser.waitForExtension(fixtureId);
    const keyAtStart = await browser.evaluate(
      (vscode, id) => vscode.extensions.getExtension(id)!.exports.keyAtStart,
      fixtureId,
    );
    expect(keyAtStart).to.equal('open sesame');
    await asFixture('secrets', 'store', 'token', 'its own');
    expect(await browser.getSecret(fixtureId, 'token')).to.equal('its own');
    expect(await browser.getSecret('extest-ui.bridge', 'key')).to.equal(undefined);
    expect(await messageOf(links.getAll())).to.contain('has reloaded');
    expect(await messageOf(browser.seedSecrets('no.such', {}))).to.contain('no extension "no.such"');
  });
});

describe('workspace trust', function () {
  this.timeout(180_000);
  const hasFixture = () =>
    browser.evaluate((vscode, id) => vscode.extensions.getExtension(id) !== undefined, fixtureId);

  it('can be turned on, granted and taken away, and is off again after a reset', async () => {
    expect(await messageOf(WorkspaceTrustEditor.open())).to.contain('Workspace trust is off');
    // A terminal that another test has left would be restored by the reload, and ask for trust itself.
    await browser.runCommand('workbench.action.terminal.killAll');
    try {
      await browser.setSetting('security.workspace.trust.startupPrompt', 'never');
      await browser.setSetting('security.workspace.trust.enabled', true);
      await browser.runCommand('workbench.action.reloadWindow');
      await found(() => new StatusBar().getItem('Restricted Mode'));
      const editor = await WorkspaceTrustEditor.open();
      expect([await editor.isTrusted(), await hasFixture()]).to.deep.equal([false, false]);
      await editor.setTrusted(true);
      await found(hasFixture);
      await editor.setTrusted(false);
      expect([await editor.isTrusted(), await hasFixture()]).to.deep.equal([false, false]);
    } finally {
      await browser.reset();
    }
    expect([await browser.evaluate(({ workspace }) => workspace.isTrusted), await hasFixture()]).to.deep.equal([
      true,
      true,
    ]);
  });
});
