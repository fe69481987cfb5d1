import { SetupError } from '@extest-ui/setup';
import { runChecks } from '../doctor/run-checks';
import type { Trial } from '../doctor/trials';
import type { Options } from '../options/options';

async function checkAndLaunch(options: Options, version: string): Promise<number> {
  if (options.browser !== 'chromium')
    throw new SetupError(`--launch works the editor as page objects do, which needs Chromium, not ${options.browser}.`);
  const [{ tryLaunch }, { writeBugReport }] = await Promise.all([
    import('../doctor/trial-launch.js'),
    import('../doctor/bug-report.js'),
  ]);
  const checkResults = await runChecks(options);
  const launch = await tryLaunch(options);
  const namesOf = (wanted: Trial['state']): string[] =>
    launch.trials.flatMap(({ name, state }) => (state === wanted ? name : []));
  const failed = namesOf('failed');
  const untried = namesOf('not tried');
  const works = failed.length + untried.length === 0;
  const passed = works && checkResults.canRun;

  if (failed.length > 0) console.log(`Failed: ${failed.join(', ')}.`);
  if (untried.length > 0) console.log(`Not tried: ${untried.join(', ')}.`);
  if (works) console.log(`All that was tried works on the ${launch.editor?.host} host.`);
  if (works && options.host === 'auto' && launch.editor?.host === 'web')
    console.log('Desktop VS Code was not tried, because it could not be had.');
  if (!checkResults.canRun) console.log(checkResults.verdict);
  console.log(`For a bug report: ${await writeBugReport({ options, version, checkResults, launch, passed })}`);
  return passed ? 0 : 1;
}

/**
 * Checks the machine and, with `--launch`, the editor. Resolves to 0 if tests can run with these options, or else 1.
 */
export async function doctor(options: Options, version: string): Promise<number> {
  if (options.given.launch) return checkAndLaunch(options, version);
  const { canRun, verdict } = await runChecks(options);
  console.log(verdict);
  return canRun ? 0 : 1;
}
