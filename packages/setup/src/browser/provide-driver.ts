import { chmod } from 'node:fs/promises';
import { glob } from 'glob';
import type { SetupContext } from '../context';
import { SetupError } from '../setup-error';
import type { Attempts } from './attempts';
import { cachedBuilds, fetchBuild } from './cached-builds';
import type { Build } from './chrome-for-testing';
import { inspect, inspectNamed, majorOf, type Program } from './program';
import { installedDrivers } from './usual-places';

/** What a driver has to drive: its name for messages, and its Chromium version. */
export interface Drivable {
  name: string;
  chromium: string;
}

function checkMatch(driver: Program, { name, chromium }: Drivable, advice: readonly string[] = []): Program {
  if (majorOf(driver.version) === majorOf(chromium)) return driver;
  throw new SetupError(
    `${driver.path} is ChromeDriver ${driver.version}, but ${name} has Chromium ${chromium}.`,
    advice,
  );
}

async function driverIn(folder: string): Promise<Program> {
  const [file] = await glob('{,*/}chromedriver{,.exe}', { cwd: folder, absolute: true, nodir: true });
  if (!file) throw new SetupError(`There is no chromedriver in ${folder}. Delete that folder and run again.`);
  await chmod(file, 0o755).catch(() => undefined); // Some archives carry no modes; a shared cache may be read-only.
  return inspect(file);
}

/** The driver that `--driver_path` names, if it fits. */
export async function namedDriver(driverPath: string, drivable: Drivable): Promise<Program> {
  return checkMatch(await inspectNamed(driverPath, '--driver_path'), drivable, [
    `Give --driver_path a ChromeDriver ${majorOf(drivable.chromium)}, or leave it out to have one found.`,
  ]);
}

/** A fitting driver from the cache, the project or the machine, with no download. */
export async function localDriver(
  context: SetupContext,
  drivable: Drivable,
  attempts: Attempts,
): Promise<Program | undefined> {
  const cached = (await cachedBuilds(context, 'drivers')).filter(
    ({ version }) => majorOf(version) === majorOf(drivable.chromium),
  );
  const sources = [
    ...installedDrivers().map((file) => (): Promise<Program> => inspect(file)),
    ...cached.map(
      ({ folder }) =>
        (): Promise<Program> =>
          driverIn(folder),
    ),
  ];
  for (const source of sources) {
    const driver = await attempts.try(async () => checkMatch(await source(), drivable));
    if (driver) return driver;
  }
  return undefined;
}

export async function downloadDriver(context: SetupContext, build: Build, drivable: Drivable): Promise<Program> {
  return checkMatch(await driverIn(await fetchBuild(context, 'drivers', 'ChromeDriver', build)), drivable);
}
