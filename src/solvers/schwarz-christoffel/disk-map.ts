import {
  type Complex,
  ZERO,
  abs,
  add,
  arg,
  complex,
  conj,
  distance,
  div,
  exp,
  mul,
  polar,
  scale,
  sub,
} from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import { gaussJacobi } from "../../numerics/gauss-jacobi";
import { total } from "../../numerics/vector";
import { logAdd, logDoubleAngle, logSinHalf } from "./logarithms";
import type { Polygon } from "./polygon";
import { sideLengths } from "./side-lengths";

/** Every interval of integration is its own length away from other prevertices, so this is enough. */
const ORDER = 11;
const PLAIN_RULE = gaussJacobi(ORDER, 0);

/** The Schwarz–Christoffel map for given gaps, with the first prevertex at 1. */
export class DiskMap {
  readonly gaps: Float64Array;
  readonly angles: Float64Array;
  readonly prevertices: Complex[];
  /** f′(0). */
  readonly constant: Complex;
  /** f(0). */
  readonly centre: Complex;
  private readonly widest: number;

  constructor(
    private readonly polygon: Polygon,
    readonly logGaps: Float64Array,
    /** f(0), if it is known already. Otherwise it is integrated from the boundary. */
    centre: Complex | undefined = polygon.landmark === undefined ? ZERO : undefined,
  ) {
    const gaps = (this.gaps = logGaps.map(Math.exp));
    let angle = 0;
    this.angles = gaps.map((gap) => {
      angle += gap;
      return angle - gap;
    });
    this.prevertices = Array.from(this.angles, (theta) => polar(1, theta));

    // The middle of the widest gap is far from every prevertex, however crowded they are.
    const { logLengths, widest: side, firstHalf } = sideLengths(polygon, logGaps, []);
    this.widest = side;
    const middle = polar(1, this.angles[side] + gaps[side] / 2);
    const start = polygon.vertices[side];
    const along = sub(polygon.vertices[(side + 1) % gaps.length], start);
    const heading = arg(mul(this.integrand(middle, ZERO), middle)) + Math.PI / 2;
    this.constant = mul(along, polar(Math.exp(-logLengths[side]), -heading));
    const image = add(start, scale(along, firstHalf));
    this.centre = centre ?? sub(image, mul(this.constant, this.integral(ZERO, middle)));
  }

  /** f(w), integrated from a point whose image is known: 0, or a prevertex close beside w. */
  value(w: Complex): Complex {
    const distances = this.prevertices.map((prevertex) => distance(prevertex, w));
    const closest = distances.reduce((a, b) => Math.min(a, b));
    const k = distances.indexOf(closest);
    if (closest < 4 * Number.EPSILON) return this.polygon.vertices[k];
    // A path that began among crowded prevertices would suffer from the rounding of their positions.
    if (closest >= Math.min(abs(w), this.gaps[k], this.gaps.at(k - 1)!)) {
      return add(this.centre, mul(this.constant, this.integral(ZERO, w)));
    }
    return add(
      this.polygon.vertices[k],
      mul(this.constant, this.integral(this.prevertices[k], w, k)),
    );
  }

  /** f′(w), for w not a prevertex. */
  derivative(w: Complex): Complex {
    return mul(this.constant, this.integrand(w, ZERO));
  }

  /** Π (1 − w/w_k)^{α_k − 1} at w = base + offset. The offset stays exact beside a prevertex. */
  private integrand(base: Complex, offset: Complex): Complex {
    const { prevertices, polygon } = this;
    let logSize = 0;
    let angle = 0;
    for (let k = 0; k < prevertices.length; k++) {
      const { x, y } = prevertices[k];
      const dx = x - base.x - offset.x;
      const dy = y - base.y - offset.y;
      logSize += polygon.exponents[k] * Math.log(dx * dx + dy * dy);
      angle += polygon.exponents[k] * Math.atan2(dy * x - dx * y, dx * x + dy * y);
    }
    return exp(complex(logSize / 2, angle));
  }

  /** Along a straight line, in intervals no longer than their distance from any prevertex. */
  private integral(from: Complex, to: Complex, startsAtPrevertex: number = -1): Complex {
    const path = sub(to, from);
    const length = abs(path);
    let sum = ZERO;
    for (let done = 0; done < 1 && length > 0;) {
      const singular = done === 0 ? startsAtPrevertex : -1;
      const here = scale(path, done);
      const room = this.prevertices.reduce(
        (least, prevertex, k) =>
          k === singular ? least : Math.min(least, distance(sub(prevertex, from), here)),
        Infinity,
      );
      const step = Math.min(1 - done, Math.max(room, Number.EPSILON) / (2 * length));
      const { nodes, weights } =
        singular < 0 ? PLAIN_RULE : gaussJacobi(ORDER, this.polygon.exponents[singular]);
      nodes.forEach((s, j) => {
        sum = add(
          sum,
          scale(this.integrand(from, scale(path, done + step * s)), step * weights[j]),
        );
      });
      done += step;
    }
    return mul(sum, path);
  }

