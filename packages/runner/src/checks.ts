import type { ConsoleLine, Storage } from '@extest-ui/session';
import type { TestOptions } from './options';
import type { Described } from './relay/events';
import { type Play, reportRelayed } from './relay/replay';
import { ReportFolder } from './report/folder';
import { toPlainError } from './report/plain-error';
import type { Place } from './selection/declarations';
import { TestPlan } from './test-plan';
import { withReport } from './test-run';

export interface CheckResult {
  title: string;
  declaredAt?: Place;
  duration: number;
  error?: Error;
  isSkipped?: boolean;
  console?: ConsoleLine[];
}

export interface CheckGroup {
  title: string;
  file: string;
  results: readonly CheckResult[];
}

export interface CheckedRun {
  report: (group: CheckGroup) => void;
  note: (text: string) => void;
}

function playGroup({ title, file, results }: CheckGroup, plan: TestPlan, play: Play): void {
  const suite: Described = { id: 0, kind: 'suite', title, facts: { file }, slow: 2000, currentRetry: 0 };
  play({ name: 'suite', subject: suite });
  for (const [index, { title: own, declaredAt, duration, error, isSkipped, console = [] }] of results.entries()) {
    const [name, state] = error ? ['fail', 'failed'] : isSkipped ? ['pending', 'pending'] : ['pass', 'passed'];
    const subject: Described = {
      ...suite,
      id: index + 1,
      parent: 0,
      kind: 'test',
      title: own,
      facts: { file, state, duration, pending: isSkipped, declaredAt },
    };
    const failure = error && {
      error: toPlainError(error, plan.install.Mocha),
      evidence: { snapshots: [], steps: [], console, gaps: [] },
    };
    play({ name: 'test', subject });
    play({ name, subject, ...failure });
    play({ name: 'test end', subject });
  }
  play({ name: 'suite end', subject: suite });
}

/** Gives checks that are no Mocha tests the same reporters and report. Resolves to the exit code. */
export function reportChecks(
  { options, ...where }: { options: TestOptions; storage: Storage; title: string },
  work: (run: CheckedRun) => Promise<void>,
): Promise<number> {
  new ReportFolder(options.reportFolder).checkIsFree();
  const run = { ...where, plan: TestPlan.forReporting(options, []), evidence: new WeakMap() };
  return withReport(run, (recorder) =>
    reportRelayed(run, recorder, (newPlayer) =>
      work({ report: (group) => playGroup(group, run.plan, newPlayer()), note: (text) => recorder.note(text) }),
    ),
  );
}
