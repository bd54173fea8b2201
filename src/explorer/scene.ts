// What the page is looking at. A scene is plain JSON, and is never changed: an edit makes another.

import type { Curve } from "../geometry/curves";
import { type Vertex, rectangle, stadium } from "../geometry/regions/shapes";
import type { Complex } from "../numerics/complex";
import type { ReadOptions } from "../outlines/options";
import { parseLength } from "../questions/named-methods/exact-length";
import type { Stretch } from "./stretches";

/** With more pieces than this, an outline is long: no one piece has a caption or a colour of its own. */
export const FEW_PIECES = 24;

/** With more vertices than this, a shape stays a file: it is solved, but has no handles. */
export const MAX_EDITED = 500;

export type Loops = readonly (readonly Vertex[])[];

export interface PaperSource {
  readonly kind: "stadium" | "rectangle";
  /** L as typed, since the exact method reads it as an exact decimal. */
  readonly length: string;
}

/** A file that is too large to edit, or has curves that are not arcs. */
export interface FileSource {
  readonly kind: "file";
  readonly base64: string;
  /** Their `at` only chooses among the file's shapes. */
  readonly options: Omit<ReadOptions, "onWarning">;
}

export type Source = PaperSource | FileSource | { readonly kind: "drawn"; readonly loops: Loops };

export interface Scene {
  /** The sample's or the file's. */
  readonly name: string;
  readonly source: Source;
  readonly outside: boolean;
  /** Whether loops that cross are cut there. */
  readonly repair: boolean;
  /** The pieces that reflect, from 0. */
  readonly reflect: readonly number[];
  /** The start. By default it is well inside, or for the outside, infinity. */
  readonly at?: Complex;
  /** The parts of the boundary whose measure is p. By default, those of `usualSubject`. */
  readonly of?: readonly Stretch[];
  /** Whether y runs down the page, as in SVG. */
  readonly yDown?: boolean;
  /** What there was to say when the file was read. */
  readonly remarks?: readonly string[];
  /** For a file whose numbers may be longitude and latitude: whether they are taken so. */
  readonly sphere?: boolean;
  /** Such a file, if the source is no longer the file itself, so that it can be read the other way. */
  readonly original?: FileSource;
}

export const sceneOf = (name: string, source: Source): Scene => ({
  name,
  source,
  outside: false,
  repair: false,
  reflect: [],
});

export const paperScene = (kind: PaperSource["kind"], length: string = "1"): Scene =>
  sceneOf(kind, { kind, length });

/** Whether two scenes differ at most in what p measures, so that one solve serves both. */
export const isSameProblem = (a: Scene, b: Scene): boolean =>
  (Object.keys({ ...a, ...b }) as (keyof Scene)[]).every(
    (key) => key === "of" || a[key] === b[key],
  );

export const isPaper = (source: Source): source is PaperSource => "length" in source;

export const paperShape = ({ kind, length }: PaperSource): ReturnType<typeof stadium> =>
  ({ stadium, rectangle })[kind](parseLength(length).value);

/** The vertex that starts a segment or an arc. */
export const vertexOf = (piece: Curve): Vertex => ({
  x: piece.start.x,
  y: piece.start.y,
  ...(piece.kind === "arc" && { bulge: piece.bulge }),
  ...(piece.label && { label: piece.label }),
});

/** The vertices that can be edited. A file has none. */
export function loopsOf({ source }: Scene): Loops {
  if (isPaper(source)) return [paperShape(source).pieces.map(vertexOf)];
  return source.kind === "drawn" ? source.loops : [];
}

/** The pieces, from 0, as a user lists them: "1,3,5-8". */
export function pieceList(pieces: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const piece of pieces.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === piece) runs.at(-1)![1]++;
    else runs.push([piece + 1, piece + 1]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(",");
}

export const bytesOf = (base64: string): Uint8Array<ArrayBuffer> => {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
};

export function base64Of(bytes: Uint8Array): string {
  const parts: string[] = [];
  for (let k = 0; k < bytes.length; k += 8192)
    parts.push(String.fromCharCode(...bytes.subarray(k, k + 8192)));
  return btoa(parts.join(""));
}