  /**
   * The same polygon's map with f(a) as its centre. Small gaps keep their relative accuracy. With
   * `isQuick`, that point is integrated from the old centre, and not from the boundary.
   */
  movedTo(a: Complex, isQuick: boolean): DiskMap {
    const square = abs(a) ** 2;
    return this.withGaps(
      this.gaps.map((gap, k) => {
        const towards = mul(conj(a), polar(2, this.angles[k] + gap / 2)).x;
        const logSine = Math.log(1 - square) + logSinHalf(this.logGaps[k]);
        return logDoubleAngle(logSine, (1 + square) * Math.cos(gap / 2) - towards);
      }),
      isQuick ? add(this.centre, mul(this.constant, this.integral(ZERO, a))) : undefined,
    );
  }

  /** The same, with the centre moved a hyperbolic distance, however long, towards a prevertex. */
  movedTowards(vertex: number, stride: number): DiskMap {
    // With θ from that prevertex, tan(θ/2) grows by e^stride. First the half angles' sines and
    // cosines.
    const n = this.gaps.length;
    const ahead = new Float64Array(n + 1);
    const behind = new Float64Array(n + 1);
    ahead[0] = behind[n] = -Infinity;
    for (let j = 0; j < n; j++) {
      ahead[j + 1] = logAdd(ahead[j], this.logGaps[(vertex + j) % n]);
      behind[n - 1 - j] = logAdd(behind[n - j], this.logGaps[(vertex + n - 1 - j) % n]);
    }
    const logSines = ahead.map((logAngle, j) => logSinHalf(Math.min(logAngle, behind[j])));
    const cosines = ahead.map((logAngle) => Math.cos(Math.exp(logAngle) / 2));
    return new DiskMap(
      this.polygon,
      this.logGaps.map((logGap, k) => {
        const j = (k + n - vertex) % n;
        const sines = logSines[j] + logSines[j + 1] + stride;
        const unit = Math.max(sines, -stride);
        const cosine =
          Math.exp(sines - unit) + cosines[j] * cosines[j + 1] * Math.exp(-stride - unit);
        // A gap of nearly the whole circle has the sine of what the others leave.
        const logSine = logSinHalf(Math.min(logGap, logAdd(ahead[j], behind[j + 1])));
        return logDoubleAngle(logSine - unit, cosine);
      }),
    );
  }

  private withGaps(logGaps: Float64Array, centre?: Complex): DiskMap {
    // The widest gap may be within rounding of the full circle, where its sine says nothing.
    logGaps[this.widest] = -Infinity;
    logGaps[this.widest] = Math.log(2 * Math.PI - total(logGaps.map(Math.exp)));
    return new DiskMap(this.polygon, logGaps, centre);
  }
}

/** Short enough that, by Koebe's distortion theorem, a Newton step always gets closer. */
const STRIDE = 0.25;
const MAX_STRIDES = 4000;
/** Newton's method converges quadratically, so a step this short leaves only rounding error. */
const LAST_STEP = 1e-9;
/** After a longer step than this, the new centre need not be accurate, and is found the quick way. */
const ROUGH_STEP = 1e-4;

/** The map whose centre is the polygon's origin, or the nearest to it that was reached. */
export function centredMap(polygon: Polygon, logGaps: Float64Array, control: Control): DiskMap {
  const { landmark, clearance, vertices } = polygon;
  let map = new DiskMap(polygon, logGaps);
  if (landmark === undefined) return map;
  for (let count = 0, leap = 2 * STRIDE, isQuick = false; count < MAX_STRIDES; count++) {
    checkpoint(control, count / (count + 4));
    if (!(abs(map.centre) < clearance)) {
      // Too far for Newton's method. Follow the geodesic towards the landmark, which passes near the
      // origin whatever bends lie between. Double the leap each time, and shrink it if it overshoots.
      const next = map.movedTowards(landmark, leap);
      const mayBePast = !(distance(next.centre, vertices[landmark]) > clearance);
      if (!mayBePast || leap === 2 * STRIDE) map = next;
      leap = mayBePast ? Math.max(2 * STRIDE, leap / 4) : 2 * leap;
      continue;
    }
    const step = div(scale(map.centre, -1), map.constant);
    if (!(abs(step) > 0)) break;
    const isLast = !isQuick && abs(step) < LAST_STEP;
    isQuick = abs(step) > ROUGH_STEP;
    map = map.movedTo(scale(step, Math.min(1, STRIDE / abs(step))), isQuick);
    if (isLast) break;
  }
  return map;
}
