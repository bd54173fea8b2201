import { type Complex, add, complex, distance, scale, sub } from "../../numerics/complex";
import type { Edge } from "../sketch";
import { errorAt } from "../text";
import type { Entity } from "./records";

const MAX_DEGREE = 11;

/** A rational B-spline, as one edge for each span between knots, where it is smooth. */
export function splineEdges(entity: Entity, degree: number, weights: readonly number[]): Edge[] {
  const { origin } = entity;
  const [xs, ys, knots] = [10, 20, 40].map((code) => entity.numbers(code));
  if (xs.length === 0) {
    throw errorAt(
      origin,
      "it has only fit points, which do not settle the curve. Save it with its control points.",
    );
  }
  if (
    !(Number.isInteger(degree) && degree >= 1 && degree <= MAX_DEGREE) ||
    ys.length !== xs.length ||
    knots.length !== xs.length + degree + 1 ||
    knots.some((knot, k) => knot < knots[k - 1]) ||
    (weights.length > 0 && (weights.length !== xs.length || weights.some((weight) => weight <= 0)))
  ) {
    throw errorAt(origin, "its degree, knots, weights and control points do not fit together.");
  }
  const edges: Edge[] = [];
  for (let span = degree; span < xs.length; span++) {
    const width = knots[span + 1] - knots[span];
    const first = span - degree;
    const base = complex(xs[first], ys[first]);
    const controls = Array.from({ length: degree + 1 }, (_, k) =>
      sub(complex(xs[first + k], ys[first + k]), base),
    );
    if (width === 0 || controls.every((z) => distance(z, controls[0]) === 0)) continue;
    // De Boor's algorithm, measured from the span's own first knot and control point.
    const at = (s: number): Complex => {
      const masses = controls.map((_, k) => weights[first + k] ?? 1);
      const moments = controls.map((z, k) => scale(z, masses[k]));
      for (let round = 1; round <= degree; round++) {
        for (let k = degree; k >= round; k--) {
          const [low, high] = [knots[first + k], knots[span + 1 + k - round]];
          const share = (knots[span] - low + s * width) / (high - low);
          moments[k] = add(scale(moments[k - 1], 1 - share), scale(moments[k], share));
          masses[k] = masses[k - 1] * (1 - share) + masses[k] * share;
        }
      }
      return scale(moments[degree], 1 / masses[degree]);
    };
    const from = at(0);
    const offset = degree > 1 ? (s: number) => sub(at(s), from) : undefined;
    edges.push({ start: add(base, from), end: add(base, at(1)), offset, origin });
  }
  return edges;
}
