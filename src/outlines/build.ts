// From loops of edges to a shape, with faults traced back to their places in the file.

import { type Boundary, BoundaryError, MAX_PIECES, boundary } from "../geometry/regions/boundary";
import { type Shape, region } from "../geometry/regions/region";
import { distance } from "../numerics/complex";
import { InputError } from "../numerics/input";
import type { OutlineOptions } from "./options";
import { type Edge, type Path, curvesOf } from "./sketch";
import { capitalised, errorAt, listed } from "./text";

export interface Built {
  readonly shape: Shape;
  readonly loops: readonly Path[];
  /** What was untidy. */
  readonly notes: readonly string[];
}

export const edgesOf = (loops: readonly Path[]): Edge[] => loops.flatMap(({ edges }) => edges);

function placesOf(edges: readonly Edge[], pieces: readonly number[]): string {
  const at = pieces.length > 0 ? pieces.map((piece) => edges[piece]) : [edges[0], edges.at(-1)!];
  const origins = [...new Set(at.map(({ origin }) => origin))];
  const plain = origins.length > 1 && origins.every((origin) => /^line \d+$/.test(origin));
  const places = plain ? origins.map((origin) => origin.slice("line ".length)) : origins;
  const text = pieces.length > 0 ? listed(places, plain ? 12 : 4) : places.join(" to ");
  return plain ? `Lines ${text}` : capitalised(text);
}

/** The error, with the places in the file of the pieces that it names. */
export function located(error: unknown, edges: readonly Edge[]): unknown {
  if (!(error instanceof BoundaryError)) return error;
  const cause = error.message.replace(/^./, (c) => c.toLowerCase());
  return new BoundaryError(
    `${placesOf(edges, error.pieces)}: ${cause}`,
    error.pieces,
    error.places,
  );
}

export function requireFewVertices(loops: readonly Path[], Refusal = InputError): void {
  const count = loops.reduce((sum, { edges }) => sum + edges.length, 0);
  if (count <= MAX_PIECES) return;
  throw new Refusal(
    `A shape may have at most ${MAX_PIECES} vertices, not ${count}. Simplify it, or --select a part.`,
  );
}

/** A boundary if the loops are one simple curve and its inside is wanted; otherwise a region. */
export function build(loops: readonly Path[], { at, outside, repair }: OutlineOptions): Built {
  requireFewVertices(loops);
  const edges = edgesOf(loops);
  const curves = loops.map((loop) => curvesOf(loop.edges));
  if (loops.length === 1 && !outside) {
    try {
      return { shape: boundary(curves[0]), loops, notes: [] };
    } catch (error) {
      if (!(error instanceof BoundaryError)) throw error;
    }
  }
  try {
    const shape = region(curves, { outside, repair, at });
    return { shape, loops, notes: shape.notes };
  } catch (error) {
    throw located(error, edges);
  }
}

/** The loops as one simple curve, or an error that says why they are not. */
export function requireSimple(loops: readonly Path[]): Boundary {
  if (loops.length > 1) throw new InputError(`The shape has ${loops.length} loops, not one.`);
  const [{ edges }] = loops;
  const repeat = edges.findIndex(
    ({ start, offset }, k) =>
      !offset && distance(start, edges[k + 1]?.start ?? edges[0].start) === 0,
  );
  if (repeat >= 0) {
    const { origin } = edges[(repeat + 1) % edges.length];
    throw errorAt(origin, `this vertex repeats that of ${edges[repeat].origin}.`);
  }
  try {
    return boundary(curvesOf(edges));
  } catch (error) {
    throw located(error, edges);
  }
}
