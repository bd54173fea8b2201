import type { Arc } from "../../geometry/curves/arc";
import { noiseOf } from "../../geometry/regions/boundary";
import type { Region, Wall } from "../../geometry/regions/region";
import type { Segment } from "../../geometry/curves/segment";
import type { Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { arcsAlong } from "./arcs";

const MAX_EDGES = 1_000_000;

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
  const place = ({ from, to }: Wall): number => from + to;
  for (const wall of region.walls.toSorted((a, b) => a.piece - b.piece || place(a) - place(b))) {
    const { curve, piece, twin } = wall;
    if (twin && taken.has(twin)) continue;
    if (twin) taken.add(wall);
    const other = twin?.piece ?? piece;
    const parts: (Arc | Segment)[] =
      curve.kind === "parametric"
        ? arcsAlong(
            curve,
            Math.min(stop / 16, 1e-5 * curve.length),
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
