// Everything here is synchronous, so that a report can still be written while the process is exiting.
import { createHash } from 'node:crypto';
import { closeSync, existsSync, openSync, readdirSync, readFileSync, unlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import {
  checkedPath,
  checkUserFile,
  holdsFormat,
  messageOf,
  replaceFile,
  SetupError,
  clearForWriting,
} from '@extest-ui/setup';
import { mergeCoverage } from '../coverage/thresholds';
import { renderPage } from './html';
import { renderJUnit } from './junit';
import { assetsOf, type Results, withCoverageAsTest } from './results';

const assetName = /^[0-9a-f]{32}\.(png|jpg|gz)$/;
const ownFiles = ['index.html', 'junit.xml', 'results.json'];

/** A folder that holds one report. */
export class ReportFolder {
  readonly page: string;
  readonly #results: string;
  readonly #assets: string;

  constructor(readonly root: string) {
    this.page = path.join(root, 'index.html');
    this.#results = path.join(root, 'results.json');
    this.#assets = path.join(root, 'evidence');
  }

  get holdsReport(): boolean {
    return holdsFormat(this.#results, 'extest-ui results');
  }

  /** Throws if writing a report would overwrite something else. */
  checkIsFree(): void {
    checkedPath(this.#assets, this.root);
    const taken = this.holdsReport ? undefined : ownFiles.find((name) => existsSync(path.join(this.root, name)));
    if (taken) {
      throw new SetupError(`The report would overwrite ${path.join(this.root, taken)}, which is not part of one.`, [
        'Give --report_dir a folder of its own.',
      ]);
    }
  }

  /** Saves a Base64 image, and returns its name. The name is a hash of the content, so duplicates share a file. */
  addImage(base64: string): string {
    return this.#add(Buffer.from(base64, 'base64'), base64.startsWith('/9j/') ? 'jpg' : 'png');
  }

  addText(text: string): string {
    return this.#add(gzipSync(text), 'gz');
  }

  addFrom(other: ReportFolder, name: string): void {
    this.#add(other.readAsset(name), path.extname(name).slice(1));
  }

  #add(content: Buffer, ending: string): string {
    const name = `${createHash('sha256').update(content).digest('hex').slice(0, 32)}.${ending}`;
    replaceFile(path.join(checkedPath(this.#assets, this.root), name), content);
    return name;
  }

  pathOf(asset: string): string {
    return path.join(this.#assets, asset);
  }

  readAsset(name: string): Buffer {
    // The name may come from a file that someone else has made.
    if (!assetName.test(name)) throw new SetupError(`${this.#results} names evidence that is not its own.`);
    const file = this.pathOf(name);
    checkUserFile(file, 'evidence', 'any size');
    return readFileSync(file);
  }

  read(): Results {
    if (!this.holdsReport) throw new SetupError(`There is no report in ${this.root}.`);
    let results: Results;
    try {
      results = JSON.parse(readFileSync(this.#results, 'utf8')) as Results;
      if (results.version === 1) this.#checkIsComplete(results);
    } catch (error) {
      throw new SetupError(`The report in ${this.root} is damaged or incomplete.`, [messageOf(error)]);
    }
    if (results.version === 1) return results;
    throw new SetupError(`The report in ${this.root} was written by a later version of extest-ui.`);
  }

  #checkIsComplete(results: Results): void {
    if (Number.isNaN(Date.parse(results.startedAt) + results.duration)) throw new Error('It has no date or duration.');
    renderJUnit(withCoverageAsTest(results), this.#assets);
    if (results.coverage) mergeCoverage([results.coverage]);
    for (const name of assetsOf(results)) this.readAsset(name);
  }

  /** Replaces the report that was there. */
  write(results: Results): void {
    checkedPath(this.#assets, this.root);
    replaceFile(this.#results, `${JSON.stringify({ format: 'extest-ui results', ...results })}\n`);
    const shown = withCoverageAsTest(results);
    replaceFile(path.join(this.root, 'junit.xml'), renderJUnit(shown, this.#assets));
    const page = openSync(clearForWriting(this.page), 'w');
    try {
      for (const part of renderPage(shown, (name) => this.readAsset(name))) writeFileSync(page, part);
    } finally {
      closeSync(page);
    }
    const inUse = assetsOf(results);
    for (const name of existsSync(this.#assets) ? readdirSync(this.#assets) : [])
      if (assetName.test(name) && !inUse.has(name)) unlinkSync(path.join(this.#assets, name));
  }
}
