import { existsSync } from 'node:fs';
import path from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import * as editorApi from '@extest-ui/page-objects/editor-api';
import { closeAll, dismissDialogs, type Layout, readLayout, restoreLayout } from '@extest-ui/page-objects/reset';
import { parseUserJson, readUserObject } from '@extest-ui/setup';
import type { WebDriver } from 'selenium-webdriver';
import type { Workspace } from './resources';
import type { Storage } from './storage';

const trustSetting = 'security.workspace.trust.enabled';

interface Start {
  storage: Storage;
  workspace: Workspace | undefined;
  files: readonly string[];
  driver: WebDriver;
  settingsAddress: URL | undefined;
}

async function settingsOf({ storage, settingsAddress }: Start): Promise<Record<string, unknown>> {
  if (settingsAddress)
    return (parseUserJson(await editorApi.readText(settingsAddress), 'settings.json') ?? {}) as Record<string, unknown>;
  const file = path.join(storage.profile, 'User', 'settings.json');
  return existsSync(file) ? readUserObject(file, 'settings file') : {};
}

function sizeOf(driver: WebDriver): Promise<[width: number, height: number]> {
  return driver.executeScript('return [outerWidth, outerHeight]');
}

/** The editor's layout, size and settings just after it started, which `restore` puts back. */
export class StartingState {
  readonly #workspaceSettings = new Map<string, unknown>();

  private constructor(
    private readonly start: Start,
    private readonly layout: Layout,
    private readonly size: [width: number, height: number],
    private readonly settings: Record<string, unknown>,
  ) {}

  static async capture(start: Start): Promise<StartingState> {
    const settings = await settingsOf(start);
    return new StartingState(start, await readLayout(), await sizeOf(start.driver), settings);
  }

  /** The workspace's settings file is the user's, so only what a test is known to have changed there is put back. */
  noteWorkspaceSetting(key: string, valueBefore: unknown): void {
    if (!this.#workspaceSettings.has(key)) this.#workspaceSettings.set(key, valueBefore);
  }

  /** To be called when the window leaves its workspace, whose settings are then out of reach. */
  forgetWorkspaceSettings(): void {
    this.#workspaceSettings.clear();
  }

  async restore(): Promise<void> {
    const { workspace, files, driver } = this.start;
    await closeAll();
    for (const [key, value] of this.#workspaceSettings) await editorApi.setSetting(key, value, 'workspace');
    this.forgetWorkspaceSettings();
    // VS Code reads this setting as it loads. The desktop editor has just offered to restart for it.
    if ((await this.#restoreUserSettings()).includes(trustSetting)) {
      await dismissDialogs();
      await editorApi.runCommand('workbench.action.reloadWindow', []);
      await closeAll();
    }
    if (await editorApi.showWorkspace(workspace)) await closeAll();
    const [width, height] = this.size;
    if ((await sizeOf(driver)).join() !== this.size.join())
      await driver
        .manage()
        .window()
        .setRect({ width, height })
        .catch(() => undefined); // WebDriver cannot resize an Electron window.
    await restoreLayout(this.layout);
    if (files.length > 0) await editorApi.openResources(undefined, files);
  }

  /**
   * Restores the user settings through the API, and returns the changed keys. The editor may have the file open, and
   * would refuse its next change if we wrote to the file directly.
   */
  async #restoreUserSettings(): Promise<string[]> {
    const now = await settingsOf(this.start);
    const keys = new Set([...Object.keys(now), ...Object.keys(this.settings)]);
    const changed = [...keys].filter((key) => !isDeepStrictEqual(now[key], this.settings[key]));
    for (const key of changed) await editorApi.setSetting(key, this.settings[key], 'user');
    return changed;
  }
}
