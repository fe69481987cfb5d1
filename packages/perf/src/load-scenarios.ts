import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { findTestFiles, installLoaders, loadAnew } from '@extest-ui/runner';
import { checkUserFile, messageOf, SetupError } from '@extest-ui/setup';
import { globSync } from 'glob';
import type { Scenario } from './scenario';

export interface LoadedScenario {
  name: string;
  scenario: Scenario;
  /** The hash of the scenario's file. */
  digest: string;
}

/**
 * Finds the TypeScript scenarios, or else the JavaScript ones. With both, the JavaScript is usually compiled output.
 */
function filesByDefault(): string[] {
  const [found] = ['ts', 'js']
    .map((kind) => globSync(`**/*.scenario.?(c|m)${kind}`, { absolute: true, ignore: '**/node_modules/**' }))
    .filter((files) => files.length > 0);
  if (!found) throw new SetupError(`There is no *.scenario.ts or *.scenario.js file in ${process.cwd()}.`);
  return found.sort();
}

async function scenariosIn(file: string): Promise<LoadedScenario[]> {
  checkUserFile(file, 'scenario file', 'any size');
  let exported = await loadAnew(file).catch((error: unknown) => {
    throw new SetupError(`The scenario file ${file} cannot be loaded.`, [messageOf(error)]);
  });
  // Compiled CommonJS that is imported as an ES module has its default export at `default.default`.
  while (exported && typeof exported === 'object' && 'default' in exported) exported = exported.default;
  const digest = createHash('sha256').update(readFileSync(file)).digest('hex');
  return [exported as Scenario | undefined].flat().map((scenario) => {
    if (typeof scenario?.name === 'string' && scenario.name && typeof scenario.run === 'function')
      return { name: scenario.name, scenario, digest };
    throw new SetupError(`The default export of ${file} has to be { name, setup?, run }, or a list of those.`);
  });
}

/** @param names the scenarios to keep, or an empty list for all */
export async function loadScenarios(patterns: readonly string[], names: readonly string[]): Promise<LoadedScenario[]> {
  const files = patterns.length > 0 ? findTestFiles(patterns, {}) : filesByDefault();
  await installLoaders({}, files);
  const all: LoadedScenario[] = [];
  for (const file of files) all.push(...(await scenariosIn(file)));
  const known = all.map(({ name }) => name);
  const twice = known.find((name, index) => known.indexOf(name) !== index);
  const missing = names.find((name) => !known.includes(name));
  if (known.length === 0) throw new SetupError('The files hold no scenario.');
  if (twice) throw new SetupError(`Two scenarios have the name "${twice}".`);
  if (missing) throw new SetupError(`There is no scenario "${missing}".`, [`There are: ${known.join(', ')}`]);
  return all.filter(({ name }) => names.length === 0 || names.includes(name));
}
