// A file's text or bytes as a shape.

import { type Boundary, BoundaryError } from "../geometry/regions/boundary";
import type { Shape } from "../geometry/regions/region";
import { InputError } from "../numerics/input";
import { type Built, edgesOf, requireSimple } from "./build";
import { type OutlineOptions, type ReadOptions, Reading } from "./options";
import { type Plan, planOf, sketchOf, withDoubts } from "./plan";
import type { Coordinates } from "./sphere";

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

export function outlineOf(format: string, { coordinates, build }: Plan, reading: Reading): Outline {
  const { shape, loops, notes } = withDoubts(reading, build);
  return {
    shape,
    format,
    origins: edgesOf(loops).map(({ origin }) => origin),
    warnings: [...reading.warnings],
    notes: [...reading.notes, ...notes],
    ...(coordinates && { coordinates }),
  };
}

/**
 * The shape in a file's text or bytes: a table, an airfoil, JSON, GeoJSON, WKT, SVG or DXF. It may
 * have holes, slits and untidy places. A fault is an InputError. See docs/reference/file-formats.md.
 *
 *     const { shape, warnings } = parseOutline("POLYGON ((0 0, 4 0, 0 4), (1 1, 2 1, 1 2))");
 */
export function parseOutline(source: string | Uint8Array, options: OutlineOptions = {}): Outline {
  const reading = new Reading(options);
  const sketch = sketchOf(source, reading);
  const outline = outlineOf(sketch.format, planOf(sketch, reading), reading);
  outline.warnings.forEach((message) => options.onWarning?.(message));
  return outline;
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
  const plan = planOf(sketchOf(source, reading), reading);
  const shape = withDoubts(reading, () => simpleShape(plan));
  // Held back until here, so that a bad file gets one message only.
  [...reading.warnings, ...reading.choices].forEach((message) => onWarning(message));
  return shape;
}
