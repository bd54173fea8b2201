import { requireInside } from "../../geometry/regions/boundary";
import { formatPoint, requirePoint } from "../../geometry/curves/curve";
import { rectangle, stadium } from "../../geometry/regions/shapes";
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
  arg,
  complex,
  conj,
  distance,
  div,
  log,
  mul,
  polar,
  scale,
  sub,
} from "../../numerics/complex";
import { checkpoint } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import {
  type ConformalMap,
  type HarmonicMeasure,
  type MapValue,
  type SolverOptions,
  requireInDisk,
  requireOptions,
} from "../result";
import { type MapFunctions, withLists } from "../map";
import { parseLength } from "./decimal";
import { type ExactShape, requireShapeName } from "./measure";
import { rectangleStrip } from "./rectangle-strip";
import { stadiumStrip } from "./stadium-strip";
import { NEAREST_TO_END, type StripPoint, turned } from "./strip";

export interface ExactMap extends ConformalMap, MapFunctions {
  readonly onto: "disk";
  /** Options that were ignored. Each value carries its own warning. */
  readonly warnings: string[];
  /** The measure of each piece from z; by default, from `at`. */
  measure(z?: Complex): HarmonicMeasure & { readonly p: number; readonly error: number };
}

const EPS = Number.EPSILON;
/** A value whose error, in units of its natural size, is above this carries a warning. */
const TRUSTED = 1e-10;
/** First-order error estimates cannot be relied on once a point of the disk is this uncertain. */
const FIRST_ORDER_LIMIT = 0.1;
/** An image is crowded if its last digit stands for more than this many half-widths of the shape. */
const CROWDED = 1e-8;

const NEAR_BOUNDARY = "The starting point is so near the boundary that rounding limits this value.";
const NEAR_VERTEX = "The starting point is so near a vertex that rounding limits the measures.";
const NEAR_CORNER =
  "Near a corner the map is a square root, which halves the digits of a point of the disk.";
const CROWDED_POINT =
  "Crowding: the point found moves far when the point of the disk changes in its last digit.";
const CROWDED_IMAGE =
  "Crowding: this value is right, but points far apart share nearly all of its digits, so it cannot be mapped back accurately.";
const UNDERFLOW = "Crowding: the derivative here is too small for double precision.";

function mapValue({ x, y }: Complex, error: number, warning: string | false): MapValue {
  // Adding zero turns −0 into 0.
  return { x: x + 0, y: y + 0, error, ...(warning ? { warning } : {}) };
}

/** The measures of the strip's lower edge, right end, upper edge and left end: four angles. */
function stripMeasures({ tau, toVertex }: StripPoint, T: number): number[] {
  const cos = Math.sin(toVertex.y);
  const sin = Math.cos(toVertex.y);
  const toFarVertex = T + Math.abs(tau.x);
  const ends = [toVertex.x, toFarVertex].map((gap) => Math.atan2(cos, Math.sinh(gap)) / Math.PI);
  // cosh(Re τ) / cosh T − 1, without overflow or cancellation.
  const excess = (-Math.expm1(-toVertex.x) * Math.expm1(-toFarVertex)) / (1 + Math.exp(-2 * T));
  const edges = [cos ** 2 / (1 + sin), 1 + sin].map(
    (gap) => Math.atan2(Math.tanh(T) * cos, excess + gap) / Math.PI,
  );
  const [right, left] = tau.x < 0 ? ends.reverse() : ends;
  const [upper, lower] = tau.y < 0 ? edges.reverse() : edges;
  return [lower, right, upper, left];
}

/** The map of the strip onto the disk that sends τ₀ to 0, with its derivative in τ. */
function stripToDisk(tau: Complex, origin: Complex): { w: Complex; slope: Complex } {
  // (e^τ − e^τ₀)/(e^τ + conj e^τ₀), divided through by the larger modulus.
  const larger = Math.max(tau.x, origin.x);
  const point = polar(Math.exp(tau.x - larger), tau.y);
  const centre = polar(Math.exp(origin.x - larger), origin.y);
  const below = add(point, conj(centre));
  const slope = scale(div(point, mul(below, below)), 2 * centre.x);
  return { w: div(sub(point, centre), below), slope };
}

/**
 * The Riemann map of the stadium or the rectangle, in double precision, boundary included.
 *
 *     const map = exactMap("stadium", 1, { at: complex(0.5, 0.2) });
 *     map.toDisk(complex(1, 1));
 *     map.measure().p;
 *
 * L runs from 1e-6 to 100. A point of the disk cannot name a place more than about ten widths
 * from `at`; such values carry a warning. See docs/methods/exact.md.
 */
