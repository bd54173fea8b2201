// Which of a file's polygons is the shape.

import { formatPoint } from "../geometry/curves/curve";
import type { Complex } from "../numerics/complex";
import { InputError } from "../numerics/input";
import type { Reading } from "./options";
import { signedArea, windingRound } from "./polygon";
import { type Path, flattened } from "./sketch";

export const HOW_TO_CHOOSE = "A point in another (--at), or its name (--select), chooses that one.";

/** Loops that bound one shape. */
export interface Candidate {
  readonly title: string;
  readonly loops: readonly Path[];
  readonly area: number;
  holds(z: Complex): boolean;
}

/** The loops of each polygon; or all of them together, if the format has no polygons. */
export function byPolygon(loops: readonly Path[]): Path[][] {
  const groups = new Map<Path["polygon"], Path[]>();
  for (const loop of loops) {
    if (!groups.has(loop.polygon)) groups.set(loop.polygon, []);
    groups.get(loop.polygon)!.push(loop);
  }
  return [...groups.values()];
}

export function flatCandidate(loops: readonly Path[]): Candidate {
  const rings = loops.map(({ edges }) => flattened(edges));
  return {
    title: loops[0].polygon?.title ?? "",
    loops,
    area: Math.abs(signedArea(rings[0])),
    holds: (z) => rings.filter((ring) => windingRound(ring, z) !== 0).length % 2 === 1,
  };
}

const largest = <Sized extends { area: number }>(all: readonly Sized[]): Sized =>
  all.reduce((best, next) => (next.area > best.area ? next : best));

/** The shape that holds the option `at`, or else the largest; all of them for the outside. */
export function choose<Kind extends Candidate>(
  all: readonly Kind[],
  reading: Reading,
): readonly Kind[] {
  const { at, outside } = reading.options;
  if (all.length === 1) return all;
  if (outside) {
    reading.note(`The region is what lies outside all ${all.length} shapes of the file.`);
    return all;
  }
  const holding = at ? all.filter((candidate) => candidate.holds(at)) : all;
  if (holding.length === 0) {
    throw new InputError(
      `The point ${formatPoint(at!)} lies outside the region: it is in none of the file's ${all.length} shapes.`,
    );
  }
  const taken = largest(holding);
  const why = at
    ? `${holding.length > 1 ? "the largest" : "the one"} that holds ${formatPoint(at)}`
    : "the largest";
  reading.chose(
    `The file has ${all.length} shapes, and ${why} was taken: ${taken.title}. ${HOW_TO_CHOOSE}`,
  );
  return [taken];
}
