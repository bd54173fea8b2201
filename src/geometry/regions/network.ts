// Loops as a plane graph. Pieces are cut wherever anything meets them, and parts that coincide become
// one edge, so that edges meet only at their ends, the nodes.
//
// Each edge is two half-edges, one for each way of walking along it. A half-edge belongs to the face
// on its left. So half-edge k lies on edge k >> 1, and k ^ 1 is its opposite.
//
//                face of half-edge 2e
//              -------- 2e -------->
//      tail o========= edge e =========o head
//              <------ 2e + 1 ------
//              face of half-edge 2e + 1
//
// A loop is then a list of steps, each along one half-edge. Here piece 0 is cut where a slit starts,
// and pieces 4 and 5, the way up the slit and back, are two steps along the one edge 5:
//
//                       o
//                       |  edge 5: piece 4 along half-edge 10,
//                       |          piece 5 along half-edge 11
//      o----------------o----------------o
//        edge 0: piece 0,  edge 1: piece 0,
//        −1 < t < 0        0 < t < 1

import { type Complex, abs, distance, dot } from "../../numerics/complex";
import { arc } from "../curves/arc";
import type { Curve } from "../curves";
import { type Link, meetingsOf, parameterNear, slackOf } from "./meetings";
import { Segment } from "../curves/segment";
import { cellsNear, nearestIn, treeOf } from "../searching/queries";

/** One passage of a loop along an edge: the part from < t < to of one of its pieces. */
export interface Step {
  readonly loop: number;
  readonly piece: number;
  readonly from: number;
  readonly to: number;
  readonly halfEdge: number;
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

/** Parameters at which two curves are compared. They are irregular, so that no symmetry hides a gap. */
const CHECK_POINTS = [0, -0.7, 0.4];

export const opposite = (halfEdge: number): number => halfEdge ^ 1;
/** The edge on which a half-edge lies. */
export const edgeOf = ({ edges }: Network, halfEdge: number): Edge => edges[halfEdge >> 1];
/** Whether a half-edge runs from its edge's head to its tail. */
export const isBackwards = (halfEdge: number): boolean => (halfEdge & 1) === 1;

/** The node at which a half-edge starts. */
export function nodeOf(network: Network, halfEdge: number): number {
  const { tail, head } = edgeOf(network, halfEdge);
  return isBackwards(halfEdge) ? head : tail;
}

/** A piece with the nodes along it, its two ends among them. Until they are sorted, those come first. */
interface CutPiece {
  readonly curve: Curve;
  readonly loop: number;
  readonly piece: number;
  readonly cuts: { readonly t: number; readonly node: number }[];
}

/** Points, with a union–find structure to merge those that turn out to coincide. */
class Nodes {
  readonly points: Complex[] = [];
  private readonly parents: number[] = [];

  add(z: Complex): number {
    this.parents.push(this.points.length);
    return this.points.push(z) - 1;
  }

  find(node: number): number {
    const { parents } = this;
    while (parents[node] !== node) {
      parents[node] = parents[parents[node]];
      node = parents[node];
    }
    return node;
  }

