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
/**
 * A pass of GMRES needs products only as accurate as what it gains, so short passes are cheap. But each
 * restart forgets what the last had found out, which a slow solve cannot afford.
 */
const SHORT_PASS = 1e-4;
const LONG_PASS = 1e-9;
/** A solve is slow if a digit takes more iterations than this. Two are usual. */
const SLOW_DIGIT = 3.5;
/** A solve that takes more iterations is ill conditioned, and would magnify a rough product's error. */
const RELAXED_ITERATIONS = 100;
/** No product is rougher than this. The shortest series are as accurate already, so it would save nothing. */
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

  /** `isSlow` is what is known from a coarser mesh. */
  constructor(
    readonly equation: Equation,
    public isSlow: boolean = false,
  ) {}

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
    const { residual } = known;
    if (largestMagnitude(unknown) > 0) addMultiple(residual, 1, equation.apply(unknown, finest));
    while (products++ < most) {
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
      const wanted = Math.max(enough, noise / 2) / size;
      const passes = Math.ceil(Math.log(wanted) / Math.log(this.isSlow ? LONG_PASS : SHORT_PASS));
      const tolerance = wanted ** (1 / passes);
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
          advance(Math.min(1, Math.log(left) / Math.log(wanted)));
        },
      });
      if (!Number.isFinite(norm(solution))) break;
      addMultiple(unknown, -1, solution);
      // The correction is small, so its product reaches the same absolute accuracy with short series.
      addMultiple(residual, -1, equation.apply(solution, finest));
      this.isSlow ||= iterations > 1 - SLOW_DIGIT * Math.log10(tolerance);
      innerProducts += iterations * iterations;
    }
    return {
      layers: equation.unpack(unknown),
      work: products * equation.cost + 2 * innerProducts * equation.size,
      iterations: products,
    };
  }
}
