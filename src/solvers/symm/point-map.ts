// Symm's map in both directions, with errors. residual.ts derives the bound that they rest on.

import { formatPoint, requirePoint } from "../../geometry/curves/curve";
import type { Boundary } from "../../geometry/regions/boundary";
import { type Complex, INFINITY, abs, arg, distance, polar, scale } from "../../numerics/complex";
import { type Evaluation, dampedNewton } from "../../numerics/complex-newton";
import { InputError } from "../../numerics/input";
import { total } from "../../numerics/vector";
import { type MapFunctions, withLists } from "../map";
import { type MapValue, requireInDisk } from "../result";
import { leakAt } from "./leaks";
import type { SeriesMap } from "./map";
import { Residual } from "./residual";

const TURN = 2 * Math.PI;
/** A value whose error is above this share of its natural size has under two digits, and a warning. */
const TRUSTED = 0.01;
/**
 * The residual oscillates no faster than the collocation points lie. So its effect on f′ stops growing at about
 * this share of their spacing from the boundary. Empirical.
 */
const SMOOTH_WITHIN = 1 / 16;
/** The boundary is searched in so many steps a piece for the points that an angle may belong to. */
const STEPS = 16;
/** Sides that meet at a smaller angle, inside or out, hide a leak from the residual: see leaks.ts. Empirical. */
const CUSP = Math.PI / 4;
/** A point of the disk this near to the circle is on it but for rounding. */
const ON_CIRCLE = 16 * Number.EPSILON;
/** About the rounding error of the computed map. */
const NEWTON_TOLERANCE = 1e-13;

const UNRESOLVED = "ν is too small to resolve the map at this point. Raise ν.";
const AT_VERTEX = "Symm's method does not give the derivative at a vertex.";

interface Accuracy {
  readonly residual: Residual;
  /** The mass is not exactly 1, so the choice of the logarithm's branch turns the map by up to this. */
  readonly branch: number;
  /** For each vertex, how far the measure that leaks across it turns the images of the points beside it. */
  readonly leaks: readonly number[];
}

function judged({ x, y }: Complex, error: number, size: number): MapValue {
  return error <= TRUSTED * size ? { x, y, error } : { x, y, error, warning: UNRESOLVED };
}

