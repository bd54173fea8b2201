// The mean exit time T has ΔT = −2, and obeys the particle's conditions on the walls. From one start
// it is the integral of Green's function over the region, over π. From every start at once it is
// W − f, where f is a quadratic and W is harmonic with the same boundary data as f.

import type { Region } from "../../../geometry/regions/region";
import { type Complex, dot, sub } from "../../../numerics/complex";
import type { Control } from "../../../numerics/control";
import type { Computed } from "../../result";
import { ABSORBING, type WallCondition, type WallConditions, dataAt } from "../problem/conditions";
import { type Solution, sizeOf } from "../solve/solution";
import { Solver } from "../solve/solver";
import { type AreaIntegral, areaIntegralOf } from "./area-integral";
import { type ComputedPotential, realPartOf } from "./potential";
import { type Quadratic, quadraticFor } from "./quadratic";

/** Most panels' residuals are far below the largest, so a first plan counts only this share of them. */
const USUAL_RESIDUAL = 1 / 8;

export interface ComputedTime extends Computed {
  readonly time: number;
}

/** The error allowed in a time is `tolerance` times the time, or times `leastUnit` if that is more. */
export interface TimeGoal {
  readonly tolerance: number;
  readonly leastUnit: number;
}

/** The time from the integral of u, and the factor of that integral in it. */
type TimeOfIntegral = (integral: AreaIntegral) => { time: number; share: number };

/** Refines until the time meets its goal. */
function solveForTime(
  solver: Solver,
  f: Quadratic,
  { tolerance, leastUnit }: TimeGoal,
  timeOf: TimeOfIntegral,
): { solution: Solution; time: number; error: number } {
  const integrals = new Map<Solution["errors"], AreaIntegral>();
  const integralOf = (solution: Solution): AreaIntegral => {
    if (!integrals.has(solution.errors)) {
      integrals.clear();
      integrals.set(solution.errors, areaIntegralOf(solution, f));
    }
    return integrals.get(solution.errors)!;
  };
  const solution = solver.solve("u", (latest) => {
    if (!latest) return tolerance * solver.problem.size * USUAL_RESIDUAL;
    const integral = integralOf(latest);
    const { time, share } = timeOf(integral);
    // A quarter of the tolerance is left for rounding in the boundary.
    const allowed = (0.75 * tolerance * Math.max(time, leastUnit)) / share;
    if (integral.error <= allowed) return Infinity;
    return (
      allowed /
      Math.max(integral.error / latest.errors.reducible("u"), USUAL_RESIDUAL * integral.gain)
    );
  });
  const integral = integralOf(solution);
  const { time, share } = timeOf(integral);
  return {
    solution,
    time: Math.max(0, time),
    error: share * integral.error + 4 * Number.EPSILON * Math.abs(time),
  };
}

/** From one start. Green's function has simpler corners than T, and so is the quicker to solve for. */
export function exitTimeFrom(
  region: Region,
  walls: WallConditions,
  at: Complex,
  goal: TimeGoal,
  control: Control,
): ComputedTime {
  const solver = new Solver(region, { walls, pole: at }, control);
  const timeOf: TimeOfIntegral = ({ value }: AreaIntegral) => ({
    time: value / Math.PI,
    share: 1 / Math.PI,
  });
  const { solution, time, error } = solveForTime(solver, quadraticFor(region, at), goal, timeOf);
  const { warnings, limitedByRounding, errors } = solution;
  // Rounding in the walls changes Green's function by this share, and the time, which is an area, by twice that.
  const share = errors.geometry.ofF / sizeOf(solution);
  return { time, error: error + 2 * share * time, warnings, limitedByRounding };
}

/** The condition that f itself meets. */
function conditionOf(f: Quadratic, own: WallCondition): WallCondition {
  const value = (z: Complex): number => f.value(sub(z, f.centre));
  if ("value" in own) return { value };
  const { rate } = own;
  const flux = (z: Complex, normal: Complex): number =>
    dot(f.gradient(sub(z, f.centre)), normal) + dataAt(rate ?? 0, z, normal) * value(z);
  return { flux, rate };
}

/** The time from every start. One solver serves both questions, and goes on where the last left off. */
export class ExitTimeField {
  private readonly f: Quadratic;
  private readonly solver: Solver;

  constructor(region: Region, particle: WallConditions, control: Control) {
    const f = (this.f = quadraticFor(region));
    const walls = new Map(
      region.walls.map((wall) => [wall, conditionOf(f, particle.get(wall) ?? ABSORBING)]),
    );
    const isSmooth = [...particle.values()].every(
      (own) => "value" in own || typeof own.rate !== "function",
    );
    this.solver = new Solver(region, { walls, isSmooth }, control);
  }

  /** To this absolute error. */
  potential(goal: number): ComputedPotential {
    const { f } = this;
    const harmonic = realPartOf(this.solver.solve("u", goal));
    return {
      ...harmonic,
      value(z) {
        const found = harmonic.value(z);
        return { ...found, value: Math.max(0, found.value - f.value(sub(z, f.centre))) };
      },
      closedForm: (z) => -f.value(sub(z, f.centre)),
      gradient(z) {
        const found = harmonic.gradient(z);
        return { ...found, ...sub(found, f.gradient(sub(z, f.centre))) };
      },
    };
  }

  /** The mean over a uniformly random start. */
  mean(goal: TimeGoal): ComputedTime {
    const timeOf: TimeOfIntegral = ({ value, ofQuadratic, area }: AreaIntegral) => ({
      time: (value - ofQuadratic) / area,
      share: 1 / area,
    });
    const { solution, time, error } = solveForTime(this.solver, this.f, goal, timeOf);
    const { warnings, limitedByRounding, errors, problem, strength } = solution;
    const { area } = areaIntegralOf(solution, this.f);
    // The boundary integrals are about W's size times the region's size squared, and cancel down to its area.
    const rounding = (2 * Number.EPSILON * strength * problem.unit ** 2) / area;
    return { time, error: error + errors.geometry.ofU + rounding, warnings, limitedByRounding };
  }
}
