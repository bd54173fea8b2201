// What is asked of an analytic function F = u + iv. The normal n points out of the region, so by the
// Cauchy–Riemann equations ∂u/∂n = ∂v/∂s, where s runs with the region on its left.

import type { Wall } from "../../../geometry/regions/region";
import type { Complex } from "../../../numerics/complex";

/** A constant, or a function of the point and of the unit normal there. */
export type WallData = number | ((z: Complex, normal: Complex) => number);

/** Dirichlet's condition: u = value. */
export interface ValueCondition {
  readonly value: number | ((z: Complex) => number);
}

/** Neumann's condition, ∂u/∂n = flux; or with a rate, Robin's: ∂u/∂n + rate · u = flux. */
export interface FluxCondition {
  readonly flux: WallData;
  readonly rate?: WallData;
}

export type WallCondition = ValueCondition | FluxCondition;

export const ABSORBING: WallCondition = { value: 0 };
export const REFLECTING: WallCondition = { flux: 0 };

/** A wall that is not listed absorbs. */
export type WallConditions = ReadonlyMap<Wall, WallCondition>;

export interface Conditions {
  readonly walls?: WallConditions;
  /** F goes like −log(z − pole) there, or like log z at infinity. Otherwise it is bounded. */
  readonly pole?: Complex;
  /** Whether the data is known to be smooth on each wall. If not, it is searched for jumps and kinks. */
  readonly isSmooth?: boolean;
}

export const dataAt = (data: WallData, z: Complex, normal: Complex): number =>
  typeof data === "number" ? data : data(z, normal);

/** The same kind of condition with no data. */
export function homogeneous(condition: WallCondition): WallCondition {
  return "value" in condition ? ABSORBING : { flux: 0, rate: condition.rate };
}
