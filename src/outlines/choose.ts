// Which of a file's loops make the shape.

import { formatPoint } from "../geometry/curves/curve";
import type { Complex } from "../numerics/complex";
import { InputError } from "../numerics/input";
import type { Reading } from "./options";
import { type Box, boxOf, overlap, signedArea, sizeOf, windingRound } from "./polygon";
import { type Path, flattened } from "./sketch";
import { listed, quote } from "./text";

export const HOW_TO_CHOOSE = "A point in another (--at), or its name (--select), chooses that one.";

/** Loops that bound one shape. */
export interface Candidate {
  readonly title: string;
  readonly loops: readonly Path[];
  readonly area: number;
  holds(z: Complex): boolean;
}

const folded = (name: string): string => name.normalize("NFC").trim().toLowerCase();

/** The paths that have the name; undefined if none has. */
export function named(paths: readonly Path[], name: string): Path[] | undefined {
  const wanted = folded(name);
  const found = paths.filter(({ names }) => names?.some((own) => folded(own) === wanted));
  return found.length > 0 ? found : undefined;
}

/** The loops in a list such as "1,3-5". */
export function numbered(loops: readonly Path[], list: string): Path[] {
  const ranges = list.split(",").map((part) => /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part));
  const spans = ranges.map((range) => [Number(range?.[1]), Number(range?.[2] ?? range?.[1])]);
  if (spans.every(([from, to]) => from >= 1 && from <= to && to <= loops.length)) {
    return loops.filter((_, k) => spans.some(([from, to]) => from <= k + 1 && k + 1 <= to));
  }
  const names = [...new Set(loops.flatMap(({ names = [] }) => names))];
  const known = names.length > 0 ? `, and the names ${listed(names.map(quote), 10)}` : "";
  throw new InputError(
    `There is nothing called ${quote(list)} to select. The file has loops 1 to ${loops.length}${known}.`,
  );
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
export function choose(all: readonly Candidate[], reading: Reading): readonly Candidate[] {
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

/** The loops of a drawing that could bound the shape round `at`, or else the largest shape. */
export function nearby(loops: readonly Path[], at: Complex | undefined): readonly Path[] {
  if (loops.length === 1) return loops;
  const rough = loops.map((loop) => {
    const ring = flattened(loop.edges);
    return { loop, box: boxOf(ring), area: Math.abs(signedArea(ring)) };
  });
  // The margin allows for what flattening cuts off a curve.
  const meets = (a: Box, b: Box): boolean => overlap(a, b, (sizeOf(a) + sizeOf(b)) / 50);
  const round = at ? rough.filter(({ box }) => meets(box, boxOf([at]))) : [largest(rough)];
  if (round.length === 0) return loops;
  const reach = boxOf(
    round.flatMap(({ box }) => [
      { x: box.left, y: box.bottom },
      { x: box.right, y: box.top },
    ]),
  );
  return rough.filter(({ box }) => meets(box, reach)).map(({ loop }) => loop);
}
