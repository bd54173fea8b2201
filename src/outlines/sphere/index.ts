// Shapes in longitude and latitude: chosen on the sphere, and then projected conformally.

import { formatPoint, requirePoint, shortest } from "../../geometry/curves/curve";
import { type Complex, complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { requireFewVertices } from "../build";
import { type Candidate, byPolygon, choose } from "../choose";
import type { Reading } from "../options";
import { boxOf, sizeOf } from "../polygon";
import type { Path, Sketch } from "../sketch";
import { mended } from "./date-line";
import { DEGREE, Projection, antipode, pointAlong } from "./projection";
import { type Ring, enclosureOf, ringOf } from "./rings";
import { isOnGlobe } from "./systems";

/** Between longitude (x) and latitude (y) in degrees, and the plane in which a shape lies. */
export interface Coordinates {
  toPlane(z: Complex): Complex;
  fromPlane(z: Complex): Complex;
  /** The kilometres in a unit of the plane, at a point of the plane. */
  scale(z: Complex): number;
}

export interface Projected {
  /** The paths that were chosen, as the file has them. */
  readonly sources: readonly Path[];
  /** In degrees, with any cut along the date line closed up. */
  readonly rings: readonly Ring[];
  /** The same in the plane. */
  readonly loops: readonly Path[];
  readonly coordinates: Coordinates;
}

/** How far an edge may be moved to make it a segment or an arc, as a fraction of the shape's size. */
const SLACK = 1e-9;
/** How far the point that goes to infinity should stay from the boundary, as a chord. */
const CLEARANCE = 0.2;

type Vector = readonly [number, number, number];

function vectorOf({ x, y }: Complex): Vector {
  const across = Math.cos(y * DEGREE);
  return [across * Math.cos(x * DEGREE), across * Math.sin(x * DEGREE), Math.sin(y * DEGREE)];
}

const chord = (a: Vector, b: Vector): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

const swapped = ({ x, y }: Complex): Complex => complex(y, x);

/** Points along the rings, at most a degree apart. */
const samplesOf = (rings: readonly Ring[]): Complex[] =>
  rings.flatMap(({ edges }) =>
    edges.flatMap((edge) => {
      const steps = 1 + Math.floor(Math.hypot(edge.east, edge.end.y - edge.start.y));
      return Array.from({ length: steps }, (_, k) => pointAlong(edge, k / steps));
    }),
  );

/** The mean of the points, as a place in few digits. */
function middleOf(vectors: readonly Vector[]): Complex {
  const sum = vectors.reduce<Vector>((s, v) => [s[0] + v[0], s[1] + v[1], s[2] + v[2]], [0, 0, 0]);
  const spread = vectors.reduce((most, vector) => Math.max(most, chord(vector, vectors[0])), 0);
  const angles = [Math.atan2(sum[1], sum[0]), Math.atan2(sum[2], Math.hypot(sum[0], sum[1]))];
  const [x, y] = angles.map((angle) =>
    shortest(angle / DEGREE, Math.min(spread, 0.2) / DEGREE / 50),
  );
  return complex(x, Math.max(-90, Math.min(90, y)));
}

/** The middle of the shape, unless the shape is so large as to come near the opposite point. */
function centreFor(rings: readonly Ring[], holds: (z: Complex) => boolean): Complex {
  const vectors = samplesOf(rings).map(vectorOf);
  const holes = rings
    .slice(0, 20)
    .map((ring) => antipode(middleOf(samplesOf([ring]).map(vectorOf))));
  const grid = Array.from({ length: 17 * 12 }, (_, k) =>
    complex(30 * (k % 12) - 165, 10 * Math.floor(k / 12) - 80),
  );
  let best = { centre: complex(0, 0), clearance: 0 };
  for (const centre of [middleOf(vectors), complex(0, 90), complex(0, -90), ...holes, ...grid]) {
    if (holds(antipode(centre))) continue;
    const far = vectorOf(antipode(centre));
    const clearance = vectors.reduce((least, vector) => Math.min(least, chord(vector, far)), 2);
    if (clearance > CLEARANCE) return centre;
    if (clearance > best.clearance) best = { centre, clearance };
  }
  if (best.clearance > 1e-6) return best.centre;
  throw new InputError(
    "The shape covers nearly all the globe. Give what it leaves out, and ask for the outside.",
  );
}

function candidatesOf(
  rings: readonly Ring[],
): (Candidate & { mended: boolean; polygons: Path["polygon"][] })[] {
  const features = new Map<number | undefined, Ring[][]>();
  for (const polygon of byPolygon(rings) as Ring[][]) {
    const feature = polygon[0].polygon?.feature;
    if (!features.has(feature)) features.set(feature, []);
    features.get(feature)!.push(polygon);
  }
  return [...features.values()].flatMap(mended).map((whole) => {
    const enclosures = whole.polygons.map((polygon) => polygon.map(enclosureOf));
    return {
      title: whole.polygons[0][0].polygon?.title ?? "",
      loops: whole.rings,
      mended: whole.mended,
      polygons: whole.polygons.map(([{ polygon }]) => polygon),
      area: enclosures.reduce((sum, [outer]) => sum + outer.area, 0),
      holds: (z) => enclosures.flat().filter((ring) => ring.holds(z)).length % 2 === 1,
    };
  });
}

function coordinatesOf(projection: Projection, latitudeFirst: boolean): Coordinates {
  const ordered = latitudeFirst ? swapped : (z: Complex) => z;
  return {
    toPlane(z) {
      const point = ordered(requirePoint("A point on the sphere", z));
      if (isOnGlobe(point)) return projection.toPlane(point);
      throw new InputError(`No place has longitude ${point.x} and latitude ${point.y}.`);
    },
    fromPlane: (z) => ordered(projection.fromPlane(z)),
    scale: (z) => projection.scale(z),
  };
}

/** The chosen shape's loops in a plane, and the way between that plane and the sphere. */
export function project(
  paths: readonly Path[],
  { format, geographic }: Sketch,
  reading: Reading,
): Projected {
  const { at, outside } = reading.options;
  const all = candidatesOf(paths.map((path) => ringOf(path, format === "GeoJSON", reading)));
  const chosen = choose(all, reading);
  const rings = chosen.flatMap(({ loops }) => loops) as Ring[];
  if (rings.length === 0)
    throw new InputError("The shape is the whole globe, and has no boundary.");
  requireFewVertices(rings);
  const holds = (z: Complex): boolean => isOnGlobe(z) && chosen.some((shape) => shape.holds(z));
  const latitudeFirst =
    geographic === "lat,lon" && at !== undefined && !outside && !holds(at) && holds(swapped(at));
  const projection = new Projection(centreFor(rings, holds));
  const slack = SLACK * sizeOf(boxOf(samplesOf(rings).map((z) => projection.toPlane(z))));

  const start =
    outside && !at
      ? ` Infinity is the opposite point, ${formatPoint(antipode(projection.centre))}.`
      : "";
  reading.chose(
    `The shape is on the sphere, and points are ${latitudeFirst ? "latitude, longitude" : "longitude, latitude"}. ` +
      `It was projected conformally about ${formatPoint((latitudeFirst ? swapped : (z: Complex) => z)(projection.centre))}, ` +
      `to a plane in kilometres.${start} To take the numbers as flat, use --flat.`,
  );
  if (all.some((candidate) => candidate.mended && chosen.includes(candidate))) {
    reading.note("The file's cut along the date line is no boundary, and was closed up.");
  } else if (
    rings.some(({ edges }) =>
      edges.some(({ start, end, east }) => Math.abs(end.x - start.x - east) > 180 && east !== 0),
    )
  ) {
    reading.note("Edges that cross the date line were taken the short way round.");
  }
  const polygons = new Set(chosen.flatMap((candidate) => candidate.polygons));
  return {
    sources: paths.filter(({ polygon }) => polygons.has(polygon)),
    rings,
    loops: rings.map((ring) => ({
      ...ring,
      edges: ring.edges.map((edge) => projection.image(edge, slack)),
    })),
    coordinates: coordinatesOf(projection, latitudeFirst),
  };
}

/** Coastlines often come under the headings x and y: many small steps, well off the equator. */
export function hintAtSphere(loops: readonly Path[], reading: Reading): void {
  const edges = loops.flatMap((loop) => loop.edges);
  const points = edges.map(({ start }) => start);
  const { bottom, top } = boxOf(points);
  if (
    edges.length >= 100 &&
    (bottom > 10 || top < -10) &&
    top - bottom < 30 &&
    edges.every(({ start, bulge }) => isOnGlobe(start) && !bulge) &&
    points.some((z) => !Number.isInteger(2 * z.x))
  ) {
    reading.note(
      "The numbers were taken as flat. If they are longitude and latitude, use --sphere.",
    );
  }
}
