import type { RebuildMode } from '../cache/cache';
import type { SetupContext } from '../context';
import { SetupError } from '../setup-error';
import type { Attempts } from './attempts';
import { cachedBuilds, driversIn, fetchBuild } from './cached-builds';
import type { Build } from './chrome-for-testing';
import { inspect, inspectNamed, majorOf, type Program } from './program';
import { installedDrivers } from './usual-places';

/** What a driver has to drive: its name for messages, and its Chromium version if that is known. */
export interface Drivable {
  name: string;
  chromium: string | undefined;
}

function checkMatch(driver: Program, { name, chromium }: Drivable, advice: readonly string[] = []): Program {
  if (!chromium || majorOf(driver.version) === majorOf(chromium)) return driver;
  throw new SetupError(
    `${driver.path} is ChromeDriver ${driver.version}, but ${name} has Chromium ${chromium}.`,
    advice,
  );
}

/** The driver that `--driver_path` names. Throws unless its major version is that of the Chromium to be driven. */
export async function namedDriver(driverPath: string, drivable: Drivable): Promise<Program> {
  return checkMatch(await inspectNamed(driverPath, '--driver_path'), drivable, [
    'Their major versions have to agree. Leave --driver_path out to have a driver found.',
  ]);
}

export async function downloadDriver(
  context: SetupContext,
  build: Build,
  drivable: Drivable,
  rebuild?: RebuildMode,
): Promise<Program> {
  const [file] = await driversIn(await fetchBuild(context, 'drivers', build, rebuild));
  if (!file) throw new SetupError(`${build.url} holds no chromedriver.`);
  return checkMatch(await inspect(file), drivable);
}

/** The cached driver whose version equals `version` or starts with it, as `150.0.1.2` does with `150`. */
export async function cachedDriver(
  context: SetupContext,
  version: string,
  drivable: Drivable,
): Promise<Program | undefined> {
  const build = (await cachedBuilds(context, 'drivers')).find((cached) =>
    `${cached.version}.`.startsWith(`${version}.`),
  );
  return build && downloadDriver(context, build, drivable);
}

/** A driver of the right major version from the project, the machine or the cache. */
export async function localDriver(
  context: SetupContext,
  drivable: Drivable,
  attempts: Attempts,
): Promise<Program | undefined> {
  for (const file of installedDrivers()) {
    const driver = await attempts.try(async () => checkMatch(await inspect(file), drivable));
    if (driver) return driver;
  }
  return attempts.try(() => cachedDriver(context, String(majorOf(drivable.chromium ?? '')), drivable));
}
