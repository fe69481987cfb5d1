import path from 'node:path';
import { describeLeniencies, fileNameFor, lineOfLeniency, type ListedLeniency, partsOfPlace } from '@extest-ui/session';
import { replaceFile, runEnding, say } from '@extest-ui/setup';
import type Mocha from 'mocha';
import { logEvent } from '../events/event-log';
import { identityOf } from '../events/identity';
import type { RunEvent, TestIdentity } from '../events/protocol';
import type { Evidence } from '../evidence';
import type { TestOptions } from '../options';
import type { TestPlan } from '../test-plan';
import type { ReportedRun } from '../test-run';
import { annotationsOf } from './annotations';
import { fromProject, saveFailure, type SavedFailure } from './failures';
import { ReportFolder } from './folder';
import { outcomeOf, type Results, type TestResult } from './results';
import { describeUnstable } from './summary';

const noEvidence: Evidence = { snapshots: [], steps: [], console: [], gaps: [] };

/** Builds the report from Mocha's events. Evidence goes to disk at once, so that memory use does not grow. */
export class ReportBuilder {
  readonly results: Results;
  readonly #options: TestOptions;
  readonly #folder: ReportFolder;
  /** One line for each failure: where its screenshot is, or why it has none. */
  readonly #lines: string[] = [];
  readonly #namesUsed = new Map<string, number>();
  readonly #leniencyLines = new Set<string>();
  #earlierTries: SavedFailure[] = [];
  #isFinished = false;

  constructor(private readonly run: ReportedRun) {
    const { reportFolder, shard, repeatEach } = (this.#options = run.plan.options);
    const startedAt = new Date().toISOString();
    this.results = { version: 1, editor: run.title, startedAt, duration: 0, shard, tests: [] };
    if (repeatEach > 1) this.results.repeatEach = repeatEach;
    this.#folder = new ReportFolder(reportFolder);
    // If this process is killed, CI must not collect the report of the run before.
    this.#folder.write({ ...this.results, unfinished: 'The run is still going, or was killed.' });
  }

  /** @param plan the plan of this runner's tests, where a run has several plans */
  attach(runner: Mocha.Runner, plan: TestPlan = this.run.plan): void {
    const add = (runnable: Mocha.Runnable, state: TestResult['state'], error?: Error): void => {
      const failures = [...this.#earlierTries.splice(0), ...(error ? [this.#saveFailure(runnable, error, plan)] : [])];
      this.#add(identityOf(runnable, plan.options), { state, duration: runnable.duration ?? 0 }, failures);
    };
    runner
      .on('test', (test) => this.#log({ type: 'test-begin', test: identityOf(test, plan.options) }))
      .on('pass', (test) => add(test, 'passed'))
      .on('pending', (test) => add(test, 'skipped'))
      .on('retry', (test: Mocha.Test, error: Error) => this.#earlierTries.push(this.#saveFailure(test, error, plan)))
      .on('fail', (test, error: Error) => add(test, 'failed', error));
  }

  /** Adds a note, which is printed at the end of the run and shown in the report. */
  note(text: string): void {
    (this.results.notes ??= []).push(text);
  }

  /** In strict mode, a leniency gets here only if it came too late to fail its test. It then fails the run. */
  addLeniency(leniency: ListedLeniency): void {
    const line = lineOfLeniency(leniency);
    if (this.#leniencyLines.has(line)) return;
    this.#leniencyLines.add(line);
    if (!this.#options.strict) {
      (this.results.leniencies ??= []).push(leniency);
      return this.#log({ type: 'leniency', ...leniency });
    }
    const { test = 'outside any test', place, message } = leniency;
    const details = { message, stack: `    at ${place}` };
    const file = path.resolve(this.#options.root, partsOfPlace(place).file);
    this.#add({ titles: [test, 'after its end'], file }, { state: 'failed', duration: 0 }, [
      { stored: { ...noEvidence, snapshots: [], ...details }, details },
    ]);
    this.#lines.push(`Error: ${line} This fails the run because strict mode is on.`);
  }

  /** @param unfinished why the run did not get to its end */
  finish(unfinished?: string): void {
    if (this.#isFinished) return;
    this.#isFinished = true;
    const { results } = this;
    const { root, annotationRoot } = this.#options;
    Object.assign(results, { unfinished, duration: Date.now() - Date.parse(results.startedAt) });
    this.#folder.write(results);
    this.#log({ type: 'report', page: this.#folder.page });
    results.notes?.forEach(say);
    if (results.leniencies) say(describeLeniencies(results.leniencies));
    describeUnstable(results).forEach(say);
    if (runEnding.aborted) return;
    if (annotationRoot) annotationsOf(results, { project: root, root: annotationRoot }).forEach(say);
    if (results.tests.some(({ failures }) => failures.length > 0))
      [...this.#lines, `Report: ${this.#folder.page}`].forEach(say);
  }

  #log(event: RunEvent): void {
    logEvent(this.#options.eventsFile, event);
  }

  #add(test: TestIdentity, ending: Pick<TestResult, 'state' | 'duration'>, failures: readonly SavedFailure[]): void {
    const { titles, file, declaredAt, configuration } = test;
    const { root } = this.#options;
    const result: TestResult = {
      titles,
      file: file && fromProject(root, file),
      declaredAt: declaredAt && `${fromProject(root, declaredAt.file)}:${declaredAt.line}`,
      configuration,
      ...ending,
      failures: failures.map(({ stored }) => stored),
    };
    this.results.tests.push(result);
    const details = failures.map((failure) => failure.details);
    this.#log({ type: 'test-end', test, outcome: outcomeOf(result), duration: ending.duration, failures: details });
  }

  #saveFailure(runnable: Mocha.Runnable, error: Error, { install }: TestPlan): SavedFailure {
    const evidence = this.run.evidence.get(runnable) ?? noEvidence;
    this.run.evidence.delete(runnable);
    if (evidence.screenshot) this.#saveScreenshot(runnable.fullTitle(), evidence.screenshot);
    else if (evidence.gaps[0]) this.#lines.push(`${runnable.fullTitle()}: ${evidence.gaps[0]}`);
    return saveFailure(error, evidence, { folder: this.#folder, project: this.#options.root, Mocha: install.Mocha });
  }

  #saveScreenshot(title: string, base64: string): void {
    const name = fileNameFor(title);
    // Titles repeat, and some file systems ignore case.
    const count = (this.#namesUsed.get(name.toLowerCase()) ?? 0) + 1;
    this.#namesUsed.set(name.toLowerCase(), count);
    const file = path.join(this.run.storage.screenshots, `${name}${count > 1 ? ` (${count})` : ''}.png`);
    replaceFile(file, Buffer.from(base64, 'base64'));
    this.#lines.push(`Screenshot: ${file}`);
  }
}
