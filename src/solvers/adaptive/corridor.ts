// Deep in a corridor between two straight walls, the map is that of the wedge or strip that they
// bound, to rounding error. So a chain of maps can cross any length of it in one leap.

import { type Complex, abs, add, cross, distance, dot, scale, sub } from "../../numerics/complex";
import type { Chart } from "./chart";

/** A point is deep in a corridor when all but the two walls have less measure than this. */
const DEEP = 1e-14;
/** A leap ends this many widths short of a wall's end, which is then e^(−13π) in measure. */
const MARGIN = 13;
/** The error of log |z| for each unit of measure that is not the walls'. */
const LEAK_GAIN = 20;

/** The two pieces that hold nearly all the measure, in order, and a bound on the share left. */
function wallsOf({ pieces, error }: Chart): { walls: number[]; leak: number } {
  const [first, second, ...others] = [...pieces.keys()].sort((a, b) => pieces[b] - pieces[a]);
  const rest = others.reduce((sum, piece) => sum + pieces[piece], 0);
  return {
    walls: [Math.min(first, second), Math.max(first, second)],
    leak: (Math.sqrt(rest) + error) ** 2 / pieces[second],
  };
}

export interface Leap {
  readonly chart: Chart;
  /** How much log |z| rose, in the half-plane with the two given vertices at 0 and ∞. */
  readonly rise: { readonly value: number; readonly error: number };
}

/** Goes on past `towards` to near the corridor's end. Nothing, if `from` is not deep in one. */
export function leap(
  from: Chart,
  towards: Complex,
  [zero, infinity]: readonly number[],
  chartAt: (z: Complex) => Chart,
): Leap | undefined {
  const { shape, at } = from;
  const { walls, leak } = wallsOf(from);
  const [a, b] = walls.map((piece) => shape.pieces[piece]);
  if (!(leak < DEEP) || a.kind !== "segment" || b.kind !== "segment") return undefined;

  const sense = Math.sign(dot(sub(towards, at), sub(a.end, a.start)));
  const alongA = scale(sub(a.end, a.start), sense / a.length);
  const alongB = scale(sub(b.start, b.end), sense / b.length);
  const [toA, toB] = [cross(alongA, sub(at, a.start)), cross(alongB, sub(at, b.start))];
  // This lies on the line from the wedge's apex, and stays finite as the walls become parallel.
  const ray = add(scale(alongA, Math.abs(toB)), scale(alongB, Math.abs(toA)));
  const width = abs(ray);
  const widening = Math.sign(toA) * cross(alongA, alongB);
  const ends = sense > 0 ? [a.end, b.start] : [a.start, b.end];
  const reach = Math.min(...ends.map((end) => dot(sub(end, at), ray) / width));
  const wanted = Math.min(
    reach - MARGIN * (width + Math.max(0, reach * widening)),
    width / (2 * Math.abs(widening)),
  );
  if (!(wanted > MARGIN * width && dot(alongA, alongB) > 0)) return undefined;

  // If the walls are alone at both ends of the leap, no other piece can lie between them.
  const landing = add(at, scale(ray, wanted / width));
  if (shape.locate(landing) !== "inside") return undefined;
  const chart = chartAt(landing);
  const there = wallsOf(chart);
  if (!(there.leak < DEEP) || there.walls.some((piece, k) => piece !== walls[k])) return undefined;

  const widths = distance(landing, at) / width;
  const span = Math.PI * (widening ? Math.log1p(widths * widening) / Math.asin(widening) : widths);
  const ahead = (vertex: number): number =>
    Number((vertex > walls[0] && vertex <= walls[1]) === sense > 0);
  const turns = ahead(infinity) - ahead(zero);
  // Rounding blurs the width between slanting walls in proportion to their length.
  const slant = Math.abs(alongA.x * alongA.y) + Math.abs(alongB.x * alongB.y);
  const blur = 8 * Number.EPSILON * (1 + (slant * Math.max(a.length, b.length)) / width);
  const error = Math.abs(turns) * span * blur + LEAK_GAIN * (leak + there.leak);
  return { chart, rise: { value: turns * span, error } };
}
