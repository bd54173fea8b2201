// The linear solve: restarted GMRES, until the residual at the nodes is small enough or stops falling.

import { gmres } from "../../../numerics/gmres";
import { addMultiple, largestMagnitude, norm } from "../../../numerics/vector";
import type { Equation } from "../operator/equation";
import { truncationFor } from "../operator/far-field";
import type { LayerCoefficients } from "../operator/sources";
import type { BoundaryValueProblem } from "../problem/problem";
import type { Tolerances } from "./plan";
import { Preconditioner } from "./preconditioning/preconditioner";

/** Numbers in GMRES's basis before it restarts. This bounds the memory. */
const MAX_KRYLOV = 6e7;
const MAX_ITERATIONS = 800;
/** One pass of GMRES gains at most this, so that its products need not be exact. */
const DEEPEST_PASS = 1e-9;
/** A solve that takes more iterations is ill conditioned, and would magnify a rough product's error. */
const RELAXED_ITERATIONS = 100;
/** No product is rougher than this. */
const ROUGHEST_PRODUCT = 1e-2;

export interface Iteration {
  readonly guess?: readonly LayerCoefficients[];
  readonly tolerances: Tolerances;
  /** The multiplications that may be spent. */
  readonly budget: number;
  advance(fraction: number): void;
}

export class LinearSolver {
  private preconditioner?: Preconditioner;

  constructor(readonly equation: Equation) {}

  solve(
    problem: BoundaryValueProblem,
    { guess, tolerances, budget, advance }: Iteration,
  ): { layers: LayerCoefficients[]; work: number; iterations: number } {
    const { equation } = this;
    const known = equation.knownPart(problem, tolerances.sums);
    const unknown = equation.pack(guess, known.totals);
    const strength = tolerances.sums / tolerances.accuracy;
    const finest = truncationFor(equation.accuracy, strength);
    const noise = Number.EPSILON * problem.size * Math.sqrt(equation.size);
    const most = Math.min(MAX_ITERATIONS, Math.floor(budget / equation.cost));
    let products = 0;
    let innerProducts = 0;
    let before = Infinity;
    while (products++ < most) {
      const residual = equation.apply(unknown, finest);
      addMultiple(residual, 1, known.residual);
      const size = norm(equation.centred(residual));
      // If the residual keeps its shape, this norm brings its largest entry within the tolerance.
      const forEachNode = (size * tolerances.node) / largestMagnitude(residual) / 2;
      const enough = Math.min(tolerances.norm, forEachNode);
      if (!(size > 2 * Math.max(enough, noise) && size < before / 2)) break;
      before = size;

      const preconditioner = (this.preconditioner ??= new Preconditioner(
        equation,
        problem.unit,
        () => advance(0),
      ));
      const tolerance = Math.max(DEEPEST_PASS, Math.max(enough, noise / 2) / size);
      // A product's error counts in proportion to the residual that is left, so later ones may be rough.
      let left = 1;
      const apply = (x: Float64Array): Float64Array => {
        const isRelaxed = ++products <= RELAXED_ITERATIONS;
        const relaxed = isRelaxed ? Math.min(ROUGHEST_PRODUCT, tolerance / left) : 0;
        const relative = Math.max(relaxed, equation.accuracy);
        // The product's error is judged in the root mean square over the nodes, and its norm is about 1.
        return equation.apply(x, { relative, absolute: relative / Math.sqrt(equation.size) });
      };
      const { solution, iterations } = gmres(apply, residual, {
        tolerance,
        maxIterations: Math.min(most - products, Math.floor(MAX_KRYLOV / equation.size)),
        precondition: (x) => preconditioner.apply(x),
        onIteration(_, relative) {
          left = relative;
          advance(Math.min(1, Math.log(left) / Math.log(tolerance)));
        },
      });
      if (!Number.isFinite(norm(solution))) break;
      addMultiple(unknown, -1, solution);
      innerProducts += iterations * iterations;
    }
    return {
      layers: equation.unpack(unknown),
      work: products * equation.cost + 2 * innerProducts * equation.size,
      iterations: products,
    };
  }
}
