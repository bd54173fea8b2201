// A chart as the kind of map that every method computes.

import {
  type Complex,
  INFINITY,
  ONE,
  ZERO,
  abs,
  distance,
  div,
  isInfinite,
} from "../../../numerics/complex";
import type { Sample } from "../../../numerics/disk-series";
import type { ComputedMap, ComputedValue } from "../../map";
import { slopeAtVertex } from "../evaluation/evaluator";
import type { Chart } from "./charts";
import { Inverse, type Pair } from "./inverse";

export function mapOfChart(chart: Chart): ComputedMap {
  const { evaluator, error, unit, depth } = chart;
  const { problem, warnings, limitedByRounding } = evaluator.solution;
  const { region, pole } = problem;
  const inverse = new Inverse(chart);

  function forward(z: Complex): ComputedValue {
    const field = evaluator.at(z, false);
    // Only a strip's data jumps. It rises on leaving the vertex that goes to +∞.
    if (field.jump) return { x: field.jump * Infinity, y: 0.5, error: 0 };
    const { w, error } = chart.image(z, field);
    const gaps = (field.others ?? []).map((value) =>
      distance(w, chart.image(z, { ...field, value }).w),
    );
    const ambiguity = Math.max(0, ...gaps);
    if (ambiguity <= error) return { x: w.x, y: w.y, error };
    const cause = "This point of the boundary has an image for each side";
    return { x: w.x, y: w.y, error: error + ambiguity, cause };
  }

  function derivative(z: Complex): ComputedValue {
    const field = evaluator.at(z);
    const atVertex = slopeAtVertex(field, true);
    if (atVertex) return atVertex;
    const { slope, slopeError } = chart.image(z, field);
    if (field.others?.length && region.nearest(z).wall.twin) {
      return { ...slope, error: Infinity, cause: "The derivative on a slit depends on the side" };
    }
    return { ...slope, error: slopeError };
  }

  function interior(z: Complex): Sample {
    const { w, error, slope } = chart.image(z, evaluator.inside(z));
    return { x: w.x, y: w.y, error: error + Number.EPSILON * abs(z) * abs(slope), slope };
  }

  const imageOfInfinity = region.outside ? forward(INFINITY) : undefined;

  /** The point for a w at which Newton's method is not needed, or cannot work. */
  function knownPreimage(w: Complex): Complex | undefined {
    if (isInfinite(w)) return chart.fromInfinity!(w);
    if (imageOfInfinity && distance(w, imageOfInfinity) === 0) return INFINITY;
    return undefined;
  }

  function inverter(anchor?: Complex): (w: Complex) => Sample {
    let last: Pair | undefined;
    return (w) => {
      const known = knownPreimage(w);
      if (known) return { x: known.x, y: known.y, error: 0, slope: ZERO };
      const { x, y, error, pair } = inverse.of(w, last, anchor);
      last = pair;
      const slope = div(ONE, pair.slope);
      return pole && abs(w) === 0
        ? { x: pole.x, y: pole.y, error: 0, slope }
        : { x, y, error, slope };
    };
  }

  return {
    error,
    warnings,
    limitedByRounding,
    unit,
    depth,
    forward,
    derivative,
    interior,
    inverter,
  };
}
