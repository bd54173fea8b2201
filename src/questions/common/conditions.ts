// Reading the condition on each piece, as a user gives it.

import { formatPoint } from "../../geometry/curves/curve";
import type { Region, Wall } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import { InputError, requireInteger } from "../../numerics/input";
import {
  ABSORBING,
  type Conductor,
  REFLECTING,
  type WallCondition,
  type WallData,
} from "../../solvers/laplace";
import { LARGEST_DATA } from "./limits";

const CONDITION_KEYS = ["pieces", "value", "flux", "rate", "floating"];

/** A constant, or a function of the point and the piece's index. */
export type PieceData = number | ((z: Complex, piece: number) => number);

/** The same, where a function may also use the unit normal, which points out of the region. */
export type FluxData = number | ((z: Complex, piece: number, normal: Complex) => number);

/** What holds on some pieces. Give `value`; or `flux`, `rate` or both; or `floating`. */
export interface Condition {
  /** By index from 0. */
  readonly pieces: readonly number[];
  /** Dirichlet's condition, u = value. */
  readonly value?: PieceData;
  /** Neumann's condition, ∂u/∂n = flux, with n out of the region. A flux of 0 reflects. */
  readonly flux?: FluxData;
  /** Robin's condition, ∂u/∂n + rate · u = flux. With no flux, the wall absorbs the particle at this rate. */
  readonly rate?: FluxData;
  /** u is one unknown constant on all these pieces, and their total flux is 0. */
  readonly floating?: boolean;
}

export interface ConditionOptions {
  /** The pieces, by index from 0, that turn the particle back instead of stopping it. */
  readonly reflect?: readonly number[];
  /** Conditions on other pieces. A piece that has none absorbs: u = 0. */
  readonly conditions?: readonly Condition[];
}

export interface CheckedConditions {
  /** For each wall that does not simply absorb, other than those that float. */
  readonly walls: Map<Wall, WallCondition>;
  readonly floating: readonly Conductor[];
  /** Every piece that has been given a condition. */
  readonly pieces: ReadonlySet<number>;
}

/** The indices in the option of this name, once they are known to be those of pieces. */
export function requirePieces(name: string, given: readonly number[], region: Region): Set<number> {
  if (!Array.isArray(given)) {
    throw new InputError(`\`${name}\` must be a list of pieces, by index from 0, such as [0, 2].`);
  }
  const last = region.pieces.length - 1;
  return new Set(Array.from(given, (k) => requireInteger(`An index in \`${name}\``, k, 0, last)));
}

/** Adds pieces to those that have been given a condition. */
export function claimPieces(taken: Set<number>, pieces: ReadonlySet<number>): void {
  for (const piece of pieces) {
    if (taken.has(piece))
      throw new InputError(`The piece of index ${piece} has been given two conditions.`);
    taken.add(piece);
  }
}

export const wallsOf = (region: Region, pieces: ReadonlySet<number>): Set<Wall> =>
  new Set(region.walls.filter(({ piece }) => pieces.has(piece)));

function requireData(name: string, value: unknown, where: string): number {
  if (name === "rate" && typeof value === "number" && value < 0) {
    throw new InputError(
      `A rate cannot be negative, but ${where} it is ${value}. Such a wall would give out more ` +
        "than reaches it, and the problem could have no answer or many.",
    );
  }
  if (typeof value === "number" && Math.abs(value) <= LARGEST_DATA) return value;
  throw new InputError(
    `The ${name} must be a finite number, at most ${LARGEST_DATA} in size, but ${where} it is ${String(value)}.`,
  );
}

/** The data on one piece. A function's values are checked as they are asked for. */
export function dataOnPiece(name: string, data: FluxData, piece: number): WallData {
  const where = `on the piece of index ${piece}`;
  if (typeof data !== "function") return requireData(name, data, where);
  return (z, normal) => {
    const value = data(z, piece, normal);
    const isUsual = typeof value === "number" && value >= 0 && value <= LARGEST_DATA;
    if (
      isUsual ||
      (name !== "rate" && typeof value === "number" && Math.abs(value) <= LARGEST_DATA)
    )
      return value;
    return requireData(name, value, `at ${formatPoint(z)} ${where}`);
  };
}

export const valueOnPiece = (name: string, data: PieceData, piece: number): WallCondition => ({
  value: dataOnPiece(name, data, piece) as number | ((z: Complex) => number),
});

function conditionOnPiece({ value, flux = 0, rate = 0 }: Condition, piece: number): WallCondition {
  if (value !== undefined) return valueOnPiece("value", value, piece);
  if (rate === Infinity && flux === 0) return ABSORBING;
  const checked = {
    flux: dataOnPiece("flux", flux, piece),
    rate: dataOnPiece("rate", rate, piece),
  };
  return rate === 0 ? { flux: checked.flux } : checked;
}

function requireOneKind(condition: Condition, isForParticle: boolean): void {
  const example = isForParticle ? "{ pieces: [1, 3], rate: 2 }" : "{ pieces: [0], value: 1 }";
  if (typeof condition !== "object" || condition === null) {
    throw new InputError(`Each condition must be an object, such as ${example}.`);
  }
  const { value, flux, rate, floating } = condition;
  const unknown = Object.keys(condition).find((key) => !CONDITION_KEYS.includes(key));
  if (unknown) {
    throw new InputError(
      `A condition has pieces, value, flux, rate and floating, but no ${JSON.stringify(unknown)}.`,
    );
  }
  const kinds = [value !== undefined, flux !== undefined || rate !== undefined, Boolean(floating)];
  if (kinds.filter(Boolean).length !== 1) {
    throw new InputError(
      `A condition needs just one of these: a value; a flux, a rate or both; floating. For example, ${example}.`,
    );
  }
  if (isForParticle && (floating || (value ?? flux ?? 0) !== 0)) {
    throw new InputError(
      "In this question a wall can only absorb, reflect, or absorb at a `rate`. solveLaplace takes values, fluxes and floating pieces.",
    );
  }
}

/** `isForParticle` allows only conditions with no data. */
export function checkedConditions(
  region: Region,
  { reflect = [], conditions = [] }: ConditionOptions,
  isForParticle: boolean,
): CheckedConditions {
  if (!Array.isArray(conditions)) {
    throw new InputError("`conditions` must be a list, such as [{ pieces: [1, 3], rate: 2 }].");
  }
  const byPiece = new Map<number, WallCondition>();
  const floating: Conductor[] = [];
  const taken = requirePieces("reflect", reflect, region);
  for (const piece of taken) byPiece.set(piece, REFLECTING);
  for (const condition of conditions as readonly Condition[]) {
    requireOneKind(condition, isForParticle);
    const pieces = requirePieces("pieces", condition.pieces, region);
    claimPieces(taken, pieces);
    if (condition.floating) floating.push(wallsOf(region, pieces));
    else for (const piece of pieces) byPiece.set(piece, conditionOnPiece(condition, piece));
  }
  const walls = new Map<Wall, WallCondition>();
  for (const wall of region.walls) {
    const condition = byPiece.get(wall.piece);
    const absorbs = !condition || (isForParticle && "value" in condition);
    if (!absorbs) walls.set(wall, condition);
  }
  return { walls, floating, pieces: taken };
}

/** Whether the condition leaves the level of u free. */
export const isNeumann = (condition?: WallCondition): boolean =>
  condition !== undefined && "flux" in condition && condition.rate === undefined;
