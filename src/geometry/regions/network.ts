// Loops as a plane graph. Pieces are cut wherever anything meets them, and parts that coincide become
// one edge, so that edges meet only at their ends. Edge e has two sides, each a way of walking
// along it with that side on the left: 2e forwards and 2e + 1 backwards.

import { type Complex, abs, distance, dot } from "../../numerics/complex";
import { arc } from "../curves/arc";
import type { Curve } from "../curves";
import { type Link, meetingsOf, parameterNear, slackOf } from "../searching/meetings";
import { Segment } from "../curves/segment";
import { cellsNear, nearestIn, treeOf } from "../searching/queries";

/** One passage of a loop along an edge: the part from < t < to of one of its pieces. */
export interface Step {
  readonly loop: number;
  readonly piece: number;
  readonly from: number;
  readonly to: number;
  readonly side: number;
}

export interface Edge extends Link {
  readonly steps: Step[];
}

export interface Network {
  readonly edges: readonly Edge[];
  /** Each loop's steps, in order. A loop of no length has none. */
  readonly walks: readonly (readonly Step[])[];
  /** Where each node is. Nodes that were merged into others are not used. */
  readonly points: readonly Complex[];
}

export const opposite = (side: number): number => side ^ 1;

/** The node at which a side starts. */
export const nodeOf = ({ edges }: Network, side: number): number =>
  side & 1 ? edges[side >> 1].head : edges[side >> 1].tail;

/** A piece with the nodes along it, its two ends among them. */
interface Strand {
  readonly curve: Curve;
  readonly loop: number;
  readonly piece: number;
  readonly cuts: { readonly t: number; readonly node: number }[];
}

/** Points, of which those found to be in one place are merged. */
class Nodes {
  readonly points: Complex[] = [];
  private readonly parents: number[] = [];

  add(z: Complex): number {
    this.parents.push(this.points.length);
    return this.points.push(z) - 1;
  }

  find(node: number): number {
    const { parents } = this;
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  }

  merge(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }
}

function partOf(curve: Curve, from: number, to: number, start: Complex, end: Complex): Curve {
  if (to - from === 2) return curve;
  if (curve.kind === "parametric") return curve.part(from, to);
  if (curve.kind === "segment") return new Segment(start, end, curve.label);
  return arc(start, end, Math.tan((curve.sweep * (to - from)) / 8), curve.label);
}

/** For curves between the same two nodes. */
function coincide(a: Curve, b: Curve, slack: number): boolean {
  if (a.kind === "segment" && b.kind === "segment") return true;
  return [0, -0.7, 0.4].every((t) => b.nearest(a.point(t)).distance <= slack);
}

const runTogether = (a: Curve, b: Curve): boolean =>
  dot(a.derivative(0.1), b.derivative(b.nearest(a.point(0.1)).t)) > 0;

/** Cuts each strand wherever a vertex lies on it. */
function cutAtVertices(strands: readonly Strand[], nodes: Nodes, resolution: number): void {
  const chains = new Map<number, Curve[]>(strands.map(({ loop }) => [loop, []]));
  for (const { loop, curve } of strands) chains.get(loop)!.push(curve);
  const tree = treeOf([...chains.values()]);
  const reach = strands.reduce((most, { curve }) => Math.max(most, slackOf(curve, resolution)), 0);
  for (const { curve, cuts } of strands) {
    const [z, { node }] = [curve.start, cuts[0]];
    cellsNear(tree, z, reach, (cell) => {
      const other = strands[cell.piece].cuts;
      const slack = slackOf(cell.curve, resolution);
      if (cell.from === -1 && distance(z, cell.start) <= slack) nodes.merge(node, other[0].node);
      else if (cell.to === 1 && distance(z, cell.end) <= slack) nodes.merge(node, other[1].node);
      else {
        const foot = nearestIn(cell, z);
        if (foot.distance <= slack) other.push({ t: foot.t, node });
      }
    });
  }
}

