// The vertices that a map is to send to given points.

import type { Region, Wall } from "../../geometry/regions/region";
import { InputError, requireInteger } from "../../numerics/input";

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

/** The walls that leave the corners, and whether the corners run with the region on their left. */
export function cornerWalls(
  region: Region,
  corners: readonly number[] | undefined,
  count: 3 | 4,
): { walls: Wall[]; isForward: boolean } {
  const word = count === 3 ? "three" : "four";
  if (!Array.isArray(corners) || corners.length !== count) {
    throw new InputError(`This needs a list of ${word} corners.`);
  }
  const { pieces, circuits } = region;
  if (pieces.length < count) {
    throw new InputError(
      `This needs ${word} vertices, and the boundary has ${pieces.length}. Cut a piece in two.`,
    );
  }
  const walls = corners.map((corner, k) => {
    const wall = wallFrom(region, requireInteger("A corner's index", corner, 0, pieces.length - 1));
    if (wall) return wall;
    throw new InputError(
      `The ${["first", "second", "third", "fourth"][k]} corner is not on the part of the boundary that borders the region.`,
    );
  });
  if (new Set(walls).size < count)
    throw new InputError(`The ${word} corners must all be different.`);
  const order = walls.map((wall) => circuits[0].indexOf(wall));
  const descents = order.filter((place, k) => order[(k + 1) % count] < place).length;
  if (descents > 1 && descents < count - 1) {
    throw new InputError(
      "The corners must follow one another round the boundary, in either direction; these cross.",
    );
  }
  return { walls, isForward: descents === 1 };
}
