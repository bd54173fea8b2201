// A chart's map, inverse and derivative, with their input checked and their doubtful values flagged.

import { formatPoint, isPoint, requirePoint } from "../../geometry/curves/curve";
import { type Complex, ONE, abs, distance, div } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import { type Analytic, type Sample, manyValues } from "../../numerics/many-points";
import { type FieldValue, slopeAtVertex } from "../laplace/evaluation/evaluator";
import { ALLOWANCE, MEANINGLESS, type MapValue, missed } from "../result";
import type { Chart } from "../laplace/maps/charts";
import { Inverse, type Pair } from "../laplace/maps/inverse";

export const MAX_POINTS = 1e7;

export interface PointMap {
  /** The image of a point of the region or its boundary. */
  forward(z: Complex): MapValue;
  /** The point that has this image. */
  inverse(w: Complex): MapValue;
  /** The derivative of `forward`. */
  derivative(z: Complex): MapValue;
  /** `forward` for a list of points. For thousands of them it is far quicker. */
  forwardAll(points: readonly Complex[]): MapValue[];
  inverseAll(points: readonly Complex[]): MapValue[];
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

export function eachPoint<T>(
  points: readonly Complex[],
  work: (z: Complex) => T,
): (index: number) => T {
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

/** `target` names the image, as in "the unit disk". */
export function pointMapOf(
  chart: Chart,
  target: string,
  tolerance: number,
  control: Control,
): PointMap {
  const { evaluator } = chart;
  const { region, unit: size } = evaluator.solution.problem;
  const allowed = Math.min(ALLOWANCE * tolerance, MEANINGLESS);
  const inverse = new Inverse(chart);
  const flagged = (
    { x, y }: Complex,
    error: number,
    doubtful: boolean,
    reason: string,
  ): MapValue => {
    if (chart.error > tolerance) return { x, y, error, warning: missed(tolerance, error) };
    if (!doubtful) return { x, y, error };
    return { x, y, error, warning: `${reason}: the error may be ${error.toExponential(1)}.` };
  };
  const image = (
    w: Complex,
    error: number,
    reason = "Rounding in the point or the boundary matters here",
  ): MapValue => flagged(w, error, !(error <= tolerance * chart.unit(w)), reason);
  const preimage = (z: Complex, error: number): MapValue => {
    const doubtful = !(
      error <=
      allowed * (region.outside ? size + distance(z, region.walls[0].curve.start) : size)
    );
    return flagged(
      z,
      error,
      doubtful,
      "Crowding: distant points of the region have almost this image",
    );
  };

  const forward = (z: Complex): MapValue => {
    const estimate = evaluator.at(z);
    const { w, error } = chart.image(z, estimate);
    // The data rises on leaving the vertex that goes to +∞.
    if (estimate.jump) return { x: estimate.jump * Infinity, y: 0.5, error: 0 };
    const gaps = (estimate.others ?? []).map((value) =>
      distance(w, chart.image(z, { ...estimate, value }).w),
    );
    const doubt = Math.max(0, ...gaps);
    return doubt > error
      ? image(w, error + doubt, "This point of the boundary has an image for each side")
      : image(w, error);
  };
  const backward = (given: Complex, near?: Pair): { value: MapValue; pair: Pair } => {
    const w = requirePoint("The point", given);
    if (!(chart.depth(w) >= -(chart.error + 8 * Number.EPSILON) * chart.unit(w))) {
      throw new InputError(`The point ${formatPoint(w)} lies outside ${target}.`);
    }
    const found = inverse.of(w, near);
    return { value: preimage(found, found.error), pair: found.pair };
  };
  const all = (
    points: readonly Complex[],
    one: (z: Complex) => MapValue,
    f: Omit<Analytic<MapValue>, "at">,
  ): MapValue[] => {
    const checked = eachPoint(points, (z) => isPoint(z) || requirePoint("The point", z));
    for (let index = 0; index < points.length; index++) checked(index);
    const values = manyValues(points, { ...f, at: eachPoint(points, one) }, (done) =>
      checkpoint(control, done),
    );
    checkpoint(control, 1);
    return values;
  };

  return {
    forward,
    inverse: (w) => backward(w).value,
    derivative(z) {
      const estimate: FieldValue = evaluator.at(z);
      const atVertex = slopeAtVertex(estimate, true);
      if (atVertex) return atVertex;
      const { w, slope, slopeError } = chart.image(z, estimate);
      if (estimate.others?.length && region.nearest(z).wall.twin) {
        return flagged(slope, Infinity, true, "The derivative on a slit depends on the side");
      }
      if (slopeError > allowed * Math.max(abs(slope), chart.unit(w) / size) * ALLOWANCE) {
        return flagged(
          slope,
          slopeError,
          true,
          "The derivative is sensitive this close to the boundary",
        );
      }
      const crowded = slopeError > MEANINGLESS * abs(slope);
      return flagged(
        slope,
        slopeError,
        crowded,
        "Crowding makes the derivative too small to resolve",
      );
    },
    forwardAll: (points) =>
      all(points, forward, {
        within(z) {
          const { w, error, slope } = chart.image(z, evaluator.inside(z));
          return { x: w.x, y: w.y, error: error + Number.EPSILON * abs(z) * abs(slope), slope };
        },
        clearance: (z) => (region.locate(z) === "inside" ? region.nearest(z).distance : 0),
        accept: (x, y, error) => image({ x, y }, error),
      }),
    inverseAll(points) {
      let last: Pair | undefined;
      const one = (w: Complex): MapValue => {
        const { value, pair } = backward(w, last);
        last = pair;
        return value;
      };
      // Outside a shape, one point of the target may be the image of infinity.
      const within = (w: Complex): Sample | undefined => {
        const { x, y, error } = one(w);
        return error < size ? { x, y, error, slope: div(ONE, last!.slope) } : undefined;
      };
      return all(points, one, {
        within,
        clearance: chart.depth,
        accept: (x, y, error) => preimage({ x, y }, error),
      });
    },
  };
}
