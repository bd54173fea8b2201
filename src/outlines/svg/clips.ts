// Which clips could cut a loop. Most hide nothing, as the edge of the page usually does not.

import type { Clip } from "../drawing/drawing";
import { boundsOf, isUprightRectangle, roughly } from "../drawing/rough";
import { contains, overlap, sizeOf } from "../polygon";
import type { Path } from "../sketch";

/** A loop that is meant to touch an edge may pass it by this much of its size, through rounding. */
const OVERHANG = 1e-3;

export function couldCut({ areas }: Clip, loop: Path): boolean {
  const { box } = roughly(loop);
  return !areas.some(({ loops }) => {
    if (loops.length !== 1 || !isUprightRectangle(loops[0])) return false;
    const window = roughly(loops[0]).box;
    return contains(window, box, OVERHANG * Math.min(sizeOf(box), sizeOf(window)));
  });
}

export const hidesAll = ({ areas }: Clip, path: Path): boolean =>
  !areas.some(({ loops }) => loops.some((loop) => overlap(boundsOf(loop), roughly(path).box)));
