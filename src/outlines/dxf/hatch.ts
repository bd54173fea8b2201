// The loops round a HATCH. Each is a polyline, or a chain of lines, arcs and splines.

import { complex, distance } from "../../numerics/complex";
import { type Affine, transformed } from "../affine";
import { boxOf, sizeOf } from "../polygon";
import { type Edge, type Path, flattened, reversed } from "../sketch";
import { errorAt } from "../text";
import { lightCorners, line, ownAxes, polyline, round } from "./entities";
import type { Entity } from "./records";
import { splineEdges } from "./spline";

// The flags of a loop.
const EXTERNAL = 1;
const POLYLINE = 2;
const TEXT_BOX = 8;
const OUTERMOST = 16;
/** The flags of the loops that each style of hatch keeps, beside the usual one that keeps all. */
const KEPT_BY_STYLE = new Map([
  [1, EXTERNAL | OUTERMOST],
  [2, EXTERNAL],
]);
/** As for loose lines: the widest gap that few digits explain, as a fraction of the loop's size. */
const WIDEST_GAP = 1e-4;

function arcEdges(edge: Entity, isElliptic: boolean): readonly Edge[] {
  const [x, y] = isElliptic ? [edge.number(11), edge.number(21)] : [edge.number(40), 0];
  const ratio = isElliptic ? edge.number(40) : 1;
  // A clockwise arc measures its angles clockwise too.
  const sense = edge.number(73, 1) ? 1 : -1;
  const minor = complex(-sense * ratio * y, sense * ratio * x);
  const map: Affine = [x, y, minor.x, minor.y, edge.number(10), edge.number(20)];
  // An ellipse's angles are true ones here, and not the parameter of an ELLIPSE.
  const [from, to] = [edge.number(50), edge.number(51)].map((degrees) => {
    if (ratio === 1 || degrees % 90 === 0) return degrees;
    const angle = (degrees * Math.PI) / 180;
    const parameter = (Math.atan2(Math.sin(angle), ratio * Math.cos(angle)) * 180) / Math.PI;
    return parameter + 360 * Math.round((degrees - parameter) / 360);
  });
  return round(from, to, map, edge.origin).edges;
}

function edgesOfKind(edge: Entity): readonly Edge[] {
  const kind = edge.numberAt(0);
  if (kind === 1) return line(edge);
  if (kind === 2 || kind === 3) return arcEdges(edge, kind === 3);
  if (kind === 4) return splineEdges(edge, edge.number(94), edge.numbers(42));
  throw errorAt(edge.origin, `a hatch has no edge of the kind ${kind}.`);
}

/** The edges come in order, but any may be written backwards. */
function chained(loop: Entity): Edge[] {
  const parts = loop.runsFrom(72).map(edgesOfKind);
  if (parts.length !== loop.number(93, parts.length)) {
    throw errorAt(loop.origin, `it should have ${loop.number(93)} edges, and has ${parts.length}.`);
  }
  const [first, ...rest] = parts.filter(({ length }) => length > 0);
  if (!first) return [];
  const slack = WIDEST_GAP * sizeOf(boxOf(flattened(parts.flat())));
  for (const edges of [[...first], reversed(first)]) {
    const meets = ([{ start }]: readonly Edge[]): boolean =>
      distance(edges.at(-1)!.end, start) <= slack;
    const isWhole = rest.every((part) => {
      const next = meets(part) ? part : reversed(part);
      return meets(next) && edges.push(...next);
    });
    if (isWhole && meets(edges)) return edges;
  }
  throw errorAt(loop.origin, "the edges of this loop do not meet.");
}

export function hatchLoops(hatch: Entity): Path[] {
  // The pattern and the seed points, which follow the loops, use some of the same codes.
  const ends = [75, 76, 98].map((code) => hatch.placeOf(code)).filter((place) => place >= 0);
  const loops = hatch.slice(0, Math.min(hatch.length, ...ends)).runsFrom(92);
  if (loops.length !== hatch.number(91, loops.length)) {
    throw errorAt(
      hatch.origin,
      `it should have ${hatch.number(91)} loops, and has ${loops.length}.`,
    );
  }
  const flagged = loops.some((loop) => loop.numberAt(0) & EXTERNAL);
  const kept = flagged ? KEPT_BY_STYLE.get(hatch.number(75, 0)) : undefined;
  const axes = ownAxes(hatch);
  return loops.flatMap((loop) => {
    const flags = loop.numberAt(0);
    if (flags & TEXT_BOX || (kept && !(flags & kept))) return [];
    return flags & POLYLINE
      ? polyline(lightCorners(loop, 93), false, axes)
      : { edges: transformed(chained(loop), axes) };
  });
}
