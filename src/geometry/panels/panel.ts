import {
  type Complex,
  ONE,
  abs,
  angleBetween,
  complex,
  div,
  mul,
  scale,
  sub,
} from "../../numerics/complex";
import { type FinePoint, difference, shifted } from "../../numerics/fine-point";
import { polynomialValue } from "../../numerics/polynomial";
import { OPPOSITE_TANGENTS } from "../curves/corner";
import { type Bend, preimage } from "./bend";
import type { Subcurve } from "./subcurve";

/** Within this focal sum of a gentle bend, Newton's method finds a point's preimage. Empirical. */
const NEAR_BEND = 2;
/** An angle this close to π is π, but for rounding. */
const ANGLE_NOISE = 1e-14;

/**
 * |ζ| + |ζ − 1|, where `beyond` is ζ − 1: how far ζ is from the interval [0, 1], as quadrature sees
 * it. It is 1 on the interval, and (ρ + 1/ρ)/2 on the Bernstein ellipse of parameter ρ. For a pole
 * on that ellipse, the error of n-point Gauss quadrature falls like ρ^(−2n).
 */
export const focalSum = (zeta: Complex, beyond: Complex): number =>
  Math.sqrt(zeta.x ** 2 + zeta.y ** 2) + Math.sqrt(beyond.x ** 2 + beyond.y ** 2);

/**
 * A subcurve of the boundary as z(r), from r = 0 at its root to r = 1 at its tip. Neighbours share
 * their end points exactly, so the boundary has no gaps at any scale.
 */
export class Panel {
  readonly chord: Complex;
  readonly inverseChord: Complex;
  readonly length: number;
  /** The centre and radius of a disk that holds the panel. */
  readonly centre: FinePoint;
  readonly radius: number;

  constructor(
    readonly subcurve: Subcurve,
    readonly bend?: Bend,
  ) {
    this.chord = difference(subcurve.tip, subcurve.root);
    this.inverseChord = div(ONE, this.chord);
    this.length = abs(this.chord);
    this.centre = shifted(subcurve.root, scale(this.chord, 0.5));
    this.radius = this.length / 2;
  }

  /** z(r) − root. */
  offset(r: number): Complex {
    return mul(this.chord, this.bend ? polynomialValue(this.bend.position, r) : complex(r));
  }

  /** dz/dr. */
  velocity(r: number): Complex {
    return this.bend ? mul(this.chord, polynomialValue(this.bend.slope, r)) : this.chord;
  }

  point(r: number): FinePoint {
    return r === 1 ? this.subcurve.tip : shifted(this.subcurve.root, this.offset(r));
  }

  /** The r of the point nearest to z. Exact in the limit as z comes to the panel. */
  foot(z: FinePoint): number {
    const local = mul(difference(z, this.subcurve.root), this.inverseChord);
    const near = this.bend && focalSum(local, sub(local, ONE)) < NEAR_BEND;
    return Math.max(0, Math.min(1, (near ? preimage(this.bend, local) : local).x));
  }

  /** How far the panel may be from its true place. On a curve, rounding adds up from the ends. */
  get positionError(): number {
    const { curve, t, dt, positionError } = this.subcurve;
    if (curve.kind === "segment") return positionError + Number.EPSILON * this.length;
    return positionError + (Number.EPSILON * curve.length * (1 - Math.abs(t) + Math.abs(dt))) / 2;
  }

  /** The half at the root, then the half at the tip. */
  halfSubcurves(): [Subcurve, Subcurve] {
    const { subcurve } = this;
    // The chord was rounded. Adding half of what that lost puts a straight panel's middle exactly on it.
    const lost = difference(subcurve.tip, shifted(subcurve.root, this.chord));
    const middle = shifted(this.point(0.5), scale(lost, 0.5));
    const dt = subcurve.dt / 2;
    return [
      { ...subcurve, dt, tip: middle },
      { ...subcurve, t: subcurve.t + dt, dt, root: middle },
    ];
  }
}

/**
 * The angle, from 0 to 2π, between two panels with one root, on the left of a walk that arrives by
 * the first and leaves by the second.
 */
export function cornerAngle(arriving: Panel, leaving: Panel): number {
  const turn = angleBetween(scale(arriving.velocity(0), -1), leaving.velocity(0));
  const straight = [arriving, leaving].every(({ subcurve }) => subcurve.curve.kind === "segment");
  if (!straight && Math.PI - Math.abs(turn) < OPPOSITE_TANGENTS) {
    // A cusp. Whether it points out or in depends on which side curves away faster.
    const reach = Math.min(arriving.length, leaving.length);
    const [back, forth] = [arriving, leaving].map((panel) => panel.offset(reach / panel.length));
    const side = angleBetween(forth, back);
    if (side * turn < 0) return side > 0 ? 0 : 2 * Math.PI;
  }
  return Math.abs(turn) < ANGLE_NOISE ? Math.PI : Math.PI - turn;
}
