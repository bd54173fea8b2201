// All that a file holds, beside the one shape that is taken from it.

import { interiorPoint } from "../geometry/regions/interior-point";
import type { Complex } from "../numerics/complex";
import { InputError } from "../numerics/input";
import { byPolygon } from "./choose";
import { shapesOf } from "./drawing";
import type { DrawingSketch, DrawnShape } from "./drawing/drawing";
import { roughly, separateGroups } from "./drawing/rough";
import { type LeftOut, type OutlineOptions, Reading } from "./options";
import { type Outline, outlineOf } from "./outline";
import { isDrawing, planOf, sketchOf } from "./plan";
import type { Box } from "./polygon";
import { type Selection, namesAmong, selectLoops } from "./select";
import { type Edge, LimitError, type Path, type Sketch, flattened } from "./sketch";
import { areaWithin } from "./sphere/rings";

/** Finding a point inside takes a search, so only this many of the largest shapes get one. */
const MOST_POINTS = 20;

export interface LoopEntry {
  /** As the option `select` counts, from 1. */
  readonly number: number;
  readonly origin: string;
  readonly names: readonly string[];
  readonly pieces: number;
  readonly extent: Box;
  readonly taken: boolean;
}

export interface ShapeEntry {
  readonly origin: string;
  readonly loops: readonly number[];
  readonly area: number;
  readonly holes: number;
  readonly taken: boolean;
  /** A point that the option `at` can choose it by. */
  readonly at?: Complex;
}

export interface Contents {
  readonly format: string;
  /** The shape that the options give, or else why they give none. */
  readonly outline: Outline | InputError;
  readonly loops: readonly LoopEntry[];
  /** The largest first. */
  readonly shapes: readonly ShapeEntry[];
  readonly names: readonly string[];
  readonly layers: readonly string[];
  readonly leftOut: readonly Pick<LeftOut, "origin" | "why">[];
  /** All the lines of the file, as runs of points in its own coordinates. */
  readonly lines: readonly Complex[][];
}

/** The result, or the fault in the file that stands in its way. */
function attempt<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError && !(error instanceof LimitError)) return error;
    throw error;
  }
}

function orNothing<Result>(work: () => Result): Result | undefined {
  const result = attempt(work);
  return result instanceof InputError ? undefined : result;
}

type Found = Omit<ShapeEntry, "loops" | "taken"> & { readonly loops: readonly Path[] };

function drawnShapes(sketch: DrawingSketch, selection: Selection, reading: Reading): Found[] {
  const drawing = sketch.interpret(selection, reading);
  const pointIn = (shape: DrawnShape): Complex => interiorPoint(shape.build().shape);
  return separateGroups(drawing.loops)
    .flatMap(({ loops }) => orNothing(() => shapesOf(loops, drawing, reading)) ?? [])
    .sort((a, b) => b.area - a.area)
    .map((shape, k) => ({
      origin: shape.loops[0].edges[0].origin,
      loops: shape.loops,
      area: shape.area,
      holes: shape.holes,
      at: k < MOST_POINTS ? orNothing(() => pointIn(shape)) : undefined,
    }));
}

function polygons(sketch: Sketch, { loops }: Selection, reading: Reading): Found[] {
  const { sphere = sketch.geographic !== undefined } = reading.options;
  const areaOf = (ring: Path): number =>
    sphere ? areaWithin(ring, sketch.format === "GeoJSON", reading) : roughly(ring).area;
  return byPolygon(loops)
    .filter(([{ polygon }]) => polygon)
    .map((rings) => ({
      origin: rings[0].polygon!.title,
      loops: rings,
      area: rings.reduce((sum, ring, k) => sum + (k > 0 ? -1 : 1) * areaOf(ring), 0),
      holes: rings.length - 1,
    }))
    .sort((a, b) => b.area - a.area);
}

/** The file's loops and shapes, whatever is selected, and without a word on any doubt. */
function surveyOf(
  sketch: Sketch,
  { open, fills, sphere }: OutlineOptions,
): { numbered: readonly Path[]; shapes: Found[] } {
  const reading = new Reading({ open, fills, sphere, ignore: "unreadable" });
  const selection = orNothing(() => selectLoops(sketch, reading));
  if (!selection) return { numbered: [], shapes: [] };
  const shapes = orNothing(() =>
    isDrawing(sketch)
      ? drawnShapes(sketch, selection, reading)
      : polygons(sketch, selection, reading),
  );
  return { numbered: selection.numbered, shapes: shapes ?? [] };
}

/** Paths are joined afresh in each reading, so they are known by the edges that they share. */
const edgesIn = (paths: readonly Path[]): Set<Edge> => new Set(paths.flatMap(({ edges }) => edges));
const isAmong = (path: Path, edges: ReadonlySet<Edge>): boolean =>
  path.edges.some((edge) => edges.has(edge));

export function contentsOf(source: string | Uint8Array, options: OutlineOptions = {}): Contents {
  const reading = new Reading(options);
  const sketch = sketchOf(source, reading);
  const plan = attempt(() => planOf(sketch, reading));
  const outline =
    plan instanceof InputError ? plan : attempt(() => outlineOf(sketch.format, plan, reading));
  const { numbered, shapes } = surveyOf(sketch, options);
  const taken = edgesIn(plan instanceof InputError ? [] : plan.sources);
  const numbers = new Map(numbered.map((loop, k) => [loop, k + 1]));

  const dropped = reading.leftOut.flatMap(({ path }) => path ?? []);
  const explained = edgesIn(dropped);
  const others = numbered.filter((loop) => !isAmong(loop, taken) && !isAmong(loop, explained));
  const why = `it belongs to another shape${options.select === undefined ? "" : ", or is not selected"}`;
  const isTaken = ({ loops, at }: Found): boolean =>
    !(outline instanceof InputError) &&
    loops.every((loop) => isAmong(loop, taken)) &&
    (!at || outline.coordinates !== undefined || outline.shape.locate(at) === "inside");
  return {
    format: sketch.format,
    outline,
    loops: numbered.map((loop, k) => ({
      number: k + 1,
      origin: loop.edges[0].origin,
      names: [...new Set(loop.names)],
      pieces: loop.edges.length,
      extent: roughly(loop).box,
      taken: isAmong(loop, taken),
    })),
    shapes: shapes.map((shape) => ({
      ...shape,
      loops: shape.loops.map((loop) => numbers.get(loop)!),
      taken: isTaken(shape),
    })),
    names: namesAmong([...sketch.paths, ...(sketch.faults ?? [])]),
    layers: sketch.layers ?? [],
    leftOut: [
      ...reading.leftOut.map(({ origin, why }) => ({ origin, why })),
      ...(taken.size > 0 ? others.map(({ edges }) => ({ origin: edges[0].origin, why })) : []),
    ],
    lines: [...new Set([...numbered, ...dropped])].map(({ edges }) => [
      ...flattened(edges),
      edges.at(-1)!.end,
    ]),
  };
}
