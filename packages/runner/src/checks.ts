import type { ConsoleLine, Storage } from '@extest-ui/session';
import type { TestOptions } from './options';
import type { SerialisedSubject } from './relay/events';
import { type Replayer, reportRelayed } from './relay/replay';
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

function replayGroup({ title, file, results }: CheckGroup, plan: TestPlan, replay: Replayer): void {
  const suite: SerialisedSubject = { id: 0, kind: 'suite', title, facts: { file }, slow: 2000, currentRetry: 0 };
  replay({ name: 'suite', subject: suite });
  for (const [index, { title: own, declaredAt, duration, error, isSkipped, console = [] }] of results.entries()) {
    const [name, state] = error ? ['fail', 'failed'] : isSkipped ? ['pending', 'pending'] : ['pass', 'passed'];
    const subject: SerialisedSubject = {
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
    replay({ name: 'test', subject });
    replay({ name, subject, ...failure });
    replay({ name: 'test end', subject });
  }
  replay({ name: 'suite end', subject: suite });
}

/** Reports checks that are not Mocha tests through Mocha's reporters and our report. Resolves to the exit code. */
export function reportChecks(
  { options, ...where }: { options: TestOptions; storage: Storage; title: string },
  work: (run: CheckedRun) => Promise<void>,
): Promise<number> {
  new ReportFolder(options.reportFolder).checkIsFree();
  const run = { ...where, plan: TestPlan.forReporting(options, []), evidence: new WeakMap() };
  return withReport(run, (reportBuilder) =>
    reportRelayed(run, reportBuilder, (newReplayer) =>
      work({
        report: (group) => replayGroup(group, run.plan, newReplayer()),
        note: (text) => reportBuilder.note(text),
      }),
    ),
  );
}
