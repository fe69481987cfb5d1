// Checks what every host needs from the machine.
import { statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { ReportFolder } from '@extest-ui/runner';
import { formatSize, SetupError } from '@extest-ui/setup';
import { satisfies } from 'semver';
import type { Options } from '../options/options';
import type { Check } from './findings';
import { checkIsWritable, checkStorage } from './folders';

const spaceForAnEditor = 1.5e9;

export function machineChecks(options: Options): Record<string, Check> {
  const { context, given, extensionsFolder, reportFolder } = options;
  return {
    'Node.js'(): string {
      if (satisfies(process.version, '^20.19.0 || >=22.12.0')) return process.version;
      throw new SetupError(`${process.version} is too old.`, ['Install Node.js 20.19, 22.12 or later.']);
    },
    async 'Cache'(): Promise<string> {
      const remedy = 'Set EXTEST_CACHE to another folder.';
      const { bavail, bsize } = statfsSync(await checkIsWritable(context.cache.root, remedy));
      const finding = `${context.cache.root}, with ${formatSize(bavail * bsize)} free`;
      if (bavail * bsize >= spaceForAnEditor) return finding;
      throw new SetupError(`${finding}. An editor can take ${formatSize(spaceForAnEditor)}.`, [
        '"extest cache prune" frees space.',
        remedy,
      ]);
    },
    async 'Temporary files'(): Promise<string> {
      const remedy = `Set ${process.platform === 'win32' ? 'TEMP' : 'TMPDIR'} to another folder.`;
      if ((await checkIsWritable(tmpdir(), remedy)) === tmpdir()) return tmpdir();
      throw new SetupError(`${tmpdir()} does not exist.`, [remedy]);
    },
    'Storage': () => checkStorage(options),
    async 'Extensions folder'(): Promise<string | undefined> {
      if (!given.extensionsDir) return undefined;
      await checkIsWritable(extensionsFolder, 'Choose another folder with --extensions_dir.');
      return extensionsFolder;
    },
    async 'Report folder'(): Promise<string | undefined> {
      if (given.reportDir) await checkIsWritable(reportFolder, 'Choose another folder with --report_dir.');
      new ReportFolder(reportFolder).checkIsFree();
      return given.reportDir && reportFolder;
    },
    'Other users': () => ({
      note:
        "while tests run, anyone logged in to this machine can see ChromeDriver's secret in the process list,\n" +
        '  and run programs as you through it. On a shared machine, run the tests in a container.',
    }),
  };
}
