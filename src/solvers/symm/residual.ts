// How far a solution is from satisfying Symm's equation between its collocation points, and what that
// does to its map.
//
// The computed map is the true one, f, times e^g, where g is analytic and Im g = 0 at the start. On the
// boundary, Re g is minus the residual r. So by Schwarz's integral formula, at the point with f = w,
//
//     |g| ≤ (1/π) ∫ |r(θ)| dθ / |e^(iθ) − w|.

import { type Complex, abs, distance, polar } from "../../numerics/complex";
import { innerProduct } from "../../numerics/vector";
import type { ChebyshevArc } from "./chebyshev-arc";
import type { SeriesMap } from "./map";
import { momentsOf } from "./moments";

/** Of the ν + 2 samples that an arc has, so many are taken at each end, and about so many between. */
const AT_EACH_END = 8;
const BETWEEN = 128;
/** The residual peaks near the samples, but not on them. Empirical: see docs/methods/paper.md. */
const SAFETY = 3;
/** The rounding error of the residual itself. */
const ROUNDING = 1e-13;

/** The part of a piece between two samples. */
interface Interval {
  /** Its greater value of arccos t. */
  readonly to: number;
  readonly residual: number;
  /** The middle and the length of its image on the circle. */
  readonly image: Complex;
  readonly width: number;
  /** The mean of |f′| along it. */
  readonly speed: number;
}

/** Values of arccos t halfway between collocation points, and at the vertices, where r is usually largest. */
function sampleAngles(arc: ChebyshevArc, nu: number, at: Complex): number[] {
  const spacing = Math.PI / (nu + 1);
  const stride = Math.ceil(nu / BETWEEN);
  // A start near the boundary puts a narrow peak in the density beside it.
  const peak = arc.angleAt(arc.curve.nearest(at).t) / spacing;
  const angles: number[] = [];
  for (let m = 0; m <= nu + 1; m++) {
    const isNearFeature = Math.min(m, nu + 1 - m, Math.abs(m - peak)) < AT_EACH_END;
    if (isNearFeature || m % stride === 0) angles.push(m * spacing);
  }
  return angles;
}

export class Residual {
  private readonly intervals: Interval[][];

  constructor(map: SeriesMap) {
    const { arcs, coefficients } = map.masses;
    const nu = coefficients[0].length - 1;
    const moments = arcs.map((arc) => momentsOf(arc, nu, 1));
    const row = new Float64Array(nu + 1);
    const residualAt = (z: Complex): number => {
      let potential = 0;
      moments.forEach((addMoments, k) => {
        addMoments(z, row.fill(0));
        potential += innerProduct(row, coefficients[k]);
      });
      return Math.abs(potential - Math.log(abs(z)));
    };
    this.intervals = arcs.map((arc, piece) => {
      const angles = sampleAngles(arc, nu, map.at);
      const points = angles.map((angle) => arc.point(angle));
      const residuals = points.map(residualAt);
      const images = angles.map((angle) => map.imageAngle(piece, angle));
      return angles.slice(1).map((to, k) => {
        const width = Math.abs(images[k + 1] - images[k]);
        return {
          to,
          residual: SAFETY * Math.max(residuals[k], residuals[k + 1]) + ROUNDING,
          image: polar(1, (images[k] + images[k + 1]) / 2),
          width,
          speed:
            width / Math.max(distance(points[k], points[k + 1]), Number.EPSILON * arc.curve.length),
        };
      });
    });
  }

  /** The interval that holds a point of the boundary. */
  near(piece: number, angle: number): Pick<Interval, "residual" | "speed"> {
    const intervals = this.intervals[piece];
    return intervals.find(({ to }) => angle <= to) ?? intervals.at(-1)!;
  }

  /** The bound on |g| above. Close to w the kernel is cut off: r is smooth there, so its two sides cancel. */
  effectAt(w: Complex): number {
    let sum = 0;
    for (const intervals of this.intervals) {
      for (const { residual, image, width } of intervals) {
        sum += (residual * width) / Math.max(distance(image, w), width / 4, Number.EPSILON);
      }
    }
    return sum / Math.PI;
  }
}
