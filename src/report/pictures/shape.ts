import { type Shape, regionOf } from "../../geometry/regions/region";
import { ZERO, abs, complex, scale, sub } from "../../numerics/complex";
import type { PointMap } from "../../questions";
import type { Figure, Label, Series, XY } from "../types";
import { type Box, boxOf } from "../../pictures/boundary";
import {
  type DrawnMap,
  type FromDisk,
  conformalGrid,
  drawnMap,
  gridOfSize,
  isOntoDisk,
} from "../../pictures/grid";
import { outlineSeries, pieceLabels, sideTowards, spot } from "./outline";

/** The outer circles reach into arms and inlets, which the inner ones never see. */
export const RADII = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.97, 0.99, 0.999];

const DISK_CAPTION =
  "The images of 24 radii of the unit disk and of the circles |w| = 0.1, 0.2, …, 0.9, 0.97, 0.99 and 0.999. The disk's centre goes to the round spot.";
const BY_POINT_CAPTION = "The shape, with the image of a polar grid.";
const BY_CORNERS_CAPTION =
  "The shape, with the image of a square grid on a strip from A to C. A, B and C go to their namesakes.";
const CAPTIONS: Record<DrawnMap["onto"], string> = {
  disk: "The images of rays and circles outside the unit disk.",
  annulus: "The images of the annulus's radii and circles.",
  rectangle:
    "The image of a square grid on the rectangle. A, B, C and D go to 0, 1, 1 + iM and iM.",
  strip: "The image of a square grid on the strip. A, B and C go to −∞, 0 and +∞.",
  "half-plane": "The images of rays and half circles about 0. A, B and C go to 0, 1 and ∞.",
};

/** Axes for a picture of a region. Those of an unbounded one need limits. */
export function axesOf(shape: Shape, box?: Box): Pick<Figure, "x" | "y" | "equalAspect"> {
  const limits = regionOf(shape).outside ? (box ?? boxOf(regionOf(shape))) : undefined;
  return {
    x: { label: "x", ...(limits && { range: limits.x }) },
    y: { label: "y", ...(limits && { range: limits.y }) },
    equalAspect: true,
  };
}

/** The usual box of a shape, widened to show a finite point with a margin. */
export function boxShowing(shape: Shape, point?: XY): Box {
  const box = boxOf(regionOf(shape));
  if (!point || !Number.isFinite(point.x + point.y)) return box;
  const margin = box.size / 20;
  const widened = ([low, high]: Box["x"], at: number): Box["x"] => [
    Math.min(low, at - margin),
    Math.max(high, at + margin),
  ];
  return { ...box, x: widened(box.x, point.x), y: widened(box.y, point.y) };
}

function cornerLabels({ pieces }: Shape, corners: readonly number[], box: Box): Label[] {
  const middle = complex((box.x[0] + box.x[1]) / 2, (box.y[0] + box.y[1]) / 2);
  return corners.map((vertex, k) => {
    const { x, y } = pieces[vertex].start;
    const outward = sub({ x, y }, middle);
    return { x, y, text: "ABCD"[k], side: sideTowards(scale(outward, 1 / abs(outward))) };
  });
}

export interface ShapeOptions {
  readonly caption?: string;
  /** A point to mark. */
  readonly point?: XY;
}

/**
 * A picture of the shape with its pieces' labels and, given a map, the image of a grid on its
 * target. Labels are left out if there are more than 24 different ones.
 *
 *     await show(shapeFigure(shape, conformalMap(shape)));
 */
export function shapeFigure(
  shape: Shape,
  given?: PointMap | DrawnMap | FromDisk,
  { caption, point }: ShapeOptions = {},
): Figure {
  const region = regionOf(shape);
  const figure = (
    usual: string,
    grid: Series[],
    marks: Series[],
    labels = pieceLabels(shape),
  ): Figure => ({
    caption: caption ?? usual,
    ...axesOf(shape, boxShowing(shape, point)),
    series: [...grid, ...outlineSeries(shape), ...marks, ...spot("point", point, "the point")],
    labels,
  });
  if (!given) return figure("The shape's boundary.", [], []);
  const map = drawnMap(given);
  const usual = map.via && (map.corners ? BY_CORNERS_CAPTION : BY_POINT_CAPTION);
  if (isOntoDisk(map)) {
    const grid = conformalGrid(map, { circles: RADII });
    const centre = spot("start", map.inverse(ZERO), map.via ? "fixes the map" : "goes to 0");
    return figure(usual ?? DISK_CAPTION, [{ points: grid, draw: "grid" }], centre);
  }
  const box = boxOf(region);
  const grid: Series = { points: gridOfSize(map, box.size), draw: "grid" };
  if (!map.corners) return figure(usual ?? CAPTIONS[map.onto], [grid], []);
  const corners = cornerLabels(shape, map.corners, box);
  const marks: Series = {
    points: corners.map(({ x, y }) => ({ x, y })),
    draw: "markers",
    style: 1,
  };
  return figure(usual ?? CAPTIONS[map.onto], [grid], [marks], [...pieceLabels(shape), ...corners]);
}
