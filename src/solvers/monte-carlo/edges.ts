import type { Arc } from "../../geometry/curves/arc";
import { noiseOf } from "../../geometry/curves";
import type { Region, Wall } from "../../geometry/regions/region";
import type { Segment } from "../../geometry/curves/segment";
import type { Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { arcsAlong } from "./arcs";

const MAX_EDGES = 1_000_000;
// Arcs stand in for a smooth curve to within these fractions of h and of the curve's length, so
// that they add little to the bias of stopping. Both are empirical.
const ARC_ERROR_PER_STOP = 1 / 16;
const ARC_ERROR_PER_LENGTH = 1e-5;

/** A segment or an arc of the boundary, as data that can be sent to a thread. */
export interface Edge {
  readonly start: Complex;
  readonly end: Complex;
  readonly bulge: number;
  /** The pieces that its two sides count for. They differ only on a slit. */
  readonly left: number;
  readonly right: number;
}

/**
 * The walls as edges, in the order and direction of their pieces, with one edge for both sides of
 * a slit. A smooth curve becomes arcs that stray from it by at most a sixteenth of `stop`.
 */
export function edgesOf(region: Region, stop: number): Edge[] {
  const edges: Edge[] = [];
  const taken = new Set<Wall>();
  const inOrder = region.walls.toSorted(
    (a, b) => a.piece - b.piece || a.from + a.to - (b.from + b.to),
  );
  for (const wall of inOrder) {
    const { curve, piece, twin } = wall;
    if (twin && taken.has(twin)) continue;
    if (twin) taken.add(wall);
    const other = twin?.piece ?? piece;
    const parts: (Arc | Segment)[] =
      curve.kind === "parametric"
        ? arcsAlong(
            curve,
            Math.min(ARC_ERROR_PER_STOP * stop, ARC_ERROR_PER_LENGTH * curve.length),
            2 * region.resolution + noiseOf(curve),
          )
        : [curve];
    const backwards = wall.to < wall.from;
    for (const part of backwards ? parts.reverse() : parts) {
      const { start, end } = part;
      const bulge = part.kind === "arc" ? part.bulge : 0;
      edges.push(
        backwards
          ? { start: end, end: start, bulge: -bulge, left: other, right: piece }
          : { start, end, bulge, left: piece, right: other },
      );
    }
    if (edges.length > MAX_EDGES) {
      throw new InputError(
        `At h = ${stop}, the walk needs more than ${MAX_EDGES} arcs to follow this shape's ` +
          "smooth curves. Use a larger h.",
      );
    }
  }
  return edges;
}
