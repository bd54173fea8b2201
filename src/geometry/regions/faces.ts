// The faces into which a network cuts the plane, and how its loops wind round each.

import { type Complex, abs, arg, scale } from "../../numerics/complex";
import type { Curve } from "../curves";
import { areaOf } from "./boundary";
import { chordOfLength } from "../curves/corner";
import { type Network, edgeOf, isBackwards, nodeOf, opposite } from "./network";
import {
  type StripNode,
  cellsOf,
  distanceToBox,
  treeOfChain,
  turnAbout,
} from "../searching/strip-tree";
import { gather } from "../searching/queries";

/** The circle's radius in `sortFan`, as a share of the distance to the nearest middle of an edge. Empirical. */
const FAN_RADIUS = 1 / 10;

/** A closed walk that keeps one face on its left. */
export interface Cycle {
  readonly halfEdges: readonly number[];
  readonly curves: readonly Curve[];
  readonly area: number;
}

export interface Face {
  /** The outer one first, unless the face holds infinity. */
  readonly cycles: Cycle[];
}

/** The plane, as a network divides it. */
export interface Subdivision {
  /** Face 0 holds infinity. */
  readonly faces: readonly Face[];
  /** The face on each half-edge's left. */
  readonly faceOf: Int32Array;
}

/** The graph's rotation system: the order of the half-edges round each node. */
export interface Fans {
  /** For each node, the half-edges that leave it, anticlockwise. */
  readonly around: readonly (readonly number[] | undefined)[];
  /** Each half-edge's index in its node's list. */
  readonly rank: Int32Array;
}

/**
 * Sorts the half-edges that leave one node, anticlockwise. Some may leave along the same tangent,
 * so they are ordered by where they cross a small circle about the node.
 */
function sortFan(network: Network, fan: number[]): void {
  const endOf = (halfEdge: number): number => (isBackwards(halfEdge) ? 1 : -1);
  const radius = fan.reduce((least, halfEdge) => {
    const end = endOf(halfEdge);
    const toMiddle = edgeOf(network, halfEdge).curve.chord(end, -end);
    return Math.min(least, FAN_RADIUS * abs(toMiddle));
  }, Infinity);
  const bearing = (halfEdge: number): number => {
    const { curve } = edgeOf(network, halfEdge);
    const end = endOf(halfEdge);
    const along = curve.kind === "segment" ? curve.derivative() : chordOfLength(curve, end, radius);
    return arg(scale(along, -end));
  };
  const bearings = new Map(fan.map((halfEdge) => [halfEdge, bearing(halfEdge)]));
  fan.sort((a, b) => bearings.get(a)! - bearings.get(b)!);
}

export function fansOf(network: Network): Fans {
  const { edges, points } = network;
  const around = new Array<number[] | undefined>(points.length);
  for (let halfEdge = 0; halfEdge < 2 * edges.length; halfEdge++) {
    (around[nodeOf(network, halfEdge)] ??= []).push(halfEdge);
  }
  const rank = new Int32Array(2 * edges.length);
  for (const fan of around) {
    if (fan && fan.length > 2) sortFan(network, fan);
    fan?.forEach((halfEdge, k) => (rank[halfEdge] = k));
  }
  return { around, rank };
}

/**
 * The cycles of each connected part of the network. The first of each is the part's outline, which
 * runs clockwise and so has the least signed area. Each of the others is the rim of a face.
 */
function partsOf(network: Network, { around, rank }: Fans): Cycle[][] {
  const traced = new Uint8Array(rank.length);
  const trace = (first: number): Cycle => {
    const halfEdges: number[] = [];
    for (let halfEdge = first; !traced[halfEdge];) {
      traced[halfEdge] = 1;
      halfEdges.push(halfEdge);
      // To keep the face on the left, leave by the next half-edge clockwise from the way back.
      const back = opposite(halfEdge);
      halfEdge = around[nodeOf(network, back)]!.at(rank[back] - 1)!;
    }
    const curves = halfEdges.map((halfEdge) => {
      const { curve } = edgeOf(network, halfEdge);
      return isBackwards(halfEdge) ? curve.reversed() : curve;
    });
    return { halfEdges, curves, area: areaOf(curves) };
  };
  const parts: Cycle[][] = [];
  for (let first = 0; first < rank.length; first++) {
    if (traced[first]) continue;
    const cycles = [trace(first)];
    for (const { halfEdges } of cycles) {
      for (const halfEdge of halfEdges) {
        if (!traced[opposite(halfEdge)]) cycles.push(trace(opposite(halfEdge)));
      }
    }
    parts.push(cycles.sort((a, b) => a.area - b.area));
  }
  return parts;
}

/** A function that gives the index of the smallest cycle round a point, ignoring those that `skip` names. */
export function enclosing(
  cycles: readonly Cycle[],
  resolution: number,
): (z: Complex, skip?: (k: number) => boolean) => number | undefined {
  if (cycles.length === 0) return () => undefined;
  const trees = cycles.map(({ curves }) => treeOfChain(cellsOf(curves)));
  const numbers = new Map(trees.map((tree, k) => [tree, k]));
  const all = gather(trees);
  return (z, skip) => {
    const near: number[] = [];
    const visit = (node: StripNode): void => {
      if (distanceToBox(node, z) > 0) return;
      const k = numbers.get(node);
      if (k === undefined) node.halves!.forEach(visit);
      else if (!skip?.(k)) near.push(k);
    };
    visit(all);
    near.sort((a, b) => cycles[a].area - cycles[b].area);
    return near.find((k) => turnAbout(trees[k], z, resolution) > Math.PI);
  };
}

export function subdivisionOf(network: Network, fans: Fans, resolution: number): Subdivision {
  const parts = partsOf(network, fans);
  const rims = parts.flatMap((cycles) => cycles.slice(1));
  const owners = parts.flatMap((cycles, part) => cycles.slice(1).map(() => part));
  const faces: Face[] = [{ cycles: [] }, ...rims.map((rim) => ({ cycles: [rim] }))];
  // Each part's outline is a hole in the smallest face of another part that holds it, or in face 0.
  const rimRound = enclosing(parts.length > 1 ? rims : [], resolution);
  parts.forEach(([outline], part) => {
    const rim = rimRound(outline.curves[0].start, (k) => owners[k] === part);
    faces[(rim ?? -1) + 1].cycles.push(outline);
  });
  const faceOf = new Int32Array(fans.rank.length);
  faces.forEach(({ cycles }, face) => {
    for (const { halfEdges } of cycles) for (const halfEdge of halfEdges) faceOf[halfEdge] = face;
  });
  return { faces, faceOf };
}

/**
 * For each face, the loops that wind round it, each with its winding number. The search starts
 * from face 0, where there are none. Crossing a loop from its right to its left adds one turn.
 */
export function windingsOf(
  network: Network,
  { faces, faceOf }: Subdivision,
): ReadonlyMap<number, number>[] {
  const windings = [new Map<number, number>()];
  const queue = [0];
  for (const face of queue) {
    for (const halfEdge of faces[face].cycles.flatMap((cycle) => cycle.halfEdges)) {
      const beyond = faceOf[opposite(halfEdge)];
      if (windings[beyond]) continue;
      const winding = new Map(windings[face]);
      for (const step of edgeOf(network, halfEdge).steps) {
        const turns = (winding.get(step.loop) ?? 0) + (step.halfEdge === halfEdge ? -1 : 1);
        if (turns === 0) winding.delete(step.loop);
        else winding.set(step.loop, turns);
      }
      windings[beyond] = winding;
      queue.push(beyond);
    }
  }
  return windings;
}
