import { TestRun } from '@extest-ui/runner';
import { classifyResources, Preparation } from '@extest-ui/session';
import { hasBuildStep, readManifest } from '@extest-ui/setup';
import type { Options } from './options';

function checkInputs(options: Options): Promise<TestRun> {
  classifyResources(options.resources);
  return TestRun.prepare(options);
}

/** Resolves to the exit code. */
export async function setupAndRun(options: Options): Promise<number> {
  // Mistakes are reported before any slow step, unless that step may be what compiles the tests.
  const checkedEarly = hasBuildStep(readManifest(options.project)) ? undefined : await checkInputs(options);
  return Preparation.use(options, async (preparation) => {
    const vsix = await preparation.packageProject();
    const tests = checkedEarly ?? (await checkInputs(options));
    await (await preparation.editor()).provideDriver();
    await preparation.install([vsix]);
    const session = await preparation.launch();
    try {
      return await tests.run(session);
    } finally {
      await session.stop();
    }
  });
}
