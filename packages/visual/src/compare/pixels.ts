import { PNG } from 'pngjs';
import { visibleChanges } from './clusters';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Difference {
  /** The share of the pixels that differ, from 0 to 1. */
  share: number;
  /** Set if the two have different sizes. */
  sizes?: string;
  /** Where a person would see a change. */
  places: () => Box[];
  picture: () => Buffer;
}

/**
 * How far two colours may lie apart and count as the same. pixelmatch's own default would miss one shade for another.
 */
const colourThreshold = 0.02;
/**
 * Small text is nearly all edge, so an anti-aliased pixel that has changed by this much of 255 belongs to another
 * glyph.
 */
const edgeThreshold = 48;

/** The part of a box that lies in the picture, in whole pixels. */
export function clip({ x, y, width, height }: Box, picture: PNG): Box {
  const left = Math.max(0, Math.round(x));
  const top = Math.max(0, Math.round(y));
  const right = Math.min(picture.width, Math.round(x + width));
  const bottom = Math.min(picture.height, Math.round(y + height));
  return { x: left, y: top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
}

/** Undefined if nothing of the box is in the picture. */
export function crop(png: Buffer, box: Box): Buffer | undefined {
  const whole = PNG.sync.read(png);
  const { x, y, width, height } = clip(box, whole);
  if (width * height === 0) return undefined;
  const part = new PNG({ width, height });
  PNG.bitblt(whole, part, x, y, width, height, 0, 0);
  return PNG.sync.write(part);
}

export function isPng(content: Buffer): boolean {
  try {
    return PNG.sync.read(content).width > 0;
  } catch {
    return false;
  }
}

export function haveSameSize(...pngs: [Buffer, Buffer]): boolean {
  if (!pngs.every(isPng)) return false;
  const [first, second] = pngs.map((png) => PNG.sync.read(png)) as PNG[] as [PNG, PNG];
  return first.width === second.width && first.height === second.height;
}

/**
 * @param marked pixelmatch's picture: red where pixels differ, yellow where those are anti-aliased, and grey elsewhere
 */
function contrastsOf(first: Buffer, second: Buffer, marked: Buffer): Uint8Array {
  return new Uint8Array(marked.length / 4).map((_, pixel) => {
    const at = 4 * pixel;
    if (marked[at] === marked[at + 2]) return 0;
    const contrast = Math.max(
      ...[0, 1, 2, 3].map((channel) => Math.abs(first.readUInt8(at + channel) - second.readUInt8(at + channel))),
    );
    return marked[at + 1] === 0 || contrast > edgeThreshold ? contrast : 0;
  });
}

export async function differenceOf(expected: Buffer, actual: Buffer): Promise<Difference> {
  const { default: pixelmatch } = await import('pixelmatch');
  const pictures = [expected, actual].map((png) => PNG.sync.read(png));
  const size = {
    width: Math.max(...pictures.map(({ width }) => width)),
    height: Math.max(...pictures.map(({ height }) => height)),
  };
  const [first, second] = pictures.map((picture) => {
    const padded = new PNG(size);
    PNG.bitblt(picture, padded, 0, 0, picture.width, picture.height, 0, 0);
    return padded.data;
  }) as [Buffer, Buffer];
  const marked = new PNG(size);
  const count = pixelmatch(first, second, marked.data, size.width, size.height, { threshold: colourThreshold });
  const [before, now] = pictures.map(({ width, height }) => `${width}x${height}`);
  const sizes = before === now ? undefined : `${now}, and its baseline ${before}`;
  return {
    share: count / (size.width * size.height),
    sizes,
    places: () => visibleChanges({ ...size, values: contrastsOf(first, second, marked.data) }),
    picture: () => PNG.sync.write(marked),
  };
}
