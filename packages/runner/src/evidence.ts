import { type NamedSnapshot, takeSnapshots, textSnapshot } from '@extest-ui/page-objects/capture';
import { TestScope, type TimelineStep, raceTimeout } from '@extest-ui/page-objects/engine';
import { type ConsoleLine, isChatter, readConsole, type Session } from '@extest-ui/session';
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
  /** What could not be had, and why. */
  gaps: string[];
}

const captureTimeout = 15_000;
const linesKept = 500;

/** Errors and what extensions say are kept before the workbench's chatter. */
function mostTelling(lines: readonly ConsoleLine[]): ConsoleLine[] {
  const kept = new Set([...lines.filter(isChatter), ...lines.filter((line) => !isChatter(line))].slice(-linesKept));
  return lines.filter((line) => kept.has(line));
}

/** Takes what can be had. It never throws, and never hangs with the window. */
export async function collectEvidence(session: Session, steps: TimelineStep[], since: number): Promise<Evidence> {
  const evidence: Evidence = { snapshots: [], steps, console: [], gaps: [] };
  // Past the queue, where a call that the test did not await may be waiting for long.
  const { engineDriver: driver } = session.window;
  const captures: Record<string, () => Promise<unknown>> = {
    'screenshot': async () => (evidence.screenshot = await driver.takeScreenshot()),
    'console': async () => (evidence.console = mostTelling(await readConsole(driver, since))),
    'text snapshot': async () => (evidence.outline = await textSnapshot({ awaitsWebviews: false })),
    'DOM snapshot': async () => (evidence.snapshots = await takeSnapshots()),
  };
  const scope = new TestScope();
  for (const [name, capture] of Object.entries(captures)) {
    const trouble = (): Promise<string | undefined> => scope.run(capture).then(() => undefined, messageOf);
    const silence = 'the window does not respond';
    const gap = scope.signal.aborted ? silence : await raceTimeout(captureTimeout, trouble(), silence);
    if (gap === silence) scope.cancel();
    if (gap !== undefined) evidence.gaps.push(`No ${name}: ${gap.split('\n')[0]}`);
  }
  return evidence;
}