export function exactMap(
  name: ExactShape,
  L: string | number = 1,
  options: SolverOptions = {},
): ExactMap {
  requireShapeName(name);
  const ignored = requireOptions(options, "{ at: { x: 0.5, y: 0 } }", []);
  const length = parseLength(L);
  const shape = (name === "stadium" ? stadium : rectangle)(length.value);
  const at = options.at === undefined ? ZERO : requireInside(shape, options.at);
  checkpoint(options, 0);

  const upright = name === "rectangle" && length.value < 1;
  const halfWidth = upright ? length.value : 1;
  const strip = upright
    ? turned(rectangleStrip(1 / length.value), length.value)
    : name === "stadium"
      ? stadiumStrip(length)
      : rectangleStrip(length.value);
  const vertices = shape.pieces.map((piece) => piece.start);
  const corners = name === "rectangle" ? vertices : [];

  /**
   * The strip map's value at z is the true value for some point this near to z. The factors are
   * empirical.
   */
  const backwardError = (z: Complex): number =>
    EPS * (4 * abs(z) + (8 + Math.min(strip.T, 20)) * halfWidth);

  const centre = { tau: ZERO, toVertex: complex(strip.T, Math.PI / 2) };
  /** As `strip.toStrip`, but exact at the centre. */
  const toStrip = (z: Complex): StripPoint => ({
    ...strip.toStrip(z),
    ...(abs(z) === 0 && centre),
  });

  const start = toStrip(at);
  const origin = start.tau;
  const depth = Math.sin(start.toVertex.y);
  const conformalRadius = (2 * depth) / abs(start.slope);
  const rotation = polar(1, -origin.y - arg(start.slope));
  /** How far rounding, of w and of the place of `at` in the strip, can move a point of the disk. */
  const diskError =
    abs(at) === 0
      ? 4 * EPS
      : 4 * (backwardError(at) / conformalRadius + (EPS * (2 + abs(origin))) / depth);
  const nearBoundary =
    diskError > TRUSTED && Math.min(conformalRadius / halfWidth, depth) < 0.1 && NEAR_BOUNDARY;
  checkpoint(options, 1);

  /** The map's value and derivative. `size` is |derivative|, but is kept from vanishing at a corner. */
  function forward(z: Complex): { w: Complex; derivative: Complex; size: number } {
    const point = requirePoint("The point", z);
    if (shape.locate(point) === "outside") {
      throw new InputError(`The point ${formatPoint(point)} lies outside the ${name}.`);
    }
    const { tau, slope } = toStrip(point);
    const disk = stripToDisk(tau, origin);
    return {
      w: mul(rotation, disk.w),
      derivative: mul(rotation, mul(disk.slope, slope)),
      size: abs(disk.slope) * Math.max(abs(slope), 1 / halfWidth),
    };
  }

  /** The point that goes to w, and how near w is to the image of either end of the strip. */
  function backward(w: Complex): { z: Complex; clearance: number } {
    const unturned = mul(conj(rotation), w);
    const above = add(polar(1, origin.y), mul(polar(1, -origin.y), unturned));
    const below = sub(ONE, unturned);
    const clearance = Math.min(abs(above), abs(below));
    const far = strip.T - Math.log(NEAREST_TO_END);
    const tau =
      clearance === 0
        ? complex(abs(below) === 0 ? far : -far)
        : add(complex(origin.x), log(div(above, below)));
    return { z: strip.fromStrip(tau), clearance };
  }

  const map: Omit<ExactMap, "onto" | "forward" | "inverse" | "forwardAll" | "inverseAll"> = {
    at,
    conformalRadius,
    warnings: ignored,
    toDisk(z) {
      const { w, size } = forward(z);
      const error = diskError < FIRST_ORDER_LIMIT ? diskError + size * backwardError(z) : 2;
      const crowded = EPS > CROWDED * size * halfWidth && CROWDED_IMAGE;
      return mapValue(w, error, nearBoundary || crowded);
    },
    derivative(z) {
      const { derivative, size } = forward(z);
      // The large factor covers the logarithm in the second derivative at a junction.
      const relative = 2 * diskError + backwardError(z) * (16 / halfWidth + 4 / conformalRadius);
      const error = diskError < FIRST_ORDER_LIMIT ? size * relative + 1e-300 : Infinity;
      return mapValue(derivative, error, nearBoundary || (size < 1e-290 && UNDERFLOW));
    },
    fromDisk(point) {
      const w = requireInDisk(point);
      if (abs(w) === 0) return mapValue(at, backwardError(at), false);
      const { z, clearance } = backward(w);
      // A difference, not a derivative, since the rectangle's map has square roots at the corners.
      const moved = backward(scale(w, 1 - Math.min(1, diskError / abs(w))));
      // In a long shape, all points beyond τ = `reach` have the image of the end, to within rounding.
      // If w is that image, z could be any of them.
      const reach = -Math.log(4 * diskError) - 3;
      const lost =
        diskError >= FIRST_ORDER_LIMIT ||
        (clearance < 2 * diskError && strip.T + Math.abs(origin.x) > reach);
      const error = lost ? shape.perimeter / 2 : 3 * distance(z, moved.z) + backwardError(z);
      const corner = corners.find((vertex) => distance(vertex, z) < 1e-3 * halfWidth);
      const isInaccurate = error > TRUSTED * halfWidth + 10 * backwardError(z);
      const cause = corner && error < 1e-6 * halfWidth ? NEAR_CORNER : CROWDED_POINT;
      const warning = nearBoundary || (isInaccurate && cause);
      // A corner's image, once rounded, should still come back as the corner.
      return corner && distance(corner, z) < error / 2
        ? mapValue(corner, 1.5 * error, warning)
        : mapValue(z, error, warning);
    },
    measure(z) {
      const from = z === undefined ? at : requireInside(shape, z);
      const pieces = stripMeasures(toStrip(from), strip.T);
      if (upright) pieces.unshift(pieces.pop()!);
      const nearest = Math.min(halfWidth, ...vertices.map((vertex) => distance(vertex, from)));
      const error = Math.min(1, (2 * backwardError(from)) / nearest);
      const warnings = ignored.concat(nearest < halfWidth && error > TRUSTED ? NEAR_VERTEX : []);
      return { at: from, pieces, p: pieces[1] + pieces[3], error, warnings };
    },
  };
  const functions = withLists({
    forward: map.toDisk,
    inverse: map.fromDisk,
    derivative: map.derivative,
  });
  return { onto: "disk", ...map, ...functions };
}
