import { type NamedSnapshot, takeSnapshots, textSnapshot } from '@extest-ui/page-objects/capture';
import { TestScope, type TimelineStep, raceTimeout } from '@extest-ui/page-objects/engine';
import { type ConsoleLine, isWorkbenchNoise, readConsole, type Session } from '@extest-ui/session';
import { messageOf } from '@extest-ui/setup';

/** What the editor showed and said when a test or hook failed. */
export interface Evidence {
  /** A PNG, in Base64. */
  screenshot?: string;
  /** What `VSBrowser.snapshot` gives. */
  outline?: string;
  snapshots: NamedSnapshot[];
  steps: TimelineStep[];
  console: ConsoleLine[];
  /** One message for each piece of evidence that could not be captured, with the reason. */
  gaps: string[];
}

const captureTimeout = 15_000;
const linesKept = 500;

/** Trims the console to `linesKept`, dropping the workbench's routine messages before errors and extensions' output. */
function trimConsole(lines: readonly ConsoleLine[]): ConsoleLine[] {
  const kept = new Set(
    [...lines.filter(isWorkbenchNoise), ...lines.filter((line) => !isWorkbenchNoise(line))].slice(-linesKept),
  );
  return lines.filter((line) => kept.has(line));
}

/** Captures as much evidence as it can. It never throws, and returns even if the window hangs. */
export async function collectEvidence(session: Session, steps: TimelineStep[], since: number): Promise<Evidence> {
  const evidence: Evidence = { snapshots: [], steps, console: [], gaps: [] };
  // The engine's driver bypasses the queue, which a call that the test did not await may hold for a long time.
  const { engineDriver: driver } = session.window;
  const captures: Record<string, () => Promise<unknown>> = {
    'screenshot': async () => (evidence.screenshot = await driver.takeScreenshot()),
    'console': async () => (evidence.console = trimConsole(await readConsole(driver, since))),
    'text snapshot': async () => (evidence.outline = await textSnapshot({ awaitsWebviews: false })),
    'DOM snapshot': async () => (evidence.snapshots = await takeSnapshots()),
  };
  const scope = new TestScope();
  for (const [name, capture] of Object.entries(captures)) {
    const tryCapture = (): Promise<string | undefined> => scope.run(capture).then(() => undefined, messageOf);
    const noResponse = 'the window does not respond';
    const gap = scope.signal.aborted ? noResponse : await raceTimeout(captureTimeout, tryCapture(), noResponse);
    if (gap === noResponse) scope.cancel();
    if (gap !== undefined) evidence.gaps.push(`No ${name}: ${gap.split('\n')[0]}`);
  }
  return evidence;
}
