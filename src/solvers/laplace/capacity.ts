// Logarithmic capacity, and that of a condenser.

import { formatPoint } from "../../geometry/curves/curve";
import { type Region, type Shape, region, regionOf } from "../../geometry/regions/region";
import { checkpoint } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import { verdict } from "../result";
import { type LaplaceOptions, type Setting, requirePieceList, settingOf } from "./options";
import { type Potential, potentialOf } from "./potential";
import { type Solution, Solver } from "./solve/solver";
import type { Control } from "../../numerics/control";

export interface CapacityOptions extends LaplaceOptions {
  /** The pieces, by index from 0, that are held at 1. The other absorbing pieces are held at 0. */
  readonly plate?: readonly number[];
}

/** With the potential: the condenser's, or else Green's function with its pole at infinity. */
export interface Capacity extends Potential {
  readonly capacity: number;
}

export interface Condenser {
  readonly solution: Solution;
  readonly capacity: number;
  readonly error: number;
}

function requireApart(
  { circuits, walls }: Region,
  plate: ReadonlySet<number>,
  reflecting: ReadonlySet<number>,
): void {
  const absorbing = walls.filter(({ piece }) => !reflecting.has(piece));
  const held = absorbing.filter(({ piece }) => plate.has(piece)).length;
  if (held === 0 || held === absorbing.length) {
    throw new InputError(
      held === 0
        ? "The plate has no absorbing piece that borders the region."
        : "The plate is all of the absorbing boundary, and so nothing is held at 0. Leave some pieces out.",
    );
  }
  for (const circuit of circuits) {
    const touching = circuit.find(({ piece }, k) => {
      const before = circuit.at(k - 1)!.piece;
      return (
        !reflecting.has(piece) && !reflecting.has(before) && plate.has(piece) !== plate.has(before)
      );
    });
    if (!touching) continue;
    throw new InputError(
      `The plate touches another absorbing piece at ${formatPoint(touching.curve.start)}, so the capacity is infinite. Part them by a piece that reflects.`,
    );
  }
}

/** Solves for the potential to `goal`, and for the capacity to that relative error. */
export function condenser(
  { region, reflecting }: Pick<Setting, "region" | "reflecting">,
  plate: ReadonlySet<number>,
  goal: number,
  control: Control,
): Condenser {
  requireApart(region, plate, reflecting);
  const data = (_: unknown, piece: number): number => Number(plate.has(piece));
  const solver = new Solver(region, { reflecting, data, conjugate: true }, control);
  // v is found afresh at each end of the plate.
  const ends = solver.problem.edges
    .flatMap(({ faces }) => faces)
    .filter((face) => plate.has(face.wall.piece) && !face.reflecting)
    .reduce(
      (sum, { previous, next }) => sum + Number(previous.reflecting) + Number(next.reflecting),
      0,
    );
  const attempt = (aim: number): Condenser => {
    const solution = solver.solve(aim);
    const capacity =
      -2 * Math.PI * [...plate].reduce((sum, piece) => sum + solution.fluxes[piece], 0);
    return { solution, capacity, error: solution.error * (capacity + ends) };
  };
  const first = attempt(goal / (1 + ends));
  return first.error <= goal * first.capacity
    ? first
    : attempt((goal * first.capacity) / (first.capacity + ends) / 2);
}

/**
 * The logarithmic capacity of a shape's loops and all that they enclose: 1 for the unit disk. With
 * `plate`, the condenser's instead: ∫|∇u|² over the region. The tolerance is relative.
 *
 *     capacity(stadium(1)).capacity;                          // 1.5906112909…
 *     capacity(region([outer, hole]), { plate: [4, 5] });
 */
export function capacity(shape: Shape, options: CapacityOptions = {}): Capacity {
  const given = regionOf(shape);
  const setting = settingOf(given, options, ["plate", "reflect"]);
  const { tolerance, reflecting, doubts } = setting;
  const result = (solution: Solution, value: number, error: number): Capacity => {
    checkpoint(options, 1);
    const { evaluate, gradient } = potentialOf(solution, tolerance, 1, []);
    const judged = verdict(error, tolerance, value, [...doubts, ...solution.doubts]);
    return { capacity: value, ...judged, evaluate, gradient };
  };
  if (options.plate !== undefined) {
    const plate = requirePieceList("plate", options.plate, given);
    const both = [...plate].find((piece) => reflecting.has(piece));
    if (both !== undefined)
      throw new InputError("A piece cannot both reflect and be part of the plate.");
    const found = condenser(setting, plate, tolerance / 2, options);
    return result(found.solution, found.capacity, found.error);
  }
  if (reflecting.size > 0) {
    throw new InputError("Reflecting pieces belong to a condenser: name its plate as well.");
  }
  const outside = given.outside ? given : region(given.loops, { outside: true, repair: true });
  const solution = new Solver(outside, { pole: "infinity", conjugate: false }, options).solve(
    tolerance / 2,
  );
  const value = solution.problem.unit * Math.exp(-solution.constant);
  return result(solution, value, value * solution.error);
}
