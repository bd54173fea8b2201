// A condenser: conductor j is at 1, and the data on all other walls are 0. Call its potential u_j.
// The flux through conductor i is then the entry (i, j) of Maxwell's capacitance matrix. That equals
// ∫ ∇u_i · ∇u_j, and so by Green's identity its error is the residual of u_j against the flux of u_i.

import type { Region, Wall } from "../../../geometry/regions/region";
import type { Control } from "../../../numerics/control";
import { REFLECTING, type WallCondition, type WallConditions } from "../problem/conditions";
import type { Solution } from "../solve/solution";
import { Solver } from "../solve/solver";
import { type Conductor, ConductorFluxes, type Plate, plateOf } from "./conductor-fluxes";
import { wallsBetween } from "./strip";

/** The relative error allowed in a capacity, which is also the absolute error allowed in u or F. */
export interface CondenserGoal {
  readonly wanted: "u" | "F";
  readonly goal: number;
}

/** The solution with one conductor at 1. */
export interface Condenser {
  readonly plate: Plate;
  readonly solution: Solution;
  readonly fluxes: ConductorFluxes;
  readonly capacity: number;
  readonly error: number;
}

/** The other walls' conditions, with each conductor at its potential. */
export function withPotentials(
  others: WallConditions,
  conductors: readonly Conductor[],
  potentials: readonly number[],
): WallConditions {
  const walls = new Map<Wall, WallCondition>(others);
  conductors.forEach((conductor, k) => {
    for (const wall of conductor) walls.set(wall, { value: potentials[k] });
  });
  return walls;
}

/** The error of any solution's flux through a condenser's plate, apart from that of the geometry. */
function residualErrorOfFlux(fluxes: ConductorFluxes, through: Omit<Condenser, "error">): number {
  const { errors, unresolved } = fluxes.solution;
  // As much flux enters as leaves, so the integral of its size is twice the capacity.
  const ofValues = errors.againstFlux(2 * Math.abs(through.capacity));
  const ofUnresolved = unresolved.reduce((most, { error }) => Math.max(most, error), 0);
  // A residual of v meets the variation of the condenser's u along its wall, and 1 at each end of the plate.
  const ofFluxes = errors.ofFluxConditions * (through.fluxes.variation + through.plate.ends);
  return ofValues + ofFluxes + ofUnresolved + fluxes.through(through.plate).error;
}

/** Any solution's flux through a condenser's plate. The solution must have the same kinds of condition. */
export function fluxThrough(
  fluxes: ConductorFluxes,
  through: Omit<Condenser, "error">,
): { value: number; error: number } {
  const energies =
    fluxes.solution.errors.geometry.ofEnergy * through.solution.errors.geometry.ofEnergy;
  return {
    value: fluxes.through(through.plate).flux,
    error: residualErrorOfFlux(fluxes, through) + Math.sqrt(energies),
  };
}

function condenserOf(solution: Solution, plate: Plate): Condenser {
  const fluxes = new ConductorFluxes(solution);
  const found = { plate, solution, fluxes, capacity: fluxes.through(plate).flux };
  return { ...found, error: fluxThrough(fluxes, found).error };
}

/** Refines until the capacity has this relative error, and u or F that absolute one. */
export function solveForCapacity(
  solver: Solver,
  conductor: Conductor,
  wanted: "u" | "F",
  goal: number,
): Condenser {
  const plate = plateOf(solver.problem.region, conductor);
  const solution = solver.solve(wanted, (latest) => {
    if (!latest) return goal;
    const found = condenserOf(latest, plate);
    // Walls that absorb very little may take no charge at all in a rough round.
    if (found.capacity === 0) return 0;
    const gain = residualErrorOfFlux(found.fluxes, found) / latest.errors.reducible(wanted);
    return goal * Math.min(1, Math.abs(found.capacity) / gain);
  });
  return condenserOf(solution, plate);
}

/** `others` are the conditions on the walls that are not held at 0, and must have no data. */
export function solveCondenser(
  region: Region,
  others: WallConditions,
  plate: Conductor,
  { wanted, goal }: CondenserGoal,
  control: Control,
): Condenser {
  const solver = new Solver(region, { walls: withPotentials(others, [plate], [1]) }, control);
  return solveForCapacity(solver, plate, wanted, goal);
}

/** The condenser between the sides BC and DA, with the other two reflecting. Its capacity is the modulus. */
export function solveQuadrilateral(
  region: Region,
  [a, b, c, d]: readonly Wall[],
  goal: CondenserGoal,
  control: Control,
): Condenser {
  const reflecting = [...wallsBetween(region, a, b), ...wallsBetween(region, c, d)];
  const others = new Map(reflecting.map((wall) => [wall, REFLECTING]));
  return solveCondenser(region, others, wallsBetween(region, b, c), goal, control);
}
