// A mask is painted over a picture before it is stored or compared. So a baseline shows where its masks were.
import { PNG } from 'pngjs';
import { type Box, clip } from './pixels';

const maskColour = 0xff00ffff;
/** How far a mask may grow, as a multiple of its area in the baseline. This lets a counter gain two digits. */
const maxMaskGrowth = 3;
/** The largest share of a picture that may be covered by masks which the baseline does not have. */
const maxNewlyMaskedShare = 0.5;

function colourAt({ data }: PNG, pixel: number): number {
  return data.readUInt32BE(4 * pixel);
}

function paint({ data }: PNG, pixels: readonly number[], colour: number): void {
  for (const pixel of pixels) data.writeUInt32BE(colour, 4 * pixel);
}

function pixelsOf(mask: Box, picture: PNG): number[] {
  const { x, y, width, height } = clip(mask, picture);
  return Array.from(
    { length: width * height },
    (_, at) => (y + Math.floor(at / width)) * picture.width + x + (at % width),
  );
}

function isPlain(picture: PNG, pixels: readonly number[]): boolean {
  return pixels.every((pixel) => colourAt(picture, pixel) === colourAt(picture, pixels[0] as number));
}

/** Flood-fills from these pixels to the whole mask-coloured area around them. */
function paintedAround(picture: PNG, pixels: readonly number[]): number[] {
  const { width, height } = picture;
  const area = new Set(pixels);
  for (const pixel of area) {
    const beside = [pixel % width > 0 ? pixel - 1 : -1, pixel % width < width - 1 ? pixel + 1 : -1];
    for (const next of [...beside, pixel - width, pixel + width])
      if (next >= 0 && next < width * height && colourAt(picture, next) === maskColour) area.add(next);
  }
  return [...area];
}

export function masked(png: Buffer, masks: readonly Box[]): Buffer {
  if (masks.length === 0) return png;
  const picture = PNG.sync.read(png);
  for (const mask of masks) paint(picture, pixelsOf(mask, picture), maskColour);
  return PNG.sync.write(picture);
}

/**
 * Repaints the baseline's masks to match the screenshot's, where that hides no change. The text of a clock changes its
 * width, so a mask may grow and shrink over plain background. Any other change of a mask is left to show as a
 * difference.
 * @param takesNewMasks whether a mask that the baseline does not have is painted over it
 */
export function withMasksOf(
  baseline: Buffer,
  shot: { png: Buffer; masks: readonly Box[] },
  takesNewMasks: boolean,
): { expected: Buffer; hasMaskChanged: boolean } {
  if (shot.masks.length === 0) return { expected: baseline, hasMaskChanged: false };
  const [stored, expected, actual] = [baseline, baseline, shot.png].map((png) => PNG.sync.read(png)) as PNG[] as [
    PNG,
    PNG,
    PNG,
  ];
  if (stored.width !== actual.width || stored.height !== actual.height)
    return { expected: baseline, hasMaskChanged: false };
  const isMaskedIn = (picture: PNG, pixel: number): boolean => colourAt(picture, pixel) === maskColour;
  const newlyMasked = new Set<number>();
  let hasMaskChanged = false;
  for (const mask of shot.masks) {
    const now = pixelsOf(mask, stored);
    const before = paintedAround(
      stored,
      now.filter((pixel) => isMaskedIn(stored, pixel)),
    );
    const gained = now.filter((pixel) => !isMaskedIn(stored, pixel));
    const lost = before.filter((pixel) => !isMaskedIn(actual, pixel));
    if (before.length === 0) for (const pixel of gained) newlyMasked.add(pixel);
    else if (now.length <= maxMaskGrowth * before.length && isPlain(stored, gained) && isPlain(actual, lost)) {
      paint(expected, gained, maskColour);
      paint(expected, lost, colourAt(actual, lost[0] ?? 0));
    } else hasMaskChanged = true;
  }
  if (takesNewMasks && newlyMasked.size <= maxNewlyMaskedShare * stored.width * stored.height)
    paint(expected, [...newlyMasked], maskColour);
  else hasMaskChanged ||= newlyMasked.size > 0;
  return { expected: PNG.sync.write(expected), hasMaskChanged };
}
