import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { fileNameFor, type Session } from '@extest-ui/session';
import { runEnding, say, withProgress } from '@extest-ui/setup';
import type { LoadedScenario } from '../load-scenarios';
import type { OutputFolder } from '../output-folder';
import { perform, withScenario } from '../perform';
import { asText, writeSummary } from '../presentation';
import type { Side } from '../timing/perf-run';
import { type LeakResults, presentLeaks } from './report';
import { type Sample, saveSnapshots, takeSample } from './sampling';

export interface LeakOptions {
  iterations: number;
  threshold: number;
  timeout: number;
  heapSnapshots: boolean;
  output: OutputFolder;
  summary: { copyTo: string | undefined } | undefined;
}

async function sampleIterations(
  { name, scenario }: LoadedScenario,
  session: Session,
  options: LeakOptions,
): Promise<{ samples: Sample[] }> {
  const { iterations, timeout, heapSnapshots, output } = options;
  const snapshot = async (moment: string): Promise<void> => {
    await mkdir(output.root, { recursive: true });
    await withProgress(`Saving heap snapshots in ${output.root}`, () =>
      saveSnapshots(session, path.join(output.root, `${fileNameFor(name)}.${moment}`)),
    );
  };
  const samples: Sample[] = [];
  // The first run loads code and fills caches, which is no leak.
  for (let iteration = 0; iteration <= iterations; iteration++) {
    await perform('run', () => scenario.run({ iteration, mark: () => undefined }), timeout);
    if (heapSnapshots && iteration === 0) await snapshot('before');
    samples.push(await takeSample(session));
    if (iteration > 0) say(`${name}, iteration ${iteration} of ${iterations}`);
  }
  if (heapSnapshots) await snapshot('after');
  return { samples };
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
      sampleIterations(loaded, session, options),
    ).finally(() => session.stop());
    runEnding.throwIfAborted();
    results.scenarios.push({ name: loaded.name, samples: [], ...outcome });
    await output.write(results, presentLeaks(results).page);
  }
  const { overview } = presentLeaks(results);
  console.log(asText(overview));
  if (summary) await writeSummary(overview, output.root, summary.copyTo);
  say(`Report: ${output.page}`);
  return overview.hasFailed ? 1 : 0;
}
