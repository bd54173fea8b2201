// One of the two legs of a map between shapes: a shape, and its map onto the disk or strip between them.

import { heading, turnBetween } from "../../geometry/curves/corner";
import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, abs, add, complex, distance, mul, polar } from "../../numerics/complex";
import type { ComputedMap } from "../../solvers/map";

export interface Leg {
  readonly region: Region;
  readonly map: ComputedMap;
  readonly onto: "disk" | "strip";
}

/** Angles that differ by less than this are taken to be equal, as their vertices were rounded. */
export const SAME_ANGLE = 1e-9;
/** A point this many resolutions from a wall is on one side of it beyond doubt. */
const CLEAR_OF_WALL = 4;

export interface Vertex {
  readonly point: Complex;
  /** The angle inside the region. */
  readonly angle: number;
  /** The unit vector that halves that angle. */
  readonly bisector: Complex;
  /** The length of the shorter of its two walls. */
  readonly reach: number;
}

const known = new WeakMap<Region, Map<Wall, Vertex & { readonly index: number }>>();

/** The vertex at the start of each wall, in a region with no hole. */
export function verticesOf(region: Region): ReadonlyMap<Wall, Vertex & { readonly index: number }> {
  if (!known.has(region)) {
    const entries = region.walls.map((wall, index) => {
      const [before, after] = [region.walls.at(index - 1)!.curve, wall.curve];
      const isTip = region.walls.at(index - 1) === wall.twin;
      const angle = isTip ? 2 * Math.PI : Math.PI - turnBetween(before, after);
      const along = heading(after, -1);
      const bisector = mul(along, polar(1 / abs(along), angle / 2));
      const reach = Math.min(before.length, after.length);
      return [wall, { index, point: after.start, angle, bisector, reach }] as const;
    });
    known.set(region, new Map(entries));
  }
  return known.get(region)!;
}

/** The vertices within this distance of z at which the boundary turns. */
export function cornersNear(region: Region, z: Complex, radius: number): Vertex[] {
  const corners: Vertex[] = [];
  for (const vertex of verticesOf(region).values()) {
    const turns = Math.abs(vertex.angle - Math.PI) > SAME_ANGLE;
    if (turns && distance(vertex.point, z) <= radius) corners.push(vertex);
  }
  return corners;
}

/** The point a step from z, in the direction that leads into the region from a wall at t. */
export function stepInwards(z: Complex, { curve }: Wall, t: number, step: number): Complex {
  const along = Math.abs(t) === 1 ? heading(curve, t as -1 | 1) : curve.derivative(t);
  return add(z, mul(along, complex(0, step / abs(along))));
}

/** A point of a wall. On a slit it is just off the wall, so that its side is known. */
export function pointOfWall(region: Region, wall: Wall, t: number): Complex {
  const { curve, twin } = wall;
  const z = t === -1 ? curve.start : t === 1 ? curve.end : curve.point(t);
  if (!twin || Math.abs(t) === 1) return z;
  const beside = stepInwards(z, wall, t, CLEAR_OF_WALL * region.resolution);
  return region.locate(beside) === "inside" ? beside : z;
}

/** The length against which an error at z is judged. */
export const sizeAt = ({ size, outside, walls }: Region, z: Complex): number =>
  outside ? size + distance(z, walls[0].curve.start) : size;
