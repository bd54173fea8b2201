import { gmres } from "../../../numerics/gmres";
import { addMultiple, largestMagnitude, norm } from "../../../numerics/vector";
import type { Equation } from "../operator/equation";
import { Preconditioner } from "./preconditioner";
import type { LayerCoefficients } from "../operator/sources";

/** Numbers in GMRES's basis before it restarts. This bounds the memory. */
const MAX_KRYLOV = 6e7;
const MAX_ITERATIONS = 800;
/** One pass of GMRES gains at most this, so that its products need not be exact. */
const DEEPEST = 1e-9;
/** A solve that takes more iterations is ill conditioned, and would magnify a rough product's error. */
const RELAXED_ITERATIONS = 100;

export interface Iteration {
  readonly guess?: readonly LayerCoefficients[];
  /** The norm of the residual at the nodes that is good enough. */
  readonly allowed: number;
  /** The same for the residual at any one node. */
  readonly allowedEach: number;
  /** The multiplications that may be spent. */
  readonly budget: number;
  advance(fraction: number): void;
}

/** Restarted GMRES, until the residual at the nodes is small enough, or stops falling. */
export function iterate(
  equation: Equation,
  { guess, allowed, allowedEach, budget, advance }: Iteration,
): { layers: LayerCoefficients[]; work: number; iterations: number } {
  const { residual: known, totals } = equation.known();
  const unknown = equation.pack(guess, totals);
  const noise = Number.EPSILON * equation.problem.size * Math.sqrt(equation.size);
  const most = Math.min(MAX_ITERATIONS, Math.floor(budget / equation.cost));
  let preconditioner: Preconditioner | undefined;
  let [done, before, overlaps] = [0, Infinity, 0];
  while (done++ < most) {
    const residual = equation.apply(unknown);
    addMultiple(residual, 1, known);
    const centred = equation.centred(residual);
    const size = norm(centred);
    const enough = Math.min(allowed, (size * allowedEach) / largestMagnitude(centred) / 2);
    if (!(size > 2 * Math.max(enough, noise) && size < before / 2)) break;
    before = size;
    const inverse = (preconditioner ??= new Preconditioner(equation, () => advance(0)));
    const tolerance = Math.max(DEEPEST, Math.max(enough, noise / 2) / size);
    // A product's error counts in proportion to the residual that is left, so later ones may be rough.
    let left = 1;
    const apply = (x: Float64Array): Float64Array =>
      equation.apply(x, ++done > RELAXED_ITERATIONS ? 0 : Math.min(1e-3, tolerance / left));
    const { solution, iterations } = gmres(apply, residual, {
      tolerance,
      maxIterations: Math.min(most - done, Math.floor(MAX_KRYLOV / equation.size)),
      precondition: (x) => inverse.apply(x),
      onIteration(_, residual) {
        left = residual;
        advance(Math.min(1, Math.log(left) / Math.log(tolerance)));
      },
    });
    addMultiple(unknown, -1, solution);
    overlaps += iterations * iterations;
  }
  return {
    layers: equation.unpack(unknown),
    work: done * equation.cost + 2 * overlaps * equation.size,
    iterations: done,
  };
}
