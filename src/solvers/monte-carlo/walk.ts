import { type Complex, add, polar } from "../../numerics/complex";

/** The piece nearest to a point, and how far away it is. */
export type NearestPiece = (z: Complex) => { readonly piece: number; readonly distance: number };

/**
 * One walk on circles (Muller, 1956): jump to a random point of the largest circle that fits,
 * until the boundary is within `stop`. Returns the nearest piece there. `visit` sees each jump.
 */
export function walk(
  start: Complex,
  nearest: NearestPiece,
  stop: number,
  random: () => number,
  visit: (z: Complex) => void,
): number {
  let z = start;
  for (;;) {
    const { piece, distance } = nearest(z);
    if (distance <= stop) return piece;
    z = add(z, polar(distance, 2 * Math.PI * random()));
    visit(z);
  }
}
