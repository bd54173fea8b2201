import { type Complex, abs, sub } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { ignoredOptions } from "../../numerics/keys";
import type { Curve } from "../curves";
import {
  Boundary,
  MAX_PIECES,
  type Provenance,
  SMALLEST_PERIMETER,
  requireInside,
  requireJoined,
  requirePieces,
  requireShape,
} from "./boundary";
import { locateIn, sideOf } from "../searching/locate";
import { type Nearest, requirePoint } from "../curves/curve";
import { type Reach, type RegionOptions, type Wall, reachAmong } from "./reach";
import { type Vertex, piecesThrough, vertexNotes } from "./shapes";
import type { StripNode } from "../searching/strip-tree";
import { nearestOf, treeOf } from "../searching/queries";

export type { Wall };
export type Shape = Boundary | Region;

type Loop = Boundary | readonly Curve[] | readonly Vertex[];

/** A connected open part of the plane, with any number of holes and slits. */
export class Region {
  /** As given, through all loops. One that the particle cannot reach has no wall. */
  readonly pieces: readonly Curve[];
  /** Whether the region holds infinity. */
  readonly outside: boolean;
  /** Each connected part of the boundary as one closed walk; the outer first, if there is one. */
  readonly circuits: readonly (readonly Wall[])[];
  /** The walls of all the circuits, in order. */
  readonly walls: readonly Wall[];
  /** Whether the region is the inside of one curve that does not touch itself. */
  readonly simple: boolean;
  /** Of how many separate parts, among the same loops, this region is one. */
  readonly parts: number;
  /** Untidiness that was found, each kind said once, as sentences for the user. */
  readonly notes: readonly string[];
  /** The length of all the walls, and so of both sides of a slit. */
  readonly perimeter: number;
  /** The size of the boundary: its diameter, within a factor of about 2. */
  readonly size: number;
  #tree?: StripNode;

  constructor(
    readonly loops: readonly (readonly Curve[])[],
    reach: Reach,
    /** Points closer than this to a wall cannot be told from it in double precision. */
    readonly resolution: number,
    readonly provenance: Provenance = {},
  ) {
    this.pieces = loops.flat();
    this.outside = reach.outside;
    this.circuits = reach.circuits;
    this.walls = reach.circuits.flat();
    this.simple = reach.simple;
    this.parts = reach.parts;
    this.notes = reach.notes;
    this.perimeter = this.walls.reduce((sum, { curve }) => sum + curve.length, 0);
    const origin = this.walls[0].curve.start;
    this.size = this.walls.reduce(
      (most, { curve }) => Math.max(most, abs(sub(curve.start, origin)), curve.length / 2),
      0,
    );
  }

