// The steps that all formats share: find the format, select and choose loops, and project them.

import { InputError } from "../numerics/input";
import { readAirfoil } from "./airfoil";
import { type Built, build, requireFewVertices } from "./build";
import { byPolygon, choose, flatCandidate } from "./choose";
import { takeShape } from "./drawing";
import type { DrawingSketch } from "./drawing/drawing";
import { readDxf } from "./dxf";
import { refuseForeignText } from "./foreign";
import { readJson } from "./json";
import type { ReadOptions, Reading } from "./options";
import { selectLoops } from "./select";
import { LimitError, type Path, type Sketch } from "./sketch";
import { type Coordinates, hintAtSphere, project } from "./sphere";
import { buildProjected } from "./sphere/build";
import { readSvg } from "./svg";
import { readTable } from "./table";
import { textOf } from "./text";
import { readWkt } from "./wkt";

/** Each declines a text that is not in its format. What all decline is a table. */
const READERS = [readSvg, readDxf, readJson, readWkt, readAirfoil];

export const isDrawing = (sketch: Sketch): sketch is DrawingSketch => "interpret" in sketch;

export function sketchOf(source: string | Uint8Array, reading: Reading): Sketch {
  const text = textOf(source, reading.options.encoding, reading.warn);
  if (!/\S/.test(text)) throw new InputError("The file is empty.");
  refuseForeignText(text);
  for (const read of READERS) {
    const sketch = read(text, reading);
    if (sketch) return sketch;
  }
  return readTable(text, reading);
}

/** Options for other formats would otherwise be ignored without a word. */
function warnOfIdleOptions({ format }: Sketch, reading: Reading): void {
  const tabular = format === "table" || format.startsWith("airfoil");
  const idle: (keyof ReadOptions)[] = tabular ? ["open"] : ["decimal", "header", "loops"];
  if (!tabular && format !== "JSON") idle.push("columns");
  if (format !== "SVG") idle.push("fills");
  for (const key of idle.filter((name) => reading.options[name] !== undefined)) {
    reading.warn(`The option --${key} has no effect on this format, ${format}.`);
  }
}

export interface Plan {
  /** The file's loops that were taken. */
  readonly sources: readonly Path[];
  /** The same in the plane. */
  readonly loops: readonly Path[];
  readonly coordinates?: Coordinates;
  build(): Built;
}

function onSphere(loops: readonly Path[], sketch: Sketch, reading: Reading): Plan {
  const projected = project(loops, sketch, reading);
  return { ...projected, build: () => buildProjected(projected, reading.options) };
}

export function planOf(sketch: Sketch, reading: Reading): Plan {
  const { options } = reading;
  const { sphere = sketch.geographic !== undefined } = options;
  const mayBeDegrees = options.sphere === undefined && !/^(GeoJSON|SVG)$/.test(sketch.format);
  warnOfIdleOptions(sketch, reading);
  const selection = selectLoops(sketch, reading);
  if (isDrawing(sketch)) {
    const drawing = sketch.interpret(selection, reading);
    const taken = takeShape(drawing, selection.numbered, reading);
    if (mayBeDegrees) hintAtSphere(taken.loops, reading);
    if (!sphere) return { ...taken, sources: taken.loops };
    const { loops } = drawing.loops.length > 1 || drawing.fills ? taken.build() : taken;
    const oneRegion = loops.map((loop) => ({ ...loop, polygon: undefined }));
    return { ...onSphere(oneRegion, sketch, reading), sources: taken.loops };
  }
  // With no other shape to take, there is nothing to project, to compare or to list.
  const [{ polygon }] = selection.loops;
  if (selection.loops.every((loop) => loop.polygon === polygon)) {
    requireFewVertices(selection.loops, LimitError);
  }
  if (sphere) return onSphere(selection.loops, sketch, reading);
  if (mayBeDegrees) hintAtSphere(selection.loops, reading);
  const polygons = choose(byPolygon(selection.loops).map(flatCandidate), reading);
  const loops = polygons.flatMap((polygon) => polygon.loops);
  return { sources: loops, loops, build: () => build(loops, options) };
}

/** A doubt about the reading may be why the loops make no shape, so the error tells of it. */
export function withDoubts<Result>({ doubts }: Reading, attempt: () => Result): Result {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof InputError) error.message = [error.message, ...doubts].join(" ");
    throw error;
  }
}
