// A boundary as runs of points, and the box that holds it.

import type { Curve } from "../geometry/curves";
import type { Region, Shape } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import { STRAY, sample } from "./sample";

/** A picture of the outside reaches this part of the shape's size beyond it. */
const MARGIN_OUTSIDE = 0.35;

/** Points along one of a shape's curves, after its start. */
export function pointsAfterStart(curve: Curve, { perimeter }: Shape): Complex[] {
  if (curve.kind === "segment") return [curve.end];
  const steps =
    curve.kind === "arc" ? Math.ceil(8 * Math.abs(curve.sweep)) : 4 * curve.breaks.length;
  return sample((s) => curve.point(2 * s - 1), steps, (STRAY * perimeter) / 8).slice(1);
}

export const pointsOfLoop = (loop: readonly Curve[], shape: Shape): Complex[] => [
  loop[0].start,
  ...loop.flatMap((curve) => pointsAfterStart(curve, shape)),
];

/** Each connected part of the boundary, with the region on its left. */
export const loopsOf = (region: Region): Complex[][] =>
  region.circuits.map((walls) =>
    pointsOfLoop(
      walls.map(({ curve }) => curve),
      region,
    ),
  );

export interface Box {
  readonly x: readonly [number, number];
  readonly y: readonly [number, number];
  /** Its longer side. */
  readonly size: number;
}

/** What a picture of the region shows: the box round its walls, with a margin if it is outside them. */
export function boxOf(region: Region): Box {
  const points = loopsOf(region).flat();
  const [x, y] = (["x", "y"] as const).map((axis) =>
    points.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  const size = Math.max(x[1] - x[0], y[1] - y[0]);
  const margin = region.outside ? MARGIN_OUTSIDE * size : 0;
  return {
    x: [x[0] - margin, x[1] + margin],
    y: [y[0] - margin, y[1] + margin],
    size: size + 2 * margin,
  };
}
