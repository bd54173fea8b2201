// The rough sizes and places of a drawing's loops, which spare most of them an exact comparison.

import type { Complex } from "../../numerics/complex";
import { type Box, areaOfBox, boxRound, contains, sizeOf } from "../polygon";
import { type Edge, type Path, flattened } from "../sketch";

/** More than flattening cuts off a curve, as a fraction of its loop's size. */
export const FLATTENING = 0.01;

interface Rough {
  readonly box: Box;
  readonly area: number;
}

/** A polygon with no more sides is measured again in less time than it takes to look it up. */
const FEW_SIDES = 16;

const known = new WeakMap<Path["edges"], Rough>();

/** In one pass that makes no list of points, since a drawing may have 250,000 small loops. */
function ofPolygon(edges: readonly Pick<Edge, "start">[], end: Complex): Rough {
  const { x: x0, y: y0 } = edges[0].start;
  let left = x0;
  let right = x0;
  let bottom = y0;
  let top = y0;
  let area = 0;
  for (let k = 1; k <= edges.length; k++) {
    const from = edges[k - 1].start;
    const { x, y } = k < edges.length ? edges[k].start : end;
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
    area += ((from.x - x0) * (y - y0) - (from.y - y0) * (x - x0)) / 2;
  }
  return { box: { left, right, bottom, top }, area: Math.abs(area) };
}

const isStraight = ({ bulge, offset }: Edge): boolean => !bulge && !offset;

export function roughly({ edges }: Path): Rough {
  const { end } = edges[edges.length - 1];
  if (edges.length <= FEW_SIDES && edges.every(isStraight)) return ofPolygon(edges, end);
  if (!known.has(edges)) {
    const sides = edges.every(isStraight) ? edges : flattened(edges).map((start) => ({ start }));
    known.set(edges, ofPolygon(sides, end));
  }
  return known.get(edges)!;
}

/** A box that surely holds the loop. */
export function boundsOf(loop: Path): Box {
  const { box } = roughly(loop);
  const margin = FLATTENING * sizeOf(box);
  return {
    left: box.left - margin,
    right: box.right + margin,
    bottom: box.bottom - margin,
    top: box.top + margin,
  };
}

/** Whether the loop is a rectangle with its sides along the axes: the only one to fill its box. */
export function isUprightRectangle(loop: Path): boolean {
  const { box, area } = roughly(loop);
  return area > 0 && Math.abs(area - areaOfBox(box)) <= 1e-9 * area;
}

interface Boxed {
  readonly index: number;
  readonly box: Box;
}

function cutAtGaps(items: readonly Boxed[], low: keyof Box, high: keyof Box): Boxed[][] {
  const runs: Boxed[][] = [];
  let reach = -Infinity;
  for (const item of items.toSorted((a, b) => a.box[low] - b.box[low])) {
    if (item.box[low] > reach) runs.push([]);
    runs.at(-1)!.push(item);
    reach = Math.max(reach, item.box[high]);
  }
  return runs;
}

/** By area. Of equals, the first. */
export function largestOf<Loop extends Path>(loops: readonly Loop[]): Loop | undefined {
  let best: Loop | undefined = loops[0];
  let most = -Infinity;
  for (const loop of loops) {
    const { area } = roughly(loop);
    if (area > most) [best, most] = [loop, area];
  }
  return best;
}

export interface Group {
  readonly loops: readonly Path[];
  /** It surely holds them. */
  readonly box: Box;
}

/** Groups of which none meets or surrounds another, by cutting along empty columns and rows. */
export function separateGroups(loops: readonly Path[]): Group[] {
  // What lies in the box of the largest loop goes with it, so a plate's holes need no sorting.
  const rim = largestOf(loops);
  if (!rim) return [];
  const [rimIndex, rimBox] = [loops.indexOf(rim), boundsOf(rim)];
  const [within, rest]: [number[], Boxed[]] = [[], []];
  loops.forEach((loop, index) => {
    const box = boundsOf(loop);
    if (index !== rimIndex && contains(rimBox, box)) within.push(index);
    else rest.push({ index, box });
  });

  const groups: { indices: number[]; box: Box }[] = [];
  const pending = [rest];
  for (let items = pending.pop(); items; items = pending.pop()) {
    const parts =
      items.length === 1
        ? [items]
        : cutAtGaps(items, "left", "right").flatMap((column) => cutAtGaps(column, "bottom", "top"));
    if (parts.length > 1) {
      for (const part of parts) pending.push(part);
      continue;
    }
    const own = items.map(({ index }) => index);
    const indices = (own.includes(rimIndex) ? own.concat(within) : own).sort((a, b) => a - b);
    groups.push({ indices, box: items.map(({ box }) => box).reduce(boxRound) });
  }
  return groups
    .sort((a, b) => a.indices[0] - b.indices[0])
    .map(({ indices, box }) => ({ loops: indices.map((index) => loops[index]), box }));
}
