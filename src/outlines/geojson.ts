// GeoJSON (RFC 7946), with the older member "crs" by which a file says that it is projected.

import { InputError } from "../numerics/input";
import { Features } from "./features";
import { isRecord, keyOmitted, shown, unreadKeys } from "./json-values";
import type { Reading } from "./options";
import type { Corner, Sketch } from "./sketch";
import { fitsGlobe, isGeographic, tellOfFlatSystem } from "./sphere/systems";
import { errorAt } from "./text";

const TYPES = /^(Feature|FeatureCollection|GeometryCollection|(Multi)?(Point|LineString|Polygon))$/;
const MAX_DEPTH = 20;
const ID_KEY = /^(f|g|geo|object|.*_)?id$/i;
const GEOMETRY_KEYS = ["type", "coordinates", "bbox", "crs"];

export function isGeoJson(value: unknown): boolean {
  const first: unknown = Array.isArray(value) ? value[0] : value;
  return isRecord(first) && typeof first.type === "string" && TYPES.test(first.type);
}

function listAt(value: unknown, place: string, what: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw errorAt(place || "the GeoJSON", `${what} must be a list, and not ${shown(value)}.`);
}

/** A feature's ids and the text among its properties, with its name first. */
function namesOf({ id, properties }: Record<string, unknown>): string[] {
  const entries = Object.entries(isRecord(properties) ? properties : {});
  const name = entries.find(([key]) => /^name$/i.test(key))?.[1];
  const texts = [name, id, ...entries.map(([, value]) => value)].filter(
    (value) => typeof value === "string" && value !== "",
  );
  const ids = [id, name, ...entries.filter(([key]) => ID_KEY.test(key)).map(([, value]) => value)];
  return [...new Set([...texts, ...ids.filter((value) => typeof value === "number")].map(String))];
}

const within = (part: string, place: string): string => (place ? `${part} of ${place}` : part);

function cornersOf(positions: unknown, place: string, features: Features): Corner[] {
  const list = listAt(positions, place, "the positions");
  features.expect(list.length);
  return list.map((position, k) => {
    const origin = within(`point ${k + 1}`, place);
    const [x, y] = listAt(position, origin, "a position");
    if (typeof x === "number" && typeof y === "number") return { x, y, origin };
    throw errorAt(origin, `a position needs two numbers, and has ${shown(x)} and ${shown(y)}.`);
  });
}

/** A feature with no place says so with null. One that lacks the key has lost it. */
function geometryOf(feature: Record<string, unknown>, place: string): unknown {
  if ("geometry" in feature) return feature.geometry;
  throw errorAt(place || "the GeoJSON", 'the feature has no key "geometry".');
}

function gather(value: unknown, place: string, features: Features, depth: number): void {
  if (value === null) return;
  if (depth > MAX_DEPTH)
    throw new InputError(`Collections may be nested at most ${MAX_DEPTH} deep.`);
  const object = isRecord(value) ? value : {};
  /** Visits each member of a list, which is numbered only if it has others beside it. */
  const each = (
    list: unknown,
    kind: string,
    outer: string,
    visit: (member: unknown, place: string) => void,
  ): void =>
    listAt(list, outer, `the ${kind}s`).forEach((member, k, all) =>
      visit(member, all.length > 1 ? within(`${kind} ${k + 1}`, outer) : outer),
    );
  const deeper = (member: unknown, at: string): void => gather(member, at, features, depth + 1);
  const line = (positions: unknown, at: string): void =>
    features.addLine(cornersOf(positions, at, features));
  const polygon = (given: unknown, at: string): void => {
    const rings = listAt(given, at, "the rings");
    const placeOf = (k: number): string => (rings.length > 1 ? within(`ring ${k + 1}`, at) : at);
    features.addPolygon(rings, (ring, k) => cornersOf(ring, placeOf(k), features), at);
  };
  if ("coordinates" in object) {
    for (const key of unreadKeys(object, GEOMETRY_KEYS)) {
      features.omit(place || "the GeoJSON", ...keyOmitted(key, "A geometry's"));
    }
  }
  switch (object.type) {
    case "FeatureCollection":
      return each(object.features, "feature", place, deeper);
    case "Feature":
      return features.add(namesOf(object), () => deeper(geometryOf(object, place), place));
    case "GeometryCollection":
      return each(object.geometries, "member", place, deeper);
    case "MultiPolygon":
      return each(object.coordinates, "polygon", place, polygon);
    case "Polygon":
      return polygon(object.coordinates, place);
    case "MultiLineString":
      return each(object.coordinates, "path", place, line);
    case "LineString":
      return line(object.coordinates, place);
    case "Point":
    case "MultiPoint":
      return;
    default:
      throw errorAt(
        place || "the GeoJSON",
        `the type is ${shown(object.type)}, which GeoJSON does not have.`,
      );
  }
}

export function readGeoJson(value: unknown, reading: Reading): Sketch {
  const features = new Features();
  gather(
    Array.isArray(value) ? { type: "FeatureCollection", features: value } : value,
    "",
    features,
    0,
  );
  const sketch = features.sketch("GeoJSON");
  const crs = isRecord(value) && isRecord(value.crs) ? value.crs.properties : undefined;
  const system = isRecord(crs) ? (crs.name ?? crs.code) : undefined;
  if (reading.options.sphere !== undefined) return { ...sketch, geographic: "lon,lat" };
  if ((typeof system === "string" || typeof system === "number") && !isGeographic(String(system))) {
    tellOfFlatSystem(String(system), sketch, reading);
    return sketch;
  }
  if (fitsGlobe(sketch)) {
    return { ...sketch, geographic: "lon,lat" };
  }
  reading.warn(
    "GeoJSON should hold longitude and then latitude, but these numbers are out of range, so they were taken as flat (--flat).",
  );
  return sketch;
}
