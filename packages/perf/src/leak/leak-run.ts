import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { fileNameFor, type Session } from '@extest-ui/session';
import { messageOf, runEnding, say, withProgress } from '@extest-ui/setup';
import type { LoadedScenario } from '../load-scenarios';
import type { OutputFolder } from '../output-folder';
import { runScenarioPart, withScenario } from '../scenario-parts';
import { asText, figure, writeSummary } from '../presentation';
import type { Side } from '../timing/perf-run';
import { diagnose } from './diagnosis';
import { type LeakResults, presentLeaks } from './report';
import { type Heap, heaps, type Sample, saveSnapshots, takeSample } from './sampling';
import { titles, trendsOf } from './trends';

export interface LeakOptions {
  iterations: number;
  threshold: number;
  timeout: number;
  heapSnapshots: boolean;
  verbose: boolean;
  output: OutputFolder;
  summary: { copyTo: string | undefined } | undefined;
}

function describeSample(sample: Sample): string {
  const values = Object.entries(titles).map(([key, title]) => ({ title, key, value: sample[key as keyof Sample] }));
  return values
    .flatMap(({ title, key, value }) =>
      value ? `\n  ${title}: ${figure(value)}${key.endsWith('Heap') ? ' MB' : ''}` : [],
    )
    .join('');
}

async function sampleIterations(
  { name, scenario }: LoadedScenario,
  session: Session,
  { extensionId }: Side,
  options: LeakOptions,
): Promise<Omit<LeakResults['scenarios'][number], 'name'>> {
  const { iterations, threshold, timeout, heapSnapshots, verbose, output } = options;
  const snapshot = async (moment: string): Promise<void> => {
    await mkdir(output.root, { recursive: true });
    await withProgress(`Saving heap snapshots in ${output.root}`, async () => {
      for (const heap of heaps)
        await saveSnapshots(session, heap, path.join(output.root, `${fileNameFor(name)}.${moment}`));
    });
  };
  let begun = 0;
  const iterate = (): Promise<void> =>
    runScenarioPart('run', () => scenario.run({ iteration: begun++, mark: () => undefined }), timeout);
  const samples: Sample[] = [];
  // The first run loads code and fills caches, which is no leak.
  for (let iteration = 0; iteration <= iterations; iteration++) {
    await iterate();
    if (heapSnapshots && iteration === 0) await snapshot('before');
    const sample = await takeSample(session);
    samples.push(sample);
    const step = iteration > 0 ? `iteration ${iteration} of ${iterations}` : 'warm-up';
    if (iteration > 0 || verbose) say(`${name}, ${step}${verbose ? describeSample(sample) : ''}`);
  }
  if (heapSnapshots) await snapshot('after');
  const leaking = trendsOf(samples, threshold).flatMap(({ key, verdict }) => (verdict === 'leak' ? (key as Heap) : []));
  if (leaking.length === 0) return { samples };
  // The leak is reported even if the diagnosis fails.
  return withProgress('Finding out what leaks', () => diagnose(session, extensionId, leaking, iterate)).then(
    (diagnoses) => ({ samples, diagnoses }),
    (error: unknown) => ({ samples, undiagnosed: messageOf(error) }),
  );
}

/** Repeats each scenario in an editor of its own. Resolves to the exit code. */
export async function checkForLeaks(
  scenarios: readonly LoadedScenario[],
  side: Side,
  options: LeakOptions,
): Promise<number> {
  const { threshold, timeout, output, summary } = options;
  const results: LeakResults = {
    format: 'extest-ui leak results',
    version: 1,
    startedAt: new Date().toISOString(),
    editor: side.facts.editor,
    threshold,
    scenarios: [],
  };
  for (const loaded of scenarios) {
    const session = await side.launch();
    const outcome = await withScenario(loaded.scenario, session, timeout, () =>
      sampleIterations(loaded, session, side, options),
    ).finally(() => session.stop());
    runEnding.throwIfAborted();
    results.scenarios.push({ name: loaded.name, samples: [], ...outcome });
    await output.write(results, presentLeaks(results).page);
  }
  const { overview } = presentLeaks(results);
  console.log(asText(overview));
  if (summary) await writeSummary(overview, output.root, summary.copyTo);
  say(`Report: ${output.page}`);
  return overview.outcome === 'failed' ? 1 : 0;
}
