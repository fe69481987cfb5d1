import type { Session } from '@extest-ui/session';
import { runEnding } from '@extest-ui/setup';
import type Mocha from 'mocha';
import type { Evidence } from './evidence';
import { listTests } from './listing';
import { RelayedRuns } from './relay/relayed-runs';
import { reportRelayed } from './relay/replay';
import type { ReportBuilder } from './report/report-builder';
import { countsOf } from './report/results';
import { Supervisor } from './supervisor';
import type { TestPlan } from './test-plan';
import { type ReportedRun, runMocha, titleOf, withReport } from './test-run';

type SessionRun = ReportedRun & { session: Session; files: readonly string[] };

async function runOnce({ plan, session, files, evidence }: SessionRun, reportBuilder: ReportBuilder): Promise<void> {
  const supervisor = new Supervisor(session, plan.options, {
    evidence,
    onLeniency: (leniency): void => reportBuilder.addLeniency(leniency),
  });
  const mocha = plan.newMocha();
  await plan.load(mocha, files);
  await plan.withGlobalFixtures(async () => {
    await runMocha(mocha, (runner) => {
      supervisor.attach(runner);
      reportBuilder.attach(runner);
    });
    await supervisor.finish();
  });
}

/** Whether a run with `--bail` has had its failure, or the process is ending. */
export function shouldStopEarly({ bail }: { bail?: unknown }, { results }: ReportBuilder): boolean {
  return runEnding.aborted || (Boolean(bail) && countsOf(results).failed > 0);
}

/** Runs `--repeat_each`. Each round has its own Mocha instance, and the reporters see them all as one run. */
function runInRounds(run: SessionRun, reportBuilder: ReportBuilder): Promise<void> {
  const { plan, session, files } = run;
  const runs = new RelayedRuns(plan, session, (leniency) => reportBuilder.addLeniency(leniency));
  return plan.withGlobalFixtures(() =>
    reportRelayed(run, reportBuilder, async (newReplayer) => {
      for (let round = 0; round < plan.options.repeatEach && !shouldStopEarly(plan.config, reportBuilder); round++)
        await runs.run(files, { onEvent: newReplayer() });
    }),
  );
}

/** Runs files in this process, one after the other. Resolves to the exit code. */
export function runInSession(plan: TestPlan, session: Session, files: readonly string[] = plan.files): Promise<number> {
  if (plan.options.list) return listTests(plan);
  const evidence = new WeakMap<Mocha.Runnable, Evidence>();
  const run = { plan, session, files, evidence, title: titleOf(session.editor), storage: session.storage };
  return withReport(run, (reportBuilder) => (plan.options.repeatEach > 1 ? runInRounds : runOnce)(run, reportBuilder));
}
