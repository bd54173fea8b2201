// What a particle can reach among loops: one face of their network, with its walls.

import type { Complex } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import type { Curve } from "../curves";
import { BoundaryError, areaOf } from "./boundary";
import { type Crossing, crossingsOf } from "./crossings";
import { formatPoint } from "../curves/curve";
import { type Face, type Plan, enclosing, fansOf, planOf, windingsOf } from "./faces";
import { type Network, type Step, networkOf, nodeOf, opposite } from "./network";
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

const areaOfFace = ({ cycles }: Face): number => cycles.reduce((sum, { area }) => sum + area, 0);

/** The faces that belong to the region: within an odd number of loops, or outside them all. */
function candidates(
  network: Network,
  { faces }: Plan,
  windings: readonly Winding[],
  crossings: readonly Crossing[],
  outside: boolean,
): number[] {
  const all = [...faces.keys()];
  if (outside) return all.filter((face) => windings[face].size === 0);
  // Where loops cross, none is a hole in another.
  const crossed = new Set(crossings.map(({ node }) => node));
  const isCut = ({ cycles }: Face): boolean =>
    cycles[0].sides.some((side) => crossed.has(nodeOf(network, side)));
  const inside = all.filter(
    (face) => windings[face].size % 2 === 1 || (windings[face].size > 0 && isCut(faces[face])),
  );
  // A loop that was given twice is not its own hole, and slits alone may fence off a part.
  return inside.length > 0 ? inside : all.slice(1);
}

function choose(
  { faces }: Plan,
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
    return parts[areas.findIndex((area) => area >= most - 1e-12 * Math.abs(most))];
  }
  if (parts.length === 1 && faces.length <= 2) return parts[0];
  const rims = faces.slice(1).map(({ cycles }) => cycles[0]);
  const face = (enclosing(rims, resolution)(at) ?? -1) + 1;
  if (parts.includes(face)) return face;
  const onWall = faces[face].cycles.some(({ curves }) =>
    curves.some((curve) => curve.nearest(at).distance <= resolution),
  );
  const where = onWall
    ? "on the boundary"
    : outside
      ? "inside a loop, and so outside the region"
      : face > 0
        ? "in a hole, and so outside the region"
        : "outside the region";
  throw new InputError(`The point ${formatPoint(at)} lies ${where}; it must be inside.`);
}

/** A face's walls. Each goes to a piece that has the face on its proper side. */
function circuitsOf(
  loops: Loops,
  { edges }: Network,
  face: Face,
  winding: Winding,
  resolution: number,
): Wall[][] {
  const clockwise = loops.map(
    (loop) => areaOf(loop) < -resolution * loop.reduce((sum, { length }) => sum + length, 0),
  );
  const claim = ({ loop, side: taken }: Step, side: number): number => {
    const turns = winding.get(loop);
    const onLeft = turns ? turns > 0 : clockwise[loop];
    // A loop round the face comes before a neighbour that shares an edge with it.
    return onLeft !== (taken === side) ? 0 : turns ? 2 : 1;
  };
  const built = new Map<number, { -readonly [Key in keyof Wall]: Wall[Key] }>();
  const circuits = face.cycles.map(({ sides, curves }) => {
    const walls = sides.map((side, k): Wall => {
      const step = edges[side >> 1].steps.reduce((best, next) =>
        claim(next, side) > claim(best, side) ? next : best,
      );
      const [from, to] = step.side === side ? [step.from, step.to] : [step.to, step.from];
      const twin = built.get(opposite(side));
      const wall = { curve: curves[k], piece: step.piece, from, to, ...(twin && { twin }) };
      if (twin) twin.twin = wall;
      built.set(side, wall);
      return wall;
    });
    const first = walls.reduce(
      (best, wall, k) => (inFileOrder(wall, walls[best]) < 0 ? k : best),
      0,
    );
    return [...walls.slice(first), ...walls.slice(0, first)];
  });
  return circuits;
}

const inFileOrder = (a: Wall, b: Wall): number => a.piece - b.piece || a.from - b.from;

export function reachAmong(loops: Loops, options: RegionOptions, resolution: number): Reach {
  const network = networkOf(loops, resolution);
  if (network.edges.length === 0) throw new BoundaryError("The loops have no length.", []);
  const fans = fansOf(network);
  const plan = planOf(network, fans, resolution);
  const windings = windingsOf(network, plan);
  const crossings = crossingsOf(network, fans, plan, windings);
  if (crossings.length > 0 && !options.repair) throw crossingError(network, crossings);
  const parts = candidates(network, plan, windings, crossings, Boolean(options.outside));
  const face = choose(plan, parts, options, resolution);
  const circuits = circuitsOf(loops, network, plan.faces[face], windings[face], resolution);
  const { sides } = plan.faces[face].cycles[0];
  const nodes = new Set(sides.map((side) => nodeOf(network, side)));
  return {
    circuits,
    outside: face === 0,
    simple: face > 0 && circuits.length === 1 && nodes.size === sides.length,
    parts: parts.length,
    notes: notesOn({
      network,
      fans,
      plan,
      crossings,
      pieces: loops.flat().length,
      reached: new Set(circuits.flat().map(({ piece }) => piece)),
      parts: parts.length,
      taken: options.at
        ? `the one that holds ${formatPoint(options.at)}`
        : face === 0
          ? "the one that holds infinity"
          : "the largest",
    }),
  };
}
