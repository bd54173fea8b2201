// Rough questions about flattened loops. Anything that a result depends on is left to geometry/.

import { type Complex, cross, sub } from "../numerics/complex";

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

export function boxOf(points: readonly Complex[]): Box {
  const box = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  for (const { x, y } of points) {
    box.left = Math.min(box.left, x);
    box.right = Math.max(box.right, x);
    box.bottom = Math.min(box.bottom, y);
    box.top = Math.max(box.top, y);
  }
  return box;
}

export const sizeOf = (box: Box): number => Math.hypot(box.right - box.left, box.top - box.bottom);

export const overlap = (a: Box, b: Box, margin = 0): boolean =>
  Math.max(a.left - b.right, b.left - a.right, a.bottom - b.top, b.bottom - a.top) <= margin;

export const contains = (outer: Box, inner: Box, margin = 0): boolean =>
  Math.max(
    outer.left - inner.left,
    inner.right - outer.right,
    outer.bottom - inner.bottom,
    inner.top - outer.top,
  ) <= margin;

export const boxRound = (boxes: readonly Box[]): Box =>
  boxes.reduce(
    (all, box) => ({
      left: Math.min(all.left, box.left),
      right: Math.max(all.right, box.right),
      bottom: Math.min(all.bottom, box.bottom),
      top: Math.max(all.top, box.top),
    }),
    boxOf([]),
  );

export const areaOfBox = (box: Box): number => (box.right - box.left) * (box.top - box.bottom);

/** Negative if the points run clockwise. */
export const signedArea = (points: readonly Complex[]): number =>
  points.reduce(
    (sum, point, k) => sum + cross(sub(points.at(k - 1)!, points[0]), sub(point, points[0])) / 2,
    0,
  );

/** How many times the polygon runs anticlockwise round z. */
export function windingRound(points: readonly Complex[], z: Complex): number {
  return points.reduce((turns, to, k) => {
    const from = points.at(k - 1)!;
    if (from.y <= z.y === to.y <= z.y) return turns;
    const sense = Math.sign(to.y - from.y);
    return sense * cross(sub(to, from), sub(z, from)) > 0 ? turns + sense : turns;
  }, 0);
}
