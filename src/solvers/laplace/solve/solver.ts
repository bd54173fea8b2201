// Solves, samples the residual, and refines the panels that carry it, until the error is small.

import { unfittedFeatureWarnings } from "../../../geometry/curves/unfitted-features";
import type { Region } from "../../../geometry/regions/region";
import { type Control, checkpoint } from "../../../numerics/control";
import { ConvergenceError, InputError } from "../../../numerics/input";
import { ErrorBounds, type Wanted } from "../error/bounds";
import { geometryErrorOf } from "../error/geometry-error";
import { sampleResiduals } from "../error/sampling";
import { withUnresolvedApart } from "../error/unresolved";
import { Bases } from "../mesh/basis";
import { MAX_UNKNOWNS, type Mesh, coarsePanels, meshOf } from "../mesh/mesh";
import { Equation, FOR_SAMPLING } from "../operator/equation";
import { type LayerCoefficients, densitiesOf } from "../operator/sources";
import type { Conditions } from "../problem/conditions";
import { BoundaryValueProblem } from "../problem/problem";
import { LinearSolver } from "./iteration";
import { type Tolerances, firstTolerances, interimGoal, planFor } from "./plan";
import { MANY_EDGES, refinedParts } from "./refinement";
import type { Solution } from "./solution";

/** Multiplications in all. This bounds the time to some minutes. */
const MAX_WORK = 3e11;
const MAX_ROUNDS = 40;
/** In all rounds. So many are taken only where walls all but coincide, and refining then makes it worse. */
const MAX_ITERATIONS = 1200;
/** Beside the solution's strength, a residual this small may be all rounding. Then a round that gains little is the last. */
const NEAR_ROUNDING = 100 * Number.EPSILON;
/** Refinement has stalled if two rounds leave more than this share of the error. */
const STALLED = 0.7;
/** A round that was planned to reach the goal, and did not, lowers the next one's aim by this. */
const CAUTION = 1.5;

/** The error allowed. If that depends on the answer, it is a function of the latest solution, if any. */
export type Goal = number | ((latest?: Solution) => number);

/** What a round leaves for the next. */
interface Round {
  readonly solution: Solution;
  readonly layers: readonly LayerCoefficients[];
}

/** A mesh with its matrix, which serves every problem that has the same kinds of condition. */
interface Discretisation {
  readonly linear: LinearSolver;
  readonly tolerances: Tolerances;
}

/** The first mesh is only a survey, and on a long outline most panels will need no more than this. */
function firstOrderFor(edges: number): number {
  if (edges < MANY_EDGES) return 6;
  return edges < 10 * MANY_EDGES ? 3 : 2;
}

/** Whether two rounds in a row, each of which aimed at the goal, have gained too little. */
function hasStalled(errors: readonly number[]): boolean {
  return (
    errors.length > 3 && Math.min(...errors.slice(-2)) > STALLED * Math.min(...errors.slice(0, -2))
  );
}

export class Solver {
  readonly problem: BoundaryValueProblem;
  /** Roughly, the multiplications so far. */
  work = 0;
  private readonly bases: Bases;
  private discretisation?: Discretisation;
  private latest?: Round;
  private best?: Solution;
  /** What has already been refined as far as it can be. */
  private readonly exhausted = new Set<Wanted>();
  private iterations = 0;
  private progress = 0;

  /** `similar` has solved a problem that differs only in its constant values. Its mesh and matrix are used again. */
  constructor(
    region: Region,
    conditions: Conditions,
    private readonly control: Control,
    similar?: Solver,
  ) {
    this.problem = new BoundaryValueProblem(
      region,
      conditions,
      () => this.report(0),
      similar?.problem,
    );
    this.bases = similar?.bases ?? new Bases();
    this.discretisation = similar?.discretisation;
  }

