// A region's pieces need not be those that were solved on: some are out of reach, and some are cut.

import type { Wall } from "../../geometry/regions/region";
import { InputError, requireInteger, requireNumber } from "../../numerics/input";
import type { SymmMap } from "./map";

/** A solution on the walls of a simple region, in terms of its `count` pieces as they were given. */
export function inOwnNumbering(
  walls: readonly Wall[],
  count: number,
  map: SymmMap,
  coefficients: readonly Float64Array[],
): SymmMap & { readonly coefficients: Float64Array[] } {
  const ofPiece = Array.from({ length: count }, (): number[] => []);
  walls.forEach(({ piece }, k) => ofPiece[piece].push(k));

  /** The wall at a piece's t, the wall's own parameter there, and its rate of change. */
  function onWall(piece: number, t: number): [wall: number, s: number, rate: number] {
    requireInteger("The piece", piece, 0, count - 1);
    requireNumber("The parameter t", t, -1, 1);
    const k = ofPiece[piece].find((k) => (t - walls[k].from) * (t - walls[k].to) <= 0);
    if (k === undefined)
      throw new InputError(`Piece ${piece + 1} is out of the particle's reach at t = ${t}.`);
    const { from, to } = walls[k];
    return [k, (2 * (t - from)) / (to - from) - 1, 2 / Math.abs(to - from)];
  }

  return {
    // A wall that runs against its piece has `to` = −1, and T_n(−t) = (−1)ⁿ T_n(t).
    coefficients: ofPiece.map(([k]) => {
      if (k === undefined || Math.abs(walls[k].to - walls[k].from) < 2) return new Float64Array(0);
      return coefficients[k].map((term, n) => term * walls[k].to ** n);
    }),
    point(piece, t) {
      const [k, s] = onWall(piece, t);
      return map.point(k, s);
    },
    density(piece, t) {
      const [k, s, rate] = onWall(piece, t);
      return map.density(k, s) * rate;
    },
    theta(piece, t) {
      const [k, s] = onWall(piece, t);
      return map.theta(k, s);
    },
    toDisk: map.toDisk,
  };
}
