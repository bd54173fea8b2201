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
import { largestMagnitude, total } from "../../numerics/vector";
import type { Polygon } from "./polygon";
import { sideLengths } from "./side-lengths";

/** The Schwarz–Christoffel map for given gaps, with the first prevertex at 1. */
export class DiskMap {
  readonly angles: Float64Array;
  readonly prevertices: Complex[];
  /** f′(0). */
  readonly constant: Complex;
  /** f(0). */
  readonly centre: Complex;
  private readonly widest: number;

  constructor(
    private readonly polygon: Polygon,
    readonly gaps: Float64Array,
  ) {
    let angle = 0;
    this.angles = gaps.map((gap) => (angle += gap) - gap);
    this.prevertices = Array.from(this.angles, (theta) => polar(1, theta));

    // The middle of the widest gap is far from every prevertex, however crowded they are.
    const side = (this.widest = gaps.indexOf(largestMagnitude(gaps)));
    const middle = polar(1, this.angles[side] + gaps[side] / 2);
    const { lengths, firstHalves } = sideLengths(polygon, gaps, [side]);
    const start = polygon.vertices[side];
    const along = sub(polygon.vertices[(side + 1) % gaps.length], start);
    const heading = arg(mul(this.integrand(middle, ZERO), middle)) + Math.PI / 2;
    this.constant = mul(along, polar(1 / lengths[side], -heading));
    const image = add(start, scale(along, firstHalves[side] / lengths[side]));
    this.centre = sub(image, mul(this.constant, this.integral(ZERO, middle)));
  }

  /** f(w), integrated from a point whose image is known: 0, or a prevertex close beside w. */
  value(w: Complex): Complex {
    const distances = this.prevertices.map((prevertex) => distance(prevertex, w));
    const closest = distances.reduce((a, b) => Math.min(a, b));
    const k = distances.indexOf(closest);
    if (closest < 4 * Number.EPSILON) return this.polygon.vertices[k];
    // A path out of a crowd of prevertices would gather up the rounding of their places.
    if (closest >= Math.min(abs(w), this.gaps[k], this.gaps.at(k - 1)!)) {
      return add(this.centre, mul(this.constant, this.integral(ZERO, w)));
    }
    return add(
      this.polygon.vertices[k],
      mul(this.constant, this.integral(this.prevertices[k], w, k)),
    );
  }

  /** Π (1 − w/w_k)^{α_k − 1} at w = base + offset. The offset stays exact beside a prevertex. */
  private integrand(base: Complex, offset: Complex): Complex {
    let [logSize, angle] = [0, 0];
    this.prevertices.forEach((prevertex, k) => {
      const factor = mul(sub(sub(prevertex, base), offset), conj(prevertex));
      logSize += this.polygon.exponents[k] * Math.log(abs(factor));
      angle += this.polygon.exponents[k] * arg(factor);
    });
    return exp(complex(logSize, angle));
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
      const { nodes, weights } = this.polygon.rule(
        singular < 0 ? 0 : this.polygon.exponents[singular],
      );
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

  /** The same polygon's map with f(a) as its centre. Small gaps keep their relative accuracy. */
  movedTo(a: Complex): DiskMap {
    const square = abs(a) ** 2;
    const gaps = this.gaps.map((gap, k) => {
      const towards = mul(conj(a), polar(2, this.angles[k] + gap / 2)).x;
      return (
        2 * Math.atan2((1 - square) * Math.sin(gap / 2), (1 + square) * Math.cos(gap / 2) - towards)
      );
    });
    // The widest gap may be within rounding of the full circle, where its sine says nothing.
    gaps[this.widest] = 0;
    gaps[this.widest] = 2 * Math.PI - total(gaps);
    return new DiskMap(this.polygon, gaps);
  }
}

/** Short enough that, by Koebe's distortion theorem, a Newton step always gets closer. */
const STRIDE = 0.25;
const MAX_STRIDES = 4000;

/** The map whose centre is the polygon's origin, or the nearest to it that was reached. */
export function centredMap(polygon: Polygon, gaps: Float64Array, onStride: () => void): DiskMap {
  let map = new DiskMap(polygon, gaps);
  if (polygon.landmark === undefined) return map;
  for (let stride = 0; stride < MAX_STRIDES; stride++) {
    onStride();
    if (abs(map.centre) >= polygon.clearance) {
      // The origin may be round a bend, but the way to the landmark passes within sight of it.
      map = map.movedTo(scale(map.prevertices[polygon.landmark], STRIDE));
      continue;
    }
    const step = div(scale(map.centre, -1), map.constant);
    if (!(abs(step) > 0)) break;
    map = map.movedTo(scale(step, Math.min(1, STRIDE / abs(step))));
    if (abs(step) < 1e-9) break;
  }
  return map;
}
