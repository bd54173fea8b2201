// What a particle can reach among loops: one face of their plane graph, with its walls. The stages
// are network.ts (the graph), faces.ts, crossings.ts, the choice of a face here, and notes.ts.

import type { Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import type { Curve } from "../curves";
import { BoundaryError, areaOf } from "./boundary";
import { type Crossing, crossingsOf } from "./crossings";
import { formatPoint } from "../curves/curve";
import { type Face, type Subdivision, enclosing, fansOf, subdivisionOf, windingsOf } from "./faces";
import { type Network, type Step, edgeOf, networkOf, nodeOf, opposite } from "./network";
import { crossingError, notesOn } from "./notes";

/** A directed part of a piece, with the region on its left. */
export interface Wall {
  readonly curve: Curve;
  /** Whose measure it counts towards, from 0 through all loops. */
  readonly piece: number;
  /** The piece's own t at the wall's start and end; to < from if the wall runs backwards. */
  readonly from: number;
  readonly to: number;
  /** The other side of a slit: the very same curve, reversed. */
  readonly twin?: Wall;
}

export interface RegionOptions {
  /** Take what lies outside all the loops. */
  readonly outside?: boolean;
  /** A point of the part to take, where there are several. By default, the largest is taken. */
  readonly at?: Complex;
  /** Cut the loops where they cross, instead of refusing them. */
  readonly repair?: boolean;
}

export interface Reach {
  readonly circuits: readonly (readonly Wall[])[];
  readonly outside: boolean;
  /** Whether the region is the inside of one curve that does not touch itself. */
  readonly simple: boolean;
  /** Of how many separate parts the region is one. */
  readonly parts: number;
  readonly notes: readonly string[];
}

type Loops = readonly (readonly Curve[])[];
type Winding = ReadonlyMap<number, number>;

/** Areas that differ by less than this share are equal but for rounding. */
const EQUAL_AREAS = 1e-12;

const areaOfFace = ({ cycles }: Face): number => cycles.reduce((sum, { area }) => sum + area, 0);

/** The faces that belong to the region: within an odd number of loops, or outside them all. */
function candidates(
  network: Network,
  { faces }: Subdivision,
  windings: readonly Winding[],
  crossings: readonly Crossing[],
  outside: boolean,
): number[] {
  const all = [...faces.keys()];
  if (outside) return all.filter((face) => windings[face].size === 0);
  // Where loops cross, none is a hole in another.
  const crossed = new Set(crossings.map(({ node }) => node));
  const isCut = ({ cycles }: Face): boolean =>
    cycles[0].halfEdges.some((halfEdge) => crossed.has(nodeOf(network, halfEdge)));
  const inside = all.filter(
    (face) => windings[face].size % 2 === 1 || (windings[face].size > 0 && isCut(faces[face])),
  );
  // A loop that was given twice is not its own hole, and slits alone may fence off a part.
  return inside.length > 0 ? inside : all.slice(1);
}

function choose(
  { faces }: Subdivision,
  parts: readonly number[],
  { at, outside }: RegionOptions,
  resolution: number,
): number {
  if (parts.length === 0) {
    throw new BoundaryError(
      "The loops enclose no area. To solve round a slit, ask for the outside.",
      [],
    );
  }
  if (!at) {
    if (outside) return 0;
    // Of parts that are equal but for rounding, the first.
    const areas = parts.map((face) => areaOfFace(faces[face]));
    const most = areas.reduce((a, b) => Math.max(a, b));
    return parts[areas.findIndex((area) => area >= most - EQUAL_AREAS * Math.abs(most))];
  }
  if (parts.length === 1 && faces.length <= 2) return parts[0];
  const rims = faces.slice(1).map(({ cycles }) => cycles[0]);
  const face = (enclosing(rims, resolution)(at) ?? -1) + 1;
  if (parts.includes(face)) return face;
  const onWall = faces[face].cycles.some(({ curves }) =>
    curves.some((curve) => curve.nearest(at).distance <= resolution),
  );
  let where = "outside the region";
  if (onWall) where = "on the boundary";
  else if (outside) where = "inside a loop, and so outside the region";
  else if (face > 0) where = "in a hole, and so outside the region";
  throw new InputError(`The point ${formatPoint(at)} lies ${where}; it must be inside.`);
}

/** A face's walls. Where several pieces run along one edge, the one with the best claim gets it. */
function circuitsOf(
  loops: Loops,
  network: Network,
  face: Face,
  winding: Winding,
  resolution: number,
): Wall[][] {
  const clockwise = loops.map(
    (loop) => areaOf(loop) < -resolution * loop.reduce((sum, { length }) => sum + length, 0),
  );
  /**
   * A piece faces the inside of a loop that encloses the face, and the outside of any other loop.
   * Its claim is 0 if it faces away, 1 if it faces this way, and 2 if its loop also encloses the face.
   */
  const claim = (step: Step, halfEdge: number): number => {
    const turns = winding.get(step.loop);
    const facesLeft = turns ? turns > 0 : clockwise[step.loop];
    const hasFaceOnLeft = step.halfEdge === halfEdge;
    if (facesLeft !== hasFaceOnLeft) return 0;
    return turns ? 2 : 1;
  };
  const built = new Map<number, { -readonly [Key in keyof Wall]: Wall[Key] }>();
  const circuits = face.cycles.map(({ halfEdges, curves }) => {
    const walls = halfEdges.map((halfEdge, k): Wall => {
      const step = edgeOf(network, halfEdge).steps.reduce((best, next) =>
        claim(next, halfEdge) > claim(best, halfEdge) ? next : best,
      );
      const [from, to] = step.halfEdge === halfEdge ? [step.from, step.to] : [step.to, step.from];
      const twin = built.get(opposite(halfEdge));
      const wall = { curve: curves[k], piece: step.piece, from, to, ...(twin && { twin }) };
      if (twin) twin.twin = wall;
      built.set(halfEdge, wall);
      return wall;
    });
    // A circuit starts at the wall that was given first.
    const first = walls.reduce(
      (best, wall, k) => (inFileOrder(wall, walls[best]) < 0 ? k : best),
      0,
    );
    return [...walls.slice(first), ...walls.slice(0, first)];
  });
  return circuits;
}

const inFileOrder = (a: Wall, b: Wall): number => a.piece - b.piece || a.from - b.from;

function describeChoice(face: number, at: Complex | undefined): string {
  if (at) return `the one that holds ${formatPoint(at)}`;
  return face === 0 ? "the one that holds infinity" : "the largest";
}

export function reachAmong(loops: Loops, options: RegionOptions, resolution: number): Reach {
  const network = networkOf(loops, resolution);
  if (network.edges.length === 0) throw new BoundaryError("The loops have no length.", []);
  const fans = fansOf(network);
  const subdivision = subdivisionOf(network, fans, resolution);
  const windings = windingsOf(network, subdivision);
  const crossings = crossingsOf(network, fans, subdivision, windings);
  if (crossings.length > 0 && !options.repair) throw crossingError(network, crossings);
  const parts = candidates(network, subdivision, windings, crossings, Boolean(options.outside));
  const face = choose(subdivision, parts, options, resolution);
  const circuits = circuitsOf(loops, network, subdivision.faces[face], windings[face], resolution);
  const { halfEdges } = subdivision.faces[face].cycles[0];
  const nodes = new Set(halfEdges.map((halfEdge) => nodeOf(network, halfEdge)));
  return {
    circuits,
    outside: face === 0,
    simple: face > 0 && circuits.length === 1 && nodes.size === halfEdges.length,
    parts: parts.length,
    notes: notesOn({
      network,
      fans,
      subdivision,
      crossings,
      pieces: loops.flat().length,
      reached: new Set(circuits.flat().map(({ piece }) => piece)),
      parts: parts.length,
      taken: describeChoice(face, options.at),
    }),
  };
}
