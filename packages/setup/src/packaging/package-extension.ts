import { existsSync } from 'node:fs';
import path from 'node:path';
import type { IPackageOptions } from '@vscode/vsce';
import { removeFile } from '../files/held-files';
import { clearForWriting } from '../files/ownership';
import { comparablePath } from '../files/paths';
import { readRecord, writeRecord } from '../files/stored-json';
import { say, withProgress } from '../output';
import { runProcess } from '../processes/start-process';
import { fingerprintOf } from './fingerprint';
import { idOf, readManifest } from './manifest';
import { packageManagerOptions, whyDependenciesCannotBePacked } from './package-managers';
import type { VsceJob } from './vsce-child';
import { readVsix, type Vsix } from './vsix';

export interface PackageRequest {
  project: string;
  /** Our folder for this project's VSIX and the record of what went into it. */
  outputFolder: string;
  /** Folders that must stay out of the VSIX. */
  hiddenFolders: readonly string[];
  options: IPackageOptions;
  /** Package even if nothing has changed. */
  force: boolean;
}

interface PackageRecord {
  version: 1;
  fingerprint: string;
  digest: string;
}

/** Turns off vsce's prompts and checks that matter for publishing, but not for a test. */
const unattended: IPackageOptions = {
  allowMissingRepository: true,
  allowStarActivation: true,
  skipLicense: true,
  rewriteRelativeLinks: false,
};

/** Packages the extension with vsce, unless the last VSIX is still good. */
export async function packageExtension(request: PackageRequest): Promise<Vsix> {
  const { project, outputFolder, hiddenFolders } = request;
  const manifest = readManifest(project);
  const file = path.join(outputFolder, 'extension.vsix');
  const recordFile = path.join(outputFolder, 'inputs.json');
  const chosen: IPackageOptions = { ...manifest.vsce, ...request.options };
  const options = {
    ...unattended,
    ...packageManagerOptions(project, manifest),
    ...chosen,
    cwd: project,
    packagePath: file,
  };
  const comparable = { ...options, cwd: comparablePath(project), packagePath: comparablePath(file) };
  const fingerprint = ({ contents }: Vsix): string | undefined =>
    fingerprintOf({ project, manifest, options: comparable, hiddenFolders, contents });

  const record = request.force ? undefined : await readRecord<PackageRecord>(recordFile, 1);
  const previous = record && existsSync(file) ? await readVsix(file).catch(() => undefined) : undefined;
  if (previous && previous.digest === record?.digest && fingerprint(previous) === record.fingerprint) {
    say(`${idOf(manifest)} has not changed since it was last packaged`);
    return previous;
  }

  const unsupportedLayout = chosen.dependencies === undefined && whyDependenciesCannotBePacked(project, manifest);
  if (unsupportedLayout && Object.keys(manifest.dependencies ?? {}).length > 0) {
    say(
      `vsce cannot collect node_modules under ${unsupportedLayout}, so the extension has to be bundled or run with --from_source.`,
    );
  }
  await removeFile(recordFile);
  clearForWriting(file);
  const job: VsceJob = { options, hiddenFolders };
  await withProgress(`Packaging ${idOf(manifest)}`, () =>
    runProcess({
      name: 'Packaging with vsce',
      command: process.execPath,
      args: [path.join(__dirname, 'vsce-child.js'), JSON.stringify(job)],
      cwd: project,
      logFile: clearForWriting(path.join(outputFolder, 'vsce.log')),
    }),
  );
  const vsix = await readVsix(file);
  const inputs = fingerprint(vsix);
  if (inputs) await writeRecord<PackageRecord>(recordFile, { version: 1, fingerprint: inputs, digest: vsix.digest });
  return vsix;
}
