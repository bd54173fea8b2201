import type { Shape } from "../../geometry/regions/region";

export { solveSymm } from "../../solvers/symm";

/** So many unknowns take a fraction of a second. */
const USUAL_UNKNOWNS = 512;
/** Below this degree Symm's method has no error estimate. */
const LEAST_DEGREE = 4;
const GREATEST_DEGREE = 128;

/** The degree ν for a user who gives none. */
export function usualDegree({ pieces }: Shape): number {
  const degree = Math.floor(USUAL_UNKNOWNS / pieces.length);
  return Math.max(LEAST_DEGREE, Math.min(GREATEST_DEGREE, degree));
}
