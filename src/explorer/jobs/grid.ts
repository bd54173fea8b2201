// A polar grid on a round target, its image in the region, and the boundary's image on the target.

import type { Region } from "../../geometry/regions/region";
import { type Complex, arg, polar } from "../../numerics/complex";
import { circleLine, imagesOfLines, rayLines } from "../../pictures/grid";
import type { RoundMap } from "../../questions/preview";
import type { Stroke } from "./outline";

const TURN = 2 * Math.PI;
const RAYS = 24;

/** inner < |w| < outer. For the outside of the disk, `outer` is only as far as the grid goes. */
export interface Target {
  readonly kind: "disk" | "outside" | "annulus";
  readonly inner: number;
  readonly outer: number;
  /** The radii of the grid's circles. */
  readonly circles: readonly number[];
  readonly rays: number;
}

/** The outer circles reach into arms and inlets, which the inner ones never see. */
export const DISK: Target = {
  kind: "disk",
  inner: 0,
  outer: 1,
  rays: RAYS,
  circles: [0.15, 0.3, 0.45, 0.6, 0.75, 0.87, 0.95, 0.99],
};

export const OUTSIDE: Target = {
  kind: "outside",
  inner: 1,
  outer: 8,
  rays: RAYS,
  circles: [1.04, ...Array.from({ length: 12 }, (_, k) => Math.exp((k + 1) / 7))],
};

export function annulus(modulus: number): Target {
  const bands = Math.max(2, Math.min(12, Math.round(modulus * 7)));
  const circles = Array.from({ length: bands - 1 }, (_, k) =>
    Math.exp((-modulus * (k + 1)) / bands),
  );
  return { kind: "annulus", inner: Math.exp(-modulus), outer: 1, circles, rays: RAYS };
}

/** Every other circle, and every third ray. */
export const sparse = (target: Target): Target => ({
  ...target,
  circles: target.circles.filter((_, k) => k % 2 === 0),
  rays: RAYS / 3,
});

/** The grid's lines in the region, drawn to within `stray`. They have gaps where the map is in doubt. */
export function gridLines(map: RoundMap, target: Target, stray: number): Complex[][] {
  const { inner, outer, circles, rays } = target;
  // Rays stop a hair short of the boundary, where Newton's method is slow.
  const hair = Math.min(Math.max(1e-4, 2 * map.error), (outer - inner) / 100);
  const from = inner + Math.min(hair, inner / 50);
  const lines = [
    ...circles.map((radius) => circleLine(radius, 12)),
    ...rayLines(rays, from, outer - hair, 2),
  ];
  return imagesOfLines(map.inverse, lines, { stray, worst: 20 * stray });
}

/** Each wall's arc on the target. `measures` settles which arc, if any, goes almost all the way round. */
export function arcsOf(
  region: Region,
  map: RoundMap,
  target: Target,
  measures: readonly number[],
): Stroke[] {
  const starts = map.wallStarts();
  return region.circuits.flatMap((walls, circuit) => {
    const isInner = target.kind === "outside" || circuit > 0;
    const [radius, sense] = isInner ? [target.inner, -1] : [1, 1];
    const angles = walls.map((wall) => arg(starts.get(wall)!));
    const likeliest = walls.reduce((a, b) => (measures[b.piece] > measures[a.piece] ? b : a));
    return walls.map((wall, k) => {
      const change = sense * (angles[(k + 1) % walls.length] - angles[k]);
      const turn = walls.length === 1 ? TURN : (change + TURN) % TURN;
      // Crowded ends may come out in the wrong order.
      const sweep = turn > TURN - 0.02 && wall !== likeliest ? 0 : turn;
      const steps = Math.ceil(sweep * 16) || 1;
      const points = Array.from({ length: steps + 1 }, (_, j) =>
        polar(radius, angles[k] + (sense * sweep * j) / steps),
      );
      return { piece: wall.piece, points };
    });
  });
}

/** A point of the region and its image, with the error of the one that was found. */
export interface Match {
  readonly z: Complex;
  readonly w: Complex;
  readonly zError: number;
  readonly wError: number;
}

export type Pointer = { readonly z: Complex } | { readonly w: Complex };

/** Finds the point that matches one of the region or of the target, if it lies within. */
export function matcher(region: Region, map: RoundMap): (pointer: Pointer) => Match | undefined {
  return (pointer) => {
    if ("w" in pointer) {
      if (!(map.depth(pointer.w) > 0)) return undefined;
      const { x, y, error } = map.inverse(pointer.w);
      return { z: { x, y }, w: pointer.w, zError: error, wError: 0 };
    }
    const { z } = pointer;
    if (region.locate(z) !== "inside") return undefined;
    const { x, y, error } = map.forward(z);
    return { z, w: { x, y }, zError: 0, wError: error };
  };
}