/** Sorts a strand's cuts, and makes one of any that are in one place. */
function tidyCuts({ curve, cuts }: Strand, nodes: Nodes, resolution: number): void {
  if (cuts.length === 2) return;
  const sorted = cuts.splice(0).sort((a, b) => a.t - b.t);
  for (const cut of sorted) {
    const last = cuts.at(-1);
    const apart = (share: number): boolean =>
      abs(curve.chord(last!.t, share * (cut.t - last!.t))) > slackOf(curve, resolution);
    if (!last || apart(1) || apart(0.5)) cuts.push(cut);
    else {
      nodes.merge(last.node, cut.node);
      if (cut.t === 1) cuts.splice(Math.max(1, cuts.length - 1), 1, cut);
    }
  }
}

function weld(
  strands: readonly Strand[],
  loops: number,
  nodes: Nodes,
  resolution: number,
): Network {
  for (const strand of strands) tidyCuts(strand, nodes, resolution);
  const { points } = nodes;
  const edges: Edge[] = [];
  const walks = Array.from({ length: loops }, (): Step[] => []);
  const between = new Map<number, number[]>();
  for (const { curve: whole, loop, piece, cuts } of strands) {
    for (let k = 1; k < cuts.length; k++) {
      const [from, to] = [cuts[k - 1].t, cuts[k].t];
      const [tail, head] = [nodes.find(cuts[k - 1].node), nodes.find(cuts[k].node)];
      const slack = slackOf(whole, resolution);
      if (
        tail === head &&
        (whole.kind !== "parametric" || abs(whole.chord(from, (to - from) / 2)) <= 4 * slack)
      )
        continue;
      const curve = partOf(whole, from, to, points[tail], points[head]);
      const key = Math.min(tail, head) * points.length + Math.max(tail, head);
      const rivals = between.get(key) ?? [];
      let e = rivals.find((r) =>
        coincide(curve, edges[r].curve, slack + slackOf(edges[r].curve, resolution)),
      );
      let forwards = true;
      if (e === undefined) {
        e = edges.push({ curve, tail, head, piece, steps: [] }) - 1;
        between.set(key, [...rivals, e]);
      } else forwards = tail === head ? runTogether(curve, edges[e].curve) : tail === edges[e].tail;
      const step = { loop, piece, from, to, side: forwards ? 2 * e : 2 * e + 1 };
      edges[e].steps.push(step);
      walks[loop].push(step);
    }
  }
  return { edges, walks, points };
}

export function networkOf(loops: readonly (readonly Curve[])[], resolution: number): Network {
  const nodes = new Nodes();
  const byPiece = loops.flatMap((curves, loop) => {
    const first = nodes.points.length;
    return curves.map((curve, k): Strand => {
      const piece = nodes.add(curve.start);
      const cuts = [
        { t: -1, node: piece },
        { t: 1, node: first + ((k + 1) % curves.length) },
      ];
      return { curve, loop, piece, cuts };
    });
  });
  const strands = byPiece.filter(({ curve, cuts }) => {
    const hasLength = curve.length > 4 * resolution;
    if (!hasLength) nodes.merge(cuts[0].node, cuts[1].node);
    return hasLength;
  });
  if (strands.length > 0) cutAtVertices(strands, nodes, resolution);
  // With overlaps welded first, what is left meets only at separate points.
  const network = weld(strands, loops.length, nodes, resolution);
  const meetings = network.edges.length > 0 ? meetingsOf(network.edges, resolution) : [];
  for (const { pair, hit } of meetings) {
    const z = network.edges[pair[0]].curve.point(hit[0]);
    const node = nodes.add(z);
    pair.forEach((e, k) => {
      network.edges[e].steps.forEach(({ piece, from, to, side }, order) => {
        const { curve, cuts } = byPiece[piece];
        const guess = (from + to + (side & 1 ? -hit[k] : hit[k]) * (to - from)) / 2;
        // A later passage along a curve may go at its own speed.
        const t = order === 0 ? guess : parameterNear(curve, z, guess, (to - from) / 2);
        cuts.push({ t, node });
      });
    });
  }
  return meetings.length > 0 ? weld(strands, loops.length, nodes, resolution) : network;
}
