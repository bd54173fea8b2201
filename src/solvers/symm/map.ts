import type { Boundary } from "../../geometry/regions/boundary";
import { formatPoint, requirePoint } from "../../geometry/curves/curve";
import { chebyshevValue } from "../../numerics/chebyshev";
import {
  type Complex,
  ZERO,
  arg,
  complex,
  exp,
  log,
  mul,
  polar,
  sub,
} from "../../numerics/complex";
import { InputError, requireInteger, requireNumber } from "../../numerics/input";
import { panelsFor } from "./arc-quadrature";
import type { Masses } from "./masses";

/** In all of these, `piece` counts from 0 and t is the paper's: on a dome, the height. */
export interface SymmMap {
  /** ζ_k(t). */
  point(piece: number, t: number): Complex;
  /** σ_k(t) = φ_k(t) / √(1 − t²): harmonic measure per unit of t, for −1 < t < 1. */
  density(piece: number, t: number): number;
  /** θ_k(t): the angle of the image of ζ_k(t), continuous along the whole boundary. */
  theta(piece: number, t: number): number;
  /** f(z), inside or on the boundary, with f(at) = 0 and f′(at) > 0. Least accurate at vertices. */
  toDisk(z: Complex): Complex;
}

/** The conformal map that goes with the coefficients φ_kn. Does no work until it is used. */
export function symmMap(shape: Boundary, at: Complex, masses: Masses): SymmMap {
  const { arcs, coefficients } = masses;
  let atCentre: Complex | undefined;

  /**
   * P(z) = ∫ σ log(z − ζ), for z measured from `at`. The logarithm must be continuous along the
   * boundary. Its branch at the first vertex is free: σ has mass 1, so P changes only by 2πi.
   */
  function potential(z: Complex): Complex {
    let real = 0;
    let imaginary = 0;
    let angle = arg(sub(z, arcs[0].origin));
    for (const [k, arc] of arcs.entries()) {
      for (const panel of panelsFor(arc, masses.base(k), z)) {
        masses.on(k, panel).forEach((mass, j) => {
          const principal = log(sub(z, panel.points[j]));
          angle = principal.y + 2 * Math.PI * Math.round((angle - principal.y) / (2 * Math.PI));
          real += mass * principal.x;
          imaginary += mass * angle;
        });
      }
    }
    return complex(real, imaginary);
  }

  /** Im P(at). The map is turned by it, which also makes it the first vertex's angle. */
  const rotation = (): number => (atCentre ??= potential(ZERO)).y;

  function imageAngle(piece: number, angle: number): number {
    const phi = coefficients[piece];
    let measure = phi[0] * (Math.PI - angle);
    for (let n = 1; n < phi.length; n++) measure -= (phi[n] * Math.sin(n * angle)) / n;
    for (let k = 0; k < piece; k++) measure += Math.PI * coefficients[k][0];
    return arg(polar(1, rotation())) + 2 * Math.PI * shape.orientation * measure;
  }

  function angleOn(piece: number, t: number): number {
    requireInteger("The piece", piece, 0, arcs.length - 1);
    return Math.acos(requireNumber("The parameter t", t, -1, 1));
  }

  return {
    point(piece, t) {
      const angle = angleOn(piece, t);
      const offset = arcs[piece].point(angle);
      return complex(at.x + offset.x, at.y + offset.y);
    },
    density(piece, t) {
      angleOn(piece, t);
      return chebyshevValue(coefficients[piece], t) / Math.sqrt((1 - t) * (1 + t));
    },
    theta: (piece, t) => imageAngle(piece, angleOn(piece, t)),
    toDisk(z) {
      const { piece, t, distance } = shape.nearest(requirePoint("The point to map", z));
      // So close to the boundary, the quadrature could not tell which side the point is on.
      if (distance <= 64 * shape.resolution)
        return polar(1, imageAngle(piece, arcs[piece].angleAt(t)));
      if (shape.locate(z) === "outside") {
        throw new InputError(`The point ${formatPoint(z)} lies outside the region.`);
      }
      const offset = sub(z, at);
      return mul(offset, exp(sub(complex(0, rotation()), potential(offset))));
    },
  };
}
