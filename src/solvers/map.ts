// The one kind of map. Every solver's has these five functions, so whatever takes a map takes them all.

import type { Shape } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import { InputError } from "../numerics/input";
import type { Sample } from "../numerics/disk-series";
import type { Computed, MapValue } from "./result";

export const MAP_TARGETS = ["disk", "half-plane", "strip", "rectangle", "annulus"] as const;
export type MapTarget = (typeof MAP_TARGETS)[number];

export const MAX_POINTS = 1e7;

export interface MapFunctions {
  /** The image of a point of the region or its boundary. */
  forward(z: Complex): MapValue;
  /** The point that has this image. */
  inverse(w: Complex): MapValue;
  /** The derivative of `forward`. */
  derivative(z: Complex): MapValue;
  /** `forward` for a list of points. A fault names the point by its index. */
  forwardAll(points: readonly Complex[]): MapValue[];
  /** `inverse` for a list of points. */
  inverseAll(points: readonly Complex[]): MapValue[];
}

/** A conformal map of a region onto a target. */
export interface PointMap extends MapFunctions {
  readonly onto: MapTarget | "shape";
  /** Onto a shape: that shape, and the point or the vertices of it to which `at` or `corners` go. */
  readonly target?: Shape;
  readonly targetAt?: Complex;
  readonly targetCorners?: readonly number[];
  /** Onto the disk: the point that goes to 0, and 1 over the derivative there. */
  readonly at?: Complex;
  readonly conformalRadius?: number;
  /** The vertices that fix the map, in order with the region on their left. */
  readonly corners?: readonly number[];
  /** Of the outside onto |w| > 1: the logarithmic capacity. */
  readonly capacity?: number;
  /** A rectangle's height, or log(1/ρ) for the annulus ρ < |w| < 1; and its absolute error. */
  readonly modulus?: number;
  readonly modulusError?: number;
}

/** A value that has not been judged against a tolerance. `cause` says why its error is unusually large. */
export type ComputedValue = MapValue & { readonly cause?: string };

/** A map as a method computes it. Its `error` is in multiples of `unit`, away from singular points. */
export interface ComputedMap extends Computed {
  /** The size against which the error of an image near w is judged. */
  unit(w: Complex): number;
  /** The distance from w to the edge of the target; negative outside it. */
  depth(w: Complex): number;
  /** These two refuse a point outside the region. */
  forward(z: Complex): ComputedValue;
  derivative(z: Complex): ComputedValue;
  /** The image and the derivative at a point that is known to be inside. */
  interior(z: Complex): Sample;
  /**
   * A function that gives the point with an image w in the target, and the inverse's derivative
   * there. It may start from its last answer, so each list of points gets one of its own. For a
   * short list, it may be quicker with an `anchor`: a point well inside, from which to search.
   */
  inverter(anchor?: Complex): (w: Complex) => Sample;
  /** The same map by a method that takes another solve, but is then quicker at each point. */
  forLongLists?(): ComputedMap | undefined;
}

export interface ComputedDiskMap extends ComputedMap {
  readonly conformalRadius: number;
}

/** A fault in one of a list of points. */
export class PointError extends InputError {
  constructor(
    readonly index: number,
    readonly fault: string,
  ) {
    super(`At index ${index} of the list: ${fault.replace(/^T/, "t")}`);
  }
}

/** `work` as a function of the index in the list, which is named if the point is refused. */
export function byIndex<Value>(
  points: readonly Complex[],
  work: (z: Complex) => Value,
): (index: number) => Value {
  if (!Array.isArray(points) || points.length > MAX_POINTS) {
    throw new InputError(`The points must be a list of up to ${MAX_POINTS}, each { x, y }.`);
  }
  return (index) => {
    try {
      return work(points[index]);
    } catch (error) {
      throw error instanceof InputError ? new PointError(index, error.message) : error;
    }
  };
}

/** The values at a list of points, found one at a time. */
export function atEachPoint<Value>(
  points: readonly Complex[],
  work: (z: Complex) => Value,
): Value[] {
  const valueAt = byIndex(points, work);
  return Array.from(points.keys(), valueAt);
}

/** Completes a map that has no quicker way with many points than one at a time. */
export function withLists(map: Omit<MapFunctions, "forwardAll" | "inverseAll">): MapFunctions {
  return {
    ...map,
    forwardAll: (points) => atEachPoint(points, map.forward),
    inverseAll: (points) => atEachPoint(points, map.inverse),
  };
}
