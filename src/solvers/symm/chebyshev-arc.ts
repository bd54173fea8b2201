import type { Curve } from "../../geometry/curves";
import type { Boundary } from "../../geometry/regions/boundary";
import { type Complex, add, scale, sub } from "../../numerics/complex";

/** A joint this near to straight, in radians, is smooth but for the digits typed for its vertices. */
const SMOOTH_JOINT = 1e-6;

/**
 * A piece of the boundary in the method's variable: the angle θ = arccos t, from π at the start to
 * 0 at the end. There T_n(t) dt / √(1 − t²) is just cos nθ dθ.
 */
export class ChebyshevArc {
  /** The piece's start, measured from the point that the map sends to 0. */
  readonly origin: Complex;

  constructor(
    readonly curve: Curve,
    /** The paper's t on a dome is the height, which makes θ the polar angle. */
    readonly isDome: boolean,
    at: Complex,
  ) {
    this.origin = sub(curve.start, at);
  }

  /** The point at θ, measured like `origin`. */
  point(angle: number): Complex {
    return add(this.origin, this.fromStart(angle));
  }

  /** The point at θ less the piece's start. The half angle gives 1 + cos θ without cancellation. */
  fromStart(angle: number): Complex {
    const step = this.isDome ? 2 - (2 * angle) / Math.PI : 2 * Math.cos(angle / 2) ** 2;
    return this.curve.chord(-1, step);
  }

  /** Likewise, the point at θ less the piece's end. */
  fromEnd(angle: number): Complex {
    const step = this.isDome ? (-2 * angle) / Math.PI : -2 * Math.sin(angle / 2) ** 2;
    return this.curve.chord(1, step);
  }

  /** dζ/dθ. */
  velocity(angle: number): Complex {
    if (this.isDome) return scale(this.curve.derivative(1 - (2 * angle) / Math.PI), -2 / Math.PI);
    return scale(this.curve.derivative(Math.cos(angle)), -Math.sin(angle));
  }

  /** θ at the curve's own parameter. */
  angleAt(t: number): number {
    return this.isDome ? ((1 - t) * Math.PI) / 2 : Math.acos(t);
  }
}

/**
 * Half circles that join their neighbours smoothly are domes, as in the paper. Every other piece
 * keeps its own parameter, which crowds the collocation points towards its corners.
 */
export function chebyshevArcs(shape: Boundary, at: Complex): ChebyshevArc[] {
  const smoothAt = (vertex: number): boolean =>
    Math.abs(shape.interiorAngle(vertex % shape.pieces.length) - Math.PI) < SMOOTH_JOINT;
  return shape.pieces.map((curve, k) => {
    const isHalfCircle = curve.kind === "arc" && Math.abs(Math.abs(curve.bulge) - 1) < 1e-14;
    return new ChebyshevArc(curve, isHalfCircle && smoothAt(k) && smoothAt(k + 1), at);
  });
}
