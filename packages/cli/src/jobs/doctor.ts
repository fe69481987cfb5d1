import { SetupError } from '@extest-ui/setup';
import { examine } from '../doctor/examine';
import type { Trial } from '../doctor/trials';
import type { Options } from '../options/options';

async function examineAndLaunch(options: Options, version: string): Promise<number> {
  if (options.browser !== 'chromium')
    throw new SetupError(`--launch works the editor as page objects do, which needs Chromium, not ${options.browser}.`);
  const [{ tryLaunch }, { writeBugReport }] = await Promise.all([
    import('../doctor/trial-launch.js'),
    import('../doctor/bug-report.js'),
  ]);
  const examination = await examine(options);
  const launch = await tryLaunch(options);
  const namesOf = (wanted: Trial['state']): string[] =>
    launch.trials.flatMap(({ name, state }) => (state === wanted ? name : []));
  const failed = namesOf('failed');
  const untried = namesOf('not tried');
  const works = failed.length + untried.length === 0;
  const passed = works && examination.canRun;

  if (failed.length > 0) console.log(`Failed: ${failed.join(', ')}.`);
  if (untried.length > 0) console.log(`Not tried: ${untried.join(', ')}.`);
  if (works) console.log(`All that was tried works on the ${launch.editor?.host} host.`);
  if (works && options.host === 'auto' && launch.editor?.host === 'web')
    console.log('Desktop VS Code was not tried, because it could not be had.');
  if (!examination.canRun) console.log(examination.verdict);
  console.log(`For a bug report: ${await writeBugReport({ options, version, examination, launch, passed })}`);
  return passed ? 0 : 1;
}

/** Checks the machine, and with `--launch` the editor itself. Resolves to 0 if tests can run as the options say, and to 1 if not. */
export async function doctor(options: Options, version: string): Promise<number> {
  if (options.given.launch) return examineAndLaunch(options, version);
  const { canRun, verdict } = await examine(options);
  console.log(verdict);
  return canRun ? 0 : 1;
}
