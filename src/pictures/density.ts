// Where the measure falls along a boundary, at the scale that a picture can show.

import type { Region, Wall } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import type { Preview } from "../questions/preview";
import { pointsAfterStart } from "./boundary";

/** The density is averaged over lengths of about this part of the picture's size. */
const GRAIN = 1 / 150;
/** The colours span at most this ratio. Far up an inlet the density is smaller than any scale. */
const WIDEST_RATIO = 1000;

export interface DenseLine {
  readonly points: Complex[];
  /** The measure per unit of length, as a multiple of its mean over the absorbing boundary. */
  readonly density: number;
}

export interface Densities {
  /** They follow one another along the absorbing walls. */
  readonly lines: DenseLine[];
  /** The densities that the two ends of a logarithmic colour scale should show. */
  readonly range: [number, number];
}

interface Part {
  points: Complex[];
  length: number;
  measure: number;
}

/** Without `density`, which takes time, the measure is spread evenly along each piece. */
type Source = Pick<Preview, "measures"> & Partial<Pick<Preview, "density">>;

/** A short piece has its own measure. Along any other wall, the density is sampled. */
function partsOf(wall: Wall, region: Region, grain: number, source: Source): Part[] {
  const { curve, piece, twin, from, to } = wall;
  const count = Math.ceil(curve.length / grain);
  const { density } = source;
  if (!density || (count <= 2 && !twin && Math.abs(to - from) === 2)) {
    const points = [curve.start, ...pointsAfterStart(curve, region)];
    return [{ points, length: curve.length, measure: source.measures.pieces[piece] }];
  }
  return Array.from({ length: count }, (_, k) => {
    const [first, middle, last] = [0, 1, 2].map((half) => (2 * k + half) / count - 1);
    const { x, y } = curve.derivative(middle);
    const length = Math.hypot(x, y) * (last - first);
    const points = [first, middle, last].map((t) => curve.point(t));
    return { points, length, measure: length * density(points[1], wall) };
  });
}

export function densitiesAlong(
  region: Region,
  source: Source,
  size: number,
  reflect: readonly number[] = [],
): Densities {
  const grain = GRAIN * size;
  const reflecting = new Set(reflect);
  const joined: Part[] = [];
  for (const walls of region.circuits) {
    let open: Part | undefined;
    for (const wall of walls) {
      const parts = reflecting.has(wall.piece) ? [] : partsOf(wall, region, grain, source);
      if (parts.length === 0) open = undefined;
      for (const part of parts) {
        if (open && open.length < grain / 2) {
          open.points.push(...part.points.slice(1));
          open.length += part.length;
          open.measure += part.measure;
        } else joined.push((open = part));
      }
    }
  }
  const whole = joined.reduce((sum, { length }) => sum + length, 0);
  const lines = joined.map(({ points, length, measure }) => ({
    points,
    density: (measure / length) * whole,
  }));
  const most = lines.reduce((high, { density }) => Math.max(high, density), 2);
  const least = lines.reduce((low, { density }) => Math.min(low, density), 1 / 2);
  return { lines, range: [Math.max(least, most / WIDEST_RATIO), most] };
}
