// The derivative of a map between shapes. It is f′(z) / g′(w), where f and g are the legs' maps.
// At a vertex of angle α that goes to one of angle β, the map is like the power β/α.

import {
  type Complex,
  INFINITY,
  ZERO,
  abs,
  add,
  distance,
  div,
  isInfinite,
  scale,
  sub,
} from "../../numerics/complex";
import type { Region } from "../../geometry/regions/region";
import type { ComputedValue } from "../../solvers/map";
import type { MapValue } from "../../solvers/result";
import { type Leg, SAME_ANGLE, type Vertex, cornersNear, stepInwards } from "./shape-leg";

/** g″ is sampled over this many times the error of w, so that the errors of g′ count for little. */
const STEP_IN_ERRORS = 8;
/** A difference stands for a derivative only while g′ changes by less than this share of itself. */
const NEARLY_LINEAR = 1 / 4;
/** Each point on the way into a corner is this many times nearer than the last. */
const APPROACH = 4;

const NEAR_CORNER = "The image is too near a corner of the target for the derivative to be found";
const UNPAIRED =
  "The derivative depends on whether this corner goes exactly to the target's, which only naming both can settle";

const INFINITE_SLOPE: ComputedValue = {
  ...INFINITY,
  error: Infinity,
  warning: "The derivative is infinite at this corner, whose image has a smaller angle.",
};

/** How much g′ may differ from `slope`, its value at w, within the error of w. */
function changeOfSlope({ region, map }: Leg, w: MapValue, slope: MapValue): number {
  if (w.error === 0) return 0;
  // The coefficients of a one-to-one map of a disk are at most those of Koebe's function.
  const { wall, distance: clearance } = region.nearest(w);
  const share = w.error / clearance;
  const byKoebe = share < 1 ? abs(slope) * ((1 + share) / (1 - share) ** 3 - 1) : Infinity;
  if (byKoebe <= slope.error || !Number.isFinite(w.error)) return byKoebe;

  // Away from corners g continues across the wall, so g′ changes equally fast in every direction.
  const step = STEP_IN_ERRORS * w.error;
  const inner = stepInwards(w, wall, wall.curve.nearest(w).t, step);
  if (cornersNear(region, w, 2 * step).length > 0 || region.locate(inner) !== "inside")
    return byKoebe;
  const other = map.derivative(inner);
  const change = distance(other, slope) + other.error + slope.error;
  if (!(change <= NEARLY_LINEAR * abs(slope))) return byKoebe;
  // Twice the linear change allows for the next term, and for a logarithm where the curvature jumps.
  return Math.min(byKoebe, (2 * change) / STEP_IN_ERRORS);
}

/** By the chain rule, at a point z that is no corner, and whose image is w. */
export function chainedSlope(from: Leg, to: Leg, z: Complex, w: MapValue): ComputedValue {
  const [first, second] = [from.map.derivative(z), to.map.derivative(w)];
  if (isInfinite(first) || isInfinite(second) || abs(second) === 0) {
    return { ...ZERO, error: Infinity, cause: NEAR_CORNER };
  }
  const slope = div(first, second);
  const doubt = second.error + changeOfSlope(to, w, second);
  const least = abs(second) - doubt;
  const error = least > 0 ? (first.error + abs(slope) * doubt) / least : Infinity;
  const isNearCorner = error === Infinity && cornersNear(to.region, w, w.error).length > 0;
  return { ...slope, error, cause: first.cause ?? (isNearCorner ? NEAR_CORNER : undefined) };
}

/** Points of the region on a vertex's bisector, ever nearer to it, for as long as rounding allows. */
export function* pointsTowards(region: Region, vertex: Vertex): Generator<Complex> {
  const { point, bisector, reach } = vertex;
  for (let r = reach / APPROACH; r > APPROACH * region.resolution; r /= APPROACH) {
    const z = add(point, scale(bisector, r));
    if (region.locate(z) === "inside") yield z;
  }
}

/**
 * The limit of the difference quotient along the bisector, where the two angles are equal. Its
 * remainder goes like r^(π/α) or r, and so at worst like √r (Lehman, 1957). Each step then halves
 * it, and it is at most the last change. Twice that, or the change before, is taken.
 */
export function limitOfQuotient(
  region: Region,
  vertex: Vertex,
  image: MapValue & { readonly reach: number },
  forward: (z: Complex) => MapValue,
): MapValue {
  let best: MapValue = { ...ZERO, error: Infinity };
  let [last, lastChange] = [best, Infinity];
  for (const z of pointsTowards(region, vertex)) {
    const w = forward(z);
    if (distance(w, image) > image.reach) continue;
    const run = sub(z, vertex.point);
    const quotient = { ...div(sub(w, image), run), error: (w.error + image.error) / abs(run) };
    const change = distance(quotient, last) + quotient.error + last.error;
    const error = quotient.error + Math.max(2 * change, lastChange);
    // A quotient may seem to settle before a small feature of the corner is reached.
    if (error < best.error || distance(quotient, best) > error + best.error)
      best = { ...quotient, error };
    [last, lastChange] = [quotient, change];
  }
  return best;
}

/** At a vertex that is known to go exactly to another. */
export function slopeAtPair(
  region: Region,
  [vertex, image]: readonly Vertex[],
  forward: (z: Complex) => MapValue,
): ComputedValue {
  if (image.angle > vertex.angle + SAME_ANGLE) return { ...ZERO, error: 0 };
  if (image.angle < vertex.angle - SAME_ANGLE) return INFINITE_SLOPE;
  const limit = limitOfQuotient(
    region,
    vertex,
    { ...image.point, error: 0, reach: image.reach },
    forward,
  );
  if (vertex.angle > SAME_ANGLE) return limit;
  return { ...limit, error: Infinity, cause: "The derivative from cusp to cusp is not found" };
}

/** At any other corner. Its image w may be on a smooth wall, or be any corner within its error. */
export function slopeAtCorner(
  [region, target]: readonly Region[],
  vertex: Vertex,
  w: MapValue,
  forward: (z: Complex) => MapValue,
): ComputedValue {
  const images = cornersNear(target, w, w.error);
  const angles = [Math.PI, ...images.map(({ angle }) => angle)];
  if (angles.every((angle) => angle > vertex.angle + SAME_ANGLE)) return { ...ZERO, error: 0 };
  if (angles.every((angle) => angle < vertex.angle - SAME_ANGLE)) return INFINITE_SLOPE;
  const isMatched = images.length === 1 && Math.abs(angles[1] - vertex.angle) <= SAME_ANGLE;
  if (!isMatched) return { ...ZERO, error: Infinity, cause: UNPAIRED };
  // The likely value is given, with an error that reaches the other: 0, or infinity.
  const likely = slopeAtPair(region, [vertex, images[0]], forward);
  const error = vertex.angle < Math.PI ? abs(likely) + likely.error : Infinity;
  return { ...likely, error, cause: UNPAIRED };
}
