// Rings of longitude and latitude: which way their edges run, and what they enclose.

import type { Complex } from "../../numerics/complex";
import type { Reading } from "../options";
import type { Edge, Path } from "../sketch";
import { capitalised, errorAt } from "../text";
import { type Course, DEGREE, RADIUS, firstLongitude, wrapped } from "./projection";
import { isOnGlobe } from "./systems";

export interface Ring extends Path {
  readonly edges: readonly Course[];
}

/** Data sets miss ±180° and ±90° by rounding. */
const snapped = ({ x, y }: Complex): Complex => ({
  x: Math.abs(Math.abs(x) - 180) < 1e-9 ? 180 * Math.sign(x) : x,
  y: Math.abs(y) > 90 - 1e-9 ? 90 * Math.sign(y) : y,
});

export const isOnDateLine = ({ start, end }: Edge): boolean =>
  Math.abs(start.x) === 180 && end.x === start.x && end.y !== start.y;

function requireAngles({ start, bulge, offset, origin }: Edge): void {
  if (bulge || offset) {
    throw errorAt(
      origin,
      "an edge in longitude and latitude cannot be curved. Use --flat, or --columns to skip a column.",
    );
  }
  if (!isOnGlobe(start)) {
    throw errorAt(
      origin,
      `no place has longitude ${start.x} and latitude ${start.y}. If these are not degrees, use --flat.`,
    );
  }
}

/**
 * Each edge goes the short way round, but for two cases. One from −180° to 180° between two edges
 * on the date line is the side of a cap or band. And GeoJSON, which would cut an edge at the date
 * line, is taken at its word where the short way is not very short.
 */
export function ringOf(path: Path, isGeoJson: boolean, reading: Reading): Ring {
  path.edges.forEach(requireAngles);
  const edges = path.edges.map((edge) => ({
    ...edge,
    start: snapped(edge.start),
    end: snapped(edge.end),
  }));
  const step = ({ start, end }: Edge): number => end.x - start.x;
  const encircles = (edge: Edge, k: number): boolean =>
    Math.abs(step(edge)) === 360 &&
    isOnDateLine(edges.at(k - 1)!) &&
    isOnDateLine(edges[(k + 1) % edges.length]);
  const jumps = edges.filter((edge, k) => Math.abs(step(edge)) > 180 && !encircles(edge, k));
  const doubtful = jumps.filter((edge) => Math.abs(step(edge)) < 270);
  const balanced = jumps.reduce((sum, edge) => sum + Math.sign(step(edge)), 0) === 0;
  const literal = isGeoJson && balanced && doubtful.length === jumps.length;
  if (balanced && doubtful.length > 0) {
    const way = literal ? "the long way round, as written" : "the short way, across the date line";
    reading.doubt(
      `${capitalised(doubtful[0].origin)}: this edge was taken ${way}. A vertex along it settles which way it goes.`,
    );
  }
  return {
    ...path,
    edges: edges.map((edge, k) => {
      const meridian = (Math.abs(edge.start.y) === 90) !== (Math.abs(edge.end.y) === 90);
      const east = literal || encircles(edge, k) ? step(edge) : wrapped(step(edge));
      return { ...edge, east: meridian ? 0 : east };
    }),
  };
}

/** The edges, with the turn that the ring makes at a pole as an edge along it. */
function withTurnsAtPoles({ edges }: Ring): Course[] {
  return edges.flatMap((course, k) => {
    const { end } = course;
    if (Math.abs(end.y) < 90) return [course];
    const from = { x: firstLongitude(course) + course.east, y: end.y };
    const east = wrapped(firstLongitude(edges[(k + 1) % edges.length]) - from.x);
    return [course, { ...course, start: from, east }];
  });
}

/** On the unit sphere, the signed area between an edge and the north pole. */
function areaToNorth({ start, end, east }: Course): number {
  const [middle, half] = [((start.y + end.y) * DEGREE) / 2, ((end.y - start.y) * DEGREE) / 2];
  return east * DEGREE * (1 - Math.sin(middle) * (half ? Math.sin(half) / half : 1));
}

/** Whether the edge passes due north of z. */
function passesAbove(course: Course, z: Complex): boolean {
  const { start, end, east } = course;
  // The nudge keeps the meridian of z off the vertices.
  const ahead = Math.sign(east) * (z.x + 1.234e-10 - firstLongitude(course));
  const s = (((ahead % 360) + 360) % 360) / Math.abs(east);
  return s < 1 && start.y + s * (end.y - start.y) > z.y;
}

/** What a ring encloses: the side without a pole, or the smaller side if each has one. */
export function enclosureOf(ring: Ring): { area: number; holds(z: Complex): boolean } {
  const edges = withTurnsAtPoles(ring);
  const north = Math.abs(edges.reduce((sum, edge) => sum + areaToNorth(edge), 0));
  const parted = Math.abs(edges.reduce((sum, { east }) => sum + east, 0)) > 180;
  const holdsNorth = parted && north <= 2 * Math.PI * (1 + 1e-12);
  return {
    area: parted ? Math.min(north, 4 * Math.PI - north) : north,
    holds({ x, y }) {
      const z = { x, y: Math.max(-90 + 1e-10, Math.min(90 - 1e-10, y)) };
      return edges.reduce((odd, edge) => odd !== passesAbove(edge, z), holdsNorth);
    },
  };
}

/** In square kilometres. */
export const areaWithin = (path: Path, isGeoJson: boolean, reading: Reading): number =>
  RADIUS ** 2 * enclosureOf(ringOf(path, isGeoJson, reading)).area;
