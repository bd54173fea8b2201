import {
  type Complex,
  abs,
  add,
  angleBetween,
  complex,
  cross,
  distance,
  dot,
  mul,
  polar,
  scale,
  sub,
} from "../../numerics/complex";
import { requireNumber } from "../../numerics/input";
import { type CurveMethods, type Nearest, requireLabel, requirePoint } from "./curve";
import { Segment } from "./segment";

export const MAX_BULGE = 1e6;
/** Below this bulge, an arc leaves its chord by less than a rounding error. */
const LEAST_BULGE = 1e-17;
/** Below this angle, s − sin s would cancel, and two terms of its series are exact to rounding. */
const SMALL_SWEEP = 1e-3;

/** A circular arc at constant speed. Formulas avoid the centre, which is far off for a flat arc. */
export class Arc implements CurveMethods {
  readonly kind = "arc";
  /** The angle turned through, positive anticlockwise. */
  readonly sweep: number;
  readonly radius: number;
  readonly centre: Complex;
  readonly length: number;
  /** The unit tangent at the middle, which is also the chord's direction. */
  private readonly direction: Complex;
  /** From the start to the middle of the arc. */
  private readonly toMiddle: Complex;

  constructor(
    readonly start: Complex,
    readonly end: Complex,
    readonly bulge: number,
    readonly label?: string,
  ) {
    const chord = sub(end, start);
    this.sweep = 4 * Math.atan(bulge);
    this.radius = (abs(chord) * Math.abs(1 / bulge + bulge)) / 4;
    this.centre = add(start, mul(chord, complex(0.5, (1 / bulge - bulge) / 4)));
    this.length = this.radius * Math.abs(this.sweep);
    this.direction = scale(chord, 1 / abs(chord));
    this.toMiddle = mul(chord, complex(0.5, -bulge / 2));
  }

  point(t: number): Complex {
    return t < 0 ? add(this.start, this.chord(-1, t + 1)) : add(this.end, this.chord(1, t - 1));
  }

  derivative(t: number): Complex {
    return mul(this.direction, polar(this.length / 2, (this.sweep * t) / 2));
  }

  chord(t: number, dt: number): Complex {
    const size = 2 * this.radius * Math.sin((Math.abs(this.sweep) * dt) / 4);
    return mul(this.direction, polar(size, (this.sweep * (t + dt / 2)) / 2));
  }

  nearest(z: Complex): Nearest {
    const { along, inward } = this.fromMiddle(z);
    const t = (2 * Math.atan2(along, this.radius - inward)) / Math.abs(this.sweep);
    if (Math.abs(t) >= 1) {
      return { t: Math.sign(t), distance: distance(z, t < 0 ? this.start : this.end) };
    }
    const toCentre = abs(complex(along, this.radius - inward));
    return { t, distance: Math.abs(this.power(along, inward)) / (toCentre + this.radius) };
  }

  angleSeenFrom(z: Complex): number {
    const angle = angleBetween(sub(this.start, z), sub(this.end, z));
    const { along, inward } = this.fromMiddle(z);
    // From inside its circle, an arc is always seen to turn in its own sense.
    const wraps = this.power(along, inward) < 0 && angle * this.sweep < 0;
    return wraps ? angle + 2 * Math.PI * Math.sign(this.sweep) : angle;
  }

  areaBeyondChord(): number {
    const s = this.sweep;
    const excess = Math.abs(s) < SMALL_SWEEP ? (s ** 3 / 6) * (1 - (s * s) / 20) : s - Math.sin(s);
    return (this.radius ** 2 * excess) / 2;
  }

  reversed(): Arc {
    return new Arc(this.end, this.start, -this.bulge, this.label);
  }

  /** Coordinates from the arc's middle: along its tangent, and towards its centre. */
  private fromMiddle(z: Complex): { along: number; inward: number } {
    const offset = sub(sub(z, this.start), this.toMiddle);
    const inward = Math.sign(this.sweep) * cross(this.direction, offset);
    return { along: dot(this.direction, offset), inward };
  }

  /** |z − centre|² − radius², without subtracting large numbers. */
  private power(along: number, inward: number): number {
    return along * along + inward * (inward - 2 * this.radius);
  }
}

/**
 * The circular arc from start to end. `bulge` is DXF's: the tangent of a quarter of the arc's
 * angle, positive anticlockwise. So 1 is a half circle, and 0 gives a segment.
 */
export function arc(start: Complex, end: Complex, bulge: number, label?: string): Arc | Segment {
  const from = requirePoint("An arc's start", start);
  const to = requirePoint("An arc's end", end);
  requireNumber("An arc's bulge", bulge, -MAX_BULGE, MAX_BULGE);
  const name = requireLabel(label);
  return Math.abs(bulge) < LEAST_BULGE
    ? new Segment(from, to, name)
    : new Arc(from, to, bulge, name);
}
