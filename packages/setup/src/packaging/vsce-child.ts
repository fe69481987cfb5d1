// Runs vsce in a separate process, because vsce calls `process.exit` and would prompt on a terminal.
import fs from 'node:fs';
import path from 'node:path';
import type { IPackageOptions } from '@vscode/vsce';
import { isSamePath } from '../files/paths';
import { messageOf } from '../setup-error';
import { storageMarker } from './hidden-folders';

export interface VsceJob {
  options: IPackageOptions;
  hiddenFolders: readonly string[];
}

/** Internal classes of vsce that we patch. If a later release lacks them, its publishing checks stay in force. */
interface Processors {
  MarkdownProcessor?: { prototype: { processFile?: (file: object, ...rest: unknown[]) => Promise<object> } };
  ManifestProcessor?: { prototype: { onEnd?: () => Promise<void> } };
}

type Listing = (string | fs.Dirent)[];
type Done = (error: Error | null, entries?: Listing) => void;

/**
 * Makes our folders list as empty. An ignore pattern would not do: in vsce any `!pattern` of the user's
 * wins over it, and an ignore file cannot be combined with `files` in the manifest.
 */
function hide(hiddenFolders: readonly string[]): void {
  const readdir = fs.readdir as (...args: unknown[]) => void;
  const filtered = (folder: fs.PathLike, ...rest: unknown[]): void => {
    const done = rest.pop() as Done;
    const absolute = path.resolve(folder.toString());
    readdir(folder, ...rest, (error: Error | null, entries?: Listing) => {
      const marked = entries?.some((entry) => (typeof entry === 'string' ? entry : entry.name) === storageMarker);
      done(error, marked || hiddenFolders.some((hidden) => isSamePath(hidden, absolute)) ? [] : entries);
    });
  };
  Object.assign(fs, { readdir: filtered });
}

/**
 * vsce has no option to skip the Marketplace's rules for a readme and a changelog, which even the readme of a newly
 * generated extension breaks. With this patch, a file that breaks them is packaged unchanged.
 */
function acceptAnyMarkdown({ MarkdownProcessor }: Processors): void {
  const strict = MarkdownProcessor?.prototype.processFile;
  if (!strict) return;
  MarkdownProcessor.prototype.processFile = function (file, ...rest): Promise<object> {
    return strict.call(this, file, ...rest).catch(() => file);
  };
}

/** Skips vsce's last check of the manifest, which is only for publishing and refuses Microsoft's sample extensions. */
function acceptAnyPublisher({ ManifestProcessor }: Processors): void {
  if (ManifestProcessor) ManifestProcessor.prototype.onEnd = (): Promise<void> => Promise.resolve();
}

async function main({ options, hiddenFolders }: VsceJob): Promise<void> {
  hide(hiddenFolders);
  const { createVSIX } = await import('@vscode/vsce'); // After `hide`: vsce keeps the first `readdir` it sees.
  const inner = '@vscode/vsce/out/package.js';
  const processors = (await import(inner).catch(() => ({}))) as Processors;
  acceptAnyMarkdown(processors);
  acceptAnyPublisher(processors);
  await createVSIX(options);
}

main(JSON.parse(process.argv[2] ?? '') as VsceJob).catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
