// A polar grid on a round target, its image in the region, and the boundary's image on the target.

import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, add, arg, polar, scale } from "../../numerics/complex";
import { circleLine, imagesOfLines, rayLines } from "../../pictures/grid";
import type { RoundMap } from "../../questions/preview";
import type { Placed, Stroke } from "../strokes";
import { inward, placeOn } from "./outline";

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

/**
 * The grid's lines in the region, drawn to within `stray`. They have gaps where the map is in doubt.
 * With an `anchor`, a point of the region, a few lines come sooner.
 */
export function gridLines(
  map: RoundMap,
  target: Target,
  stray: number,
  anchor?: Complex,
): Complex[][] {
  const { inner, outer, circles, rays } = target;
  // Rays stop a hair short of the boundary, where Newton's method is slow and its error hard to judge.
  const hair = Math.min(Math.max(1e-4, (anchor ? 12 : 2) * map.error), (outer - inner) / 20);
  const from = inner + Math.min(hair, inner / 10);
  const lines = [
    ...circles.map((radius) => circleLine(radius, 12)),
    ...rayLines(rays, from, outer - hair, 2),
  ];
  return imagesOfLines(anchor ? map.inverseFrom(anchor) : map.inverse, lines, {
    stray,
    worst: 20 * stray,
  });
}

/** An arc is drawn in steps of at most this angle, and a wall is halved at most this often. */
const [SMOOTH_TURN, MOST_HALVINGS] = [1 / 24, 10];

/** A share of the way along a wall, and how far its image has turned from that of the wall's start. */
type Turned = readonly [share: number, turn: number];

/** The points after `from`, up to `to`. Only where they are more than `grain` apart is the map asked. */
function turnsAlong(
  turnAt: (share: number) => number,
  from: Turned,
  to: Turned,
  grain: number,
): Turned[] {
  const sweep = to[1] - from[1];
  if (!(sweep > SMOOTH_TURN)) return [to];
  const share = (from[0] + to[0]) / 2;
  const isAsked = sweep > grain && to[0] - from[0] > 2 ** -MOST_HALVINGS;
  const asked = isAsked ? Math.max(from[1], Math.min(to[1], turnAt(share))) : NaN;
  const turn = Number.isNaN(asked) ? from[1] + sweep / 2 : asked;
  const middle = [share, turn] as const;
  return [...turnsAlong(turnAt, from, middle, grain), ...turnsAlong(turnAt, middle, to, grain)];
}

/**
 * The angle of the image of a wall's point, from a point just within, which tells a slit's sides
 * apart. NaN if the region is too thin there to hold one.
 */
function angleAt(region: Region, map: RoundMap, wall: Wall, share: number): number {
  const { curve } = wall;
  const t = 2 * share - 1;
  for (const depth of [1e-6, 1e-9, 1e-12]) {
    const z = add(curve.point(t), scale(inward(curve, t), depth * curve.length));
    if (region.nearest(z).wall === wall && region.locate(z) === "inside")
      return arg(map.forward(z));
  }
  return NaN;
}

/**
 * Seen from the centre of the disk, or from infinity, a piece's arc is its measure. So one point's
 * image places them all, which is far quicker than asking the map for each.
 */
export function startsByMeasure(
  region: Region,
  map: RoundMap,
  measures: readonly number[],
): Map<Wall, Complex> {
  const { walls, outside } = region;
  // Not in a sharp corner, where a point just within one wall may be beyond the next.
  const first = walls.reduce(
    (a, { piece }, k) => (measures[piece] > measures[walls[a].piece] ? k : a),
    0,
  );
  let angle = angleAt(region, map, walls[first], 1e-3);
  return new Map(
    [...walls.slice(first), ...walls.slice(0, first)].map((wall) => {
      const start = polar(1, angle);
      angle += (outside ? -TURN : TURN) * measures[wall.piece];
      return [wall, start];
    }),
  );
}

/**
 * Each wall's arc on the target, with its places right to within an angle of `grain`. `measures`
 * settles which arc, if any, goes almost all the way round.
 */
export function arcsOf(
  region: Region,
  map: RoundMap,
  target: Target,
  measures: readonly number[],
  grain: number,
  starts: Map<Wall, Complex> = map.wallStarts(),
): Stroke[] {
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
      const turnAt = (share: number): number => {
        const turned = sense * (angleAt(region, map, wall, share) - angles[k]);
        // Of the angles that differ by whole turns, the one nearest to the middle of the arc.
        return turned - TURN * Math.round((turned - sweep / 2) / TURN);
      };
      const points = [[0, 0], ...turnsAlong(turnAt, [0, 0], [1, sweep], grain)].map(
        ([share, turned]): Placed => ({
          ...polar(radius, angles[k] + sense * turned),
          place: placeOn(wall, share),
        }),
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
