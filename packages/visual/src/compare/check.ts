import type { Comparison } from '@extest-ui/runner';
import type { Baseline } from './baselines';
import { masked, withMasksOf } from './masks';
import { type Box, type Difference, differenceOf, isPng } from './pixels';

export interface Shot {
  png: Buffer;
  /** In the picture's own coordinates. */
  masks: readonly Box[];
}

export type Capture = () => Promise<Shot>;

export interface CheckOptions {
  /** The share of pixels that may differ, wherever they are. With none, only scattered noise may. */
  tolerance: number | undefined;
  /** How long to retry a screenshot that is stable but does not match, in ms. */
  retryFor: number;
}

/** A picture that keeps changing fails only after this many ms and at least this many captures. */
const stabilisation = { timeout: 5000, captures: 4 };
/** With no tolerance given, the largest share of pixels that may differ as scattered noise. */
const maxNoiseShare = 0.01;

type Pictures = Partial<Record<'expected' | 'actual' | 'difference', Buffer>>;

export class ScreenshotError extends Error {
  override readonly name: string = 'ScreenshotError';
  readonly #pictures: Pictures;
  readonly #baseline: string | undefined;

  constructor(message: string, pictures: Pictures, baseline?: string) {
    super(message);
    this.#baseline = baseline;
    this.#pictures = pictures;
  }

  /** The pictures for the HTML report. As a getter, it stays out of what a Mocha reporter prints. */
  get comparison(): Comparison {
    const { expected, actual, difference } = this.#pictures;
    return {
      expected: expected?.toString('base64'),
      actual: actual?.toString('base64') ?? '',
      difference: difference?.toString('base64'),
      baseline: this.#baseline,
    };
  }
}

function checkTolerance(tolerance: number | undefined): void {
  if (tolerance !== undefined && (typeof tolerance !== 'number' || !(tolerance >= 0 && tolerance <= 1)))
    throw new RangeError(`A tolerance is a share of the pixels, from 0 to 1, not ${String(tolerance)}.`);
}

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

/** Captures until two screenshots in a row are identical. One that is identical to the baseline is accepted at once. */
export async function stableShot(capture: Capture, baseline?: Buffer): Promise<Shot> {
  const deadline = Date.now() + stabilisation.timeout;
  let previous = baseline;
  for (let count = 1; ; count++) {
    const { png: raw, masks } = await capture();
    const png = masked(raw, masks);
    if (previous?.equals(png) || baseline?.equals(png)) return { png, masks };
    if (previous && count >= stabilisation.captures && Date.now() > deadline) {
      const difference = (await differenceOf(previous, png)).picture();
      const message = `The picture never stands still: no two of ${count} captures in a row agree. Mask what moves.\n  The report shows the last two.`;
      throw new ScreenshotError(message, { expected: previous, actual: png, difference });
    }
    previous = png;
  }
}

function problemOf({ share, sizes, places }: Difference, tolerance: number | undefined): string | undefined {
  if (sizes) return `The picture is ${sizes}.`;
  const allowed = tolerance ?? maxNoiseShare;
  if (share > allowed) return `${percent(share)} of the pixels differ, and ${percent(allowed)} may.`;
  const [mostVisible, ...others] = tolerance === undefined ? places() : [];
  if (!mostVisible) return undefined;
  const { x, y, width, height } = mostVisible;
  const more = others.length === 0 ? '' : `, and in ${others.length} more ${others.length === 1 ? 'place' : 'places'}`;
  return `The picture has changed in the ${width}x${height} pixels at ${x}, ${y}${more}.`;
}

async function mismatchOf(
  { file, mayWrite }: Baseline,
  stored: Buffer | undefined,
  shot: Shot,
  tolerance: number | undefined,
): Promise<ScreenshotError | undefined> {
  const actual = shot.png;
  const fail = (problem: string, more: object = {}): ScreenshotError =>
    new ScreenshotError(
      `${problem}\n  Baseline: ${file}\n  If the picture is right, run again with --update.`,
      {
        actual,
        ...more,
      },
      file,
    );
  if (!stored) return fail('There is no baseline yet.');
  if (stored.equals(actual)) return undefined;
  if (!isPng(stored)) return fail('The baseline is not a PNG image. Is it a pointer of Git LFS?');
  // A new mask is applied to the baseline too, so adding one does not fail. With `--update` it counts as a difference
  // instead, so that the baseline is rewritten and records the mask's size.
  const { expected, hasMaskChanged } = withMasksOf(stored, shot, !mayWrite);
  const difference = await differenceOf(expected, actual);
  const problem = problemOf(difference, tolerance);
  if (!problem) return undefined;
  const cause = hasMaskChanged ? ' A mask covers more or less of the picture than it does in the baseline.' : '';
  return fail(problem + cause, { expected, difference: difference.picture() });
}

/** Throws a `ScreenshotError`, unless the picture matches or may become the baseline. */
export async function check(
  baseline: Baseline,
  capture: Capture,
  { tolerance, retryFor }: CheckOptions,
): Promise<'matched' | 'written'> {
  checkTolerance(tolerance);
  const stored = baseline.read();
  const deadline = Date.now() + retryFor;
  for (;;) {
    const shot = await stableShot(capture, stored);
    const mismatch = await mismatchOf(baseline, stored, shot, tolerance);
    if (!mismatch) return 'matched';
    if (Date.now() < deadline) continue;
    if (!baseline.mayWrite) throw mismatch;
    await baseline.write(shot.png);
    return 'written';
  }
}
