import { leastSquares } from "../../numerics/least-squares";
import { norm } from "../../numerics/vector";
import { type Iteration, type Trial, difference } from "./anderson";

/**
 * The step of the forward differences: well above the noise in a length, and well below its
 * curvature.
 */
const DIFFERENCE_STEP = 1e-6;
/** The damping starts here, rises until a step succeeds, and then falls. These are all empirical. */
const DAMPING = { first: 1e-2, rise: 8, fall: 32, least: 1e-6 };
const MAX_STEPS = 60;
const MAX_RISES = 8;
/** From a residual this small a few more steps will finish, so they are taken even over budget. */
const NEARLY_DONE = 1e-3;

/**
 * Levenberg and Marquardt's method, with a Jacobian by differences: one evaluation for each
 * unknown.
 */
export function newton(
  { evaluate, advance, goal }: Iteration,
  start: Trial,
  isOverBudget: () => boolean,
): Trial {
  let best = start;
  let damping = DAMPING.first;
  for (let iteration = 0; iteration < MAX_STEPS && best.size > goal; iteration++) {
    if (isOverBudget() && best.size > NEARLY_DONE) break;
    const { guess, residuals } = best;
    const columns = Array.from(guess, (_, j) => {
      const moved = guess.slice();
      moved[j] += DIFFERENCE_STEP;
      return difference(residuals, evaluate(moved).residuals);
    });
    const jacobian = columns.map((_, i) => columns.map((column) => column[i] / DIFFERENCE_STEP));
    for (let attempt = 0; best.guess === guess; attempt++, damping *= DAMPING.rise) {
      if (attempt === MAX_RISES) return best;
      const penalty = columns.map((column, i) => column.map((_, j) => (i === j ? damping : 0)));
      const step = leastSquares(
        [...jacobian, ...penalty],
        [...residuals, ...residuals.map(() => 0)],
      );
      const next = step && evaluate(advance(guess, step));
      if (next && norm(next.residuals) < norm(residuals)) best = next;
    }
    // The Möbius maps of the disk leave the Jacobian singular, so some damping always stays.
    damping = Math.max(damping / DAMPING.fall, DAMPING.least);
  }
  return best;
}
