// The image, in the region, of a grid on the target of a map.

import { type Shape, regionOf } from "../geometry/regions/region";
import { type Complex, complex, distance, exp, polar, scale } from "../numerics/complex";
import { InputError, requireInteger, requireNumber } from "../numerics/input";
import { type MapTarget, type PointMap, conformalMap } from "../questions";
import { boxOf } from "./boundary";
import { STRAY, sample, splitAtGaps } from "./sample";

type Preimage = Complex & { readonly error?: number | null };
type Inverse = (w: Complex) => Preimage;

/** What a picture needs of a map. Every solver's map has it. */
export interface DrawnMap extends Pick<PointMap, "modulus" | "capacity" | "corners"> {
  readonly onto: MapTarget;
  /** For a map onto a shape: that shape, its size, and its own map, whose grid is the one drawn. */
  readonly via?: { readonly map: DrawnMap; readonly shape: Shape; readonly size: number };
  inverse(w: Complex): Preimage;
}

/** A map from the disk under its older name, which a reader may also write by hand. */
export interface FromDisk {
  fromDisk(w: Complex): Preimage;
}

/** A line on the target, for 0 ≤ s ≤ 1, and the number of steps in which it is first sampled. */
export interface GridLine {
  readonly path: (s: number) => Complex;
  readonly steps: number;
}

const TURN = 2 * Math.PI;
/** Cells across a strip or a rectangle, and round a circle. */
const CELLS_ACROSS = 8;
const CELLS_AROUND = 36;
const MOST_LINES = 400;
/** A point whose error is more than this part of the picture's size is left out. */
const VISIBLE_ERROR = 0.01;
/** The grid outside the disk reaches to log|w| = 1.4, which fills a picture's margin. */
const OUTSIDE_REACH = 1.4;
/** Finer than a picture shows, with room for a channel to crowd. */
const TARGET_TOLERANCE = 1e-9;

/**
 * A map onto another shape borrows the grid of that shape's own map onto the disk or strip, which
 * fits any outline. This is the map from there to the first shape, by way of the second.
 */
function throughTarget(map: PointMap): DrawnMap {
  const { target, targetAt: at, targetCorners: corners } = map;
  const region = regionOf(target!);
  const { size } = boxOf(region);
  const onto = corners ? "strip" : "disk";
  const { inverse, capacity } = conformalMap(region, {
    onto,
    at,
    corners,
    tolerance: TARGET_TOLERANCE,
  });
  return {
    onto,
    capacity,
    corners: map.corners,
    via: { map: { onto, capacity, corners, inverse }, shape: target!, size },
    inverse(zeta) {
      const w = inverse(zeta);
      if (w.error > VISIBLE_ERROR * size) return { x: NaN, y: NaN };
      if (region.locate(w) !== "outside") return map.inverse(w);
      const { curve } = region.nearest(w).wall;
      return map.inverse(curve.point(curve.nearest(w).t));
    },
  };
}

export function drawnMap(map: PointMap | DrawnMap | FromDisk): DrawnMap {
  const { inverse, onto } = (map ?? {}) as PointMap;
  if (onto === "shape") return throughTarget(map as PointMap);
  if (typeof inverse === "function" && onto) return map as DrawnMap;
  if (typeof (map as FromDisk)?.fromDisk === "function") {
    return { onto: "disk", inverse: (w) => (map as FromDisk).fromDisk(w) };
  }
  throw new InputError("A conformal grid needs a map, such as conformalMap returns.");
}

export const isOntoDisk = ({ onto, capacity }: DrawnMap): boolean =>
  onto === "disk" && capacity === undefined;

/** The inverse, with NaN wherever its error is above `worst`. */
function trusted(inverse: Inverse, worst: number): (w: Complex) => Complex {
  return (w) => {
    const { x, y, error } = inverse(w);
    const isGood = (error ?? 0) <= worst && Number.isFinite(x + y);
    return isGood ? { x, y } : { x: NaN, y: NaN };
  };
}

/**
 * The images of lines on the target, as runs of points that stray from them by at most `stray`. A
 * run has a gap where the map's own error estimate is above `worst`.
 */
export function imagesOfLines(
  inverse: Inverse,
  lines: readonly GridLine[],
  { stray, worst }: { readonly stray: number; readonly worst: number },
): Complex[][] {
  const image = trusted(inverse, worst);
  return lines.flatMap(({ path, steps }) =>
    splitAtGaps(sample((s) => image(path(s)), steps, stray)),
  );
}

export const circleLine = (radius: number, steps: number): GridLine => ({
  path: (s) => polar(radius, TURN * s),
  steps,
});

/** Equally spaced rays. From 0 they slow down towards their ends, where a map changes fastest. */
export function rayLines(count: number, from: number, to: number, steps: number): GridLine[] {
  return Array.from({ length: count }, (_, k) => {
    const end = polar(to, (TURN * k) / count);
    const share = (s: number): number => (from > 0 ? (from / to) ** (1 - s) : s * (2 - s));
    return { path: (s) => scale(end, share(s)), steps };
  });
}

export interface GridOptions {
  /** On the disk: how many circles, equally spaced, or a list of their radii. 9 by default. */
  readonly circles?: number | readonly number[];
  /** On the disk: how many radii. 24 by default. */
  readonly rays?: number;
}

