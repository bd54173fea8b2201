// The steps that all formats share: find the format, join and choose loops, project, and build.

import { type Boundary, BoundaryError } from "../geometry/regions/boundary";
import type { Shape } from "../geometry/regions/region";

import { InputError } from "../numerics/input";
import { readAirfoil } from "./airfoil";
import { type Built, build, buildDrawn, edgesOf, requireSimple } from "./build";
import { byPolygon, choose, flatCandidate, named, numbered } from "./choose";
import { readDxf } from "./dxf";
import { refuseForeignText } from "./foreign";
import { loopsOf } from "./join";
import { readJson } from "./json";
import { type OutlineOptions, type ReadOptions, Reading } from "./options";
import { type Path, type Sketch, requireFewEdges, requireUsable } from "./sketch";
import { type Coordinates, hintAtSphere, project } from "./sphere";
import { buildProjected } from "./sphere/build";
import { readSvg } from "./svg";
import { readTable } from "./table";
import { textOf } from "./text";
import { readWkt } from "./wkt";

/** A shape, and what there is to know about the file that it came from. */
export interface Outline {
  /** A Boundary if it is the inside of one simple loop; otherwise a Region. */
  readonly shape: Shape;
  /** "table", "airfoil (Selig)", "JSON", "GeoJSON", "WKT", "SVG", "DXF" and so on. */
  readonly format: string;
  /** For each piece, its place in the file, such as "line 3". */
  readonly origins: readonly string[];
  /** What was in doubt, or ignored. */
  readonly warnings: readonly string[];
  /** What else to tell the user: which shape was taken, the sphere, and the region's own notes. */
  readonly notes: readonly string[];
  /** For longitude and latitude: the way to and from the plane in which the shape lies. */
  readonly coordinates?: Coordinates;
}

/** Each declines a text that is not in its format. What all decline is a table. */
const READERS = [readSvg, readDxf, readJson, readWkt, readAirfoil];

function sketchOf(source: string | Uint8Array, reading: Reading): Sketch {
  const text = textOf(source, reading.options.encoding, reading.warn);
  refuseForeignText(text);
  for (const read of READERS) {
    const sketch = read(text, reading);
    if (sketch) return sketch;
  }
  return readTable(text, reading);
}

/** Options for other formats would otherwise be ignored without a word. */
function warnOfIdleOptions({ format, drawing }: Sketch, reading: Reading): void {
  const tabular = format === "table" || format.startsWith("airfoil");
  const idle: (keyof ReadOptions)[] = tabular ? ["open"] : ["decimal", "header", "loops"];
  if (drawing || format === "GeoJSON" || format === "WKT") idle.push("columns");
  for (const key of idle.filter((name) => reading.options[name] !== undefined)) {
    reading.warn(`The option --${key} has no effect on this format, ${format}.`);
  }
}

function selectedLoops({ paths }: Sketch, reading: Reading): readonly Path[] {
  const { select } = reading.options;
  requireFewEdges(paths.reduce((count, { edges }) => count + edges.length, 0));
  for (const { edges } of paths) edges.forEach(requireUsable);
  const byName = select === undefined ? paths : named(paths, select);
  const loops = loopsOf(byName ?? paths, reading);
  if (loops.length === 0) throw new InputError("The file holds no outline.");
  return byName ? loops : numbered(loops, select!);
}

interface Plan {
  readonly format: string;
  readonly loops: readonly Path[];
  readonly coordinates?: Coordinates;
  build(): Built;
}

function planOf(source: string | Uint8Array, reading: Reading): Plan {
  const sketch = sketchOf(source, reading);
  const { format, geographic } = sketch;
  const { sphere = geographic !== undefined } = reading.options;
  warnOfIdleOptions(sketch, reading);
  const all = selectedLoops(sketch, reading);
  if (sphere) {
    const projected = project(all, sketch, reading);
    return { format, ...projected, build: () => buildProjected(projected, reading.options) };
  }
  if (sketch.drawing) return { format, loops: all, build: () => buildDrawn(all, reading) };
  if (reading.options.sphere === undefined && format !== "GeoJSON") hintAtSphere(all, reading);
  const loops = choose(byPolygon(all).map(flatCandidate), reading).flatMap((shape) => shape.loops);
  return { format, loops, build: () => build(loops, reading.options) };
}

/** A doubt about the reading may be why the loops make no shape, so the error tells of it. */
function withDoubts<Result>({ doubts }: Reading, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) error.message = [error.message, ...doubts].join(" ");
    throw error;
  }
}

/**
 * The shape in a file's text or bytes: a table, an airfoil, JSON, GeoJSON, WKT, SVG or DXF. It may
 * have holes, slits and untidy places. A fault is an InputError. See docs/shapes.md.
 *
 *     const { shape, warnings } = parseOutline("POLYGON ((0 0, 4 0, 0 4), (1 1, 2 1, 1 2))");
 */
export function parseOutline(source: string | Uint8Array, options: OutlineOptions = {}): Outline {
  const reading = new Reading(options);
  const { format, coordinates, build } = planOf(source, reading);
  const { shape, loops, notes } = withDoubts(reading, build);
  const warnings = [...reading.warnings];
  warnings.forEach((message) => options.onWarning?.(message));
  return {
    shape,
    format,
    origins: edgesOf(loops).map(({ origin }) => origin),
    warnings,
    notes: [...reading.notes, ...notes],
    ...(coordinates && { coordinates }),
  };
}

function simpleShape({ loops, coordinates, build }: Plan): Boundary {
  let built: Built;
  try {
    built = build();
  } catch (error) {
    if (error instanceof BoundaryError && loops.length === 1 && !coordinates) requireSimple(loops);
    throw error;
  }
  try {
    return "walls" in built.shape ? requireSimple(built.loops) : built.shape;
  } catch (error) {
    if (error instanceof InputError) error.message += " Use parseOutline or readOutline for it.";
    throw error;
  }
}

/**
 * The boundary in a file that is one simple loop, in any format that `parseOutline` reads.
 *
 *     parseShape("x,y,bulge\n-1,0,0\n1,0,1")   // a half-disk
 */
export function parseShape(source: string | Uint8Array, options: ReadOptions = {}): Boundary {
  const reading = new Reading(options);
  const { onWarning = console.warn, outside, repair } = reading.options;
  if (outside || repair)
    throw new InputError("For outside and repair, use parseOutline or readOutline.");
  const plan = planOf(source, reading);
  const shape = withDoubts(reading, () => simpleShape(plan));
  // Held back until here, so that a bad file gets one message only.
  [...reading.warnings, ...reading.choices].forEach((message) => onWarning(message));
  return shape;
}