  /** The tree of boxes round `walls`. */
  get tree(): StripNode {
    return (this.#tree ??= treeOf(this.circuits.map((walls) => walls.map(({ curve }) => curve))));
  }

  /** The nearest point of a wall, with t its piece's own parameter. On a slit, the side that faces z. */
  nearest(z: Complex): Nearest & { readonly piece: number; readonly wall: Wall } {
    const foot = nearestOf(this.tree, z);
    let wall = this.walls[foot.piece];
    let s = foot.t;
    if (wall.twin && sideOf(wall.curve, s, z) < 0) {
      wall = wall.twin;
      s = -s;
    }
    const t = (wall.from * (1 - s) + wall.to * (1 + s)) / 2;
    return { piece: wall.piece, t, distance: foot.distance, wall };
  }

  locate(z: Complex): "inside" | "boundary" | "outside" {
    const { tree, resolution, outside, walls } = this;
    return locateIn({ tree, resolution, orientation: 1, outside, walls }, z);
  }
}

const isVertexList = (loop: Loop): loop is readonly Vertex[] =>
  Array.isArray(loop) && typeof loop[0]?.point !== "function";

function requireLoops(given: readonly Loop[]): (readonly Curve[])[] {
  const isLoop = (loop: Loop): boolean => loop instanceof Boundary || Array.isArray(loop);
  if (!Array.isArray(given) || given.length === 0 || !Array.from(given).every(isLoop)) {
    throw new InputError(
      "A region needs a list of loops, each a boundary, a list of curves or a list of vertices: " +
        "region([outer, hole]), or region([outline]) for just one.",
    );
  }
  let count = 0;
  return given.map((loop: Loop) => {
    const pieces =
      loop instanceof Boundary
        ? loop.pieces
        : isVertexList(loop)
          ? piecesThrough(loop, count)
          : requirePieces(loop, count);
    count += pieces.length;
    if (count > MAX_PIECES) throw new InputError(`A region may have at most ${MAX_PIECES} pieces.`);
    return pieces;
  });
}

/** The resolution of loops, once they are known to close. */
function requireClosed(loops: readonly (readonly Curve[])[]): number {
  const extent = loops.reduce((most, loop) => {
    const length = loop.reduce((sum, piece) => sum + piece.length, 0);
    return Math.max(most, abs(loop[0].start) + length / 2);
  }, 0);
  if (extent > 0 && extent < SMALLEST_PERIMETER) {
    throw new InputError(`A boundary must be at least ${SMALLEST_PERIMETER} long; scale it up.`);
  }
  const resolution = 4 * Number.EPSILON * extent;
  const pieces = loops.flat();
  let first = 0;
  for (const { length } of loops) {
    for (let k = 0; k < length; k++) {
      requireJoined(pieces, first + k, first + ((k + 1) % length), resolution);
    }
    first += length;
  }
  return resolution;
}

/**
 * The inside of the outermost loop, less the others; or, with `outside`, what lies outside them
 * all. Loops may run either way, touch, and double back to make slits, but not cross. Pieces are
 * numbered through all the loops, and there may be up to 200,000.
 *
 *     region([stadium(1), [{ x: -0.5, y: 0 }, { x: 0.5, y: 0 }]])  // a stadium with a slit
 */
export function region(loops: readonly Loop[], options: RegionOptions = {}): Region {
  const curves = requireLoops(loops);
  if (typeof options !== "object" || options === null) {
    throw new InputError("The options must be an object, such as { outside: true }.");
  }
  const at = options.at === undefined ? undefined : requirePoint("The interior point", options.at);
  const resolution = requireClosed(curves);
  const only = loops.length === 1 && loops[0] instanceof Boundary ? loops[0] : undefined;
  const { ends } = only?.provenance ?? {};
  const plain = only && !options.outside;
  const reach = plain ? reachWithin(only) : reachAmong(curves, { ...options, at }, resolution);
  const notes = [
    ...ignoredOptions(options, ["outside", "at", "repair"]),
    ...new Set(loops.flatMap((loop) => (loop instanceof Boundary ? loop.notes : []))),
    ...vertexNotes(loops.flatMap((loop) => (isVertexList(loop) ? loop : []))),
    ...reach.notes,
  ];
  const shape = new Region(
    curves,
    { ...reach, notes },
    resolution,
    plain ? only.provenance : ends && { ends },
  );
  if (at) requireInside(shape, at);
  return shape;
}

const regions = new WeakMap<Boundary, Region>();
const boundaries = new WeakMap<Region, SimpleBoundary>();

/** The inside of a boundary, which needs no plane graph, since it is known to be simple. */
function reachWithin({ pieces, orientation }: Boundary): Reach {
  const walls = pieces.map((curve, piece): Wall =>
    orientation > 0
      ? { curve, piece, from: -1, to: 1 }
      : { curve: curve.reversed(), piece, from: 1, to: -1 },
  );
  const circuit = orientation > 0 ? walls : [walls[0], ...walls.slice(1).reverse()];
  return { circuits: [circuit], outside: false, simple: true, parts: 1, notes: [] };
}

/** Any shape as a region. */
export function regionOf(given: Shape): Region {
  const shape = requireShape(given);
  if ("circuits" in shape) return shape;
  if (!regions.has(shape)) {
    const { pieces, notes, resolution, provenance } = shape;
    regions.set(
      shape,
      new Region([pieces], { ...reachWithin(shape), notes }, resolution, provenance),
    );
  }
  return regions.get(shape)!;
}

export interface SimpleBoundary {
  readonly boundary: Boundary;
  /** For each piece of the boundary, the shape's piece that it is part of. */
  readonly pieceOf: number[];
}

/** The shape as one curve that does not touch itself, if it is the inside of one. */
export function simpleBoundary(shape: Shape): SimpleBoundary | undefined {
  if (!("circuits" in shape)) return { boundary: shape, pieceOf: [...shape.pieces.keys()] };
  if (shape.simple && !boundaries.has(shape)) boundaries.set(shape, boundaryAlongWalls(shape));
  return boundaries.get(shape);
}

/** A simple region's boundary. It keeps the pieces as they were given, if each is one whole wall. */
function boundaryAlongWalls({ loops, walls, pieces, provenance }: Region): SimpleBoundary {
  const isIntact =
    loops.length === 1 &&
    walls.length === pieces.length &&
    walls.every(({ from, to }) => Math.abs(to - from) === 2);
  if (isIntact) return { boundary: new Boundary(pieces, provenance), pieceOf: [...pieces.keys()] };
  return {
    boundary: new Boundary(walls.map(({ curve }) => curve)),
    pieceOf: walls.map(({ piece }) => piece),
  };
}
