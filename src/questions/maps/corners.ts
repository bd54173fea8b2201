// The vertices that a map is to send to given points. Every question reads them by this one rule.

import type { Region, Wall } from "../../geometry/regions/region";
import { InputError, requireInteger } from "../../numerics/input";

export interface Corners {
  /** The vertices, in order with the region on their left. */
  readonly vertices: number[];
  /** The wall that leaves each of them. */
  readonly walls: Wall[];
  /** Whether they were listed the other way round. */
  readonly wereReversed: boolean;
}

/** The wall that leaves a vertex with the region on its left. Vertex k starts piece k. */
export function wallFrom({ circuits, pieces }: Region, vertex: number): Wall | undefined {
  // A repeated point starts a piece of no length, and is the same vertex as the next.
  let piece = vertex;
  while (pieces[piece + 1] && pieces[piece].length === 0) piece++;
  for (const circuit of circuits) {
    const k = circuit.findIndex(
      (wall) => wall.piece === piece && Math.min(wall.from, wall.to) === -1,
    );
    if (k >= 0) return circuit[k].from === -1 ? circuit[k] : circuit[(k + 1) % circuit.length];
  }
  return undefined;
}

/**
 * Corners may be listed in either direction round the boundary. A conformal map keeps their cyclic
 * order, so those that run the wrong way are reversed: A, B, C become C, B, A, and A, B, C, D become
 * B, A, D, C. That keeps AB as the rectangle's base, and so keeps the modulus.
 */
export function checkedCorners(
  region: Region,
  given: readonly number[] | undefined,
  count: 3 | 4,
): Corners {
  const word = count === 3 ? "three" : "four";
  if (!Array.isArray(given) || given.length !== count) {
    throw new InputError(`This needs a list of ${word} corners.`);
  }
  const { pieces } = region;
  if (pieces.length < count) {
    throw new InputError(
      `This needs ${word} vertices, and the boundary has ${pieces.length}. Cut a piece in two.`,
    );
  }
  const walls = Array.from(given, (corner, k) => {
    const wall = wallFrom(region, requireInteger("A corner's index", corner, 0, pieces.length - 1));
    if (wall) return wall;
    throw new InputError(
      `The ${["first", "second", "third", "fourth"][k]} corner is not on the part of the boundary that borders the region.`,
    );
  });
  if (new Set(walls).size < count) {
    throw new InputError(`The ${word} corners must all be different.`);
  }

  // Going round the boundary once, the walls' indices fall just once; going backwards, they rise just once.
  const indices = walls.map((wall) => region.walls.indexOf(wall));
  const falls = indices.filter((index, k) => indices[(k + 1) % count] < index).length;
  if (falls === 1) return { vertices: [...given], walls, wereReversed: false };
  if (falls < count - 1) {
    throw new InputError(
      "The corners must follow one another round the boundary, in either direction; these cross.",
    );
  }
  const order = count === 3 ? [2, 1, 0] : [1, 0, 3, 2];
  return {
    vertices: order.map((k) => given[k]),
    walls: order.map((k) => walls[k]),
    wereReversed: true,
  };
}
