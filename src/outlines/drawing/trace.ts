// The outline of several faces together, as loops made from parts of the file's edges.

import { type Step, nodeOf, opposite } from "../../geometry/regions/network";
import { edgesOf } from "../build";
import { type Edge, type Path, reversed } from "../sketch";
import type { Arrangement } from "./arrangement";

/** The closed walks that these half-edges make, each with the faces on its left. */
export function cyclesAlong({ network, fans }: Arrangement, walls: readonly number[]): number[][] {
  const [all, left] = [new Set(walls), new Set(walls)];
  const following = (halfEdge: number): number => {
    const fan = fans.around[nodeOf(network, opposite(halfEdge))]!;
    let next = opposite(halfEdge);
    do next = fan.at(fans.rank[next] - 1)!;
    while (!all.has(next) && next !== opposite(halfEdge));
    return next;
  };
  const cycles: number[][] = [];
  for (const first of left) {
    const cycle: number[] = [];
    for (let halfEdge = first; left.delete(halfEdge); halfEdge = following(halfEdge))
      cycle.push(halfEdge);
    cycles.push(cycle);
  }
  return cycles;
}

/** A piece from its parameter `from` to `to`, which may be the smaller, between two nodes. */
interface Part {
  readonly piece: number;
  readonly from: number;
  readonly to: number;
  readonly tail: number;
  readonly head: number;
}

/** Parts of one piece that follow each other are made one again. */
function rejoined(parts: readonly Part[]): Part[] {
  const continues = (a: Part, b: Part): boolean =>
    a.piece === b.piece && a.to === b.from && a.from < a.to === b.from < b.to;
  const start = parts.findIndex((part, k) => !continues(parts.at(k - 1)!, part));
  const whole: Part[] = [];
  for (const part of [...parts.slice(start), ...parts.slice(0, start)]) {
    const last = whole.at(-1);
    if (last && continues(last, part))
      whole.splice(-1, 1, { ...last, to: part.to, head: part.head });
    else whole.push(part);
  }
  return whole;
}

/** Each loop starts with its earliest piece and runs as that does, and the earliest loop is first. */
export function tracedLoops(
  arrangement: Arrangement,
  cycles: readonly (readonly number[])[],
  ownerOf: (halfEdge: number) => Step,
): Path[] {
  const { network, pieces } = arrangement;
  const given = edgesOf(arrangement.loops);
  const partAlong = (halfEdge: number): Part => {
    const step = ownerOf(halfEdge);
    const [from, to] = step.halfEdge === halfEdge ? [step.from, step.to] : [step.to, step.from];
    const [tail, head] = [nodeOf(network, halfEdge), nodeOf(network, opposite(halfEdge))];
    return { piece: step.piece, from, to, tail, head };
  };
  const edgeOf = ({ piece, from, to, tail, head }: Part): Edge => {
    const curve = pieces[piece];
    return {
      start: network.points[tail],
      end: network.points[head],
      bulge: curve.kind === "arc" ? Math.tan((curve.sweep * (to - from)) / 8) : undefined,
      offset: curve.kind === "parametric" ? (s) => curve.chord(from, s * (to - from)) : undefined,
      origin: given[piece].origin,
    };
  };
  return cycles
    .map((cycle) => {
      const parts = rejoined(cycle.map(partAlong));
      const first = parts.reduce((best, { piece }, k) => (piece < parts[best].piece ? k : best), 0);
      const { piece, from, to } = parts[first];
      const cut = from < to ? first : first + 1;
      const edges = [...parts.slice(cut), ...parts.slice(0, cut)].map(edgeOf);
      return { piece, edges: from < to ? edges : reversed(edges) };
    })
    .sort((a, b) => a.piece - b.piece)
    .map(({ edges }) => ({ edges }));
}
