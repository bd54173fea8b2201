// The rough sizes and places of a drawing's loops, which spare most of them an exact comparison.

import { type Box, areaOfBox, boxOf, signedArea, sizeOf } from "../polygon";
import { type Path, flattened } from "../sketch";

/** More than flattening cuts off a curve, as a fraction of its loop's size. */
export const FLATTENING = 0.01;

const known = new WeakMap<Path["edges"], { box: Box; area: number }>();

export function roughly({ edges }: Path): { box: Box; area: number } {
  if (!known.has(edges)) {
    const points = [...flattened(edges), edges.at(-1)!.end];
    known.set(edges, { box: boxOf(points), area: Math.abs(signedArea(points)) });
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

/** Groups of which none meets or surrounds another, by cutting along empty columns and rows. */
export function separateGroups(loops: readonly Path[]): Path[][] {
  const groups: number[][] = [];
  const pending: Boxed[][] = [loops.map((loop, index) => ({ index, box: boundsOf(loop) }))];
  for (let items = pending.pop(); items; items = pending.pop()) {
    const parts = cutAtGaps(items, "left", "right").flatMap((column) =>
      cutAtGaps(column, "bottom", "top"),
    );
    if (parts.length === 1) groups.push(items.map(({ index }) => index).sort((a, b) => a - b));
    else for (const part of parts) pending.push(part);
  }
  return groups.sort((a, b) => a[0] - b[0]).map((group) => group.map((index) => loops[index]));
}
