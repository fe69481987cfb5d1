import type { Session } from '@extest-ui/session';
import type { By } from 'selenium-webdriver';
import { sendDevToolsCommand, inWindow } from '../devtools';
import { runScenarioPart, withScenario } from '../scenario-parts';
import type { Scenario, ScenarioContext } from '../scenario';
import type { Measures } from './metrics';
import { readProbe, startProbe, untilIdle } from './probe';
import { countForcedReflows, startTrace } from './trace';

export interface MeasureContext {
  session: Session;
  extensionId: string;
  iteration: number;
  timeout: number;
}

async function countersOf(session: Session): Promise<(name: string) => number> {
  const { metrics } = await sendDevToolsCommand<{ metrics: { name: string; value: number }[] }>(
    session,
    'Performance.getMetrics',
  );
  return (name) => metrics.find((metric) => metric.name === name)?.value ?? 0;
}

/** The time from loading the extension's code to the end of its `activate`, from VS Code's performance marks. */
async function activationOf({ extensionHost }: Session, extensionId: string): Promise<number | undefined> {
  return extensionHost?.evaluate((_vscode, id) => {
    type Marks = { getMarks(): { name: string; startTime: number }[] };
    const marks = (Reflect.get(globalThis, 'MonacoPerformanceMarks') as Marks | undefined)?.getMarks() ?? [];
    const [began, ended] = ['willLoadExtensionCode', 'didActivateExtension'].map(
      (step) => marks.find(({ name }) => name.toLowerCase() === `code/extHost/${step}/${id}`.toLowerCase())?.startTime,
    );
    return began && ended && ended - began;
  }, extensionId);
}

async function timeRun(scenario: Scenario, { iteration, timeout }: MeasureContext): Promise<Measures> {
  const marks: Measures = {};
  const began = performance.now();
  const mark: ScenarioContext['mark'] = (name, duration = performance.now() - began) => {
    if (typeof name !== 'string' || !Number.isFinite(duration))
      throw new TypeError('mark takes a name, and optionally a number of ms.');
    if (`mark:${name}` in marks) throw new Error(`The mark "${name}" is set twice in one run.`);
    marks[`mark:${name}`] = duration;
  };
  await runScenarioPart('run', () => scenario.run({ iteration, mark }), timeout);
  return { complete: performance.now() - began, ...marks };
}

/** One run of a scenario, in an editor that has just been started. */
export function measure(
  scenario: Scenario,
  context: MeasureContext,
): Promise<{ measures: Measures } | { error: string }> {
  const { session, timeout, extensionId } = context;
  return withScenario(scenario, session, timeout, async () => {
    const { constructor: view, response, answer, loading } = session.window.locators.ChatView;
    const cssOf = (locator: unknown): string => (locator as By).value;
    await sendDevToolsCommand(session, 'Performance.enable');
    await sendDevToolsCommand(session, 'HeapProfiler.collectGarbage');
    await startTrace(session);
    await inWindow(session, untilIdle);
    await inWindow(session, startProbe, {
      view: cssOf(view),
      response: cssOf(response),
      answer: cssOf(answer),
      loading: cssOf(loading),
    });
    const before = await countersOf(session);

    const times = await timeRun(scenario, context);

    const after = await countersOf(session);
    const readings = await inWindow(session, readProbe);
    const growthOf = (name: string): number => after(name) - before(name);
    const all: Measures = {
      ...times,
      // A reload removes the probe and resets the page's counters, so these are left out after one.
      ...(readings && {
        ...readings,
        layouts: growthOf('LayoutCount'),
        layoutDuration: 1000 * growthOf('LayoutDuration'),
        styleRecalculations: growthOf('RecalcStyleCount'),
      }),
      forcedReflows: await countForcedReflows(session),
      heap: after('JSHeapUsedSize') / 1e6,
      activation: await activationOf(session, extensionId),
    };
    return {
      measures: Object.fromEntries(
        Object.entries(all).flatMap(([key, value]) =>
          Number.isFinite(value) ? [[key, Number(value?.toFixed(2))]] : [],
        ),
      ),
    };
  });
}
