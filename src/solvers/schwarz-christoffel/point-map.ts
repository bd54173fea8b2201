// The polygon's map in both directions, with errors. The formula gives F, from the disk. The map onto
// the disk comes from Newton's method on F(w) = z.

import { formatPoint, requirePoint } from "../../geometry/curves/curve";
import { Segment } from "../../geometry/curves/segment";
import type { Boundary } from "../../geometry/regions/boundary";
import {
  type Complex,
  INFINITY,
  ONE,
  ZERO,
  abs,
  add,
  arg,
  distance,
  div,
  mul,
  polar,
  scale,
  sub,
} from "../../numerics/complex";
import { type Evaluation, dampedNewton } from "../../numerics/complex-newton";
import { InputError } from "../../numerics/input";
import { type MapFunctions, withLists } from "../map";
import { type MapValue, requireInDisk } from "../result";
import type { PolygonMap } from "./solve";

/** A point of the disk this near to the circle, or to a prevertex, is on it but for rounding. */
const ROUNDING = 4 * Number.EPSILON;
/** A value whose error is above this share of its natural size carries a warning. */
const TRUSTED = 1e-6;
/** A vertex whose exponent is this near to 0 is straight, but for the rounding of its neighbours. */
const STRAIGHT = 1e-9;

const CROWDED = "The point is too close to crowded or sharp prevertices for double precision.";
const INFINITE = "The derivative is infinite at this re-entrant corner.";

/** The point of the polygon's boundary that is nearest to some z: its side, and its parameter there. */
interface Foot {
  readonly side: number;
  readonly t: number;
  readonly distance: number;
}

/**
 * Here, as in `DiskMap`, z is measured from the start and the first prevertex is at w = 1. `error`
 * is that of a measure, so a prevertex may be out by 2π times as much.
 */
class Preimages {
  private readonly sides: Segment[];

  constructor(private readonly solved: PolygonMap) {
    const { vertices } = solved.polygon;
    this.sides = vertices.map((z, k) => new Segment(z, vertices[(k + 1) % vertices.length]));
  }

  footOf(z: Complex): Foot {
    return this.sides
      .map((segment, side) => ({ side, ...segment.nearest(z) }))
      .reduce((best, next) => (next.distance < best.distance ? next : best));
  }

  /** The vertex at a foot, if it is at one. */
  vertexAt({ side, t }: Foot): number | undefined {
    return Math.abs(t) < 1 ? undefined : (side + (t + 1) / 2) % this.sides.length;
  }

  /** The w with F(w) = z, its error, and F′ there. `rounding` is the uncertainty of z. */
  of(z: Complex, foot: Foot, rounding: number): { w: Complex; error: number; slope: Complex } {
    const inDisk = (w: Complex): Evaluation | undefined =>
      abs(w) < 1 ? this.evaluate(w) : undefined;
    const { point, value, slope } = dampedNewton(inDisk, this.guess(z, foot), z, rounding);
    const ofPrevertices = 2 * Math.PI * this.solved.error;
    // Near a vertex F is a power of at most 2, so the true step is at most twice the linear one.
    const ofResidual = (2 * (distance(value, z) + rounding)) / abs(slope);
    return { w: point, error: Math.min(2, ofPrevertices + ofResidual + ROUNDING), slope };
  }

  private evaluate(w: Complex): Evaluation {
    const { map } = this.solved;
    // On a prevertex itself F′ has no value.
    const inside = scale(w, Math.min(1, (1 - ROUNDING) / abs(w)));
    return { point: w, value: map.value(w), slope: map.derivative(inside) };
  }

  /**
   * A w whose image lies in the largest circle about z. That is convex, so Newton's method converges
   * from there however the polygon bends. The radius that ends at the foot's preimage has an image
   * that leaves the foot squarely, and so passes through that circle.
   */
  private guess(z: Complex, foot: Foot): Evaluation {
    const isNear = ({ value }: Evaluation): boolean => distance(value, z) < foot.distance;
    const centre = this.evaluate(ZERO);
    if (isNear(centre)) return centre;
    const angle = this.angleOf(foot);
    for (let depth = 1 / 2; foot.distance > 0 && depth > ROUNDING; depth /= 2) {
      const trial = this.evaluate(polar(1 - depth, angle));
      if (isNear(trial)) return trial;
    }
    // Then z is on the boundary, or so crowded that its preimage rounds onto the circle.
    return this.evaluate(polar(1, angle));
  }

