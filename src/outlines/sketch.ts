// What every format's reader hands over: edges in paths, not yet checked or made into curves.

import { MAX_BULGE, arc } from "../geometry/curves/arc";
import type { Curve } from "../geometry/curves";
import { LARGEST_COORDINATE } from "../geometry/curves/curve";
import { knownCurve } from "../geometry/curves/parametric";
import type { Vertex } from "../geometry/regions/shapes";
import { type Complex, abs, add, complex, distance, scale, sub } from "../numerics/complex";
import { InputError } from "../numerics/input";
import { errorAt } from "./text";

/** Of a whole file, which may hold many shapes. */
export const MAX_EDGES = 1_000_000;
/** A file with more unreadable parts is spoilt throughout, and each error takes time to make. */
const MAX_FAULTS = 10_000;

/** A segment, an arc (with `bulge`) or a smooth curve (with `offset`). */
export interface Edge {
  readonly start: Complex;
  readonly end: Complex;
  readonly bulge?: number;
  /** From the start to the curve's point at 0 ≤ s ≤ 1. As a difference, it keeps its digits. */
  readonly offset?: (s: number) => Complex;
  /** On the sphere: how many degrees east it runs, which tells which way round it goes. */
  readonly east?: number;
  readonly label?: string;
  /** Its place in the file, such as "line 3". */
  readonly origin: string;
}

export interface Path {
  readonly edges: readonly Edge[];
  /** Set if the last edge may not lead back to the first. */
  readonly open?: boolean;
  /** What the option `select` knows it by. */
  readonly names?: readonly string[];
  /** Where the format says which rings belong together. */
  readonly polygon?: Polygon;
  /** How many of the file's lines were joined to make it, if it was open. */
  readonly lines?: number;
  /** A DXF's layer; several if lines from several were joined. */
  readonly layers?: readonly string[];
  /** Set if the format's rule leaves it out. It is read only if nothing else is selected. */
  readonly aside?: Aside;
}

export interface Aside {
  readonly why: string;
  /** If the rule may be wrong here: the warning, and the word for it in the option `ignore`. */
  readonly doubt?: { readonly word: string; readonly message: string };
}

/** A part of the file that was not understood, and that could change the region. */
export interface Omission {
  readonly origin: string;
  readonly names: readonly string[];
  /** The word for it in the option `ignore`. */
  readonly word: string;
  readonly message: string;
}

/** A part of the file that cannot be read. It refuses the file only if it is selected. */
export interface Fault {
  readonly names: readonly string[];
  readonly error: InputError;
}

export interface Polygon {
  readonly title: string;
  /** The same for the polygons of one feature, which the date line may have cut apart. */
  readonly feature: number;
}

export interface Sketch {
  readonly format: string;
  readonly paths: readonly Path[];
  /** The layers of a DXF that have anything on them, whether or not it shows. */
  readonly layers?: readonly string[];
  readonly omissions?: readonly Omission[];
  readonly faults?: readonly Fault[];
  /** Set if the file says that it holds longitude and latitude. */
  readonly geographic?: "lon,lat" | "lat,lon";
}

export interface Corner extends Vertex {
  readonly origin: string;
}

/** Input past a limit refuses the whole file, whichever part is selected. */
export class LimitError extends InputError {}

/** Reads one part of a file, and keeps any fault in it until it is known what is selected. */
export function tolerating(faults: Fault[], names: readonly string[], read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError) throw error;
    if (faults.push({ names, error }) > MAX_FAULTS) throw new LimitError(faults[0].error.message);
  }
}

export function requireFewEdges(count: number): void {
  if (count <= MAX_EDGES) return;
  throw new LimitError("A file may hold at most a million edges and elements, copies included.");
}

/** The edges from each corner to the next. */
export function edgesAlong(corners: readonly Corner[]): Edge[] {
  const points = corners.map(({ x, y }) => complex(x, y));
  return points.slice(1).map((end, k) => {
    const { bulge, label, origin } = corners[k];
    return { start: points[k], end, bulge, label, origin };
  });
}

