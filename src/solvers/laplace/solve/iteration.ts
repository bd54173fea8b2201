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

/** A residual within this factor of the rounding level may stop falling for that reason alone. */
const ABOVE_NOISE = 100;

export interface Iteration {
  readonly guess?: readonly LayerCoefficients[];
  readonly tolerances: Tolerances;
  /** The multiplications that may be spent. */
  readonly budget: number;
  advance(fraction: number): void;
}

/** What the solves so far have shown of a problem. It holds for a finer mesh too. */
export interface Conditioning {
  isSlow: boolean;
  /** Whether it has magnified the errors of rough products, as a long corridor of mirrors does. */
  isSensitive: boolean;
}

/** What one solve keeps track of. */
interface Effort {
  products: number;
  /** The sum of the squares of the passes' lengths. */
  innerProducts: number;
  readonly most: number;
}

export class LinearSolver {
  private preconditioner?: Preconditioner;

  constructor(
    readonly equation: Equation,
    readonly conditioning: Conditioning = { isSlow: false, isSensitive: false },
  ) {}

  solve(
    problem: BoundaryValueProblem,
    { guess, tolerances, budget, advance }: Iteration,
  ): { layers: LayerCoefficients[]; work: number; iterations: number } {
    const { equation, conditioning } = this;
    const { residual, totals } = equation.knownPart(problem, tolerances.sums);
    const unknown = equation.pack(guess, totals);
    const strength = tolerances.sums / tolerances.accuracy;
    const finest = truncationFor(equation.accuracy, strength);
    const noise = Number.EPSILON * problem.size * Math.sqrt(equation.size);
    const most = Math.min(MAX_ITERATIONS, Math.floor(budget / equation.cost));
    const effort = { products: 0, innerProducts: 0, most };
    if (largestMagnitude(unknown) > 0) addMultiple(residual, 1, equation.apply(unknown, finest));

    let size = norm(equation.centred(residual));
    while (effort.products++ < most) {
      // If the residual keeps its shape, this norm brings its largest entry within the tolerance.
      const forEachNode = (size * tolerances.node) / largestMagnitude(residual) / 2;
      const enough = Math.min(tolerances.norm, forEachNode);
      if (!(size > 2 * Math.max(enough, noise))) break;

      const wanted = Math.max(enough, noise / 2) / size;
      const deepest = conditioning.isSlow || conditioning.isSensitive ? LONG_PASS : SHORT_PASS;
      const tolerance = wanted ** (1 / Math.ceil(Math.log(wanted) / Math.log(deepest)));
      this.preconditioner ??= new Preconditioner(equation, problem.unit, () => advance(0));
      const correction = this.pass(residual, tolerance, effort, (left) =>
        advance(Math.min(1, Math.log(left) / Math.log(wanted))),
      );
      if (!Number.isFinite(norm(correction))) break;
      addMultiple(unknown, -1, correction);
      // The correction is small, so its product reaches the same absolute accuracy with short series.
      addMultiple(residual, -1, equation.apply(correction, finest));

      const before = size;
      size = norm(equation.centred(residual));
      const hasHalfTheDigits = size < Math.max(Math.sqrt(tolerance) * before, ABOVE_NOISE * noise);
      if (!hasHalfTheDigits && !conditioning.isSensitive) conditioning.isSensitive = true;
      else if (!(size < before / 2)) break;
    }
    return {
      layers: equation.unpack(unknown),
      work: effort.products * equation.cost + 2 * effort.innerProducts * equation.size,
      iterations: effort.products,
    };
  }

  /** One pass of GMRES: the coefficients that would cause this residual, to a relative tolerance. */
  private pass(
    residual: Float64Array,
    tolerance: number,
    effort: Effort,
    onIteration: (left: number) => void,
  ): Float64Array {
    const { equation, conditioning } = this;
    // A product's error counts in proportion to the residual that is left, so later ones may be rough.
    let left = 1;
    const apply = (x: Float64Array): Float64Array => {
      const isRelaxed = ++effort.products <= RELAXED_ITERATIONS && !conditioning.isSensitive;
      const relaxed = isRelaxed ? Math.min(ROUGHEST_PRODUCT, tolerance / left) : 0;
      const relative = Math.max(relaxed, equation.accuracy);
      // The product's error is judged in the root mean square over the nodes, and its norm is about 1.
      return equation.apply(x, { relative, absolute: relative / Math.sqrt(equation.size) });
    };
    const { solution, iterations } = gmres(apply, residual, {
      tolerance,
      maxIterations: Math.min(
        effort.most - effort.products,
        Math.floor(MAX_KRYLOV / equation.size),
      ),
      precondition: (x) => this.preconditioner!.apply(x),
      onIteration: (_, relative) => onIteration((left = relative)),
    });
    effort.innerProducts += iterations * iterations;
    conditioning.isSlow ||= iterations > 1 - SLOW_DIGIT * Math.log10(tolerance);
    return solution;
  }
}
