import { type Complex, abs, angleBetween, cross, distance, sub } from "../numerics/complex";
import { InputError } from "../numerics/input";
import type { Arc } from "./arc";
import { type Nearest, formatPoint, requirePoint } from "./curve";
import type { Parametric } from "./parametric";
import type { Segment } from "./segment";

export type Curve = Segment | Arc | Parametric;

/** A fault in a boundary, with the pieces at fault (from 0) so that a file's lines can be named. */
export class BoundaryError extends InputError {
  constructor(
    message: string,
    readonly pieces: readonly number[],
  ) {
    super(message);
  }
}

/** What is known of a shape that this package built. */
export interface Provenance {
  /** The pieces whose total measure is p. */
  readonly ends?: readonly number[];
  /** The default starting point. */
  readonly centre?: Complex;
  /** Set for the paper's two shapes, which have closed forms and two mirror symmetries. */
  readonly builtIn?: { readonly name: "stadium" | "rectangle"; readonly length: number };
}

/** A simple closed chain of curves, in either orientation. One type serves every solver. */
export class Boundary {
  /** 1 if the pieces run anticlockwise, −1 if clockwise. */
  readonly orientation: 1 | -1;
  readonly perimeter: number;
  /** Points closer than this to the boundary cannot be told from it in double precision. */
  readonly resolution: number;

  constructor(
    readonly pieces: readonly Curve[],
    readonly provenance: Provenance = {},
  ) {
    const origin = pieces[0].start;
    const area = pieces.reduce(
      (sum, piece) =>
        sum + cross(sub(piece.start, origin), sub(piece.end, origin)) / 2 + piece.areaBeyondChord(),
      0,
    );
    this.orientation = area < 0 ? -1 : 1;
    this.perimeter = pieces.reduce((sum, piece) => sum + piece.length, 0);
    this.resolution = 4 * Number.EPSILON * (abs(origin) + this.perimeter / 2);
  }

  nearest(z: Complex): Nearest & { readonly piece: number } {
    let best = { piece: 0, t: 0, distance: Infinity };
    this.pieces.forEach((curve, piece) => {
      const candidate = curve.nearest(z);
      if (candidate.distance < best.distance) best = { piece, ...candidate };
    });
    return best;
  }

  locate(z: Complex): "inside" | "boundary" | "outside" {
    if (this.nearest(z).distance <= this.resolution) return "boundary";
    const turn = this.pieces.reduce((sum, piece) => sum + piece.angleSeenFrom(z), 0);
    return Math.abs(turn) > Math.PI ? "inside" : "outside";
  }

  /** The angle inside the region at the vertex where a piece starts; π where it is smooth. */
  interiorAngle(piece: number): number {
    const before = this.pieces.at(piece - 1)!;
    const turn = angleBetween(before.derivative(1), this.pieces[piece].derivative(-1));
    return Math.PI - this.orientation * turn;
  }

  /** The same region with the pieces in the opposite order and direction. */
  reversed(): Boundary {
    return new Boundary(this.pieces.map((piece) => piece.reversed()).reverse());
  }
}

/** The point itself, once it is known to lie strictly inside. */
export function requireInside(shape: Boundary, z: Complex): Complex {
  const point = requirePoint("The interior point", z);
  const place = shape.locate(point);
  if (place === "inside") return point;
  const where = place === "outside" ? "outside the region" : "on the boundary";
  throw new InputError(`The point ${formatPoint(point)} lies ${where}; it must be inside.`);
}

/** The boundary made of these pieces, each starting where the one before it ends. */
export function boundary(pieces: readonly Curve[]): Boundary {
  if (!Array.isArray(pieces) || pieces.length === 0) {
    throw new InputError("A boundary needs a list of at least one piece.");
  }
  const shape = new Boundary([...pieces]);
  shape.pieces.forEach((piece, k) => {
    const next = (k + 1) % pieces.length;
    if (!(piece.length > 0)) throw new BoundaryError(`Piece ${k + 1} has no length.`, [k]);
    if (distance(piece.end, pieces[next].start) > 4 * shape.resolution) {
      throw new BoundaryError(`Piece ${k + 1} does not end where piece ${next + 1} starts.`, [
        k,
        next,
      ]);
    }
  });
  return shape;
}
