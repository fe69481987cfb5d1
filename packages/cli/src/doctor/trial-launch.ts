// Starts the editor with the doctor's own extension, and tries each mechanism in it.
import path from 'node:path';
import { TestScope } from '@extest-ui/page-objects/engine';
import { type VSCodeInstallation, Preparation, type Session, VSBrowser } from '@extest-ui/session';
import { makeTemporaryFolder } from '@extest-ui/setup';
import type { Options } from '../options/options';
import { packExtension } from './extension';
import { collectLogs } from './logs';
import { makeWorkspace, type Mechanism, mechanisms } from './mechanisms';
import { shutdown } from './shutdown';
import { withTimeout, describeFailure, type Trial, Trials } from './trials';

export interface TrialLaunch {
  editor: Pick<VSCodeInstallation, 'host' | 'name' | 'version' | 'exactVersion'> | undefined;
  trials: Trial[];
  logs: Record<string, string>;
}

/**
 * In ms. Each is longer than the timeouts inside its step, whose errors say more. Downloads have no total timeout: they
 * fail when no data arrives.
 */
const timeouts = { install: 120_000, launch: 300_000, mechanism: 150_000, reset: 70_000 };
const steps = ['editor', 'driver', 'install', 'launch'];
const allMechanisms: Record<string, Mechanism> = { ...mechanisms, shutdown };

/** Keeps the user's editor, window and settings, but replaces their project and storage with temporary folders. */
function inTemporaryFolders(options: Options): Options {
  const storage = makeTemporaryFolder('storage');
  const project = makeTemporaryFolder('doctor');
  return {
    ...options,
    project,
    storage,
    storageRoot: storage,
    namedFolders: [storage],
    extensionsFolder: path.join(storage, 'extensions'),
    resources: [makeWorkspace(project, 'first')],
    folderUri: undefined,
    copyWorkspace: false,
    developmentPath: undefined,
    extensionPaths: [],
    extensionIds: [],
    // The language pack is in the user's extensions folder, which is not used.
    locale: undefined,
    customLocators: undefined,
    coverage: false,
    strict: false,
    rebuild: undefined,
    // A more detailed log would put everything that is sent to the page into the bug report.
    driverLogLevel: undefined,
  };
}

/**
 * Runs `work` with a timeout, and cancels its remaining calls if it fails, so that they cannot disturb the next trial.
 */
async function inScope<T>(limit: number, work: () => Promise<T>): Promise<T> {
  const scope = new TestScope();
  try {
    return await withTimeout(limit, scope.run(work));
  } catch (error) {
    scope.cancel();
    throw error;
  }
}

/** Clears away what a failure has left, such as an open dialog, so that it does not fail the next mechanism too. */
async function recover(session: Session): Promise<void> {
  const reset = (): Promise<boolean> =>
    inScope(timeouts.reset, () => VSBrowser.instance.reset()).then(
      () => true,
      () => false,
    );
  if ((await session.diagnose()) || !(await reset())) await withTimeout(timeouts.launch, session.restart());
}

async function tryMechanisms(session: Session, trials: Trials): Promise<void> {
  let hasFailed = false;
  for (const [name, mechanism] of Object.entries(allMechanisms)) {
    if (name === 'terminal' && session.editor.host === 'standalone') {
      trials.leaveOut(name, 'not here', 'the standalone host has no shell');
      continue;
    }
    if (hasFailed) await recover(session);
    hasFailed = !(await trials.run(name, () => inScope(timeouts.mechanism, () => mechanism(session))));
  }
}

/** Starts the editor and tries each mechanism. It never throws: every failure becomes a row of the results. */
export async function tryLaunch(wanted: Options): Promise<TrialLaunch> {
  console.log('Trying the editor');
  const trials = new Trials();
  const result: TrialLaunch = { editor: undefined, trials: trials.rows, logs: {} };

  async function tryAll(preparation: Preparation): Promise<void> {
    let session: Session | undefined;
    const work: Record<string, () => Promise<string>> = {
      async editor(): Promise<string> {
        const { host, name, version, exactVersion } = await preparation.editor();
        result.editor = { host, name, version, exactVersion };
        return `${name} ${version}, on the ${host} host`;
      },
      async driver(): Promise<string> {
        const version = await (await preparation.editor()).provideDriver();
        return version ? `ChromeDriver ${version}` : "the Grid's";
      },
      async install(): Promise<string> {
        await withTimeout(timeouts.install, preparation.install([await packExtension(preparation.options.project)]));
        return "the doctor's extension and the bridge are installed";
      },
      async launch(): Promise<string> {
        session = await withTimeout(timeouts.launch, preparation.launch());
        return 'the workbench and its extension host are ready';
      },
    };
    try {
      for (const step of steps) if (!(await trials.run(step, work[step] as () => Promise<string>))) return;
      await tryMechanisms(session as Session, trials);
    } finally {
      await withTimeout(timeouts.mechanism, Promise.resolve(session?.stop())).catch(() => undefined);
      result.logs = collectLogs(preparation.storage.root);
    }
  }

  let cause = '';
  try {
    await Preparation.use(inTemporaryFolders(wanted), 'choose anew', tryAll);
  } catch (error) {
    cause = describeFailure(error);
  }
  for (const name of [...steps, ...Object.keys(allMechanisms)].slice(trials.rows.length)) {
    trials.leaveOut(name, 'not tried', cause);
    cause = '';
  }
  return result;
}
