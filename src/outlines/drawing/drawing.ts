// A drawing is loops that may be many shapes. Its format's rule says what they mean, in these terms.

import type { Complex } from "../../numerics/complex";
import type { Built } from "../build";
import type { Reading } from "../options";
import type { Selection } from "../select";
import type { Path, Sketch } from "../sketch";

/** Loops with the rule that says what is inside them: an odd winding number, or any but zero. */
export interface Area {
  readonly loops: readonly Path[];
  readonly evenOdd: boolean;
}

/** Paint shows only where it lies in one of the areas. */
export interface Clip {
  readonly areas: readonly Area[];
  /** The word for it in the option `ignore`. */
  readonly word: "page" | "clip-path" | "overflow";
}

export interface Fill {
  readonly evenOdd: boolean;
  /** A later fill covers an earlier one. */
  readonly order: number;
  readonly colour: string;
  /** Set if it has the paper's colour, and so takes paint away. */
  readonly erases: boolean;
  readonly stroked: boolean;
  readonly clips: readonly Clip[];
}

export type Fills = Pick<ReadonlyMap<Path, Fill>, "get">;

export interface Drawing {
  readonly loops: readonly Path[];
  /** If set, the shapes are what these paint. Otherwise every loop is a boundary. */
  readonly fills?: Fills;
  /** Warns of what is in doubt about the shape that these loops bound. */
  review(taken: readonly Path[]): void;
}

export interface DrawingSketch extends Sketch {
  interpret(selection: Selection, reading: Reading): Drawing;
}

/** One connected shape in a drawing. */
export interface DrawnShape {
  /** The file's loops that bound it, in whole or in part. */
  readonly loops: readonly Path[];
  readonly area: number;
  readonly holes: number;
  /** What it counts for in the choice of the largest, if not its area. */
  readonly rank?: number;
  holds(z: Complex): boolean;
  build(): Built;
}
