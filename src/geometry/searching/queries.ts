// One tree over many chains, and the questions about a point that it answers.

import { type Complex, distance } from "../../numerics/complex";
import type { Curve } from "../curves";
import type { Nearest } from "../curves/curve";
import {
  type Cell,
  type StripNode,
  boxRound,
  cellsOf,
  distanceToBox,
  treeOfChain,
} from "./strip-tree";

/** One tree over the trees of separate chains. Each node splits its chains across their wider extent. */
export function gather(chains: readonly StripNode[]): StripNode {
  if (chains.length === 1) return chains[0];
  const spread = (axis: "x" | "y"): number =>
    chains.reduce((most, { centre }) => Math.max(most, centre[axis]), -Infinity) -
    chains.reduce((least, { centre }) => Math.min(least, centre[axis]), Infinity);
  const axis = spread("x") >= spread("y") ? "x" : "y";
  const sorted = chains.toSorted((a, b) => a.centre[axis] - b.centre[axis]);
  const middle = sorted.length >> 1;
  const halves = [gather(sorted.slice(0, middle)), gather(sorted.slice(middle))] as const;
  // With its end at its start, the group subtends no angle from outside its box, as closed chains should.
  const { start } = sorted[0];
  return { ...boxRound(sorted), halves, start, end: start, scattered: true };
}

/** The tree over chains of curves. Its cells number the curves from 0, through all the chains. */
export function treeOf(
  chains: readonly (readonly Curve[])[],
  cells: readonly Cell[] = cellsOf(chains.flat()),
): StripNode {
  let last = 0;
  let curves = 0;
  const trees = chains.map((chain) => {
    const first = last;
    curves += chain.length;
    while (last < cells.length && cells[last].piece < curves) last++;
    return treeOfChain(cells, first, last);
  });
  return gather(trees);
}

/** Visits each cell whose box comes within `reach` of z. */
export function cellsNear(
  tree: StripNode,
  z: Complex,
  reach: number,
  visit: (cell: Cell) => void,
): void {
  if (distanceToBox(tree, z) > reach) return;
  if (!tree.halves) return visit(tree);
  cellsNear(tree.halves[0], z, reach, visit);
  cellsNear(tree.halves[1], z, reach, visit);
}

/** The nearest point of a cell; for a segment or an arc, of its whole curve. */
export function nearestIn({ curve, from, to }: Cell, z: Complex): Nearest {
  if (curve.kind !== "parametric") return curve.nearest(z);
  const middle = (from + to) / 2;
  const samples = [from, middle, to].map((t) => ({ t, distance: distance(curve.point(t), z) }));
  const minima = [curve.footBetween(z, from, middle), curve.footBetween(z, middle, to)];
  const candidates: Nearest[] = [...samples, ...minima.filter((foot) => foot !== undefined)];
  return candidates.reduce((best, next) => (next.distance < best.distance ? next : best));
}

/** The nearest point of all the curves in a tree. Of curves found to be equally near, the first. */
export function nearestOf(tree: StripNode, z: Complex): Nearest & { readonly piece: number } {
  let best = { piece: 0, t: 0, distance: Infinity };
  const visit = (node: StripNode, gap: number): void => {
    if (gap > best.distance) return;
    if (!node.halves) {
      const { t, distance } = nearestIn(node, z);
      const winsTie = distance === best.distance && node.piece < best.piece;
      if (distance < best.distance || winsTie) best = { piece: node.piece, t, distance };
      return;
    }
    // The nearer half goes first, so that the other can often be skipped.
    const a = node.halves[0];
    const b = node.halves[1];
    const toA = distanceToBox(a, z);
    const toB = distanceToBox(b, z);
    if (toB < toA) visit(b, toB);
    visit(a, toA);
    if (toB >= toA) visit(b, toB);
  };
  visit(tree, 0);
  return best;
}
