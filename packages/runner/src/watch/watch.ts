import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Session, SessionOptions } from '@extest-ui/session';
import { isWithin, readManifest, runEnding, say, SetupError } from '@extest-ui/setup';
import { LiveEditor } from '../live/live-editor';
import { forgetUsersModules } from '../module-loading';
import type { TestPlan } from '../test-plan';
import { type ChangePlan, planForChanges } from './changes';
import { ProjectWatcher } from './project-watcher';

type Folders = Pick<SessionOptions, 'storage' | 'extensionsFolder' | 'resources'>;

async function nextChangePlan(plan: TestPlan, watcher: ProjectWatcher): Promise<ChangePlan> {
  const root = plan.options.project;
  const done = new AbortController();
  const keys = createInterface({ input: process.stdin, terminal: false });
  const byKey = once(keys, 'line', done).then((): ChangePlan => ({ editor: 'reset', files: plan.findFiles() }));
  const byChange = async (): Promise<ChangePlan> => {
    for (;;) {
      const changed = await watcher.nextChanges(done.signal);
      const { main } = readManifest(root);
      const changePlan = planForChanges(changed, {
        root,
        main: main && path.resolve(root, main),
        testFiles: plan.findFiles(),
      });
      if (changePlan.files.length > 0) return changePlan;
    }
  };
  try {
    return await Promise.race([byKey, byChange()]);
  } finally {
    done.abort();
    keys.close();
  }
}

/** Runs the tests, and again whenever they or the extension change, until the process is ended. */
export async function watchAndRun(
  plan: TestPlan,
  session: Session,
  { storage, extensionsFolder, resources }: Folders,
): Promise<void> {
  const { project, reportFolder } = plan.options;
  const fixtures = resources.filter((resource) => ![project, ...plan.files].some((file) => isWithin(file, resource)));
  const elsewhere = plan.files.filter((file) => !isWithin(file, project)).map((file) => path.dirname(file));
  const watcher = await ProjectWatcher.start(
    [...new Set([project, ...elsewhere])],
    [storage, extensionsFolder, reportFolder, ...fixtures],
  );
  const editor = new LiveEditor(session);
  for (let isFirst = true; !runEnding.aborted; isFirst = false) {
    try {
      let { files } = plan;
      if (!isFirst) {
        say('Watching for changes. Enter runs all tests, and Ctrl-C ends.');
        const changePlan = await nextChangePlan(plan, watcher);
        files = changePlan.files;
        forgetUsersModules();
        await editor.refresh(changePlan.editor);
      }
      await editor.runTests(plan, files);
    } catch (error) {
      // Keep watching after an error: a half-written file is no reason to close the editor.
      if (!runEnding.aborted) say(error instanceof SetupError ? `Error: ${error.message}` : String(error));
    }
  }
}