function diskLines({ circles = 9, rays = 24 }: GridOptions): GridLine[] {
  const count = Array.isArray(circles) ? circles.length : (circles as number);
  const radii = Array.from(
    { length: requireInteger("The number of circles", count, 0, 1000) },
    (_, k) =>
      typeof circles === "number"
        ? (k + 1) / (count + 1)
        : requireNumber("A circle's radius", circles[k], 0, 1),
  );
  // Rounding must not carry a ray's last point out of the disk.
  const reach = 1 - Number.EPSILON;
  return [
    ...radii.map((radius) => circleLine(radius, 24)),
    ...rayLines(requireInteger("The number of rays", rays, 0, 1000), 0, reach, 4),
  ];
}

/** Equal steps from `from` to `to` of about this length, without the two ends. */
function between(from: number, to: number, step: number): number[] {
  const count = Math.max(2, Math.min(MOST_LINES, Math.round((to - from) / step)));
  return Array.from({ length: count - 1 }, (_, k) => from + ((to - from) * (k + 1)) / count);
}

const isRound = ({ onto }: DrawnMap): boolean => onto === "disk" || onto === "annulus";

/** A point of the target, from coordinates in which the target is a rectangle or a strip. */
function fromSquare(map: DrawnMap, point: Complex): Complex {
  if (isRound(map)) return exp(point);
  return map.onto === "half-plane" ? exp(scale(point, Math.PI)) : point;
}

/** How far along the strip, in one direction, its lines can still be told from the corner. */
function endOfStrip(map: DrawnMap, size: number, sense: 1 | -1): number {
  const image = trusted((w) => map.inverse(fromSquare(map, w)), VISIBLE_ERROR * size);
  const widthAt = (x: number): number => distance(image(complex(x, 0.05)), image(complex(x, 0.95)));
  // In the half-plane, e^(70π) is near the largest coordinate.
  const reach = map.onto === "strip" ? 1e4 : 70;
  let x = 0;
  while (Math.abs(x) < reach && widthAt(x) > size / 300) {
    x += sense * Math.max(0.5, Math.floor(Math.abs(x) / 50));
  }
  return x + sense / 2;
}

/** The part of the target that is drawn, in the coordinates of `fromSquare`. Its bottom is at 0. */
function extentOf(map: DrawnMap, size: number): { left: number; right: number; top: number } {
  const { onto, modulus = 1 } = map;
  if (onto === "disk") return { left: 0, right: OUTSIDE_REACH, top: TURN };
  if (onto === "annulus") return { left: -modulus, right: 0, top: TURN };
  if (onto === "rectangle") return { left: 0, right: 1, top: modulus };
  const ends = (sense: 1 | -1): number[] =>
    [{ map, size }, map.via ?? []].flat().map((one) => endOfStrip(one.map, one.size, sense));
  return { left: Math.min(...ends(-1)), right: Math.max(...ends(1)), top: 1 };
}

/** Lines that cut the target into squares, or into squares in log w if it is round. */
function squareLines(map: DrawnMap, size: number): GridLine[] {
  const { left, right, top } = extentOf(map, size);
  const step = isRound(map)
    ? Math.min(top / CELLS_AROUND, (right - left) / 3)
    : Math.min(right - left, top) / CELLS_ACROSS;
  const line = (from: Complex, to: Complex): GridLine => ({
    path: (s) =>
      fromSquare(map, complex(from.x + s * (to.x - from.x), from.y + s * (to.y - from.y))),
    steps: Math.min(MOST_LINES, Math.ceil(distance(from, to) / step / 2) + 2),
  });
  const heights = [...(isRound(map) ? [0] : []), ...between(0, top, step)];
  return [
    ...between(left, right, step).map((x) => line(complex(x, 0), complex(x, top))),
    ...heights.map((y) => line(complex(left, y), complex(right, y))),
  ];
}

/** About how large the region is, from the images of two points well apart in the target. */
function sizeSeenBy(map: DrawnMap): number {
  const { onto, modulus = 1 } = map;
  const across = (a: Complex, b: Complex): number => 2 * distance(map.inverse(a), map.inverse(b));
  const acrossCircle = (radius: number): number => across(complex(radius), complex(-radius));
  if (onto === "disk") return acrossCircle(isOntoDisk(map) ? 0.5 : 2);
  if (onto === "annulus") return acrossCircle(Math.exp(-modulus / 4));
  if (onto === "rectangle")
    return across(complex(0.25, modulus / 4), complex(0.75, 0.75 * modulus));
  return across(fromSquare(map, complex(-1, 0.25)), fromSquare(map, complex(1, 0.75)));
}

/** The grid on the target itself, for a picture of the region of this size. */
export const targetLines = (map: DrawnMap, size: number, options: GridOptions = {}): GridLine[] =>
  isOntoDisk(map) ? diskLines(options) : squareLines(map, size);

/** As `conformalGrid`, for a picture whose size is known. */
export const gridOfSize = (map: DrawnMap, size: number, options: GridOptions = {}): Complex[][] =>
  linesOfSize(map, size, targetLines(map, size, options));

/** The images of these lines, as accurately as a picture of this size shows them. */
export function linesOfSize(map: DrawnMap, size: number, lines: readonly GridLine[]): Complex[][] {
  const accuracy = { stray: STRAY * size, worst: VISIBLE_ERROR * size };
  return imagesOfLines((w) => map.inverse(w), lines, accuracy);
}

/**
 * The image of a grid on the target of any map, as runs of points. On the disk that is its circles,
 * then its radii; any other target is cut into squares. A run has a gap where the map's own error
 * estimate is large enough to see.
 */
export function conformalGrid(
  given: PointMap | DrawnMap | FromDisk,
  options: GridOptions = {},
): Complex[][] {
  const map = drawnMap(given);
  return gridOfSize(map, sizeSeenBy(map), options);
}