/** Does no work until it is used. `measureError` is that of the solve's measures. */
export function symmPointMap(shape: Boundary, map: SeriesMap, measureError: number): MapFunctions {
  const { at, masses } = map;
  const { arcs, coefficients } = masses;
  const size = shape.perimeter / 2;
  let known: Accuracy | undefined;

  function accuracy(): Accuracy {
    if (known) return known;
    const mass = Math.PI * total(coefficients.map((phi) => phi[0]));
    // `leakAt` sees a leak only where the two sides have the outside between them.
    const leaks = arcs.map((_, vertex) => {
      const isCusp = Math.abs(shape.interiorAngle(vertex) - Math.PI) > Math.PI - CUSP;
      return isCusp ? TURN * (Math.abs(leakAt(shape, masses, vertex)) + measureError) : 0;
    });
    known = {
      residual: new Residual(map),
      branch: TURN * Math.abs(mass - 1),
      leaks,
    };
    return known;
  }

  /** The bound on |log(computed / true)| at z, whose computed image is w. */
  function logError(z: Complex, w: Complex): number {
    const { residual, branch, leaks } = accuracy();
    const bound = residual.effectAt(w) + branch;
    // Where crowding or the boundary brings w this near to the circle, the angles in that bound are too
    // uncertain to say which residuals count. Those beside z itself do.
    const { piece, t, distance: gap } = shape.nearest(z);
    const beside = residual.near(piece, arcs[piece].angleAt(t));
    const leak = leaks[piece] + leaks[(piece + 1) % leaks.length];
    const nearCircle = bound + 2 * (beside.residual + leak);
    const shift = shape.resolution + (map.isOnBoundary(gap) ? gap : 0);
    return (1 - abs(w) > nearCircle ? bound : nearCircle) + beside.speed * shift;
  }

  function imageError(z: Complex, w: Complex): number {
    const error = abs(w) * Math.expm1(Math.min(2, logError(z, w))) + Number.EPSILON;
    // With no digit left, the true image may be anywhere in the disk.
    return error < 1 / 2 ? error : 2;
  }

  function forward(z: Complex): MapValue {
    const value = map.toDisk(z);
    // The computed image may lie outside the disk, where `inverse` would refuse it. The true one does not.
    return judged(scale(value, 1 / Math.max(1, abs(value))), imageError(z, value), 1);
  }

  function derivative(given: Complex): MapValue {
    const z = requirePoint("The point", given);
    const { piece, t, distance: gap } = shape.nearest(z);
    const arc = arcs[piece];
    const angle = arc.angleAt(t);
    const toVertex = Math.min(distance(z, arc.curve.start), distance(z, arc.curve.end));
    if (map.isOnBoundary(toVertex)) return { ...INFINITY, error: Infinity, warning: AT_VERTEX };
    const isOnBoundary = map.isOnBoundary(gap);
    if (!isOnBoundary && shape.locate(z) === "outside") {
      throw new InputError(`The point ${formatPoint(z)} lies outside the region.`);
    }
    const { value, slope } = isOnBoundary ? map.onBoundary(piece, angle) : map.interior(z);
    const spacing = (abs(arc.velocity(angle)) * Math.PI) / coefficients[piece].length;
    const reach = Math.max(gap, SMOOTH_WITHIN * Math.min(spacing, toVertex));
    const bound = logError(z, value);
    // By Harnack's inequality, the gradient of the error is at most twice its bound over the distance.
    const ofResidual = (2 * bound * abs(value)) / reach;
    const rounding = shape.resolution / (isOnBoundary ? toVertex : gap);
    const error = abs(slope) * (Math.expm1(bound) + rounding) + Math.exp(bound) * ofResidual;
    // With under one digit left, as deep in a cusp, the true value may be far smaller.
    const isLost = !(error < abs(slope) / 10);
    return judged(slope, isLost ? error + abs(slope) : error, abs(slope));
  }

  /** A point of the boundary at which the angle on the circle is this, by bisection. */
  function boundaryPointAt(angle: number): Complex {
    const first = map.imageAngle(0, Math.PI);
    const progress = (piece: number, theta: number): number =>
      shape.orientation * (map.imageAngle(piece, theta) - first);
    const turns = (shape.orientation * (angle - first)) / TURN;
    const wanted = TURN * (turns - Math.floor(turns));
    let piece = 0;
    while (piece < arcs.length - 1 && progress(piece, 0) < wanted) piece++;
    let before = Math.PI;
    let after = 0;
    while (before - after > Math.PI * Number.EPSILON) {
      const middle = (before + after) / 2;
      if (progress(piece, middle) < wanted) before = middle;
      else after = middle;
    }
    return map.pointAt(piece, before);
  }

  /** How far from z the boundary strays while its angle on the circle is within `reach` of this one. */
  function spread(z: Complex, angle: number, reach: number): number {
    let farthest = Math.max(
      distance(z, boundaryPointAt(angle - reach)),
      distance(z, boundaryPointAt(angle + reach)),
    );
    for (const piece of arcs.keys()) {
      for (let step = 0; step < STEPS; step++) {
        const theta = (Math.PI * step) / STEPS;
        if (Math.abs(arg(polar(1, map.imageAngle(piece, theta) - angle))) > reach) continue;
        farthest = Math.max(farthest, distance(z, map.pointAt(piece, theta)));
      }
    }
    return farthest;
  }

  function insideOnly(z: Complex): Evaluation | undefined {
    const isInside = !map.isOnBoundary(shape.nearest(z).distance) && shape.locate(z) === "inside";
    return isInside ? map.interior(z) : undefined;
  }

  function inverse(given: Complex): MapValue {
    const w = requireInDisk(given);
    if (abs(w) === 0) return { ...at, error: 0 };
    const depth = 1 - abs(w);

    const onBoundary = boundaryPointAt(arg(w));
    const uncertainty = imageError(onBoundary, polar(1, arg(w)));
    // Nearer to the circle than the residual, w may have no preimage under the computed map.
    const aim = Math.min(abs(w), Math.exp(-accuracy().residual.effectAt(w)));
    const found =
      depth > ON_CIRCLE
        ? dampedNewton(insideOnly, map.interior(at), polar(aim, arg(w)), NEWTON_TOLERANCE)
        : undefined;
    if (found) {
      // By Koebe's distortion theorem, two points whose images are a pseudo-hyperbolic distance δ apart
      // are themselves within 4dδ / (1 − δ)², with d the distance of either from the boundary.
      const miss = distance(found.value, w) + imageError(found.point, found.value);
      const delta = miss / (1 - abs(w) * (abs(w) + miss));
      if (delta >= 0 && delta < 1 / 4) {
        const gap = shape.nearest(found.point).distance;
        const error = (4 * gap * delta) / (1 - delta) ** 2 + shape.resolution;
        return judged(found.point, Math.min(size, error), size);
      }
    }
    // From the true preimage, most of the harmonic measure lies on this part of the boundary.
    const z = found && aim === abs(w) ? found.point : onBoundary;
    const reach = 2 * (Math.abs(depth) + uncertainty);
    const error = reach < 1 ? spread(z, arg(w), reach) + shape.resolution : size;
    return judged(z, Math.min(size, error), size);
  }

  return withLists({ forward, inverse, derivative });
}
