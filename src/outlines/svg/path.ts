// Path data as edges. Circular arcs become arcs, and Béziers and elliptical arcs smooth curves.

import {
  type Complex,
  abs,
  add,
  complex,
  conj,
  cross,
  distance,
  dot,
  mul,
  scale,
  sub,
} from "../../numerics/complex";
import { composed, direction, rotation, scaling, transformed } from "../affine";
import { roughly } from "../drawing/rough";
import { sizeOf } from "../polygon";
import { type Edge, type Path, requireFewEdges } from "../sketch";
import { type ArcShape, follow } from "./path-data";

function bezier(start: Complex, points: readonly Complex[], origin: string): Edge {
  const end = points.at(-1)!;
  if (points.length === 1) return { start, end, origin };
  const steps = points.map((point) => sub(point, start));
  const chord = steps.at(-1)!;
  const noise = 8 * Number.EPSILON * (abs(start) + abs(chord)) * abs(chord);
  const isOnChord = (step: Complex): boolean =>
    abs(chord) === 0
      ? abs(step) === 0
      : Math.abs(cross(chord, step)) <= noise &&
        dot(chord, step) >= -noise &&
        dot(chord, sub(chord, step)) >= -noise;
  if (steps.every(isOnChord)) return { start, end, origin };
  const offset = (s: number): Complex => {
    const r = 1 - s;
    const weights =
      steps.length === 2 ? [2 * r * s, s * s] : [3 * r * r * s, 3 * r * s * s, s ** 3];
    return steps.map((step, k) => scale(step, weights[k])).reduce(add);
  };
  return { start, end, offset, origin };
}

function ellipticalArc(
  start: Complex,
  [rx, ry, tilt, large, sweep]: ArcShape,
  end: Complex,
  origin: string,
): Edge[] {
  if (!rx || !ry) return [{ start, end, origin }];
  // Squeezed along its axis, the ellipse is a circle of radius |rx|.
  const ratio = Math.abs(ry / rx);
  const turned = mul(sub(end, start), conj(direction(tilt)));
  const chord = ratio === 1 ? sub(end, start) : complex(turned.x, turned.y / ratio);
  const sine = abs(chord) / Math.abs(2 * rx);
  // Radii too small for the chord are scaled up; a half circle must not suffer from rounding.
  const minor = sine > 1 - 1e-13 ? 1 : sine / (1 + Math.sqrt(1 - sine * sine));
  const bulge = (sweep ? 1 : -1) * (large ? 1 / minor : minor);
  const middle = mul(chord, complex(0.5, -bulge / 2));
  const half = bulge / (1 + Math.hypot(1, bulge));
  const stops = Math.abs(bulge) > 1000 ? [complex(0), middle, chord] : [complex(0), chord];
  const circular = stops
    .slice(1)
    .map((to, k) => ({ start: stops[k], end: to, bulge: stops.length > 2 ? half : bulge, origin }));
  const back = ratio === 1 ? scaling(1, 1) : composed(rotation(tilt), scaling(1, ratio));
  return transformed(circular, back).map((edge, k, all) => ({
    ...edge,
    start: add(start, edge.start),
    end: k === all.length - 1 ? end : add(start, edge.end),
  }));
}

/** With a straight edge back to the start, unless the path is there already, to within `slack`. */
export function closed({ edges, open }: Path, slack = 0): Path {
  if (!open) return { edges };
  const { start } = edges[0];
  const last = edges.at(-1)!;
  const { end, origin } = last;
  const gap = distance(start, end);
  const size = sizeOf(roughly({ edges }).box);
  // A gap as long as its neighbour, or not tiny beside the shape, is an edge like any other.
  const allowed = Math.min(slack, size / 1000, distance(last.start, end) / 20);
  const rounded = gap <= Math.max(allowed, 1e-12 * (size + abs(start)));
  return { edges: rounded ? edges : edges.concat([{ start: end, end: start, origin }]) };
}

/** Editors round each relative step, so a path may miss its start by a few of its last digits. */
export function driftIn(data: string): number {
  if (!data.includes(".") || !/[lhvcsqta]/.test(data)) return 0;
  let decimals = 0;
  for (const [digits] of data.matchAll(/\.\d+/g)) decimals = Math.max(decimals, digits.length - 1);
  return decimals < 2 ? 0 : 5 * 10 ** -decimals;
}

const hasLength = (start: Complex, points: readonly Complex[]): boolean =>
  !points.every((point) => distance(point, start) <= 4 * Number.EPSILON * abs(start));

/** The subpaths that draw anything. */
export function subpathsOf(data: string, origin: string): Path[] {
  const paths: Path[] = [];
  const drift = driftIn(data);
  let edges: Edge[] = [];
  let count = 0;
  follow(data, origin, {
    lift(closing) {
      if (edges.length === 0) return;
      paths.push(closing ? closed({ edges, open: true }, drift) : { edges, open: true });
      edges = [];
    },
    bezier(start, points) {
      requireFewEdges(++count);
      if (hasLength(start, points)) edges.push(bezier(start, points, origin));
    },
    arc(start, shape, end) {
      requireFewEdges(++count);
      if (hasLength(start, [end])) edges.push(...ellipticalArc(start, shape, end, origin));
    },
  });
  return paths;
}
