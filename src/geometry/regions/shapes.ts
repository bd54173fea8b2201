import { type Complex, ZERO, complex, scale } from "../../numerics/complex";
import { InputError, requireInteger, requireNumber } from "../../numerics/input";
import { misspeltKeys } from "../../numerics/keys";
import { MAX_BULGE, arc } from "../curves/arc";
import type { Curve } from "../curves";
import { Boundary, MAX_PIECES, requirePieces, requireValid } from "./boundary";
import { requirePoint } from "../curves/curve";

/** A corner of a shape. `bulge` and `label` belong to the piece that starts there. */
export interface Vertex extends Complex {
  readonly bulge?: number;
  readonly label?: string;
}

const requireLength = (length: number): number => requireNumber("The length L", length, 1e-9, 1e6);

function join(vertices: readonly Vertex[]): Curve[] {
  return vertices.map((vertex, k) =>
    arc(vertex, vertices[(k + 1) % vertices.length], vertex.bulge ?? 0, vertex.label),
  );
}

/** The pieces through these vertices, numbered in messages as if `before` others came first. */
export function piecesThrough(vertices: readonly Vertex[], before = 0): Curve[] {
  if (!Array.isArray(vertices) || vertices.length < 2) {
    throw new InputError("A shape needs a list of at least two vertices, each { x, y }.");
  }
  for (const [k, vertex] of vertices.entries()) {
    requirePoint(`Vertex ${before + k + 1}`, vertex);
    requireNumber(
      `The bulge at vertex ${before + k + 1}`,
      vertex.bulge ?? 0,
      -MAX_BULGE,
      MAX_BULGE,
    );
  }
  const first = vertices[0];
  const last = vertices.at(-1)!;
  const repeats = first.x === last.x && first.y === last.y;
  const addsNothing = !last.bulge || last.bulge === first.bulge;
  return join(repeats && addsNothing ? vertices.slice(0, -1) : vertices);
}

/**
 * The boundary through these vertices: a polygon, unless some have a bulge. It closes by itself;
 * a last vertex that only repeats the first is dropped.
 */
export function fromVertices(vertices: readonly Vertex[]): Boundary {
  const pieces = requirePieces(piecesThrough(vertices));
  return requireValid(new Boundary(pieces, {}, vertexNotes(vertices)));
}

/** Vertices often carry data of the user's own, so only keys that look like ours get a warning. */
export const vertexNotes = (vertices: readonly Vertex[]): string[] =>
  misspeltKeys("vertex", vertices, ["bulge", "label"]);

/** The paper's pieces ζ₀ to ζ₃: bottom side, right end, top side, left end. */
function builtIn(name: "stadium" | "rectangle", length: number, bulge: number): Boundary {
  const pieces = join([
    { x: -requireLength(length), y: -1, label: "bottom side" },
    { x: length, y: -1, bulge, label: "right end" },
    { x: length, y: 1, label: "top side" },
    { x: -length, y: 1, bulge, label: "left end" },
  ]);
  return new Boundary(pieces, { ends: [1, 3], centre: ZERO, builtIn: { name, length } });
}

/** The Bunimovich stadium: straight sides of length 2L, closed by domes of radius 1. */
export const stadium = (length: number = 1): Boundary => builtIn("stadium", length, 1);

/** The 2L × 2 rectangle: the stadium with its domes cut off. */
export const rectangle = (length: number = 1): Boundary => builtIn("rectangle", length, 0);

/** The n-gon inscribed in the stadium: both sides, and (n − 2)/2 equal chords in each dome. */
export function inscribedPolygon(length: number, sides: number): Boundary {
  requireLength(length);
  requireInteger("The number of sides n", sides, 4, MAX_PIECES);
  if (sides % 2 !== 0) {
    throw new InputError(`The number of sides n must be even, for two equal domes, not ${sides}.`);
  }
  const chords = (sides - 2) / 2;
  const half = [complex(-length, -1)];
  for (let k = 0; k < chords; k++) {
    const angle = (Math.PI * k) / chords;
    half.push(complex(length + Math.sin(angle), -Math.cos(angle)));
  }
  const pieces = join([...half, ...half.map((z) => scale(z, -1))]);
  const ends = [...pieces.keys()].filter((k) => k % half.length !== 0);
  return new Boundary(pieces, { ends, centre: ZERO });
}
