// The faces into which a drawing's loops cut the plane, and how each loop winds round each face.

import { type Curve, MAX_PIECES } from "../../geometry/regions/boundary";
import { crossingsOf } from "../../geometry/regions/crossings";
import {
  type Fans,
  type Subdivision,
  enclosing,
  fansOf,
  subdivisionOf,
  windingsOf,
} from "../../geometry/regions/faces";
import { type Network, networkOf } from "../../geometry/regions/network";
import { type Complex, abs } from "../../numerics/complex";
import { edgesOf, located } from "../build";
import { LimitError, type Path, curvesOf } from "../sketch";

export function requireFewPieces(loops: readonly Path[]): void {
  const count = loops.reduce((sum, { edges }) => sum + edges.length, 0);
  if (count <= MAX_PIECES) return;
  throw new LimitError(
    `A shape and the loops that lie on it may have at most ${MAX_PIECES} vertices, not ${count}. ` +
      "Name a part of the drawing with --select.",
  );
}

export class Arrangement {
  /** Through all the loops. */
  readonly pieces: readonly Curve[];
  readonly network: Network;
  readonly fans: Fans;
  /** Its first face holds infinity. */
  readonly subdivision: Subdivision;
  /** For each face, the winding number of each loop that goes round it. */
  readonly windings: readonly ReadonlyMap<number, number>[];
  private readonly resolution: number;
  private located?: { z: Complex; face: number };

  constructor(readonly loops: readonly Path[]) {
    requireFewPieces(loops);
    const curves = loops.map(({ edges }) => curvesOf(edges));
    const reach = (loop: readonly Curve[]): number =>
      abs(loop[0].start) + loop.reduce((sum, { length }) => sum + length, 0) / 2;
    this.pieces = curves.flat();
    this.resolution =
      4 * Number.EPSILON * curves.reduce((most, loop) => Math.max(most, reach(loop)), 0);
    try {
      this.network = networkOf(curves, this.resolution);
    } catch (error) {
      throw located(error, edgesOf(loops));
    }
    this.fans = fansOf(this.network);
    this.subdivision = subdivisionOf(this.network, this.fans, this.resolution);
    this.windings = windingsOf(this.network, this.subdivision);
  }

  /** For the face that holds infinity, minus the area that it surrounds. */
  areaOf(face: number): number {
    return this.subdivision.faces[face].cycles.reduce((sum, { area }) => sum + area, 0);
  }

  /** The half-edges that have the face on their left. */
  halfEdgesOf(face: number): number[] {
    return this.subdivision.faces[face].cycles.flatMap(({ halfEdges }) => halfEdges);
  }

  faceAt(z: Complex): number {
    if (this.located?.z !== z) {
      const rims = this.subdivision.faces.slice(1).map(({ cycles }) => cycles[0]);
      this.located = { z, face: (enclosing(rims, this.resolution)(z) ?? -1) + 1 };
    }
    return this.located.face;
  }

  /** The nodes at which loops cross, and do not merely touch. */
  crossedNodes(): Set<number> {
    const crossings = crossingsOf(this.network, this.fans, this.subdivision, this.windings);
    return new Set(crossings.map(({ node }) => node));
  }

  /** The loops with these numbers, each once and in the file's order. */
  loopsNumbered(numbers: Iterable<number>): Path[] {
    return [...new Set(numbers)].sort((a, b) => a - b).map((k) => this.loops[k]);
  }
}
