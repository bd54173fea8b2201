// From a tally to estimates with standard errors.

import { areaOf } from "../../geometry/regions/boundary";
import type { Region } from "../../geometry/regions/region";
import type { WalkProblem } from "./problem";
import type { Tally } from "./tally";

/** Of a binomial proportion. If all walks or none hit, it is taken as if one had differed. */
export const standardError = (share: number, walks: number): number =>
  Math.sqrt(Math.max(share * (1 - share), 1 / (walks + 3)) / walks);

export const largestError = (shares: readonly number[], walks: number): number =>
  shares.reduce((most, share) => Math.max(most, standardError(share, walks)), 0);

/**
 * A bound on the mean exit time from any start. It is the lesser of the times from the centre of a
 * disk with the region's area, and from the middle of a strip that holds the region.
 */
export function longestTime({ circuits, tree }: Region): number {
  const area = circuits.reduce((sum, walls) => sum + areaOf(walls.map(({ curve }) => curve)), 0);
  return Math.min(Math.abs(area) / (2 * Math.PI), Math.min(tree.halfLength, tree.halfWidth) ** 2);
}

export interface ExitTime {
  readonly time: number;
  readonly timeError: number;
}

/**
 * The mean may rest on rare long walks, as from a start beside a wall or behind a narrow door, and
 * a sample without any looks falsely steady. So the error allows for one unseen walk that lasts
 * for `longestTime`.
 */
export function exitTime({ region, enclosing, walks }: WalkProblem, tally: Tally): ExitTime {
  const unit = enclosing.radius ** 2;
  const mean = tally.timeSum / walks;
  const variance = Math.max(0, tally.timeSquares / walks - mean * mean) / Math.max(1, walks - 1);
  const unseen = longestTime(region) / unit / walks;
  return { time: unit * mean, timeError: unit * Math.sqrt(variance + unseen * unseen) };
}
