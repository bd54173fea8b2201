import { type Complex, abs, add, angleBetween, dot, scale, sub } from "../../numerics/complex";
import {
  type CurveMethods,
  type Nearest,
  clampParameter,
  requireLabel,
  requirePoint,
} from "./curve";

export class Segment implements CurveMethods {
  readonly kind = "segment";
  readonly length: number;
  private readonly velocity: Complex;

  constructor(
    readonly start: Complex,
    readonly end: Complex,
    readonly label?: string,
  ) {
    this.velocity = scale(sub(end, start), 0.5);
    this.length = 2 * abs(this.velocity);
  }

  point(t: number): Complex {
    // Measured from the nearer end, so that both ends are met exactly.
    return t < 0 ? add(this.start, this.chord(-1, t + 1)) : add(this.end, this.chord(1, t - 1));
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- so that any Curve takes a t
  derivative(_t?: number): Complex {
    return this.velocity;
  }

  chord(_t: number, dt: number): Complex {
    return scale(this.velocity, dt);
  }

  nearest(z: Complex): Nearest {
    const offset = sub(z, this.start);
    const t = clampParameter(dot(offset, this.velocity) / dot(this.velocity, this.velocity) - 1);
    return { t, distance: abs(sub(offset, this.chord(-1, t + 1))) };
  }

  angleSeenFrom(z: Complex): number {
    return angleBetween(sub(this.start, z), sub(this.end, z));
  }

  areaBeyondChord(): number {
    return 0;
  }

  reversed(): Segment {
    return new Segment(this.end, this.start, this.label);
  }
}

/** The straight piece from start to end. */
export function segment(start: Complex, end: Complex, label?: string): Segment {
  return new Segment(
    requirePoint("A segment's start", start),
    requirePoint("A segment's end", end),
    requireLabel(label),
  );
}
