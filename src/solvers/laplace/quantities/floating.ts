// A problem with floating conductors. If they are held at trial potentials, the fluxes through them
// tell how wrong those are: by the inverse of their capacitance matrix times the fluxes.

import type { Region } from "../../../geometry/regions/region";
import { type Control, stage } from "../../../numerics/control";
import { matrixLibrary } from "../../../numerics/matrix-library";
import { largestMagnitude, total } from "../../../numerics/vector";
import type { Wanted } from "../error/bounds";
import { type WallConditions, homogeneous } from "../problem/conditions";
import type { Solution } from "../solve/solution";
import { Solver } from "../solve/solver";
import { type Condenser, fluxThrough, withPotentials } from "./condenser";
import { type Conductor, ConductorFluxes } from "./conductor-fluxes";
import { capacitancesOf, solveConductors } from "./conductors";

/** One correction makes the potentials as accurate as the matrix, and a second is rarely needed. */
const MOST_CORRECTIONS = 3;
/** The part of the progress that the floating conductors' own solves fill, and that of the first trial. */
const FOR_CONDENSERS = 0.5;
const FOR_TRIAL = 0.3;

export interface Settled {
  /** The solution with each conductor held at the potential that has been found for it. */
  readonly solution: Solution;
  readonly potentials: readonly number[];
  readonly errors: readonly number[];
  /** What those errors may add to u; and to v, or to any flux. */
  readonly addedToU: number;
  readonly addedToFlux: number;
}

/** With no floating conductor, this is one plain solve. */
export class FloatingProblem {
  private readonly condensers: readonly Condenser[] = [];
  /** The inverse of the capacitance matrix. None of its entries is negative. */
  private readonly inverse: number[][] = [];
  private potentials: number[];
  private solver: Solver;

  /** `accuracy` is the relative one of the capacitance matrix. */
  constructor(
    private readonly region: Region,
    private readonly walls: WallConditions,
    private readonly floating: readonly Conductor[],
    accuracy: number,
    private readonly control: Control,
  ) {
    this.potentials = floating.map(() => 0);
    if (floating.length === 0) {
      this.solver = new Solver(region, { walls }, control);
      return;
    }
    const others = new Map([...walls].map(([wall, condition]) => [wall, homogeneous(condition)]));
    this.condensers = solveConductors(
      region,
      others,
      floating,
      accuracy,
      stage(control, 0, FOR_CONDENSERS),
    );
    this.inverse = matrixLibrary().inverse(capacitancesOf(this.condensers).matrix).to2DArray();
    this.solver = this.solverAt(stage(control, FOR_CONDENSERS, FOR_CONDENSERS + FOR_TRIAL));
  }

  /** `goal` gives the error allowed in what is wanted, from the latest solution, and in any case from its problem's size. */
  solve(wanted: Wanted, goal: (size: number, latest?: Solution) => number): Settled {
    // A residual r makes a false flux of up to twice the capacity times r through each conductor.
    const fluxesOfResidual = this.condensers.map(({ capacity }) => 2 * capacity);
    const ofResidual = this.timesInverse(fluxesOfResidual);
    const gain = 1 + 2 * (wanted === "u" ? largestMagnitude(ofResidual) : this.fluxOf(ofResidual));
    for (let corrections = 0; ; corrections++) {
      const { solver, potentials } = this;
      const solution = solver.solve(wanted, (latest) => goal(solver.problem.size, latest) / gain);
      const fluxes = new ConductorFluxes(solution);
      const found = this.condensers.map((through) => fluxThrough(fluxes, through));
      const misses = this.timesInverse(found.map(({ value }) => value));
      const doubts = this.timesInverse(found.map(({ error }) => error));
      const isSettled = misses.every((miss, k) => Math.abs(miss) <= doubts[k]);
      if (isSettled || corrections === MOST_CORRECTIONS) {
        const errors = misses.map((miss, k) => Math.abs(miss) + doubts[k]);
        return {
          solution,
          potentials,
          errors,
          addedToU: largestMagnitude(errors),
          addedToFlux: this.fluxOf(errors),
        };
      }
      this.potentials = potentials.map((potential, k) => potential - misses[k]);
      // Progress never goes back, so these quick solves only watch for a stop.
      this.solver = this.solverAt(stage(this.control, 1, 1), solver);
    }
  }

  private solverAt(control: Control, similar?: Solver): Solver {
    const walls = withPotentials(this.walls, this.floating, this.potentials);
    return new Solver(this.region, { walls }, control, similar);
  }

  private timesInverse(fluxes: readonly number[]): number[] {
    return this.inverse.map((row) => total(row.map((entry, k) => entry * fluxes[k])));
  }

  /** All the flux that these changes in the potentials could drive. */
  private fluxOf(changes: readonly number[]): number {
    return total(changes.map((change, k) => change * this.condensers[k].capacity));
  }
}
