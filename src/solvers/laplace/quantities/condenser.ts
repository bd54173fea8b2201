// A condenser has u = 1 on its plate and u = 0 on the other absorbing walls. Its capacity is the
// flux of u out of the plate, which equals ∫|∇u|² over the region.

import type { Region, Wall } from "../../../geometry/regions/region";
import type { Control } from "../../../numerics/control";
import { type Solution, Solver } from "../solve/solver";

export interface Condenser {
  readonly solution: Solution;
  readonly capacity: number;
  readonly error: number;
}

/** Solves for the potential to `goal`, and for the capacity to that relative error. */
export function solveCondenser(
  region: Region,
  reflecting: ReadonlySet<Wall>,
  plate: ReadonlySet<Wall>,
  goal: number,
  control: Control,
): Condenser {
  const data = (_: unknown, wall: Wall): number => Number(plate.has(wall));
  const solver = new Solver(region, { reflecting, data, conjugate: true }, control);
  // v is found afresh at each end of the plate.
  const ends = solver.problem.edges
    .flatMap(({ faces }) => faces)
    .filter((face) => plate.has(face.wall) && !face.reflecting)
    .reduce(
      (sum, { previous, next }) => sum + Number(previous.reflecting) + Number(next.reflecting),
      0,
    );
  const attempt = (aim: number): Condenser => {
    const solution = solver.solve(aim);
    const capacity =
      -2 * Math.PI * [...plate].reduce((sum, wall) => sum + solution.fluxes.get(wall)!, 0);
    return { solution, capacity, error: solution.error * (capacity + ends) };
  };
  const first = attempt(goal / (1 + ends));
  return first.error <= goal * first.capacity
    ? first
    : attempt((goal * first.capacity) / (first.capacity + ends) / 2);
}
