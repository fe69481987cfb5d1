import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { expect } from 'chai';
import { By, type ScmView, waitFor } from 'extest-ui';
import {
  found,
  browser,
  each,
  labelsOf,
  openView,
  tidyUp,
  titlesOf,
  workspaceFolder,
  writeWorkspaceFile,
} from '../support/editor';

const git = (folder: string, ...args: string[]) => execFileSync('git', args, { cwd: folder, encoding: 'utf8' }).trim();

describe('ScmView', () => {
  const repositories: string[] = [];
  let view: ScmView;

  async function openRepository(name: string, files: string[]) {
    for (const file of files) await writeWorkspaceFile(path.join(name, file), file);
    const folder = path.join(await workspaceFolder(), name);
    git(folder, 'init', '--quiet');
    git(folder, 'config', 'user.name', 'Test');
    git(folder, 'config', 'user.email', 'test@example.test');
    git(folder, 'commit', '--allow-empty', '--message', 'Start');
    await browser.runCommand('git.openRepository', folder);
    repositories.push(folder);
    return folder;
  }

  before(async () => {
    // Each refresh retires the rows' resources a moment before the view is redrawn, and a click in between does nothing.
    await browser.setSetting('git.autorefresh', false);
    await browser.waitForExtension('vscode.git');
    view = (await openView('Source Control')) as ScmView;
  });

  async function closeRepositories() {
    for (const folder of repositories.splice(0)) {
      await browser.evaluate(
        (vscode, folder) => vscode.commands.executeCommand('git.close', vscode.Uri.file(folder)),
        folder,
      );
      // Windows does not let go of a folder until the last Git that was started in it has ended.
      const made = folder === (await workspaceFolder()) ? path.join(folder, '.git') : folder;
      await rm(made, { recursive: true, maxRetries: 10 });
    }
  }

  after(async () => {
    await closeRepositories();
    await browser.setSetting('git.autorefresh', undefined);
    await tidyUp();
  });

  // With a provider of its own, since the end of any of Git's operations would stop the bar that they share.
  it('acts on a change only once a refresh has ended', async () => {
    await browser.evaluate(({ scm, Uri }) => {
      const provider = (globalThis['slowProvider'] = scm.createSourceControl('slow', 'Slow'));
      provider.createResourceGroup('changes', 'Changes').resourceStates = [{ resourceUri: Uri.file('/a.txt') }];
    });
    const change = await found(async () => (await (await view.getProvider())?.getChanges())?.[0]);
    await browser.evaluate(({ window, ProgressLocation }) => {
      const refresh = new Promise((resolve) => setTimeout(resolve, 3000)).then(
        () => (globalThis['hasRefreshed'] = true),
      );
      void window.withProgress({ location: ProgressLocation.SourceControl }, () => refresh);
    });
    await waitFor(() => view.findElement(By.css('.monaco-progress-container.active')));
    await change.takeAction('Dance');
    expect(await browser.evaluate(() => (globalThis['slowProvider'].dispose(), globalThis['hasRefreshed']))).to.equal(
      true,
    );
    await waitFor(async () => (await view.getProviders()).length === 0);
  });

  it('initializes a repository where there is none, and clicks no other button in that place', async () => {
    await waitFor(() => view.initializeRepository());
    repositories.push(await workspaceFolder());
    expect(existsSync(path.join(repositories[0], '.git'))).to.equal(true);
    await closeRepositories();
    await waitFor(async () => (await view.getText()).includes('Reopen Closed'));
    expect(await view.initializeRepository()).to.equal(false);
  });

  it('stages and commits in the only repository', async () => {
    expect(await view.getProviders()).to.deep.equal([]);
    const folder = await openRepository('first', ['a.txt', 'sub/a.txt']);
    const provider = await found(() => view.getProvider());
    await waitFor(async () => (await provider.getChangeCount()) === 2);
    const changes = await provider.getChanges();
    expect(
      await each(changes, async (change) => [
        await change.getLabel(),
        await change.getDescription(),
        await change.getStatus(),
      ]),
    ).to.deep.equal([
      ['a.txt', 'first', 'Untracked'],
      ['a.txt', path.join('first', 'sub'), 'Untracked'],
    ]);
    expect(await changes[1].takeAction('Stage Changes')).to.equal(true);
    await waitFor(async () => (await provider.getChangeCount(true)) === 1);
    await provider.commitChanges('Add "a" (sub)');
    await waitFor(async () => (await provider.getChangeCount(true)) === 0);
    await waitFor(() => git(folder, 'log', '-1', '--format=%s') !== 'Start');
    expect(git(folder, 'show', '--name-only', '--format=%s')).to.equal('Add "a" (sub)\n\nsub/a.txt');
    expect(await view.initializeRepository()).to.equal(false);
  });

  it('keeps the changes of several repositories apart', async () => {
    await openRepository('second', ['b.txt', 'c.txt']);
    await waitFor(async () => (await view.getProviders()).length === 2);
    expect(await titlesOf(await view.getProviders())).to.deep.equal(['first', 'second']);
    const first = (await view.getProvider('first'))!;
    const second = (await view.getProvider('second'))!;
    await waitFor(async () => (await second.getChangeCount()) === 2);
    expect([await labelsOf(await first.getChanges()), await labelsOf(await second.getChanges())]).to.deep.equal([
      ['a.txt'],
      ['b.txt', 'c.txt'],
    ]);
    expect([await second.getType(), await second.takeAction('Dance')]).to.deep.equal(['Git', false]);
    const menu = await second.openMoreActions();
    expect(await menu.hasItem('Pull')).to.equal(true);
    await menu.close();
  });
});
