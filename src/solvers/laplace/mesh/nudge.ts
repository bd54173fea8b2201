// A panel's end is sampled at a tiny distance from it. That is too small to change any value, but it
// records the direction of approach. Its logarithm would cancel between the panels that meet there,
// so all of them leave it out. Portable: see numerics/portable.ts.

export const NUDGE: number = Math.pow(2, -400);
const NUDGED_SQUARE: number = Math.pow(2, -600);

export function isNudged(x: number, y: number): boolean {
  return x * x + y * y < NUDGED_SQUARE;
}

/** x² + y², with a nudge counted as 1. */
export function squareOf(x: number, y: number): number {
  const square = x * x + y * y;
  return square < NUDGED_SQUARE ? square / (NUDGE * NUDGE) : square;
}

/** The real and imaginary parts of log(1 − 1/ζ), where ζ = x + iy and `beyond` is x − 1. It is cut along [0, 1]. */
export function logRatio(x: number, y: number, beyond: number): number {
  return Math.log(squareOf(beyond, y) / squareOf(x, y)) / 2;
}

export function subtended(x: number, y: number, beyond: number): number {
  return Math.atan2(y, x * beyond + y * y);
}
