import type { Shape } from "../../geometry/regions/region";
import { type Complex, isInfinite } from "../../numerics/complex";
import type { WalkResult } from "../../solvers/monte-carlo";

export { walkOnCircles } from "../../solvers/monte-carlo";
export { standardError } from "../../solvers/monte-carlo/estimates";
export { randomStream } from "../../solvers/monte-carlo/random";
export { type CirclePath, traceCircles } from "../../solvers/monte-carlo/trace";

/** The bias is about a fifth of h over the start's distance to the wall: at this ratio, below any standard error that is reached. */
const STOP_OVER_CLEARANCE = 5e-7;

/** The distance h at which walks end, for a user who gives none. It is a power of ten. */
export function usualStop(shape: Shape, at: Complex): number {
  const toWall = isInfinite(at) ? Infinity : shape.nearest(at).distance;
  const clearance = Math.min(shape.perimeter / 4, toWall);
  const least = Math.max(STOP_OVER_CLEARANCE * clearance, shape.resolution);
  return Number(`1e${Math.ceil(Math.log10(least))}`);
}

/** One standard error for each piece. With no hits, a measure of 3/N is still likely enough. */
export const errorsOfWalks = ({ hits }: WalkResult, walks: number): number[] =>
  hits.map((count) => (count === 0 ? 3 : Math.sqrt(count * (1 - count / walks))) / walks);
