// The faces into which a network cuts the plane, and how its loops wind round each.

import { type Complex, abs, arg, scale } from "../../numerics/complex";
import type { Curve } from "../curves";
import { areaOf } from "./boundary";
import { chordOfLength } from "../curves/corner";
import { type Network, nodeOf, opposite } from "./network";
import {
  type StripNode,
  cellsOf,
  distanceToBox,
  stretchOf,
  turnAbout,
} from "../searching/strip-tree";
import { gather } from "../searching/queries";

/** A closed walk that keeps one face on its left. */
export interface Cycle {
  readonly sides: readonly number[];
  readonly curves: readonly Curve[];
  readonly area: number;
}

export interface Face {
  /** The outer one first, unless the face holds infinity. */
  readonly cycles: Cycle[];
}

export interface Plan {
  /** The first holds infinity. */
  readonly faces: readonly Face[];
  /** The face on each side's left. */
  readonly faceOf: Int32Array;
}

/** The sides that leave each node, anticlockwise, and each side's place among them. */
export interface Fans {
  readonly around: readonly (readonly number[] | undefined)[];
  readonly rank: Int32Array;
}

export function fansOf(network: Network): Fans {
  const { edges, points } = network;
  const around = new Array<number[] | undefined>(points.length);
  for (let side = 0; side < 2 * edges.length; side++)
    (around[nodeOf(network, side)] ??= []).push(side);
  const rank = new Int32Array(2 * edges.length);
  for (const fan of around) {
    if (fan && fan.length > 2) {
      // Edges that leave along one tangent have parted where they first cross a small circle.
      const radius = fan.reduce((least, side) => {
        const [{ curve }, end] = [edges[side >> 1], side & 1 ? 1 : -1];
        return Math.min(least, abs(curve.chord(end, -end)) / 10);
      }, Infinity);
      const bearing = (side: number): number => {
        const [{ curve }, end] = [edges[side >> 1], side & 1 ? 1 : -1];
        const along =
          curve.kind === "segment" ? curve.derivative() : chordOfLength(curve, end, radius);
        return arg(scale(along, -end));
      };
      const bearings = new Map(fan.map((side) => [side, bearing(side)]));
      fan.sort((a, b) => bearings.get(a)! - bearings.get(b)!);
    }
    fan?.forEach((side, k) => (rank[side] = k));
  }
  return { around, rank };
}

/** The cycles of each connected part of the network, with the one that runs round it first. */
function partsOf(network: Network, { around, rank }: Fans): Cycle[][] {
  const traced = new Uint8Array(rank.length);
  const trace = (first: number): Cycle => {
    const sides: number[] = [];
    for (let side = first; !traced[side];) {
      traced[side] = 1;
      sides.push(side);
      side = around[nodeOf(network, opposite(side))]!.at(rank[opposite(side)] - 1)!;
    }
    const curves = sides.map((side) => {
      const { curve } = network.edges[side >> 1];
      return side & 1 ? curve.reversed() : curve;
    });
    return { sides, curves, area: areaOf(curves) };
  };
  const parts: Cycle[][] = [];
  for (let first = 0; first < rank.length; first++) {
    if (traced[first]) continue;
    const cycles = [trace(first)];
    for (const { sides } of cycles) {
      for (const side of sides) if (!traced[opposite(side)]) cycles.push(trace(opposite(side)));
    }
    parts.push(cycles.sort((a, b) => a.area - b.area));
  }
  return parts;
}

/** Finds the smallest of the cycles that winds round a point, leaving out some. */
export function enclosing(
  cycles: readonly Cycle[],
  resolution: number,
): (z: Complex, skip?: (k: number) => boolean) => number | undefined {
  if (cycles.length === 0) return () => undefined;
  const trees = cycles.map(({ curves }) => stretchOf(cellsOf(curves)));
  const numbers = new Map(trees.map((tree, k) => [tree, k]));
  const all = gather(trees);
  return (z, skip) => {
    const near: number[] = [];
    const visit = (stretch: StripNode): void => {
      if (distanceToBox(stretch, z) > 0) return;
      const k = numbers.get(stretch);
      if (k === undefined) stretch.halves!.forEach(visit);
      else if (!skip?.(k)) near.push(k);
    };
    visit(all);
    near.sort((a, b) => cycles[a].area - cycles[b].area);
    return near.find((k) => turnAbout(trees[k], z, resolution) > Math.PI);
  };
}

export function planOf(network: Network, fans: Fans, resolution: number): Plan {
  const parts = partsOf(network, fans);
  const rims = parts.flatMap((cycles) => cycles.slice(1));
  const owners = parts.flatMap((cycles, part) => cycles.slice(1).map(() => part));
  const faces: Face[] = [{ cycles: [] }, ...rims.map((rim) => ({ cycles: [rim] }))];
  const rimRound = enclosing(parts.length > 1 ? rims : [], resolution);
  parts.forEach(([outline], part) => {
    const rim = rimRound(outline.curves[0].start, (k) => owners[k] === part);
    faces[(rim ?? -1) + 1].cycles.push(outline);
  });
  const faceOf = new Int32Array(fans.rank.length);
  faces.forEach(({ cycles }, face) => {
    for (const { sides } of cycles) for (const side of sides) faceOf[side] = face;
  });
  return { faces, faceOf };
}

/** For each face, the loops that wind round it, each with its winding number. */
export function windingsOf(
  { edges }: Network,
  { faces, faceOf }: Plan,
): ReadonlyMap<number, number>[] {
  const windings = [new Map<number, number>()];
  const queue = [0];
  for (const face of queue) {
    for (const side of faces[face].cycles.flatMap((cycle) => cycle.sides)) {
      const beyond = faceOf[opposite(side)];
      if (windings[beyond]) continue;
      const winding = new Map(windings[face]);
      for (const step of edges[side >> 1].steps) {
        const turns = (winding.get(step.loop) ?? 0) + (step.side === side ? -1 : 1);
        if (turns === 0) winding.delete(step.loop);
        else winding.set(step.loop, turns);
      }
      windings[beyond] = winding;
      queue.push(beyond);
    }
  }
  return windings;
}