  merge(a: number, b: number): void {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }
}

/** The curve from t = from to t = to, which are at `start` and `end`. */
export function partOf(
  curve: Curve,
  from: number,
  to: number,
  start: Complex,
  end: Complex,
): Curve {
  if (to - from === 2) return curve;
  if (curve.kind === "parametric") return curve.part(from, to);
  if (curve.kind === "segment") return new Segment(start, end, curve.label);
  return arc(start, end, Math.tan((curve.sweep * (to - from)) / 8), curve.label);
}

/** Whether two curves between the same two nodes are the same curve. */
function coincide(a: Curve, b: Curve, slack: number): boolean {
  if (a.kind === "segment" && b.kind === "segment") return true;
  return CHECK_POINTS.every((t) => b.nearest(a.point(t)).distance <= slack);
}

/** Whether two closed curves that coincide run the same way round. */
function runTogether(a: Curve, b: Curve): boolean {
  const t = 0.1; // Any parameter will do but 0 and ±1, where a curve is likeliest to be at rest.
  return dot(a.derivative(t), b.derivative(b.nearest(a.point(t)).t)) > 0;
}

/** Cuts each piece wherever a vertex lies on it. */
function cutAtVertices(cutPieces: readonly CutPiece[], nodes: Nodes, resolution: number): void {
  const chains = new Map<number, Curve[]>(cutPieces.map(({ loop }) => [loop, []]));
  for (const { loop, curve } of cutPieces) chains.get(loop)!.push(curve);
  const tree = treeOf([...chains.values()]);
  const reach = cutPieces.reduce(
    (most, { curve }) => Math.max(most, slackOf(curve, resolution)),
    0,
  );
  for (const { curve, cuts } of cutPieces) {
    const z = curve.start;
    const { node } = cuts[0];
    cellsNear(tree, z, reach, (cell) => {
      const other = cutPieces[cell.piece].cuts;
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

/** Sorts a piece's cuts, and makes one of any that are in one place. */
function sortAndMergeCuts({ curve, cuts }: CutPiece, nodes: Nodes, resolution: number): void {
  if (cuts.length === 2) return;
  const sorted = cuts.splice(0).sort((a, b) => a.t - b.t);
  for (const cut of sorted) {
    const last = cuts.at(-1);
    const apart = (share: number): boolean =>
      abs(curve.chord(last!.t, share * (cut.t - last!.t))) > slackOf(curve, resolution);
    // The middle is tried too, since a closed curve comes back to the same place.
    if (!last || apart(1) || apart(0.5)) cuts.push(cut);
    else {
      nodes.merge(last.node, cut.node);
      // The piece's own end takes the place of a cut just before it, but never of its start.
      if (cut.t === 1) cuts.splice(Math.max(1, cuts.length - 1), 1, cut);
    }
  }
}

/** Makes an edge of each part between two cuts, unless an earlier edge coincides with it. */
function joinIntoEdges(
  cutPieces: readonly CutPiece[],
  loops: number,
  nodes: Nodes,
  resolution: number,
): Network {
  for (const piece of cutPieces) sortAndMergeCuts(piece, nodes, resolution);
  const { points } = nodes;
  const edges: Edge[] = [];
  const walks = Array.from({ length: loops }, (): Step[] => []);
  const between = new Map<number, number[]>();
  for (const { curve: whole, loop, piece, cuts } of cutPieces) {
    for (let k = 1; k < cuts.length; k++) {
      const from = cuts[k - 1].t;
      const to = cuts[k].t;
      const tail = nodes.find(cuts[k - 1].node);
      const head = nodes.find(cuts[k].node);
      const slack = slackOf(whole, resolution);
      // A part that ends where it starts has no length, unless it is a closed smooth curve.
      if (tail === head) {
        const isLoop =
          whole.kind === "parametric" && abs(whole.chord(from, (to - from) / 2)) > 4 * slack;
        if (!isLoop) continue;
      }
      const curve = partOf(whole, from, to, points[tail], points[head]);
      const key = Math.min(tail, head) * points.length + Math.max(tail, head);
      const parallel = between.get(key) ?? [];
      let e = parallel.find((r) =>
        coincide(curve, edges[r].curve, slack + slackOf(edges[r].curve, resolution)),
      );
      let forwards = true;
      if (e === undefined) {
        e = edges.push({ curve, tail, head, piece, steps: [] }) - 1;
        between.set(key, [...parallel, e]);
      } else forwards = tail === head ? runTogether(curve, edges[e].curve) : tail === edges[e].tail;
      const step = { loop, piece, from, to, halfEdge: forwards ? 2 * e : 2 * e + 1 };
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
    return curves.map((curve, k): CutPiece => {
      const piece = nodes.add(curve.start);
      const cuts = [
        { t: -1, node: piece },
        { t: 1, node: first + ((k + 1) % curves.length) },
      ];
      return { curve, loop, piece, cuts };
    });
  });
  const cutPieces = byPiece.filter(({ curve, cuts }) => {
    const hasLength = curve.length > 4 * resolution;
    if (!hasLength) nodes.merge(cuts[0].node, cuts[1].node);
    return hasLength;
  });
  if (cutPieces.length > 0) cutAtVertices(cutPieces, nodes, resolution);
  // Overlaps become single edges first, so that the search for meetings finds only separate points.
  const network = joinIntoEdges(cutPieces, loops.length, nodes, resolution);
  const meetings = network.edges.length > 0 ? meetingsOf(network.edges, resolution) : [];
  for (const { pair, hit } of meetings) {
    const z = network.edges[pair[0]].curve.point(hit[0]);
    const node = nodes.add(z);
    pair.forEach((e, k) => {
      network.edges[e].steps.forEach(({ piece, from, to, halfEdge }, order) => {
        const { curve, cuts } = byPiece[piece];
        const guess = (from + to + (isBackwards(halfEdge) ? -hit[k] : hit[k]) * (to - from)) / 2;
        // The edge has the parameter of its first step. A later step's piece may run at another speed.
        const t = order === 0 ? guess : parameterNear(curve, z, guess, (to - from) / 2);
        cuts.push({ t, node });
      });
    });
  }
  return meetings.length > 0 ? joinIntoEdges(cutPieces, loops.length, nodes, resolution) : network;
}
