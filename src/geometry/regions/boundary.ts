import { type Complex, abs, cross, distance, sub } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { type Curve, noiseOf } from "../curves";
import { type Enclosure, locateIn } from "../searching/locate";
import { nearestOf, treeOf } from "../searching/queries";
import { Arc } from "../curves/arc";
import { findContact } from "../searching/contact";
import { turnBetween } from "../curves/corner";
import { type Nearest, formatNear, formatPoint, requirePoint } from "../curves/curve";
import { Parametric } from "../curves/parametric";
import { Segment } from "../curves/segment";

export type { Curve };

export const MAX_PIECES = 200_000;
/** Below this, squares of small distances would underflow. */
export const SMALLEST_PERIMETER = 1e-100;

/** A fault in a boundary, with the pieces at fault (from 0) so that a file's lines can be named. */
export class BoundaryError extends InputError {
  constructor(
    message: string,
    readonly pieces: readonly number[],
    /** Where the boundary crosses itself, for a picture to show. */
    readonly places: readonly Complex[] = [],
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

/** The area within a closed chain; negative if it runs clockwise. */
export function areaOf(chain: readonly Curve[]): number {
  const origin = chain[0].start;
  return chain.reduce(
    (sum, piece) =>
      sum + cross(sub(piece.start, origin), sub(piece.end, origin)) / 2 + piece.areaBeyondChord(),
    0,
  );
}

/** A simple closed chain of curves, in either orientation. One type serves every solver. */
export class Boundary {
  /** 1 if the pieces run anticlockwise, −1 if clockwise. */
  readonly orientation: 1 | -1;
  readonly perimeter: number;
  /** Points closer than this to the boundary cannot be told from it in double precision. */
  readonly resolution: number;
  #enclosure?: Enclosure;

  constructor(
    readonly pieces: readonly Curve[],
    readonly provenance: Provenance = {},
    /** Remarks on the input, as sentences for the user. Every solver adds them to its warnings. */
    readonly notes: readonly string[] = [],
  ) {
    this.orientation = areaOf(pieces) < 0 ? -1 : 1;
    this.perimeter = pieces.reduce((sum, piece) => sum + piece.length, 0);
    // No point of a closed chain is further from its start than half the perimeter.
    this.resolution = 4 * Number.EPSILON * (abs(pieces[0].start) + this.perimeter / 2);
  }

  private get enclosure(): Enclosure {
    return (this.#enclosure ??= {
      tree: treeOf([this.pieces]),
      resolution: this.resolution,
      orientation: this.orientation,
      outside: false,
      walls: this.pieces.map((curve) => ({ curve })),
    });
  }

  /** The nearest point of the boundary. */
  nearest(z: Complex): Nearest & { readonly piece: number } {
    return nearestOf(this.enclosure.tree, z);
  }

  locate(z: Complex): "inside" | "boundary" | "outside" {
    return locateIn(this.enclosure, z);
  }

  /** The angle inside the region where a piece starts: π if smooth, 0 or 2π at a cusp. */
  interiorAngle(piece: number): number {
    return Math.PI - this.orientation * turnBetween(this.pieces.at(piece - 1)!, this.pieces[piece]);
  }

  /** The same region with the pieces in the opposite order and direction. */
  reversed(): Boundary {
    return new Boundary(this.pieces.map((piece) => piece.reversed()).reverse());
  }
}

/** What a boundary and a region have in common. */
type Locating = Pick<Boundary, "pieces" | "locate"> & { readonly parts?: number };

/** The shape itself, once it is known to be one. */
export function requireShape<Given extends Locating>(shape: Given): Given {
  if (Array.isArray(shape?.pieces) && typeof shape.locate === "function") return shape;
  throw new InputError(
    "The shape must be a boundary, such as stadium(1), fromVertices([...]) or boundary([...]).",
  );
}

/** The point itself, once it is known to lie strictly inside. */
export function requireInside(shape: Locating, z: Complex): Complex {
  const point = requirePoint("The interior point", z);
  const place = requireShape(shape).locate(point);
  if (place === "inside") return point;
  const where = place === "outside" ? "outside the region" : "on the boundary";
  const advice =
    place === "outside" && shape.parts && shape.parts > 1
      ? ` The region is one of ${shape.parts} separate parts; to take another, give region() a point of it as \`at\`.`
      : "";
  throw new InputError(
    `The point ${formatPoint(point)} lies ${where}; it must be inside.${advice}`,
  );
}

export function requirePieces(pieces: readonly Curve[], before = 0): Curve[] {
  if (!Array.isArray(pieces) || pieces.length === 0) {
    throw new InputError("A boundary needs a list of at least one piece.");
  }
  if (pieces.length > MAX_PIECES) {
    throw new InputError(`A boundary may have at most ${MAX_PIECES} pieces, not ${pieces.length}.`);
  }
  return Array.from(pieces, (piece, k) => {
    if ([Segment, Arc, Parametric].some((kind) => piece instanceof kind)) return piece;
    throw new BoundaryError(
      `Piece ${before + k + 1} is not a curve from segment(), arc() or parametric(). ` +
        "For a list of points, use fromVertices().",
      [before + k],
    );
  });
}

/** Refuses a gap between piece k and the next in its loop. */
export function requireJoined(
  pieces: readonly Curve[],
  k: number,
  next: number,
  resolution: number,
): void {
  const { end } = pieces[k];
  const { start } = pieces[next];
  if (distance(end, start) <= 4 * resolution + noiseOf(pieces[k]) + noiseOf(pieces[next])) return;
  throw new BoundaryError(
    `Piece ${k + 1} ends at ${formatPoint(end)}, but piece ${next + 1} starts at ` +
      `${formatPoint(start)}: the boundary must be one closed chain.`,
    [...new Set([k, next])],
  );
}

function requireClosed({ pieces, resolution }: Boundary): void {
  pieces.forEach((piece, k) => {
    if (!(piece.length > resolution)) {
      const why = piece.length > 0 ? "is too short for double precision" : "has no length";
      throw new BoundaryError(`Piece ${k + 1} ${why}.`, [k]);
    }
    requireJoined(pieces, k, (k + 1) % pieces.length, resolution);
  });
}

function requireSimple(shape: Boundary): void {
  const contact = findContact(shape);
  if (!contact) return;
  if (contact.kind === "no area") {
    throw new BoundaryError("The boundary lies along one straight line and encloses no area.", []);
  }
  const pieces = [...new Set(contact.pieces)].sort((a, b) => a - b);
  const [first, second] = pieces.map((k) => k + 1);
  const size = Math.min(...pieces.map((k) => shape.pieces[k].length));
  const place = formatNear(contact.at, size / 1e4);
  const other = second ? `piece ${second}` : "itself";
  throw new BoundaryError(
    contact.kind === "overlap"
      ? `The boundary doubles back: piece ${first} runs along ${other} near ${place}.`
      : `The boundary crosses or touches itself: piece ${first} meets ${other} near ${place}.`,
    pieces,
  );
}

export function requireValid(shape: Boundary): Boundary {
  if (shape.perimeter > 0 && shape.perimeter < SMALLEST_PERIMETER) {
    throw new InputError(`A boundary must be at least ${SMALLEST_PERIMETER} long; scale it up.`);
  }
  requireClosed(shape);
  requireSimple(shape);
  return shape;
}

/**
 * The boundary made of these pieces, each starting where the one before it ends. There may be up
 * to 200,000. A chain that crosses or touches itself, doubles back or has no area is refused.
 */
export function boundary(pieces: readonly Curve[]): Boundary {
  return requireValid(new Boundary(requirePieces(pieces)));
}
