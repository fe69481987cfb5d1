// The entry point of a worker process, for a run with `--workers`.
import { once } from 'node:events';
import { reportFatal, serveFiles } from '@extest-ui/runner';
import { Preparation, Storage } from '@extest-ui/session';
import type { GivenOptions } from '../options/given';
import { checkInputs, withFolderVariables } from './ui-tests';
import { type Options, resolveOptions } from '../options/options';
import { exit, runAndExit, setupFailed } from '../process-exit';

/** The first message that a worker gets from the main process. */
export interface WorkerConfig {
  given: GivenOptions;
  number: number;
  extensionsFolder: string;
  baselines: Options['baselines'];
  /** Passed on, because the main process has by now replaced the report that it was read from. */
  lastFailed: Options['lastFailed'];
  /** Further variables for the extension host. */
  environment: Record<string, string>;
}

function runWorker({
  given,
  number,
  extensionsFolder,
  baselines,
  lastFailed,
  environment,
}: WorkerConfig): Promise<void> {
  const runOptions = resolveOptions({ ...given, noCache: false, lastFailed: false, extensionsDir: extensionsFolder });
  const options: Options = {
    ...runOptions,
    baselines,
    lastFailed,
    storage: new Storage(runOptions.storage).ofWorker(number),
    sharedStorage: runOptions.storage,
  };
  return withFolderVariables(options, async () => {
    const plan = await checkInputs(options);
    await Preparation.use(options, 'follow set-up, never download', (preparation) =>
      preparation.inSession((session) => serveFiles(plan, session), environment),
    );
  });
}

const configMessage = once(process, 'message') as Promise<[WorkerConfig]>;
process.on('disconnect', () => void exit(setupFailed));
void runAndExit(async () => runWorker((await configMessage)[0]).catch(reportFatal), { isQuiet: true });
