// Loops that are drawn twice, perhaps from another vertex, the other way round or with fewer digits.

import { nearestOf, treeOf } from "../../geometry/searching/queries";
import { add } from "../../numerics/complex";
import type { Reading } from "../options";
import { type Box, contains, sizeOf } from "../polygon";
import { type Path, curvesOf, offsetOf } from "../sketch";
import { FLATTENING, roughly } from "./rough";

/** Files round to about six digits, so copies may differ by this fraction of their size. */
const ROUNDING = 1e-6;
/** Boxes are sorted along a slanting line, on which rows and columns of holes do not pile up. */
const SLANT = Math.SQRT1_2;

export const roundingOf = (loop: Path): number => ROUNDING * sizeOf(roughly(loop).box);

function runsAlong(loop: Path, other: Path, slack: number): boolean {
  const tree = treeOf([curvesOf(other.edges)]);
  return loop.edges.every((edge) =>
    [0, 1 / 3, 2 / 3].every(
      (s) => nearestOf(tree, add(edge.start, offsetOf(edge)(s))).distance <= slack,
    ),
  );
}

/** Returns the search for a loop among these that passes a test and is within `slack` of another. */
export function twinFinder<Loop extends Path>(
  loops: readonly Loop[],
): (loop: Path, slack: number, counts?: (twin: Loop) => boolean) => Loop | undefined {
  const keyOf = (box: Box): number => box.left + SLANT * box.bottom;
  const sorted = loops
    .map((loop) => {
      const { box } = roughly(loop);
      return { loop, box, key: keyOf(box) };
    })
    .sort((a, b) => a.key - b.key);
  return (loop, slack, counts = () => true) => {
    if (sorted.length === 0) return undefined;
    const { box } = roughly(loop);
    const key = keyOf(box);
    const margin = slack + FLATTENING * sizeOf(box);
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle].key < key - 2 * margin) low = middle + 1;
      else high = middle;
    }
    for (let k = low; k < sorted.length && sorted[k].key <= key + 2 * margin; k++) {
      const { loop: twin, box: other } = sorted[k];
      if (twin === loop || !contains(box, other, margin) || !contains(other, box, margin)) continue;
      if (!counts(twin)) continue;
      if (runsAlong(loop, twin, slack) && runsAlong(twin, loop, slack)) return twin;
    }
    return undefined;
  };
}

/** Each loop once. Two polygons may both keep a ring, as the hole of one and the rim of the other. */
export function withoutTwins<Loop extends Path>(loops: readonly Loop[], reading: Reading): Loop[] {
  const twinOf = twinFinder(loops);
  const kept = new Set<Loop>();
  for (const loop of loops) {
    const counts = (twin: Loop): boolean =>
      kept.has(twin) && !(twin.polygon && loop.polygon && twin.polygon !== loop.polygon);
    if (twinOf(loop, roundingOf(loop), counts)) reading.leaveOut(loop, "it repeats another loop");
    else kept.add(loop);
  }
  return [...kept];
}
