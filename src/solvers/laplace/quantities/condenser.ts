// Conductors are sets of walls on which u is constant. With conductor j at 1 and the other walls'
// data 0, the flux through conductor i is the entry (i, j) of Maxwell's capacitance matrix. It equals
// ∫ ∇u_i · ∇u_j, and so by Green's identity its error is the residual of u_j against the flux of u_i.

import type { Region, Wall } from "../../../geometry/regions/region";
import type { Control } from "../../../numerics/control";
import { total } from "../../../numerics/vector";
import { REFLECTING, type WallCondition, type WallConditions } from "../problem/conditions";
import type { Solution } from "../solve/solution";
import { Solver } from "../solve/solver";
import { wallsBetween } from "./strip";

export type Conductor = ReadonlySet<Wall>;

/** The relative error allowed in a capacity, which is also the absolute error allowed in u or F. */
export interface CondenserGoal {
  readonly wanted: "u" | "F";
  readonly goal: number;
}

/** The solution with one conductor at 1. */
export interface Condenser {
  readonly plate: Conductor;
  readonly solution: Solution;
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

/** How many ends a conductor has: none, if it is made of whole loops. */
function endsOf({ problem }: Solution, conductor: Conductor): number {
  let ends = 0;
  for (const { wall, previous, next } of problem.edges.flatMap(({ faces }) => faces)) {
    if (conductor.has(wall))
      ends += Number(!conductor.has(previous.wall)) + Number(!conductor.has(next.wall));
  }
  return ends;
}

/** The flux through a conductor, and the error of adding it up. */
function summedFlux(solution: Solution, conductor: Conductor): { flux: number; error: number } {
  const { problem, densities, fluxes, errors } = solution;
  const own = densities.filter(({ panel }) =>
    problem.edges[panel.edge].faces.some(({ wall }) => conductor.has(wall)),
  );
  if (endsOf(solution, conductor) === 0) {
    // The flux out of whole loops is exactly their charge, which keeps its digits however small it is.
    const charges = own.map(({ charge }) => -2 * Math.PI * charge);
    return { flux: total(charges), error: 2 * Number.EPSILON * total(charges.map(Math.abs)) };
  }
  // Otherwise each panel adds a difference of two values of v, whose errors are independent.
  const unseen = errors.residuals.reduce((most, one) => Math.max(most, one.unseen), 0);
  return {
    flux: total([...conductor].map((wall) => fluxes.get(wall)!)),
    error: unseen * Math.sqrt(2 * own.length),
  };
}

export const fluxThrough = (solution: Solution, conductor: Conductor): number =>
  summedFlux(solution, conductor).flux;

/** The error of a unit residual of v: u's variation along the walls that have one, and 1 for each end of the plate. */
function weightOfFluxConditions({
  plate,
  solution,
}: Pick<Condenser, "plate" | "solution">): number {
  let weight = 0;
  for (const { im } of solution.densities) weight += 2 * Math.PI * Math.abs(im?.[0] ?? 0);
  return weight + endsOf(solution, plate);
}

/** The error of any solution's flux through a condenser's plate, apart from that of the geometry. */
function residualErrorOfFlux(solution: Solution, through: Omit<Condenser, "error">): number {
  const { errors, unresolved } = solution;
  // As much flux enters as leaves, so the integral of its size is twice the capacity.
  const ofValues = errors.againstFlux(2 * Math.abs(through.capacity));
  const ofUnresolved = unresolved.reduce((most, { error }) => Math.max(most, error), 0);
  const ofFluxes = errors.ofFluxConditions * weightOfFluxConditions(through);
  return ofValues + ofFluxes + ofUnresolved + summedFlux(solution, through.plate).error;
}

/** The error of any solution's flux through a condenser's plate. The solution must have the same kinds of condition. */
export function errorOfFlux(solution: Solution, through: Omit<Condenser, "error">): number {
  const energies = solution.errors.geometry.ofEnergy * through.solution.errors.geometry.ofEnergy;
  return residualErrorOfFlux(solution, through) + Math.sqrt(energies);
}

function condenserOf(solution: Solution, plate: Conductor): Condenser {
  const found = { plate, solution, capacity: fluxThrough(solution, plate) };
  return { ...found, error: errorOfFlux(solution, found) };
}

/** Refines until the capacity has this relative error, and u or F that absolute one. */
export function solveForCapacity(
  solver: Solver,
  plate: Conductor,
  wanted: "u" | "F",
  goal: number,
): Condenser {
  const solution = solver.solve(wanted, (latest) => {
    if (!latest) return goal;
    const found = condenserOf(latest, plate);
    const gain = residualErrorOfFlux(latest, found) / latest.errors.reducible(wanted);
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