/** Whether the last point repeats the first, if only to rounding error, as sin 2π does. */
export function returnsToStart(points: readonly Complex[]): boolean {
  const [first, last] = [points[0], points.at(-1)!];
  const reach = points.reduce((most, point) => Math.max(most, abs(point)), 0);
  const size = points.reduce((most, point) => Math.max(most, distance(point, first)), 0);
  return points.length > 1 && distance(first, last) <= 1e-13 * size + Number.EPSILON * reach;
}

/** The closed loop through the corners. A last one that repeats the first starts no edge. */
export function loopThrough(given: readonly Corner[]): Edge[] {
  const [first, last] = [given[0], given.at(-1)!];
  const repeats = returnsToStart(given);
  if (repeats && last.bulge && last.bulge !== first.bulge) {
    throw errorAt(
      last.origin,
      "this row repeats the first vertex, so no piece starts here to take its bulge. " +
        "A bulge goes on the row where its arc starts, and a whole circle needs two arcs.",
    );
  }
  const corners = repeats ? given.slice(0, -1) : given;
  if (corners.length < 2) {
    throw errorAt(
      first.origin,
      "this is the only vertex of its loop. A loop needs three, or two for a slit or with a bulge.",
    );
  }
  return edgesAlong([...corners, first]);
}

export function reversed(edges: readonly Edge[]): Edge[] {
  return edges.toReversed().map(({ start, end, bulge, east, offset, ...rest }) => ({
    ...rest,
    start: end,
    end: start,
    bulge: bulge && -bulge,
    east: east && -east,
    offset: offset && ((s) => sub(offset(1 - s), offset(1))),
  }));
}

export function requireUsable({ start, end, bulge = 0, origin }: Edge): void {
  const reach = Math.max(Math.abs(start.x), Math.abs(start.y), Math.abs(end.x), Math.abs(end.y));
  if (!(reach <= LARGEST_COORDINATE)) {
    throw errorAt(origin, `a coordinate is beyond the limit of ${LARGEST_COORDINATE}.`);
  }
  if (!(Math.abs(bulge) <= MAX_BULGE)) {
    throw errorAt(origin, `the bulge is ${bulge}, which is beyond the limit of ${MAX_BULGE}.`);
  }
}

/** The offsets along any edge. */
export function offsetOf({ start, end, bulge, offset }: Edge): (s: number) => Complex {
  if (offset) return offset;
  const curve = arc(start, end, distance(start, end) > 0 ? (bulge ?? 0) : 0);
  return (s) => curve.chord(-1, 2 * s);
}

/** A polygon close enough to the edges to compare their sizes and places. */
export function flattened(edges: readonly Edge[]): Complex[] {
  const points: Complex[] = [];
  const steps = edges.length > 1000 ? 4 : 32;
  for (const edge of edges) {
    points.push(edge.start);
    if (!edge.bulge && !edge.offset) continue;
    const offset = offsetOf(edge);
    for (let k = 1; k < steps; k++) points.push(add(edge.start, offset(k / steps)));
  }
  return points;
}

/** A loop's curves. Each ends exactly where the next starts, which closes any gap of rounding. */
export function curvesOf(edges: readonly Edge[]): Curve[] {
  return edges.map(({ start, bulge = 0, offset, label, origin }, k) => {
    const end = edges[(k + 1) % edges.length].start;
    if (!offset) return arc(start, end, distance(start, end) > 0 ? bulge : 0, label);
    const gap = sub(sub(end, start), offset(1));
    const trace = (s: number): Complex =>
      s === 1 ? complex(end.x, end.y) : add(start, add(offset(s), scale(gap, s)));
    try {
      return knownCurve(trace, 0, 1, label);
    } catch (error) {
      throw error instanceof InputError ? errorAt(origin, error.message) : error;
    }
  });
}
