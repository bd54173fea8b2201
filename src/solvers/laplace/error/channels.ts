// What the residuals on the two walls of a channel add up to along it.
//
// The error at a point is a sum over the crosscuts that the flux of its Green's function passes. On one
// circuit those nest like brackets, so the sum on the way from a root is a depth:
//
//        root   (   (   )   (  ( )  )   )   ( )        positions along the circuit
//
// A crosscut between two circuits parts nothing, and is counted everywhere.

import type { Wall } from "../../../geometry/regions/region";
import { largestMagnitude } from "../../../numerics/vector";
import type { Mesh } from "../mesh/mesh";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { ChannelTerms, type Summand, keyOf } from "./channel-terms";
import { type Crosscut, crosscutsOn } from "./crosscuts";
import type { Residual } from "./residual";

/** The sums on the way from the root. */
export interface Depths {
  /** To a face of a panel. */
  at(place: { index: number; face: Face }): number;
  /** The most to any point, and the most to any wall through which flux may leave. */
  readonly most: number;
  readonly toExits: number;
}

/** The residuals' sum over all the crosscuts, each times the share of the flux that could leave behind it. */
export interface Outflow {
  /** Over those behind which any flux could leave. */
  readonly free: number;
  /** Over those with only weakly absorbing walls behind them, for each unit of the region's resistance. */
  readonly limited: number;
}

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
  private readonly terms: ChannelTerms;
  /** Each circuit's keys, from its root on. */
  private readonly circuits: readonly (readonly number[])[];
  /** By key: the circuit, the position on it, and whether a crosscut joins it to another circuit. */
  private readonly circuitOf: Int32Array;
  private readonly positions: Int32Array;
  private readonly facesAnother: Uint8Array;
  private readonly found: Partial<Record<Summand, Depths>> = {};

  /** For the residuals of u, or those of v. */
  constructor(
    private readonly problem: BoundaryValueProblem,
    private readonly mesh: Mesh,
    residuals: readonly Residual[],
    private readonly of: "u" | "v",
  ) {
    const count = 2 * mesh.panels.length;
    const circuits = circuitsOf(problem, mesh);
    this.circuitOf = new Int32Array(count);
    circuits.forEach((keys, circuit) => keys.forEach((key) => (this.circuitOf[key] = circuit)));

    const widths = new Float64Array(count);
    this.facesAnother = new Uint8Array(count);
    const crosscutsOf = (from: Residual): Crosscut[] => {
      const all = crosscutsOn(problem, mesh, from.index, from.face);
      const own = keyOf(from);
      widths[own] = all.reduce((least, { width }) => Math.min(least, width), Infinity);
      for (const cut of all) {
        if (this.circuitOf[keyOf(cut)] !== this.circuitOf[own])
          this.facesAnother[own] = this.facesAnother[keyOf(cut)] = 1;
      }
      return all.filter(({ face }) => (of === "u" ? face.absorbs : !face.isDirichlet));
    };
    this.terms = new ChannelTerms(
      problem,
      mesh,
      residuals.filter((one) => one.of === of),
      crosscutsOf,
    );
    // The other walls have no terms, but show where a hole lies before a channel's walls.
    if (circuits.length > 1 && this.terms.length > 0)
      residuals
        .filter(({ face }) => (of === "u" ? !face.absorbs : face.isDirichlet))
        .forEach(crosscutsOf);

    this.circuits = circuits.map((keys) => this.fromRoot(keys, widths));
    this.positions = new Int32Array(count);
    for (const keys of this.circuits)
      keys.forEach((key, position) => (this.positions[key] = position));
  }

  /** For each wall, the sum over the crosscuts that have just one end on it. */
  byWall(summand: Summand): Map<Wall, number> {
    const sums = new Map<Wall, number>();
    const { terms } = this;
    terms[summand].forEach((amount, k) => {
      const from = this.faceAt(terms.from.at(k)).wall;
      const to = this.faceAt(terms.to.at(k)).wall;
      if (from === to) return;
      sums.set(from, (sums.get(from) ?? 0) + amount);
      sums.set(to, (sums.get(to) ?? 0) + amount);
    });
    return sums;
  }

  alongPaths(summand: Summand): Depths {
    return (this.found[summand] ??= this.depthsOf(summand));
  }

  /** `absorption` gives, by key, the share of the flux that a face can take for a unit of resistance; at most 1. */
  outflow(absorption: (key: number) => number): Outflow {
    // A wall that faces another circuit may have a hole before it, and flux may leave through that.
    const shares = this.circuits.map((keys) =>
      keys.map((key) => (this.facesAnother[key] ? 1 : absorption(key))),
    );
    const [exits, weak] = [true, false].map((isFree) =>
      shares.map((all) => runningSums(all.map((share) => (share >= 1 === isFree ? share : 0)))),
    );
    let free = 0;
    let limited = 0;
    for (const [term, amount] of this.terms.residual.entries()) {
      const behind = this.behind(term);
      const within = (sums: readonly Float64Array[]): number =>
        sums[behind!.circuit][behind!.to] - sums[behind!.circuit][behind!.from];
      if (!behind || within(exits) > 0) free += amount;
      else limited += amount * within(weak);
    }
    return { free, limited };
  }

  private faceAt(key: number): Face {
    return this.problem.edges[this.mesh.panels[key >> 1].edge].faces[key & 1];
  }

  /** The positions that a crosscut parts from the root; nothing, if it joins two circuits. */
  private behind(term: number): { circuit: number; from: number; to: number } | undefined {
    const from = this.terms.from.at(term);
    const to = this.terms.to.at(term);
    const circuit = this.circuitOf[from];
    if (circuit !== this.circuitOf[to]) return undefined;
    const [a, b] = [this.positions[from], this.positions[to]];
    return { circuit, from: Math.min(a, b), to: Math.max(a, b) + 1 };
  }

  private depthsOf(summand: Summand): Depths {
    const { circuits, circuitOf, positions } = this;
    const depths = circuits.map((keys) => new Float64Array(keys.length + 1));
    let betweenCircuits = 0;
    for (const [term, amount] of this.terms[summand].entries()) {
      const behind = this.behind(term);
      if (!behind) {
        betweenCircuits += amount;
        continue;
      }
      depths[behind.circuit][behind.from] += amount;
      depths[behind.circuit][behind.to] -= amount;
    }
    let most = betweenCircuits;
    depths.forEach((depth, circuit) => {
      for (let position = 1; position < depth.length; position++)
        depth[position] += depth[position - 1];
      // Where the root's own error is not known to be small, a path may have to go in and out again.
      const isAnchored =
        this.of === "u" ? circuit === 0 : this.faceAt(circuits[circuit][0]).isDirichlet;
      most += (isAnchored ? 1 : 2) * largestMagnitude(depth);
    });
    const depthAt = (key: number): number =>
      betweenCircuits + depths[circuitOf[key]][positions[key]];
    // A hole may lie behind any channel, and flux may then pass through it.
    let toExits = circuits.length > 1 ? most : 0;
    for (const key of this.of === "v" ? circuits[0] : [])
      if (this.faceAt(key).absorbs) toExits = Math.max(toExits, depthAt(key));
    return { at: (place) => depthAt(keyOf(place)), most, toExits };
  }

  /** A circuit's keys, from its root on. The error of u starts where u is given; that of v, in the open. */
  private fromRoot(keys: readonly number[], widths: Float64Array): number[] {
    let root = this.of === "v" ? keys.findIndex((key) => this.faceAt(key).isDirichlet) : -1;
    if (root < 0) {
      root = 0;
      keys.forEach((key, k) => {
        if (widths[key] > widths[keys[root]]) root = k;
      });
    }
    return [...keys.slice(root), ...keys.slice(0, root)];
  }
}

/** The sums of the first 0, 1, 2, … of the values. */
function runningSums(values: readonly number[]): Float64Array {
  const sums = new Float64Array(values.length + 1);
  values.forEach((value, k) => (sums[k + 1] = sums[k] + value));
  return sums;
}
