// What the residuals on the two walls of a channel add up to along it.
//
// If u is given on both walls, residuals r and r′ drive a false flux of (r − r′)/w across each unit of
// length, and so the error of v grows along the channel. If v is given on both, the error of u grows
// in the same way. Either error at a point is the sum over the crosscuts that part it from a root.
// On one circuit those nest like brackets, so the sum is a depth:
//
//        root   (   (   )   (  ( )  )   )   ( )        positions along the circuit
//
// A crosscut between two circuits parts nothing, and is counted everywhere.

import type { Wall } from "../../../geometry/regions/region";
import { legendreSum } from "../../../numerics/legendre";
import { largestMagnitude, total } from "../../../numerics/vector";
import type { Mesh } from "../mesh/mesh";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { type Crosscut, crosscutsOn } from "./crosscuts";
import { type Residual, fromAfar, netOf } from "./residuals";

/** The sum over some crosscuts of their squares: alone, or times the residual that drives them. */
export type Summand = "squares" | "residual";

/** A crosscut between walls that have conditions on the same part of F. */
interface Cut extends Record<Summand, number> {
  readonly from: Residual;
  readonly to: Crosscut;
}

/**
 * The cuts from the nodes of one face. The residual changes sign from node to node, while the flux that
 * it meets is smooth, so a run of terms counts with its signs. `facing` gives the residual at a cut's other
 * end. Where that is much the same, as a smooth error is on both walls, only the difference counts.
 */
function cutsFromNodes(
  from: Residual,
  crosscuts: readonly Crosscut[],
  facing: (cut: Crosscut) => number,
): Cut[] {
  const alone = crosscuts.map(({ node, squares }) => squares * from.samples[node! + 1]);
  const differences = crosscuts.map((cut, k) => alone[k] - cut.squares * facing(cut));
  const terms = netOf(differences) < netOf(alone) ? differences : alone;
  const share = netOf(terms) / total(terms.map(Math.abs)) || 0;
  return crosscuts.map((to, k) => {
    const { squares } = to;
    // The signs of samples that may be all rounding say nothing of the true residual's.
    const hidden = Math.max(
      squares * from.unseen,
      Math.min(Math.abs(alone[k]), squares * from.noise),
    );
    return { from, to, squares, residual: Math.max(share * Math.abs(terms[k]), hidden) };
  });
}

/** The cut that stands for a whole face. */
function cutFromMiddle(from: Residual, to: Crosscut): Cut {
  const { squares } = to;
  return { from, to, squares, residual: squares * fromAfar(from) };
}

/** The sums on the way from the root. */
export interface Depths {
  /** To a face of a panel. */
  at(place: { index: number; face: Face }): number;
  /** The most to any point, and the most to any wall through which flux may leave. */
  readonly most: number;
  readonly toExits: number;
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
  private readonly found: Partial<Record<Summand, Depths>> = {};

  /** For the residuals of u, or those of v. */
  constructor(
    private readonly problem: BoundaryValueProblem,
    private readonly mesh: Mesh,
    residuals: readonly Residual[],
    private readonly of: "u" | "v",
  ) {
    this.widths = new Float64Array(2 * mesh.panels.length);
    const byKey = new Map(residuals.map((residual) => [keyOf(residual), residual]));
    for (const from of residuals) {
      const all = crosscutsOn(problem, mesh, from.index, from.face);
      this.widths[keyOf(from)] = all.reduce((least, { width }) => Math.min(least, width), Infinity);
      const crosscuts = all.filter(({ face }) => (of === "u" ? face.absorbs : !face.isDirichlet));
      if (crosscuts.length === 0) continue;
      const facing = (cut: Crosscut): number => {
        const other = byKey.get(keyOf(cut));
        if (!other || other.weights || from.weights) return 0;
        return legendreSum(other.series, mesh.panels[cut.index].variable(cut.r));
      };
      if (crosscuts[0].node === undefined) this.cuts.push(cutFromMiddle(from, crosscuts[0]));
      else this.cuts.push(...cutsFromNodes(from, crosscuts, facing));
    }
  }

  /** For each wall, the sum over the crosscuts that have just one end on it. */
  byWall(summand: Summand): Map<Wall, number> {
    const sums = new Map<Wall, number>();
    for (const cut of this.cuts) {
      const walls = [cut.from.face.wall, cut.to.face.wall];
      if (walls[0] === walls[1]) continue;
      for (const wall of walls) sums.set(wall, (sums.get(wall) ?? 0) + cut[summand]);
    }
    return sums;
  }

  alongPaths(summand: Summand): Depths {
    return (this.found[summand] ??= this.depthsOf(summand));
  }

  private depthsOf(summand: Summand): Depths {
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
      const [a, b] = [keyOf(cut.from), keyOf(cut.to)];
      const amount = cut[summand];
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
    const depthAt = (key: number): number =>
      betweenCircuits + depths[circuitOf[key]][positions[key]];
    // A hole may lie behind any channel, and flux may then pass through it.
    let toExits = circuits.length > 1 ? most : 0;
    for (const key of this.of === "v" ? circuits[0] : [])
      if (faceAt(key).absorbs) toExits = Math.max(toExits, depthAt(key));
    return { at: (place) => depthAt(keyOf(place)), most, toExits };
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
