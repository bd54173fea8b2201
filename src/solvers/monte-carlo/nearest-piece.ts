import type { Curve } from "../../geometry/curves";
import { type Complex, complex } from "../../numerics/complex";

/** A square is quartered until it has this few candidates. Two always remain where pieces join. */
const FEW_PIECES = 2;
/** The tree's depth is 7 + log₄(pieces), up to 12, which bounds its memory. Both are empirical. */
const BASE_DEPTH = 7;
const MAX_DEPTH = 12;

/** The piece nearest to a point, and how far away it is. */
type NearestPiece = (z: Complex) => { readonly piece: number; readonly distance: number };

/** A square, with the pieces that can be nearest to some point in it. */
interface Cell {
  readonly centre: Complex;
  readonly halfSide: number;
  readonly candidates: number[];
  readonly quarters: (Cell | undefined)[];
}

/**
 * Finds the nearest piece without trying them all, by a quadtree that grows where it is asked.
 * For points within half the pieces' length of `middle`, or within `leastReach` if that is more.
 */
export function nearestPieceFinder(
  pieces: readonly Curve[],
  middle: Complex,
  leastReach = 0,
): NearestPiece {
  const reach = Math.max(leastReach, pieces.reduce((sum, piece) => sum + piece.length, 0) / 2);
  // A long boundary in a small area needs more halvings to get down to single pieces.
  const depth = Math.min(MAX_DEPTH, BASE_DEPTH + Math.ceil(Math.log2(pieces.length) / 2));
  const root: Cell = {
    centre: middle,
    halfSide: reach,
    candidates: [...pieces.keys()],
    quarters: [],
  };

  function quarter(cell: Cell, index: number): Cell {
    const halfSide = cell.halfSide / 2;
    const centre = complex(
      cell.centre.x + (index & 1 ? halfSide : -halfSide),
      cell.centre.y + (index & 2 ? halfSide : -halfSide),
    );
    const distances = cell.candidates.map((k) => pieces[k].nearest(centre).distance);
    // Within the cell, no distance changes by more than half the diagonal; 3 > 2√2.
    const cutoff = distances.reduce((a, b) => Math.min(a, b)) + 3 * halfSide;
    const candidates = cell.candidates.filter((_, k) => distances[k] <= cutoff);
    return { centre, halfSide, candidates, quarters: [] };
  }

  return (z) => {
    let cell = root;
    for (let level = 0; level < depth && cell.candidates.length > FEW_PIECES; level++) {
      const index = (z.x > cell.centre.x ? 1 : 0) + (z.y > cell.centre.y ? 2 : 0);
      cell = cell.quarters[index] ??= quarter(cell, index);
    }
    let piece = 0;
    let distance = Infinity;
    for (const k of cell.candidates) {
      const gap = pieces[k].nearest(z).distance;
      if (gap < distance) {
        piece = k;
        distance = gap;
      }
    }
    return { piece, distance };
  };
}
