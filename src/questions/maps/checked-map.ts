// A computed map's functions, with their input checked and their values judged against the tolerance.

import { formatPoint, isPoint, requirePoint } from "../../geometry/curves/curve";
import { type Complex, abs, isInfinite } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import { type Sample, seriesOfSamples } from "../../numerics/disk-series";
import { type Analytic, manyValues } from "../../numerics/many-points";
import { type ComputedMap, type MapFunctions, byIndex } from "../../solvers/map";
import type { MapValue } from "../../solvers/result";
import type { Input } from "../common/input";
import { WORST_USEFUL_ERROR, errorMayBe, missedTolerance } from "../common/verdict";
import { sizeAt } from "./shape-leg";

/** An inverse is worse conditioned than its map, and may be out by this many tolerances without a warning. */
const INVERSE_ALLOWANCE = 100;
/** So is a derivative, whose error grows again as the boundary is approached. */
const DERIVATIVE_ALLOWANCE = 1e4;

/** About so many points take as long as a solve. */
const LONG_LIST = 1000;

const ROUNDING = "Rounding in the point or the boundary matters here";
const CROWDED_INVERSE = "Crowding: distant points of the region have almost this image";
const CROWDED_DERIVATIVE = "Crowding makes the derivative too small to resolve";
const SENSITIVE_DERIVATIVE = "The derivative is sensitive this close to the boundary";

export interface Target {
  /** To follow "lies outside", such as "the unit disk". */
  readonly name: string;
  /** Whether the target reaches this infinite point. */
  holdsInfinite?(w: Complex): boolean;
  /** Set if an image's error may be large. A series through such images could leave the target. */
  readonly mayCrowd?: boolean;
}

interface Interior extends Pick<Analytic<MapValue>, "clearance" | "accept"> {
  /** The value at a point that is clear of the boundary; nothing, if it is not to be trusted. */
  within(z: Complex): Sample | undefined;
}

/** Finds the values at a list of points together, but for any infinite ones. */
function atManyPoints(
  points: readonly Complex[],
  atOne: (z: Complex) => MapValue,
  { within, clearance, accept }: Interior,
  control: Control,
): MapValue[] {
  const at = byIndex(points, atOne);
  const seriesOn: Analytic<MapValue>["seriesOn"] = (centre, radius) =>
    seriesOfSamples(within, centre, radius);
  const values = manyValues(
    points,
    { at, isUsable: isPoint, seriesOn, clearance, accept },
    (done) => checkpoint(control, done),
  );
  checkpoint(control, 1);
  return values;
}

export function checkedMap(
  map: ComputedMap,
  target: Target,
  input: Input,
  control: Control,
): MapFunctions {
  const { region, tolerance } = input;
  const { size } = region;

  /** The value, with a warning if the map has missed its tolerance, or if there is a `cause` for one. */
  function judged({ x, y }: Complex, error: number, cause?: string): MapValue {
    if (map.error > tolerance) return { x, y, error, warning: missedTolerance(tolerance, error) };
    return cause ? { x, y, error, warning: errorMayBe(cause, error) } : { x, y, error };
  }

  function judgedImage(w: Complex, error: number, cause: string = ROUNDING): MapValue {
    return judged(w, error, error <= tolerance * map.unit(w) ? undefined : cause);
  }

  function judgedPreimage(z: Complex, error: number): MapValue {
    const allowed = Math.min(INVERSE_ALLOWANCE * tolerance, WORST_USEFUL_ERROR) * sizeAt(region, z);
    return judged(z, error, error <= allowed ? undefined : CROWDED_INVERSE);
  }

  function requireInTarget(given: Complex): Complex {
    if (isInfinite(given) && target.holdsInfinite?.(given)) return given;
    const w = requirePoint("The point", given);
    // An image of the boundary may lie outside by the map's own error.
    if (map.depth(w) >= -(map.error + 8 * Number.EPSILON) * map.unit(w)) return w;
    throw new InputError(`The point ${formatPoint(w)} lies outside ${target.name}.`);
  }

  function forward(z: Complex): MapValue {
    const w = map.forward(z);
    return judgedImage(w, w.error, w.cause);
  }

  function inverseBy(invert: (w: Complex) => Sample, w: Complex): MapValue {
    const z = invert(requireInTarget(w));
    return judgedPreimage(z, z.error);
  }

  function derivative(z: Complex): MapValue {
    const slope = map.derivative(z);
    const { error, cause } = slope;
    if (slope.warning) return slope;
    if (cause) return judged(slope, error, cause);
    const allowed = Math.min(DERIVATIVE_ALLOWANCE * tolerance, 1);
    const isSensitive =
      error > allowed * abs(slope) && error > (allowed * map.unit(map.forward(z))) / size;
    if (isSensitive) return judged(slope, error, SENSITIVE_DERIVATIVE);
    const isCrowded = error > WORST_USEFUL_ERROR * abs(slope);
    return judged(slope, error, isCrowded ? CROWDED_DERIVATIVE : undefined);
  }

  function quickerFor(points: readonly Complex[]): MapFunctions | undefined {
    const quicker = points?.length >= LONG_LIST ? map.forLongLists?.() : undefined;
    return quicker && checkedMap(quicker, target, input, control);
  }

  function forwardAll(points: readonly Complex[]): MapValue[] {
    const quicker = quickerFor(points);
    if (quicker) return quicker.forwardAll(points);
    const analytic = {
      within(z: Complex) {
        const w = map.interior(z);
        return target.mayCrowd && map.depth(w) <= w.error ? undefined : w;
      },
      clearance: (z: Complex) => (region.locate(z) === "inside" ? region.nearest(z).distance : 0),
      accept: (x: number, y: number, error: number) => judgedImage({ x, y }, error),
    };
    return atManyPoints(points, forward, analytic, control);
  }

  function inverseAll(points: readonly Complex[]): MapValue[] {
    const quicker = quickerFor(points);
    if (quicker) return quicker.inverseAll(points);
    const invert = map.inverter();
    const analytic = {
      within(w: Complex) {
        const z = invert(w);
        // Outside a shape, the inverse has a pole at the image of infinity.
        return z.error < size && !isInfinite(z) ? z : undefined;
      },
      clearance: map.depth,
      accept: (x: number, y: number, error: number) => judgedPreimage({ x, y }, error),
    };
    return atManyPoints(points, (w) => inverseBy(invert, w), analytic, control);
  }

  const inverse = (w: Complex): MapValue => inverseBy(map.inverter(), w);
  return { forward, inverse, derivative, forwardAll, inverseAll };
}
