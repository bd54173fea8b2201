// What the residuals on the two walls of a channel add up to along it.
//
// If u is given on both walls, residuals r drive a false flux of up to r/w across each unit of
// length, and so the error of v grows along the channel. If v is given on both, the error of u grows
// in the same way. Either error at a point is the sum over the crosscuts that part it from a root.
// On one circuit those nest like brackets, so the sum is a depth:
//
//        root   (   (   )   (  ( )  )   )   ( )        positions along the circuit
//
// A crosscut between two circuits parts nothing, and is counted everywhere.

import type { Wall } from "../../../geometry/regions/region";
import { largestMagnitude } from "../../../numerics/vector";
import type { Mesh } from "../mesh/mesh";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { type Crosscut, crosscutsOn } from "./crosscuts";
import { type Residual, unseenAmongMany } from "./residuals";

/** A crosscut between walls that have conditions on the same part of F. */
interface Cut extends Crosscut {
  readonly from: Residual;
}

/** The sum over some crosscuts of their squares: alone, or times the residual at their start. */
export type Summand = "squares" | "residual";

function amountOf({ squares, node, from }: Cut, summand: Summand): number {
  if (summand === "squares") return squares;
  const size = node === undefined ? from.mean : Math.abs(from.samples[node + 1]);
  return squares * Math.max(size, node === undefined ? unseenAmongMany(from) : from.unseen);
}

/** Each face of each panel is known by a key. */
const keyOf = ({ index, face }: { index: number; face: Face }): number =>
  2 * index + face.placeOnEdge;

/** The keys of each circuit, in order along it. */
function circuitsOf({ edges }: BoundaryValueProblem, { panels }: Mesh): number[][] {
  const starts = new Int32Array(edges.length + 1).fill(panels.length);
  for (let index = panels.length - 1; index >= 0; index--) starts[panels[index].edge] = index;
  const seen = new Uint8Array(2 * edges.length);
  const circuits: number[][] = [];
  for (const first of edges.flatMap(({ faces }) => faces)) {
    const keys: number[] = [];
    for (let face = first; !seen[2 * face.edge + face.placeOnEdge]; face = face.next) {
      seen[2 * face.edge + face.placeOnEdge] = 1;
      const [from, to] = [starts[face.edge], starts[face.edge + 1]];
      for (let k = from; k < to; k++)
        keys.push(keyOf({ index: face.forward ? k : from + to - 1 - k, face }));
    }
    if (keys.length > 0) circuits.push(keys);
  }
  return circuits;
}

export class Channels {
  private readonly cuts: Cut[] = [];
  /** By key, the width of the region. */
  private readonly widths: Float64Array;

  /** For the residuals of u, or those of v. */
  constructor(
    private readonly problem: BoundaryValueProblem,
    private readonly mesh: Mesh,
    residuals: readonly Residual[],
    private readonly of: "u" | "v",
  ) {
    this.widths = new Float64Array(2 * mesh.panels.length);
    for (const from of residuals) {
      let width = Infinity;
      for (const cut of crosscutsOn(problem, mesh, from.index, from.face)) {
        width = Math.min(width, cut.width);
        if (of === "u" ? cut.face.absorbs : !cut.face.isDirichlet) this.cuts.push({ ...cut, from });
      }
      this.widths[keyOf(from)] = width;
    }
  }

  /** For each wall, the sum over the crosscuts that have just one end on it. */
  byWall(summand: Summand): Map<Wall, number> {
    const sums = new Map<Wall, number>();
    for (const cut of this.cuts) {
      const walls = [cut.from.face.wall, cut.face.wall];
      if (walls[0] === walls[1]) continue;
      for (const wall of walls) sums.set(wall, (sums.get(wall) ?? 0) + amountOf(cut, summand));
    }
    return sums;
  }

  /** The sum on the way to a residual's face from the root, and the most on the way to any point. */
  alongPaths(summand: Summand): { at(residual: Residual): number; most: number } {
    const { problem, mesh, cuts } = this;
    const faceAt = (key: number): Face => problem.edges[mesh.panels[key >> 1].edge].faces[key & 1];
    const circuits = circuitsOf(problem, mesh).map((keys) => this.fromRoot(keys, faceAt));
    const circuitOf = new Int32Array(this.widths.length);
    const positions = new Int32Array(this.widths.length);
    circuits.forEach((keys, circuit) =>
      keys.forEach((key, position) => {
        circuitOf[key] = circuit;
        positions[key] = position;
      }),
    );

    const depths = circuits.map((keys) => new Float64Array(keys.length + 1));
    let betweenCircuits = 0;
    for (const cut of cuts) {
      const [a, b] = [keyOf(cut.from), keyOf(cut)];
      const amount = amountOf(cut, summand);
      if (circuitOf[a] !== circuitOf[b]) {
        betweenCircuits += amount;
        continue;
      }
      depths[circuitOf[a]][Math.min(positions[a], positions[b])] += amount;
      depths[circuitOf[a]][Math.max(positions[a], positions[b]) + 1] -= amount;
    }
    let most = betweenCircuits;
    depths.forEach((depth, circuit) => {
      for (let position = 1; position < depth.length; position++)
        depth[position] += depth[position - 1];
      // Where the root's own error is not known to be small, a path may have to go in and out again.
      const isAnchored = this.of === "u" ? circuit === 0 : faceAt(circuits[circuit][0]).isDirichlet;
      most += (isAnchored ? 1 : 2) * largestMagnitude(depth);
    });
    const at = (residual: Residual): number =>
      betweenCircuits + depths[circuitOf[keyOf(residual)]][positions[keyOf(residual)]];
    return { at, most };
  }

  /** A circuit's keys, from its root on. The error of u starts where u is given; that of v, in the open. */
  private fromRoot(keys: readonly number[], faceAt: (key: number) => Face): number[] {
    let root = this.of === "v" ? keys.findIndex((key) => faceAt(key).isDirichlet) : -1;
    if (root < 0) {
      root = 0;
      keys.forEach((key, k) => {
        if (this.widths[key] > this.widths[keys[root]]) root = k;
      });
    }
    return [...keys.slice(root), ...keys.slice(0, root)];
  }
}
