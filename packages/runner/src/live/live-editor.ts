import { changesBetween, textSnapshot } from '@extest-ui/page-objects/capture';
import * as editorApi from '@extest-ui/page-objects/editor-api';
import type { Session } from '@extest-ui/session';
import { messageOf, say } from '@extest-ui/setup';
import { runInSession } from '../session-run';
import { resetOrRestart } from '../supervisor';
import type { TestPlan } from '../test-plan';
import type { ChangePlan } from '../watch/changes';
import { type CodeRequest, runCode } from './run-code';

/** What an editor needs in order to run the extension as it is on disk. `reset` means that it is up to date. */
export type Refresh = ChangePlan['editor'];

/** An editor that is used again and again: by `--watch`, by `--keep_open`, and by coding agents. */
export class LiveEditor {
  #hasBeenUsed = false;

  constructor(readonly session: Session) {}

  /** Reloads the extension if needed, and restarts an editor that no longer works. Otherwise it changes nothing. */
  async refresh(how: Refresh): Promise<void> {
    const { session } = this;
    if (how === 'restart') say("The extension's manifest has changed. Restarting the editor.");
    // On the desktop, a window that runs extension tests closes when its page is reloaded.
    const cannotReload = how === 'reload' && session.options.testMode;
    if (cannotReload) say('Restarting the editor, with the extension as it is now.');
    if (how === 'restart' || cannotReload || (await session.diagnose().catch(messageOf))) {
      this.#hasBeenUsed = false;
      return session.restart();
    }
    if (how !== 'reload') return;
    await this.#reset();
    say('Reloading the window, with the extension as it is now.');
    await editorApi.runCommand('workbench.action.reloadWindow', []);
  }

  /** Resets the editor, and runs the files. Resolves to the exit code. */
  async runTests(plan: TestPlan, files: readonly string[] = plan.files): Promise<number> {
    return runInSession(plan, await this.resetForRun(), files);
  }

  /** Resets the editor if it has been used, and returns its session for one run. */
  async resetForRun(): Promise<Session> {
    await this.#reset();
    this.#hasBeenUsed = true;
    return this.session;
  }

  /** Runs a snippet of test code, and describes its result and what has changed on screen. */
  async runCode(request: CodeRequest): Promise<{ text: string; isError: boolean }> {
    this.#hasBeenUsed = true;
    // A snapshot may fail: the code may switch to a window with no workbench, or be the code that switches back.
    const snapshot = (awaitsWebviews: boolean): Promise<string | undefined> =>
      textSnapshot({ awaitsWebviews }).catch(() => undefined);
    const before = await snapshot(false);
    const { lines, isError } = await runCode(this.session, request, before);
    const after = this.session.loss ? undefined : await snapshot(true);
    const changes = before !== undefined && after !== undefined ? changesBetween(before, after) : undefined;
    const onScreen =
      changes === undefined ? [] : changes ? ['On screen:', changes] : ['Nothing has changed on screen.'];
    return { text: [...lines, ...onScreen].join('\n'), isError };
  }

  async #reset(): Promise<void> {
    if (this.#hasBeenUsed) await resetOrRestart(this.session);
    this.#hasBeenUsed = false;
  }
}
