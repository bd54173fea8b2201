// The conformal map that goes with a density σ. With z measured from the start, it is
//
//     f(z) = z exp(−P(z)),    P(z) = ∫ σ log(z − ζ),
//
// turned so that f′(0) > 0. On the boundary, its angle is 2π times the measure passed so far.

import type { Boundary } from "../../geometry/regions/boundary";
import { formatPoint, requirePoint } from "../../geometry/curves/curve";
import { chebyshevValue } from "../../numerics/chebyshev";
import {
  type Complex,
  ONE,
  ZERO,
  add,
  arg,
  complex,
  div,
  dot,
  exp,
  log,
  mul,
  polar,
  sub,
} from "../../numerics/complex";
import type { Evaluation } from "../../numerics/complex-newton";
import { InputError, requireInteger, requireNumber } from "../../numerics/input";
import { panelsFor } from "./arc-quadrature";
import type { Masses } from "./masses";

/** Within this many resolutions of the boundary, the quadrature could not tell which side a point is on. */
const ON_BOUNDARY = 64;

/** In all of these, `piece` counts from 0 and t is the paper's: on a dome, the height. */
export interface SymmMap {
  /** ζ_k(t). */
  point(piece: number, t: number): Complex;
  /** σ_k(t) = φ_k(t) / √(1 − t²): harmonic measure per unit of t, for −1 < t < 1. */
  density(piece: number, t: number): number;
  /** θ_k(t): the angle of the image of ζ_k(t), continuous along the whole boundary. */
  theta(piece: number, t: number): number;
  /** f(z), inside or on the boundary, with f(at) = 0 and f′(at) > 0. `forward` adds its error. */
  toDisk(z: Complex): Complex;
}

/** The map of the coefficients φ_kn. `angle` is arccos t on a piece. Does no work until it is used. */
export class SeriesMap {
  private atStart?: Complex;
  /** The measure of all the pieces before each. */
  private readonly measuresBefore: number[] = [0];

  constructor(
    private readonly shape: Boundary,
    readonly at: Complex,
    readonly masses: Masses,
  ) {
    masses.coefficients.forEach((phi, k) => {
      this.measuresBefore.push(this.measuresBefore[k] + Math.PI * phi[0]);
    });
  }

  get conformalRadius(): number {
    return Math.exp(this.potentialAtStart.x);
  }

  /** Whether a point at this distance from the boundary counts as on it. */
  isOnBoundary(gap: number): boolean {
    return gap <= ON_BOUNDARY * this.shape.resolution;
  }

  pointAt(piece: number, angle: number): Complex {
    return add(this.at, this.masses.arcs[piece].point(angle));
  }

  imageAngle(piece: number, angle: number): number {
    const phi = this.masses.coefficients[piece];
    let measure = phi[0] * (Math.PI - angle);
    for (let n = 1; n < phi.length; n++) measure -= (phi[n] * Math.sin(n * angle)) / n;
    measure += this.measuresBefore[piece];
    // The map is turned by Im P at the start, which is also the first vertex's angle.
    return arg(polar(1, this.potentialAtStart.y)) + 2 * Math.PI * this.shape.orientation * measure;
  }

  /** f and f′ on the boundary, away from the vertices. */
  onBoundary(piece: number, angle: number): Evaluation {
    const value = polar(1, this.imageAngle(piece, angle));
    const phi = chebyshevValue(this.masses.coefficients[piece], Math.cos(angle));
    const velocity = mul(value, complex(0, -2 * Math.PI * this.shape.orientation * phi));
    const slope = div(velocity, this.masses.arcs[piece].velocity(angle));
    return { point: this.pointAt(piece, angle), value, slope };
  }

  /** f and f′ at a point that is known to be inside. */
  interior(point: Complex): Evaluation {
    const z = sub(point, this.at);
    const { value, slope } = this.potential(z);
    const factor = exp(sub(complex(0, this.potentialAtStart.y), value));
    return { point, value: mul(z, factor), slope: mul(sub(ONE, mul(z, slope)), factor) };
  }

  toDisk(z: Complex): Complex {
    const { piece, t, distance } = this.shape.nearest(requirePoint("The point to map", z));
    if (this.isOnBoundary(distance)) {
      return polar(1, this.imageAngle(piece, this.masses.arcs[piece].angleAt(t)));
    }
    if (this.shape.locate(z) === "outside") {
      throw new InputError(`The point ${formatPoint(z)} lies outside the region.`);
    }
    return this.interior(z).value;
  }

  private get potentialAtStart(): Complex {
    return (this.atStart ??= this.potential(ZERO).value);
  }

  /**
   * P and P′. The logarithm must be continuous along the boundary. Its branch at the first vertex is
   * free: σ has mass 1, so P changes only by 2πi.
   */
  private potential(z: Complex): { value: Complex; slope: Complex } {
    const { masses } = this;
    const value = { x: 0, y: 0 };
    const slope = { x: 0, y: 0 };
    let angle = arg(sub(z, masses.arcs[0].origin));
    for (const [k, arc] of masses.arcs.entries()) {
      for (const panel of panelsFor(arc, masses.base(k), z)) {
        masses.on(k, panel).forEach((mass, j) => {
          const gap = sub(z, panel.points[j]);
          const principal = log(gap);
          angle = principal.y + 2 * Math.PI * Math.round((angle - principal.y) / (2 * Math.PI));
          value.x += mass * principal.x;
          value.y += mass * angle;
          slope.x += (mass * gap.x) / dot(gap, gap);
          slope.y -= (mass * gap.y) / dot(gap, gap);
        });
      }
    }
    return { value, slope };
  }
}

/** The map in the paper's terms, with its input checked. */
export function symmMap(map: SeriesMap): SymmMap {
  const { coefficients } = map.masses;

  function angleOn(piece: number, t: number): number {
    requireInteger("The piece", piece, 0, coefficients.length - 1);
    return Math.acos(requireNumber("The parameter t", t, -1, 1));
  }

  return {
    point: (piece, t) => map.pointAt(piece, angleOn(piece, t)),
    density(piece, t) {
      angleOn(piece, t);
      return chebyshevValue(coefficients[piece], t) / Math.sqrt((1 - t) * (1 + t));
    },
    theta: (piece, t) => map.imageAngle(piece, angleOn(piece, t)),
    toDisk: (z) => map.toDisk(z),
  };
}