  /** The angle of a foot's preimage, by bisection, to well within the foot's distance from its point. */
  private angleOf(foot: Foot): number {
    const { map } = this.solved;
    const vertex = this.vertexAt(foot);
    if (vertex !== undefined) return map.angles[vertex];
    const segment = this.sides[foot.side];
    let low = map.angles[foot.side];
    let high = low + map.gaps[foot.side];
    for (;;) {
      const middle = (low + high) / 2;
      if (!(high - low > 2 * ROUNDING)) return middle;
      const miss = segment.nearest(map.value(polar(1, middle))).t - foot.t;
      if ((Math.abs(miss) * segment.length) / 2 < foot.distance / 16) return middle;
      if (miss < 0) low = middle;
      else high = middle;
    }
  }
}

export function polygonPointMap(shape: Boundary, at: Complex, solved: PolygonMap): MapFunctions {
  const { map, polygon, error: accuracy } = solved;
  const rotation = arg(map.constant);
  let preimages: Preimages | undefined;

  function inverse(given: Complex): MapValue {
    const w = requireInDisk(given, ROUNDING);
    const turned = mul(w, polar(1 / Math.max(1, abs(w)), -rotation));
    const z = map.value(turned);
    // The prevertices are uncertain by `accuracy`; see how far a move of that size takes the image.
    const nearby = map.value(scale(turned, 1 - Math.min(0.5, accuracy)));
    const error = 4 * distance(z, nearby) + accuracy * polygon.clearance + Number.EPSILON * abs(at);
    const value = { ...add(at, z), error };
    if (error < TRUSTED * (abs(z) + polygon.clearance)) return value;
    if (Number.isFinite(error)) return { ...value, warning: CROWDED };
    return { ...at, error: Infinity, warning: CROWDED };
  }

  /** The preimage of a caller's point; its distance from the boundary; and the corner that it is, if any. */
  function solveFor(
    given: Complex,
  ): ReturnType<Preimages["of"]> & { gap: number; exponent: number } {
    const point = requirePoint("The point", given);
    if (shape.locate(point) === "outside") {
      throw new InputError(`The point ${formatPoint(point)} lies outside the region.`);
    }
    const z = sub(point, at);
    preimages ??= new Preimages(solved);
    const foot = preimages.footOf(z);
    const vertex = foot.distance === 0 ? preimages.vertexAt(foot) : undefined;
    const exponent = vertex === undefined ? 0 : polygon.exponents[vertex];
    const rounding = vertex === undefined ? ROUNDING * (abs(z) + polygon.clearance) : 0;
    return { ...preimages.of(z, foot, rounding), gap: foot.distance, exponent };
  }

  function forward(z: Complex): MapValue {
    const { w, error } = solveFor(z);
    // Rounding must not carry the image out of the disk, where `inverse` would refuse it.
    const value = { ...polar(Math.min(1, abs(w)), arg(w) + rotation), error };
    return error < TRUSTED ? value : { ...value, warning: CROWDED };
  }

  function derivative(z: Complex): MapValue {
    const { w, error: uncertainty, slope, gap, exponent } = solveFor(z);
    if (exponent > STRAIGHT) return { ...INFINITY, error: Infinity, warning: INFINITE };
    if (exponent < -STRAIGHT) return { ...ZERO, error: 0 };
    const value = mul(div(ONE, slope), polar(1, rotation));
    // F′ is a product of powers of w − w_k, and each of those differences is uncertain.
    let logError = accuracy;
    map.prevertices.forEach((prevertex, k) => {
      const power = Math.abs(polygon.exponents[k]);
      const share = Math.min(1, (2 * uncertainty) / distance(w, prevertex));
      if (power > STRAIGHT) logError -= power * Math.log1p(-share);
    });
    // Where that says nothing, Schwarz's lemma still bounds the derivative's size.
    const largest = (2 * (1 - Math.min(1, abs(w)) + uncertainty)) / gap;
    const error = Math.min(abs(value) * Math.expm1(logError), abs(value) + largest);
    return error < TRUSTED * abs(value)
      ? { ...value, error }
      : { ...value, error, warning: CROWDED };
  }

  return withLists({ forward, inverse, derivative });
}
