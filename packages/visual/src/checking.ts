import type { CheckResult } from '@extest-ui/runner';
import { Camera } from './camera';
import type { Baselines } from './compare/baselines';
import { check } from './compare/check';
import type { VisualContext } from './options';
import { isSkipped, type Subject, withoutOwnFrames } from './subject';

export interface Checked extends CheckResult {
  notes: string[];
  wasWritten?: boolean;
}

/** Shows one, and compares it with its baseline. Whatever goes wrong with it is its failure alone. */
export async function checkSubject(
  subject: Subject,
  camera: Camera,
  baselines: Baselines,
  { options }: VisualContext,
): Promise<Checked> {
  const result: Checked = { title: subject.id, declaredAt: subject.declaredAt, duration: 0, notes: [] };
  await camera.start();
  const began = Date.now();
  try {
    // One that is skipped keeps its baseline from counting as an orphan.
    const claimed = baselines.claim(subject.names, Camera.system);
    if (isSkipped(subject, options.skip)) return { ...result, isSkipped: true };
    const { capture, tolerance = options.baselines.tolerance, end } = await subject.show(camera);
    try {
      result.wasWritten = (await check(claimed, capture, { tolerance, patience: 0 })) === 'written';
    } catch (error) {
      result.error = error as Error;
    }
    const warning = await end();
    if (warning) result.notes.push(`Warning: ${subject.id} ${warning}`);
  } catch (error) {
    result.error ??= error as Error;
  }
  if (result.error)
    Object.assign(result, { error: withoutOwnFrames(result.error), console: await camera.consoleSince(began) });
  return { ...result, duration: Date.now() - began };
}
