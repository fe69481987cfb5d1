// A program of its own: one worker of a run with `--workers`.
import { once } from 'node:events';
import { reportFatal, serveFiles } from '@extest-ui/runner';
import { Preparation, Storage } from '@extest-ui/session';
import type { Given } from '../options/given';
import { checkInputs, withFolderVariables } from './ui-tests';
import { type Options, resolveOptions } from '../options/options';
import { exit, runAndExit, setupFailed } from '../process-exit';

export interface Briefing {
  given: Given;
  number: number;
  extensionsFolder: string;
  baselines: Options['baselines'];
  /** The run has replaced the report that this was read from. */
  lastFailed: Options['lastFailed'];
  /** Further variables for the extension host. */
  environment: Record<string, string>;
}

function work({ given, number, extensionsFolder, baselines, lastFailed, environment }: Briefing): Promise<void> {
  const ofRun = resolveOptions({ ...given, noCache: false, lastFailed: false, extensionsDir: extensionsFolder });
  const options: Options = {
    ...ofRun,
    baselines,
    lastFailed,
    storage: new Storage(ofRun.storage).ofWorker(number),
    sharedStorage: ofRun.storage,
  };
  return withFolderVariables(options, async () => {
    const plan = await checkInputs(options);
    await Preparation.use(options, 'follow set-up, never download', (preparation) =>
      preparation.inSession((session) => serveFiles(plan, session), environment),
    );
  });
}

const briefed = once(process, 'message') as Promise<[Briefing]>;
process.on('disconnect', () => void exit(setupFailed));
void runAndExit(async () => work((await briefed)[0]).catch(reportFatal), { isQuiet: true });
