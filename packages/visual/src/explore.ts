import { SetupError } from '@extest-ui/setup';
import { findFixtureFiles } from './fixtures/files';
import { FixtureServer } from './fixtures/server';
import type { VisualContext } from './options';

/** Serves the page for browsing fixtures until the process ends. Resolves to its address. */
export async function explore(context: VisualContext, port: number | undefined): Promise<string> {
  const { options } = context;
  if (findFixtureFiles(options).length === 0)
    throw new SetupError(`There is no *.fixture.ts file in ${options.project}.`);
  return `${(await FixtureServer.start(context, { isLive: true, port })).url}/`;
}
