// Does a closed chain meet itself?

import { type Complex, abs, cross, scale, sub } from "../../numerics/complex";
import { gaussLegendre } from "../../numerics/gauss-legendre";
import type { Curve } from "../curves";
import { type CurvePoint, IntersectionSearch, TIP_LENGTH, TIP_WIDTH } from "./intersections";
import { type Cell, cellsOf, halvesOf, treeOfChain } from "./strip-tree";

/** A closed chain of curves, and the distance within which two of its points are the same. */
interface Chain {
  readonly pieces: readonly Curve[];
  readonly resolution: number;
}

export type Contact =
  | { readonly kind: "no area" }
  | { readonly kind: "meeting" | "overlap"; readonly pieces: number[]; readonly at: Complex };

/**
 * The kind of loop that the chain makes from one of its points on to another, where both are at z.
 * A "tip" is short and thin: the two sides of a cusp. A "sliver" is long and thin: the chain doubles
 * back. Any other loop is "wide".
 */
function loop(
  shape: Chain,
  from: CurvePoint,
  to: CurvePoint,
  z: Complex,
): "tip" | "sliver" | "wide" {
  const { pieces, resolution } = shape;
  const first = pieces[from.piece];
  const last = pieces[to.piece];
  const direct = from.piece === to.piece && from.t <= to.t;
  if (!direct && to.piece !== (from.piece + 1) % pieces.length) return "wide";
  const parts = direct
    ? [{ curve: first, low: from.t, high: to.t }]
    : [
        { curve: first, low: from.t, high: 1 },
        { curve: last, low: -1, high: to.t },
      ];
  const { nodes, weights } = gaussLegendre(16);
  let length = 0;
  let area = 0;
  for (const { curve, low, high } of parts) {
    nodes.forEach((node, k) => {
      const t = low + ((high - low) * (node + 1)) / 2;
      const step = scale(curve.derivative(t), (weights[k] * (high - low)) / 2);
      length += abs(step);
      area += cross(sub(curve.point(t), z), step) / 2;
    });
  }
  const shorter = Math.min(first.length, last.length);
  if (Math.abs(area) > (TIP_WIDTH * shorter + 4 * resolution) * length) return "wide";
  return length <= TIP_LENGTH * shorter ? "tip" : "sliver";
}

/**
 * A place where the chain meets itself, if there is one. Segments meet if they come within the
 * shape's resolution; curved pieces, also within about 1e-13 of their length.
 */
export function findContact(shape: Chain): Contact | undefined {
  const cells = cellsOf(shape.pieces);
  const [{ start, axis }] = cells;
  const inLine = (cell: Cell): boolean =>
    cell.halfWidth + Math.abs(cross(axis, sub(cell.end, start))) <= shape.resolution;
  if (cells.every(inLine)) return { kind: "no area" };
  // The chain is searched in thirds, since any two of them share just one end. Halves share both.
  while (cells.length < 3) cells.push(...(halvesOf(cells.pop()!) as readonly Cell[]));
  const cut = (k: number): number => Math.round((k * cells.length) / 3);
  const thirds = [0, 1, 2].map((k) => treeOfChain(cells, cut(k), cut(k + 1)));
  const search = new IntersectionSearch<Contact>(shape.resolution, (here, there, at) => {
    const loops = [loop(shape, here, there, at), loop(shape, there, here, at)];
    if (loops.includes("tip")) return undefined;
    const kind = loops.includes("sliver") ? "overlap" : "meeting";
    return { kind, pieces: [here.piece, there.piece], at };
  });
  for (const [k, third] of thirds.entries()) {
    const contact = search.within(third) ?? search.joined(third, thirds[(k + 1) % 3]);
    if (contact) return contact;
  }
  return undefined;
}
