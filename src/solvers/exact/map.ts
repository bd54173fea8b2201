import { requireInside } from "../../geometry/boundary";
import { formatPoint, requirePoint } from "../../geometry/curve";
import { rectangle, stadium } from "../../geometry/shapes";
import {
  type Complex,
  ONE,
  ZERO,
  abs,
  add,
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
import type { ConformalMap, HarmonicMeasure, MapValue, SolverOptions } from "../result";
import { parseLength } from "./decimal";
import { type ExactShape, requireShape } from "./measure";
import { rectangleStrip } from "./rectangle-strip";
import { stadiumStrip } from "./stadium-strip";
import { NEAREST_TO_END, turned, unfolded } from "./strip";

export interface ExactMap extends ConformalMap {
  /** The measure of each piece from z; by default, from `at`. */
  measure(z?: Complex): HarmonicMeasure & { readonly p: number; readonly error: number };
}

const EPS = Number.EPSILON;
/** A value whose error, in units of its natural size, is above this carries a warning. */
const TRUSTED = 1e-10;

const NEAR_BOUNDARY = "The starting point is so near the boundary that rounding limits this value.";
const NEAR_VERTEX = "The starting point is so near a vertex that rounding limits the measures.";
const CROWDED_POINT =
  "Crowding: the point found moves far when the point of the disk changes in its last digit.";
const CROWDED_IMAGE =
  "Crowding: this value is right, but points far apart share nearly all of its digits, so it cannot be mapped back accurately.";
const UNDERFLOW = "Crowding: the derivative here is too small for double precision.";

function mapValue({ x, y }: Complex, error: number, warning: string | false): MapValue {
  // Adding zero turns −0 into 0.
  return { x: x + 0, y: y + 0, error, ...(warning ? { warning } : {}) };
}

/** The measures, from τ, of the strip's lower edge, right end, upper edge and left end. */
function stripMeasures({ x, y }: Complex, T: number): number[] {
  const end = (offset: number): number => Math.atan2(Math.cos(y), Math.sinh(offset)) / Math.PI;
  // cosh x / cosh T, without overflow.
  const ratio =
    (Math.exp(Math.abs(x) - T) * (1 + Math.exp(-2 * Math.abs(x)))) / (1 + Math.exp(-2 * T));
  const edge = (sine: number): number =>
    Math.atan2(Math.tanh(T) * Math.cos(y), ratio - sine) / Math.PI;
  return [edge(-Math.sin(y)), end(T - x), edge(Math.sin(y)), end(T + x)];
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
 * from `at`; such values carry a warning. See docs/exact.md.
 */
export function exactMap(
  name: ExactShape,
  L: string | number = 1,
  options: SolverOptions = {},
): ExactMap {
  requireShape(name);
  const length = parseLength(L);
  const shape = (name === "stadium" ? stadium : rectangle)(length.value);
  const at = options.at === undefined ? ZERO : requireInside(shape, options.at);
  checkpoint(options, 0);

  const upright = name === "rectangle" && length.value < 1;
  const halfWidth = upright ? length.value : 1;
  const strip = upright
    ? turned(unfolded(rectangleStrip(1 / length.value)), length.value)
    : unfolded(name === "stadium" ? stadiumStrip(length) : rectangleStrip(length.value));
  const vertices = shape.pieces.map((piece) => piece.start);

  /** The strip map's value at z is the true value for some point within this distance of z. */
  const blur = (z: Complex): number => 4 * EPS * (abs(z) + 2 * halfWidth);

  const start = strip.toStrip(at);
  const origin = abs(at) === 0 ? ZERO : start.tau;
  const startSlope = mul(stripToDisk(origin, origin).slope, start.slope);
  const conformalRadius = 1 / abs(startSlope);
  const rotation = scale(conj(startSlope), conformalRadius);
  /** How far rounding, and the blur of `at`, can move a point of the disk. */
  const diskBlur = 4 * EPS + (abs(at) === 0 ? 0 : (4 * blur(at)) / conformalRadius);
  const nearBoundary = conformalRadius < 1e-3 * halfWidth && diskBlur > TRUSTED && NEAR_BOUNDARY;
  checkpoint(options, 1);

  /** The value and derivative of the map, and the derivative's size but for a corner's zero. */
  function forward(z: Complex): { w: Complex; derivative: Complex; size: number } {
    const point = requirePoint("The point", z);
    if (shape.locate(point) === "outside") {
      throw new InputError(`The point ${formatPoint(point)} lies outside the ${name}.`);
    }
    const { tau, slope } =
      point.x === at.x && point.y === at.y ? { ...start, tau: origin } : strip.toStrip(point);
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

  return {
    at,
    conformalRadius,
    toDisk(z) {
      const { w, size } = forward(z);
      const error = Math.min(2, diskBlur + size * blur(z));
      const crowded = EPS > 1e-8 * size * halfWidth && CROWDED_IMAGE;
      return mapValue(w, error, nearBoundary || crowded);
    },
    derivative(z) {
      const { derivative, size } = forward(z);
      // The large factor covers the logarithm in the second derivative at a junction.
      const relative = 2 * diskBlur + blur(z) * (16 / halfWidth + 4 / conformalRadius);
      const error = size * relative + 1e-300;
      return mapValue(derivative, error, nearBoundary || (size < 1e-290 && UNDERFLOW));
    },
    fromDisk(point) {
      const w = requirePoint("The point of the disk", point);
      if (abs(w) > 1 + 8 * EPS) {
        throw new InputError(`The point ${formatPoint(w)} lies outside the unit disk.`);
      }
      if (abs(w) === 0) return mapValue(at, 0, false);
      const { z, clearance } = backward(w);
      // A difference, not a derivative, since the rectangle's map has square roots at the corners.
      const moved = backward(scale(w, 1 - Math.min(1, diskBlur / abs(w))));
      const lost =
        clearance < 2 * diskBlur &&
        strip.T + Math.abs(origin.x) > -Math.log(clearance + 2 * diskBlur) - 3;
      const error = lost ? shape.perimeter / 2 : 3 * distance(z, moved.z) + blur(z);
      const crowded = error > TRUSTED * halfWidth + 10 * blur(z) && CROWDED_POINT;
      // A corner's image, once rounded, should still come back as the corner.
      const corner =
        name === "rectangle" && error < 1e-4 * halfWidth
          ? vertices.find((vertex) => distance(vertex, z) < error / 2)
          : undefined;
      return mapValue(corner ?? z, corner ? 1.5 * error : error, nearBoundary || crowded);
    },
    measure(z) {
      const from = z === undefined ? at : requireInside(shape, z);
      const pieces = stripMeasures(abs(from) === 0 ? ZERO : strip.toStrip(from).tau, strip.T);
      if (upright) pieces.unshift(pieces.pop()!);
      const nearest = Math.min(halfWidth, ...vertices.map((vertex) => distance(vertex, from)));
      const error = Math.min(1, (2 * blur(from)) / nearest);
      const warnings = nearest < halfWidth && error > TRUSTED ? [NEAR_VERTEX] : [];
      return { at: from, pieces, p: pieces[1] + pieces[3], error, warnings };
    },
  };
}
