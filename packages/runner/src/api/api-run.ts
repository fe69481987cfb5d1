import type { Session } from '@extest-ui/session';
import { Listing } from '../listing';
import { shouldStopEarly } from '../session-run';
import { type ReportedRun, titleOf, withDeferredReport } from '../test-run';
import type { ReportBuilder } from '../report/report-builder';
import type { ApiTests } from './api-tests';

/** Keeps an editor that suits these tests running for as long as `work` takes. */
export type EditorProvider = (tests: ApiTests, work: (session: Session) => Promise<void>) => Promise<void>;

async function list(all: readonly ApiTests[], inEditor: EditorProvider): Promise<number> {
  const listing = new Listing((all[0] as ApiTests).plan.options);
  for (const tests of all) await inEditor(tests, (session) => tests.list(session, listing));
  return listing.finish();
}

/** Runs each set of tests in its editor, one after the other, with one report for all. Resolves to the exit code. */
export function runApiTests(all: readonly ApiTests[], inEditor: EditorProvider): Promise<number> {
  if (all[0]?.plan.options.list) return list(all, inEditor);
  const evidence: ReportedRun['evidence'] = new WeakMap();
  const titles = new Set<string>();
  let reportBuilder: ReportBuilder | undefined;
  return withDeferredReport(async (begin) => {
    for (const tests of all) {
      const { plan } = tests;
      // A configuration's own `bail` concerns only its own tests.
      if (reportBuilder && shouldStopEarly(plan.options.mochaOverrides, reportBuilder)) return;
      await inEditor(tests, async (session) => {
        await tests.waitForDebugger(session);
        const title = [...titles.add(titleOf(session.editor))].join('; ');
        reportBuilder ??= begin({ plan, title, storage: session.storage, evidence });
        reportBuilder.results.editor = title;
        await tests.run(session, reportBuilder, evidence);
      });
    }
  });
}
