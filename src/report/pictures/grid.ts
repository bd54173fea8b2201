// The image, in the region, of a grid on the target of a map.

import { complex, distance, exp, polar, scale } from "../../numerics/complex";
import { InputError, requireInteger, requireNumber } from "../../numerics/input";
import type { XY } from "../types";
import { STRAY, sample, splitAtGaps } from "../../pictures/sample";

type Found = XY & { readonly error?: number | null };

/** Anything that maps the closed unit disk onto a region. */
export interface DiskMap {
  fromDisk(w: XY): Found;
}

/** What a picture needs of the result of `conformalMap`. */
export interface TargetMap {
  readonly onto: "disk" | "half-plane" | "strip" | "rectangle" | "annulus";
  readonly modulus?: number;
  readonly capacity?: number;
  readonly corners?: readonly number[];
  inverse(w: XY): Found;
}

/** Cells across a strip or a rectangle, and round a circle. */
const [ACROSS, AROUND] = [8, 36];
const MOST_LINES = 400;

/**
 * The images of the disk's circles, then of its radii, as runs of points. `circles` is how many,
 * equally spaced, or a list of their radii. A run has a gap where the map's own error estimate is
 * large enough to see.
 */
export function conformalGrid(
  map: DiskMap,
  {
    circles = 9,
    rays = 24,
  }: { readonly circles?: number | readonly number[]; readonly rays?: number } = {},
): XY[][] {
  if (typeof map?.fromDisk !== "function") {
    throw new InputError(
      "A conformal grid needs a map with fromDisk, such as solveAdaptive returns.",
    );
  }
  const count = Array.isArray(circles) ? circles.length : (circles as number);
  const radii = Array.from(
    { length: requireInteger("The number of circles", count, 0, 1000) },
    (_, k) =>
      typeof circles === "number"
        ? (k + 1) / (count + 1)
        : requireNumber("A circle's radius", circles[k], 0, 1),
  );
  requireInteger("The number of rays", rays, 0, 1000);
  // The image of |w| = 1/2 is about as wide as the largest disk in the region about its centre.
  const size = 2 * distance(map.fromDisk({ x: 0.5, y: 0 }), map.fromDisk({ x: -0.5, y: 0 }));
  const image = (w: XY): XY => {
    const { x, y, error } = map.fromDisk(w);
    return (error ?? 0) <= size / 100 ? { x, y } : { x: NaN, y: NaN };
  };
  const circle = (radius: number): XY[] =>
    sample((s) => image(polar(radius, 2 * Math.PI * s)), 24, STRAY * size);
  const ray = (_: unknown, k: number): XY[] => {
    // Rounding must not carry the last point out of the disk.
    const end = polar(1 - Number.EPSILON, (2 * Math.PI * k) / rays);
    return sample((s) => image(scale(end, s * (2 - s))), 4, STRAY * size);
  };
  return [...radii.map(circle), ...Array.from({ length: rays }, ray)].flatMap(splitAtGaps);
}

/** Equal steps from `from` to `to` of about this length, without the two ends. */
function between(from: number, to: number, step: number): number[] {
  const count = Math.max(2, Math.min(MOST_LINES, Math.round((to - from) / step)));
  return Array.from({ length: count - 1 }, (_, k) => from + ((to - from) * (k + 1)) / count);
}

/** The images of lines that cut the target into squares, or into squares in log w if it is round. */
export function targetGrid(map: TargetMap, size: number): XY[][] {
  const { onto, modulus = 1 } = map;
  const isRound = onto === "disk" || onto === "annulus";
  const place = (w: XY): XY =>
    isRound ? exp(w) : onto === "half-plane" ? exp(scale(w, Math.PI)) : w;
  const image = (w: XY): XY => {
    const { x, y, error } = map.inverse(place(w));
    return (error ?? 0) <= size / 100 && Math.hypot(x, y) < Infinity
      ? { x, y }
      : { x: NaN, y: NaN };
  };
  /** How far along the strip its lines can still be told from the corner. */
  const end = (sense: number): number => {
    const reach = onto === "strip" ? 1e4 : 70;
    let x = 0;
    const width = (): number => distance(image(complex(x, 0.05)), image(complex(x, 0.95)));
    while (Math.abs(x) < reach && width() > size / 300)
      x += sense * Math.max(0.5, Math.floor(Math.abs(x) / 50));
    return x + sense / 2;
  };
  const [left, right, top] =
    onto === "disk"
      ? [0, 1.4, 2 * Math.PI]
      : onto === "annulus"
        ? [-modulus, 0, 2 * Math.PI]
        : onto === "rectangle"
          ? [0, 1, modulus]
          : [end(-1), end(1), 1];
  const step = isRound
    ? Math.min(top / AROUND, (right - left) / 3)
    : Math.min(right - left, top) / ACROSS;
  const line = (from: XY, to: XY): XY[] => {
    const steps = Math.min(MOST_LINES, Math.ceil(distance(from, to) / step / 2) + 2);
    const along = (s: number): XY =>
      complex(from.x + s * (to.x - from.x), from.y + s * (to.y - from.y));
    return sample((s) => image(along(s)), steps, STRAY * size);
  };
  return [
    ...between(left, right, step).map((x) => line(complex(x, 0), complex(x, top))),
    ...[...(isRound ? [0] : []), ...between(0, top, step)].map((y) =>
      line(complex(left, y), complex(right, y)),
    ),
  ].flatMap(splitAtGaps);
}
