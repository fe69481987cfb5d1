// Tells a change in one place, which a person would see, from noise that is scattered over a picture.
import type { Box } from './pixels';

/** For each pixel, row by row, how much it has changed: from 0 for not at all to 255 for black against white. */
export interface Contrasts {
  width: number;
  height: number;
  values: Uint8Array;
}

/** Pixels that lie this far apart are still of one cluster, as those of a dotted line are. */
const reach = 2;
/** How many other pixels are within reach of a pixel. */
const neighbours = (2 * reach + 1) ** 2 - 1;
/** A full stop in small text has about this size and, summed over its pixels, this contrast. */
const smallestChange = { size: 2, contrast: 100 };
/** A cluster of this size is no noise, whatever else has changed. */
const alwaysVisibleSize = 25;
/** When 1% of the pixels are random noise, this share of them has no neighbour. */
const loneShare = 0.99 ** neighbours;
/** The accepted probability that noise forms a cluster that is mistaken for a change. */
const falsePositiveRate = 1e-3;

/**
 * The smallest cluster that `changed` randomly scattered pixels are unlikely to form, by a branching process's bound.
 */
function minSignificantSize(changed: number, pixels: number): number {
  const branching = (neighbours * changed) / pixels;
  if (branching >= 1) return alwaysVisibleSize;
  const size = 1 + Math.log(falsePositiveRate / changed) / (Math.log(branching) + 1 - branching);
  return Math.min(alwaysVisibleSize, Math.max(smallestChange.size, size));
}

/** Flood-fills the cluster that contains the pixel `first`, and clears its pixels in `values`. */
function takeCluster(
  { width, height, values }: Contrasts,
  first: number,
): { box: Box; size: number; contrast: number } {
  const members = [first];
  const edges = { left: width, top: height, right: 0, bottom: 0 };
  let contrast = values[first] as number;
  values[first] = 0;
  for (const member of members) {
    const x = member % width;
    const y = Math.floor(member / width);
    edges.left = Math.min(edges.left, x);
    edges.right = Math.max(edges.right, x);
    edges.top = Math.min(edges.top, y);
    edges.bottom = Math.max(edges.bottom, y);
    for (let row = Math.max(0, y - reach); row <= Math.min(height - 1, y + reach); row++) {
      for (let column = Math.max(0, x - reach); column <= Math.min(width - 1, x + reach); column++) {
        const index = row * width + column;
        if (!values[index]) continue;
        contrast += values[index];
        values[index] = 0;
        members.push(index);
      }
    }
  }
  const { left, top, right, bottom } = edges;
  return {
    box: { x: left, y: top, width: right - left + 1, height: bottom - top + 1 },
    size: members.length,
    contrast,
  };
}

/** The places where a person would see a change, the most visible first. */
export function visibleChanges(contrasts: Contrasts): Box[] {
  const rest = { ...contrasts, values: contrasts.values.slice() };
  const clusters: ReturnType<typeof takeCluster>[] = [];
  for (let index = 0; index < rest.values.length; index++)
    if (rest.values[index]) clusters.push(takeCluster(rest, index));
  // Estimate the noise from lone pixels. Counting all changed pixels would mistake a change in a small picture for
  // noise.
  const noise = clusters.filter(({ size }) => size === 1).length / loneShare;
  const least = noise === 0 ? smallestChange.size : minSignificantSize(noise, rest.values.length);
  return clusters
    .filter(({ size, contrast }) => size >= least && contrast >= smallestChange.contrast)
    .sort((first, second) => second.contrast - first.contrast)
    .map(({ box }) => box);
}
