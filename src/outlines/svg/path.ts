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
import { pathLibrary } from "../libraries";
import { boxOf, sizeOf } from "../polygon";
import { type Edge, type Path, flattened, requireFewEdges } from "../sketch";
import { errorAt } from "../text";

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
  [rx, ry, tilt, large, sweep, x, y]: number[],
  origin: string,
): Edge[] {
  const end = complex(x, y);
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
  const [{ start }, { end, origin }] = [edges[0], edges.at(-1)!];
  const [gap, size] = [distance(start, end), sizeOf(boxOf(flattened(edges)))];
  // A gap as long as its neighbour, or not tiny beside the shape, is an edge like any other.
  const allowed = Math.min(slack, size / 1000, distance(edges.at(-1)!.start, end) / 20);
  const rounded = gap <= Math.max(allowed, 1e-12 * (size + abs(start)));
  return { edges: rounded ? edges : [...edges, { start: end, end: start, origin }] };
}

/** Editors round each relative step, so a path may miss its start by a few of its last digits. */
export function driftIn(data: string): number {
  if (!/[lhvcsqta]/.test(data)) return 0;
  let decimals = 0;
  for (const [digits] of data.matchAll(/\.\d+/g)) decimals = Math.max(decimals, digits.length - 1);
  return decimals < 2 ? 0 : 5 * 10 ** -decimals;
}

/** SVG allows zeros before a number, and svgpath does not. An arc's flags need no space after them. */
function withoutLeadingZeros(data: string): string {
  const number = /[\s,]*([-+]?)0*(\d+\.?\d*|\.\d+)(e[-+]?\d+)?/iy;
  const flag = /[\s,]*()([01])/y;
  return data.replace(/([mlhvcsqta])([^mlhvcsqtaz]*)/gi, (_, command: string, list: string) => {
    let [tidy, offset] = [command, 0];
    for (let k = 0; ; k++) {
      const pattern = /a/i.test(command) && (k % 7 === 3 || k % 7 === 4) ? flag : number;
      pattern.lastIndex = offset;
      const found = pattern.exec(list);
      if (!found) return tidy + list.slice(offset);
      [tidy, offset] = [`${tidy} ${found.slice(1).join("")}`, pattern.lastIndex];
    }
  });
}

/** The subpaths that draw anything. */
export function subpathsOf(data: string, origin: string): Path[] {
  let parsed = pathLibrary()(data);
  if (parsed.err?.includes("started with `0`")) parsed = pathLibrary()(withoutLeadingZeros(data));
  if (parsed.err) {
    throw errorAt(
      origin,
      `the path data is faulty: ${parsed.err.replace("SvgPath: ", "").replace(/\p{Cc}/gu, " ")}.`,
    );
  }
  requireFewEdges(parsed.segments.length);
  const paths: Path[] = [];
  const drift = driftIn(data);
  let edges: Edge[] = [];
  const finish = (closing: boolean): void => {
    if (edges.length > 0)
      paths.push(closing ? closed({ edges, open: true }, drift) : { edges, open: true });
    edges = [];
  };
  parsed
    .abs()
    .unshort()
    .iterate((segment, _, x, y) => {
      const [command] = segment;
      const [start, values] = [complex(x, y), segment.slice(1) as number[]];
      if (/[MZ]/i.test(command)) return finish(command !== "M");
      if (!/[LHVACQ]/.test(command))
        throw errorAt(origin, `the path command ${command} is not read.`);
      const pairs =
        command === "H"
          ? [values[0], y]
          : command === "V"
            ? [x, values[0]]
            : command === "A"
              ? values.slice(-2)
              : values;
      const points: Complex[] = [];
      for (let k = 0; k < pairs.length; k += 2) points.push(complex(pairs[k], pairs[k + 1]));
      if (points.every((point) => distance(point, start) <= 4 * Number.EPSILON * abs(start)))
        return;
      edges.push(
        ...(command === "A"
          ? ellipticalArc(start, values, origin)
          : [bezier(start, points, origin)]),
      );
    });
  finish(false);
  return paths;
}
