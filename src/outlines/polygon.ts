// Rough questions about flattened loops. Anything that a result depends on is left to geometry/.

import { type Complex, abs, complex, cross, sub } from "../numerics/complex";

export interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

export function boxOf(points: readonly Complex[]): Box {
  let left = Infinity;
  let right = -Infinity;
  let bottom = Infinity;
  let top = -Infinity;
  for (const { x, y } of points) {
    left = Math.min(left, x);
    right = Math.max(right, x);
    bottom = Math.min(bottom, y);
    top = Math.max(top, y);
  }
  return { left, right, bottom, top };
}

export const sizeOf = (box: Box): number =>
  abs(complex(box.right - box.left, box.top - box.bottom));

export const overlap = (a: Box, b: Box, margin = 0): boolean =>
  Math.max(a.left - b.right, b.left - a.right, a.bottom - b.top, b.bottom - a.top) <= margin;

export const contains = (outer: Box, inner: Box, margin = 0): boolean =>
  Math.max(
    outer.left - inner.left,
    inner.right - outer.right,
    outer.bottom - inner.bottom,
    inner.top - outer.top,
  ) <= margin;

export const boxRound = (a: Box, b: Box): Box => ({
  left: Math.min(a.left, b.left),
  right: Math.max(a.right, b.right),
  bottom: Math.min(a.bottom, b.bottom),
  top: Math.max(a.top, b.top),
});

export const areaOfBox = (box: Box): number => (box.right - box.left) * (box.top - box.bottom);

/** Negative if the points run clockwise. */
export function signedArea(points: readonly Complex[]): number {
  let sum = 0;
  for (let k = 2; k < points.length; k++) {
    sum += cross(sub(points[k - 1], points[0]), sub(points[k], points[0])) / 2;
  }
  return sum;
}

/** How many times the polygon runs anticlockwise round z. */
export function windingRound(points: readonly Complex[], z: Complex): number {
  return points.reduce((turns, to, k) => {
    const from = points.at(k - 1)!;
    if (from.y <= z.y === to.y <= z.y) return turns;
    const sense = Math.sign(to.y - from.y);
    return sense * cross(sub(to, from), sub(z, from)) > 0 ? turns + sense : turns;
  }, 0);
}
