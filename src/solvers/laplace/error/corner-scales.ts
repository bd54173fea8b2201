// The scales below which a solution near a vertex is a plain power of the distance.

import { type FinePoint, separation } from "../../../numerics/fine-point";
import { exponentAt } from "../problem/face";
import type { Solution } from "../solve/solution";

/** A long panel may have thousands of vertices near it. They are listed by position, so each is compared with only so many. */
const MOST_COMPARED = 8;

export interface CornerScales {
  /** The least distance between two vertices. */
  readonly leastFeature: number;
  /** The least power of the distance with which a solution varies at any of them; at most 1. */
  readonly leastExponent: number;
}

export function cornerScalesOf({ problem, singularities }: Solution): CornerScales {
  let leastFeature = problem.unit;
  let leastExponent = 1;
  const offer = (a: FinePoint, b: FinePoint): void => {
    leastFeature = Math.min(leastFeature, separation(a, b) || Infinity);
  };
  for (const face of problem.edges.flatMap(({ faces }) => faces)) {
    offer(...face.ends);
    leastExponent = Math.min(leastExponent, exponentAt(face));
  }
  // Two vertices that are close to each other are both near to some panel.
  for (const points of singularities)
    for (let i = 1; i < points.length; i++)
      for (let j = Math.max(0, i - MOST_COMPARED); j < i; j++) offer(points[i], points[j]);
  return { leastFeature, leastExponent };
}