  /** The best solution found on the way to the goal. A later call goes on from there. */
  solve(wanted: Wanted, goal: Goal): Solution {
    const allowedFor = (latest?: Solution): number =>
      typeof goal === "number" ? goal : goal(latest);
    const errorOf = ({ errors }: Solution): number => errors.reducible(wanted);
    if (this.best && this.exhausted.has(wanted)) return this.best;
    // By how many times the best solution misses the goal.
    let bestExcess = this.best ? errorOf(this.best) / allowedFor(this.best) : Infinity;
    if (bestExcess <= 1) return this.best!;
    this.latest ??= this.firstRound(allowedFor());
    const history: number[] = [];
    let caution = 1;
    let limitedByRounding = false;
    for (let rounds = 1; ; rounds++) {
      const { solution, layers }: Round = this.latest;
      const error = errorOf(solution);
      if (!Number.isFinite(error)) break;
      const allowed = allowedFor(solution);
      if (!this.best || error / allowed < bestExcess)
        [this.best, bestExcess] = [solution, error / allowed];
      if (error <= allowed) return (this.best = { ...solution, limitedByRounding: true });
      history.push(error);
      if (this.work > MAX_WORK || this.iterations > MAX_ITERATIONS) break;

      const interim = interimGoal(solution, wanted);
      const plan = planFor(solution, wanted, Math.max(allowed, interim ?? 0), caution);
      if (interim) history.length = 0;
      else caution *= CAUTION;
      const parts = refinedParts(solution, layers, plan, this.bases);
      const isSame = parts.every(({ panel }, i) => panel === solution.mesh.panels[i]);
      limitedByRounding = isSame || error < NEAR_ROUNDING * solution.strength * plan.greatestGain;
      if (limitedByRounding && error > history.at(-2)! / 2) break;
      if (rounds > MAX_ROUNDS || hasStalled(history)) break;
      const mesh = isSame ? solution.mesh : meshOf(parts.map(({ panel }) => panel));
      if (!mesh) break;
      this.latest = this.round(
        mesh,
        plan.tolerances,
        parts.map((part) => part.layers),
      );
    }
    if (!this.best) {
      throw new ConvergenceError(
        "The solver broke down: parts of the boundary are too close to tell apart.",
      );
    }
    // If it was not rounding that stopped this refinement, the same would stop any other.
    for (const stopped of limitedByRounding ? [wanted] : (["u", "F", "fluxes"] as const))
      this.exhausted.add(stopped);
    return (this.best = { ...this.best, limitedByRounding });
  }

  private report(fraction: number): void {
    this.progress = Math.max(this.progress, fraction);
    checkpoint(this.control, this.progress);
  }

  private firstRound(goal: number): Round {
    const { problem, discretisation } = this;
    if (discretisation)
      return this.round(discretisation.linear.equation.mesh, discretisation.tolerances);
    const order = firstOrderFor(problem.edges.length);
    const tolerances = firstTolerances(goal, problem.size);
    const mesh = meshOf(coarsePanels(problem, this.bases, order, tolerances.accuracy));
    if (mesh) return this.round(mesh, tolerances);
    throw new InputError(
      "This boundary has too many bends or close approaches: the solver takes at most " +
        `${MAX_UNKNOWNS} unknowns and 1.6 GB of matrix. Simplify the outline.`,
    );
  }

  private linearSolverFor(
    mesh: Mesh,
    tolerances: Tolerances,
    advance: (fraction: number) => void,
  ): LinearSolver {
    const isServing = ({ equation }: LinearSolver): boolean =>
      equation.mesh === mesh && equation.accuracy <= tolerances.accuracy;
    const conditioning = this.discretisation?.linear.conditioning;
    // The last round's equation is let go first, so that its memory can be used again.
    if (this.discretisation && !isServing(this.discretisation.linear))
      this.discretisation = undefined;
    const linear =
      this.discretisation?.linear ??
      new LinearSolver(
        new Equation(this.problem, mesh, tolerances.accuracy, advance),
        conditioning,
      );
    this.discretisation = { linear, tolerances };
    return linear;
  }

  private round(mesh: Mesh, tolerances: Tolerances, guess?: readonly LayerCoefficients[]): Round {
    const { problem } = this;
    // Two rounds are usual, and the second is the longer.
    const start = this.progress;
    const share = (1 - start) * (guess ? 0.7 : 0.25);
    const stage = (from: number, to: number) => (fraction: number) =>
      this.report(start + share * (from + (to - from) * fraction));

    const linear = this.linearSolverFor(mesh, tolerances, stage(0, 0.3));
    const budget = MAX_WORK - this.work;
    const { layers, work, iterations } = linear.solve(problem, {
      guess,
      tolerances,
      budget,
      advance: stage(0.3, 0.8),
    });
    this.work += work;
    this.iterations += iterations;

    // Several near panels each add their own error to a sample.
    const densities = densitiesOf(
      problem,
      mesh.panels,
      layers,
      (FOR_SAMPLING * tolerances.sums) / 4,
    );
    const sampling = sampleResiduals(problem, linear.equation, layers, densities, stage(0.8, 1));
    const { resolved, unresolved } = withUnresolvedApart(
      problem,
      mesh,
      sampling,
      Math.min(tolerances.node, tolerances.norm),
    );
    const { constant, fluxes, tipValues, strength, singularities } = sampling;
    const solution = {
      problem,
      mesh,
      densities,
      constant,
      fluxes,
      tipValues,
      strength,
      singularities,
      errors: new ErrorBounds(problem, mesh, resolved, geometryErrorOf(problem, densities)),
      unresolved,
      warnings: unfittedFeatureWarnings(mesh.panels.map(({ subcurve }) => subcurve)),
      limitedByRounding: false,
    };
    return { solution, layers };
  }
}
