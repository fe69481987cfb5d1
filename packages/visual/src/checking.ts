import type { CheckResult } from '@extest-ui/runner';
import { ScreenshotBrowser } from './screenshot-browser';
import type { Baselines } from './compare/baselines';
import { check } from './compare/check';
import type { VisualContext } from './options';
import { isSkipped, type Subject, withoutOwnFrames } from './subject';

export interface Checked extends CheckResult {
  notes: string[];
  wasWritten?: boolean;
}

/** Renders a fixture or story, and compares it with its baseline. Its errors are returned in the result, not thrown. */
export async function checkSubject(
  subject: Subject,
  browser: ScreenshotBrowser,
  baselines: Baselines,
  { options }: VisualContext,
): Promise<Checked> {
  const result: Checked = { title: subject.id, declaredAt: subject.declaredAt, duration: 0, notes: [] };
  await browser.start();
  const began = Date.now();
  try {
    // Claim before skipping, so that a skipped subject's baseline is not reported as unused.
    const claimed = baselines.claim(subject.names, ScreenshotBrowser.system);
    if (isSkipped(subject, options.skip)) return { ...result, isSkipped: true };
    const { capture, tolerance = options.baselines.tolerance, end } = await subject.show(browser);
    try {
      result.wasWritten = (await check(claimed, capture, { tolerance, retryFor: 0 })) === 'written';
    } catch (error) {
      result.error = error as Error;
    }
    const warning = await end();
    if (warning) result.notes.push(`Warning: ${subject.id} ${warning}`);
  } catch (error) {
    result.error ??= error as Error;
  }
  if (result.error)
    Object.assign(result, { error: withoutOwnFrames(result.error), console: await browser.consoleSince(began) });
  return { ...result, duration: Date.now() - began };
}
