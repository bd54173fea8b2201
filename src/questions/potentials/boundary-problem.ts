// The conditions of `solveLaplace`, checked for having just one answer.

import type { Region } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { total } from "../../numerics/vector";
import { type Conductor, type Solution, type WallConditions } from "../../solvers/laplace";
import {
  type ConditionOptions,
  checkedConditions,
  isNeumann,
  valueOnPiece,
} from "../common/conditions";
import { requireApart, requireConductors } from "../common/conductors";
import { NEVER_STOPS } from "../common/input";

/** The value wanted at a point of a piece, counting pieces from 0. */
export type BoundaryData = (z: Complex, piece: number) => number;

export interface BoundaryOptions extends ConditionOptions {
  /** The value on every piece that has no other condition; 0 by default. */
  readonly data?: BoundaryData;
}

export interface BoundaryProblem {
  readonly walls: WallConditions;
  readonly floating: readonly Conductor[];
  /** Whether any condition fixes the level of u. If none does, the first floating conductor has been held at 0. */
  readonly isLevelFixed: boolean;
  readonly heldAtZero?: Conductor;
}

export function checkedProblem(region: Region, options: BoundaryOptions): BoundaryProblem {
  const { data } = options;
  if (data === undefined ? options.conditions === undefined : typeof data !== "function") {
    throw new InputError(
      "Give the boundary values as a function, such as { data: (z, piece) => z.x }; " +
        "or give conditions, such as { conditions: [{ pieces: [0], value: 1 }] }.",
    );
  }
  const { walls, floating, pieces } = checkedConditions(region, options, false);
  for (const wall of data ? region.walls : []) {
    if (!pieces.has(wall.piece)) walls.set(wall, valueOnPiece("boundary data", data!, wall.piece));
  }
  requireConductors(floating);
  requireApart(
    region,
    walls,
    floating,
    "A floating conductor touches another, or a piece with a given value,",
  );

  const floats = new Set(floating.flatMap((conductor) => [...conductor]));
  const isLevelFixed = region.walls.some(
    (wall) => !floats.has(wall) && !isNeumann(walls.get(wall)),
  );
  if (isLevelFixed) return { walls, floating, isLevelFixed };
  if (!options.conditions?.length) throw new InputError(NEVER_STOPS);
  // With balanced fluxes, none is left over for the first conductor, wherever it is held.
  const [heldAtZero, ...rest] = floating;
  for (const wall of heldAtZero ?? []) walls.set(wall, { value: 0 });
  return { walls, floating: rest, isLevelFixed, heldAtZero };
}

/** The sum of the given fluxes, once it is known to be 0 to this relative accuracy. */
export function requireBalance(
  { walls }: BoundaryProblem,
  { fluxes, strength }: Solution,
  accuracy: number,
): number {
  const sum = total(
    [...fluxes].filter(([wall]) => isNeumann(walls.get(wall))).map(([, flux]) => flux),
  );
  if (Math.abs(sum) <= accuracy * 2 * Math.PI * strength) return sum;
  throw new InputError(
    `With fluxes alone there is an answer only if they balance, but they add up to ${Number(sum.toPrecision(6))}. ` +
      "Change one of them, or give some piece a value or a rate.",
  );
}
