// Hits piled up along a wall: a histogram whose axis is the wall itself.

import type { Region } from "../geometry/regions/region";
import { type Complex, abs, arg, complex, polar, scale, sub } from "../numerics/complex";

export interface Bin {
  /** The middle of its part of the wall, and the direction in which its pile grows. */
  readonly at: Complex;
  readonly towards: Complex;
  readonly length: number;
}

export interface Bins {
  readonly bins: readonly Bin[];
  /** The bin of the nearest point of the wall. */
  indexOf(z: Complex): number;
}

/** How many hits each bin has, and how many of those count for p. */
export interface Piles {
  readonly bins: readonly Bin[];
  readonly hits: readonly number[];
  readonly counting: readonly number[];
}

const AROUND_CIRCLE = 48;
/** Bins along a wall are this part of the picture's size, unless there would be too many. */
const [BIN_LENGTH, MOST_BINS] = [1 / 28, 240];

/** Each connected part of the boundary, cut into equal lengths. */
export function wallBins(region: Region, size: number): Bins {
  const wanted = Math.max(BIN_LENGTH * size, region.perimeter / MOST_BINS);
  const bins: Bin[] = [];
  /** For each wall: its circuit's first bin and number of bins, and its start, in bins from there. */
  const starts = new Map<object, { first: number; count: number; start: number; length: number }>();
  region.circuits.forEach((walls, circuit) => {
    let whole = 0;
    const sums = walls.map(({ curve }) => (whole += curve.length));
    const count = Math.max(4, Math.round(whole / wanted));
    const [first, length] = [bins.length, whole / count];
    const locate = (place: number): { z: Complex; isSlit: boolean } => {
      const along = Math.min(whole, place * length);
      const k = sums.findIndex((sum) => sum >= along);
      const { curve, twin } = walls[k];
      return { z: curve.point(1 - (2 * (sums[k] - along)) / curve.length), isSlit: Boolean(twin) };
    };
    walls.forEach((wall, k) => starts.set(wall, { first, count, start: sums[k - 1] ?? 0, length }));
    for (let k = 0; k < count; k++) {
      const { z, isSlit } = locate(k + 0.5);
      const chord = sub(locate(k + 0.9).z, locate(k + 0.2).z);
      // Away from the region, unless there may be no room there.
      const side = isSlit || region.outside || circuit > 0 ? -1 : 1;
      bins.push({ at: z, towards: scale(complex(chord.y, -chord.x), side / abs(chord)), length });
    }
  });
  return {
    bins,
    indexOf(z) {
      const { wall, t } = region.nearest(z);
      const { first, count, start, length } = starts.get(wall)!;
      const along = start + (wall.curve.length * (t - wall.from)) / (wall.to - wall.from);
      return first + Math.max(0, Math.min(count - 1, Math.floor(along / length)));
    },
  };
}

/** Equal arcs of the unit circle and, for an annulus, of the circle of radius `inner`. */
export function circleBins(inner?: number): Bins {
  const step = (2 * Math.PI) / AROUND_CIRCLE;
  const bins = (inner ? [1, inner] : [1]).flatMap((radius) =>
    Array.from({ length: AROUND_CIRCLE }, (_, k) => {
      const towards = polar(1, (k + 0.5) * step);
      return { at: scale(towards, radius), towards, length: radius * step };
    }),
  );
  const indexOf = (w: Complex): number =>
    (inner && abs(w) < Math.sqrt(inner) ? AROUND_CIRCLE : 0) +
    ((Math.floor(arg(w) / step) + AROUND_CIRCLE) % AROUND_CIRCLE);
  return { bins, indexOf };
}

export const noPiles = (bins: readonly Bin[]): Piles => ({
  bins,
  hits: bins.map(() => 0),
  counting: bins.map(() => 0),
});

/** With more hits: the bin of each, and whether it counts for p. */
export function piledUp(
  piles: Piles,
  indices: readonly number[],
  count: readonly boolean[],
): Piles {
  const [hits, counting] = [[...piles.hits], [...piles.counting]];
  indices.forEach((bin, k) => {
    hits[bin]++;
    counting[bin] += Number(count[k]);
  });
  return { bins: piles.bins, hits, counting };
}
