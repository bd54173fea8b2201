// The linear system for the unknown layers. They fall into groups: all the charge, and the vortices
// on each connected run of Neumann and Robin faces. A group's total is fixed, and its condition holds
// up to a constant. So the system takes densities whose totals are 0 to residuals whose means are 0.

import { div, mul } from "../../../numerics/complex";
import { Multipole } from "../../../numerics/fast-multipole";
import { difference } from "../../../numerics/fine-point";
import { type Mesh, joinUp, tipsOf } from "../mesh/mesh";
import type { LaplacePanel } from "../mesh/panel";
import type { BoundaryValueProblem } from "../problem/problem";
import { Layer } from "./layer";
import { residualOfU, residualOfV } from "./residual";
import { type LayerCoefficients, densitiesOf, loadsOf } from "./sources";
import { probesOn } from "./thin-plates";
import { traceOf } from "./trace";

/** Residuals are sampled with sums that are this much finer than those of the solve, and so show what that neglected. */
export const FOR_SAMPLING = 1 / 64;

function layersOn(problem: BoundaryValueProblem, mesh: Mesh, index: number): Layer[] {
  const panel = mesh.panels[index];
  const { faces } = problem.edges[panel.edge];
  // The two faces of a slit can share a layer wherever the condition on one implies that on the other.
  const charged = faces.every((face) => face.isDirichlet)
    ? [faces[0]]
    : faces.filter((face) => face.absorbs);
  const probes = probesOn(problem, mesh, index);
  const layers = charged.map((face) => new Layer(problem, panel, face, false, probes));
  const withFlux = faces.find((face) => !face.isDirichlet);
  if (withFlux) layers.push(new Layer(problem, panel, withFlux, true));
  return layers;
}

/** The right-hand side: the residual of the known layers alone, and each group's total. */
export interface KnownPart {
  readonly residual: Float64Array;
  readonly totals: readonly number[];
}

/** It depends on the kind of each wall's condition, but not on the values, fluxes or pole. */
export class Equation {
  /** Each panel's layers. Those of a panel that is not refined are used again. */
  readonly layers: Map<LaplacePanel, Layer[]>;
  /** The charge first. */
  readonly groups: Layer[][];
  readonly size: number = 0;
  /** What each node's residual is multiplied by, if any face has Robin's condition. */
  readonly weights?: Float64Array;
  /** Roughly, the multiplications in one product. */
  readonly cost: number;
  readonly multipole: Multipole;
  private readonly byIndex: Layer[][];
  private readonly columns: number = 0;
  private readonly rows: number = 0;
  private readonly gathered: Float64Array;

  constructor(
    private readonly problem: BoundaryValueProblem,
    readonly mesh: Mesh,
    /** The error allowed in the sums over distant panels, for a unit of charge. */
    readonly accuracy: number,
    earlier: Map<LaplacePanel, Layer[]> | undefined,
    advance: (fraction: number) => void,
  ) {
    const { fluxGraph, unit } = problem;
    const { panels, tree, far, neighbours } = mesh;
    this.groups = [[], ...fluxGraph.roots.map((): Layer[] => [])];
    const byIndex = panels.map((panel, i) => earlier?.get(panel) ?? layersOn(problem, mesh, i));
    this.byIndex = byIndex;
    this.layers = new Map(panels.map((panel, i) => [panel, byIndex[i]]));
    for (const layer of byIndex.flat()) {
      [layer.start, layer.column, layer.row] = [this.size, this.columns, this.rows];
      this.size += layer.panel.order;
      this.columns += layer.width;
      this.rows += layer.samples.count;
      layer.group = layer.vortex ? 1 + fluxGraph.parts[layer.panel.edge] : 0;
      this.groups[layer.group].push(layer);
    }
    for (const { start, robin } of this.groups[0]) {
      if (!robin) continue;
      this.weights ??= new Float64Array(this.size).fill(1);
      this.weights.set(
        robin.map(({ weight }) => weight),
        start,
      );
    }

    let [entries, widest, done] = [0, 0, 0];
    for (const leaf of tree.clusters) {
      const { members } = leaf;
      if (members.length === 0) continue;
      advance((done += members.length) / panels.length);
      const near = neighbours[members[0]].flatMap((source) => byIndex[source]);
      for (const layer of members.flatMap((member) => byIndex[member])) {
        layer.couple(near);
        layer.place(leaf);
        entries += layer.matrix.length;
        widest = Math.max(widest, layer.matrix.length / layer.samples.count);
      }
    }
    this.gathered = new Float64Array(widest);
    const { terms } = (this.multipole = new Multipole(tree, accuracy * FOR_SAMPLING, far, unit));
    this.cost = entries + terms * ((terms * far.length) / 8 + 10 * this.size);
  }

  /** For this or any other problem with the same edges and kinds of condition. */
  knownPart(problem: BoundaryValueProblem, allowedError: number): KnownPart {
    const { mesh, multipole } = this;
    const densities = problem.hasData
      ? densitiesOf(problem, mesh.panels, undefined, allowedError)
      : undefined;
    const trace = traceOf(mesh, multipole, densities, problem.pole);
    const values = new Float64Array(this.rows);
    this.byIndex.forEach((layers, i) => {
      for (const { samples, row, probes, vortex } of layers) {
        const residualOf = vortex ? residualOfV : residualOfU;
        values.set(residualOf(problem, samples, trace(i, samples, vortex)), row);
        probes?.forEach((probe, j) => {
          const z = samples.panel.point(samples.parameters[j]);
          const ofPole = problem.pole ? div(probe, difference(z, problem.pole)).x : 0;
          values[row + j] += mul(probe, problem.slopeOfJumps(z)).x - ofPole;
        });
      }
    });
    const totals = this.groups.map(() => 0);
    // A pole's flux must leave through the walls. Otherwise as much must enter as leaves.
    totals[0] = problem.conditions.pole ? 1 : 0;
    for (const { charge } of densities ?? []) totals[0] -= charge;
    loadsOf(problem).forEach((load, end) => {
      if (load !== 0) totals[1 + problem.fluxGraph.parts[end >> 1]] += load;
    });
    return { residual: this.atNodes(values), totals };
  }

  /** The residual that these coefficients add. It saves time to allow distant panels an `error`. */
  apply(coefficients: Float64Array, error: number = 0): Float64Array {
    const { multipole, byIndex, gathered } = this;
    const { tree } = this.mesh;
    const columns = this.withTips(coefficients);
    const fields = multipole.fields(
      (i, sums) => {
        for (const layer of byIndex[i]) layer.addMoments(columns, sums);
      },
      Math.max(error, this.accuracy),
    );

    const values = new Float64Array(this.rows);
    for (const leaf of tree.clusters) {
      if (leaf.members.length === 0) continue;
      let count = 0;
      for (const { column, width } of byIndex[leaf.members[0]][0].near) {
        for (let k = column; k < column + width; k++) gathered[count++] = columns[k];
      }
      for (const member of leaf.members) {
        for (const layer of byIndex[member]) {
          layer.writeNearPart(gathered, values);
          fields.addPotentials(leaf, layer.places, Number(layer.vortex), values, layer.row);
          layer.probes?.forEach((probe, j) => {
            values[layer.row + j] -= mul(
              probe,
              fields.sum(leaf, layer.places[2 * j], layer.places[2 * j + 1]),
            ).x;
          });
        }
      }
    }
    return this.atNodes(values);
  }

  /** The vector of these layers, with each group's total made up to the one given. */
  pack(layers: readonly LayerCoefficients[] | undefined, totals: readonly number[]): Float64Array {
    const vector = new Float64Array(this.size);
    layers?.forEach(({ charges, vortex }, i) => {
      for (const layer of this.byIndex[i]) {
        vector.set((layer.vortex ? vortex : charges[layer.samples.face.placeOnEdge])!, layer.start);
      }
    });
    // A wall that absorbs little has little charge, and so takes little of what is missing.
    const shareOf = ({ panel, start }: Layer): number =>
      panel.length * (this.weights?.[start] ?? 1);
    this.groups.forEach((group, g) => {
      const missing = group.reduce((sum, { start }) => sum - vector[start], totals[g]);
      const shares = group.reduce((sum, layer) => sum + shareOf(layer), 0);
      for (const layer of group) vector[layer.start] += (missing * shareOf(layer)) / shares;
    });
    return vector;
  }

  unpack(vector: Float64Array): LayerCoefficients[] {
    return this.byIndex.map((layers) => {
      const charges: Float64Array[] = [];
      let vortex: Float64Array | undefined;
      for (const layer of layers) {
        const coefficients = vector.subarray(layer.start, layer.start + layer.panel.order);
        if (layer.vortex) vortex = coefficients;
        else charges[layer.samples.face.placeOnEdge] = coefficients;
      }
      return { charges, vortex };
    });
  }

  private vortexOn(panel: number): Layer | undefined {
    return this.byIndex[panel].find((layer) => layer.vortex);
  }

  /** The columns for these unknowns: the same, with the Ψ(1) of each layer of vortices put in. */
  private withTips(coefficients: Float64Array): Float64Array {
    if (this.columns === this.size) return coefficients;
    const { fluxGraph, edges } = this.problem;
    const { panels } = this.mesh;
    const totals = Float64Array.from(
      panels,
      (_, i) => coefficients[this.vortexOn(i)?.start ?? -1] ?? 0,
    );
    const tips = tipsOf(panels, totals, edges.length, (rises) => fluxGraph.balance(rises));
    const columns = new Float64Array(this.columns);
    this.byIndex.forEach((layers, i) => {
      for (const { start, column, vortex, panel } of layers) {
        for (let k = 0; k < panel.order; k++) columns[column + k] = coefficients[start + k];
        if (vortex) columns[column + panel.order] = tips[i];
      }
    });
    return columns;
  }

  /** From the values at all samples to the weighted residual at the nodes. */
  private atNodes(values: Float64Array): Float64Array {
    joinUp(this.problem, this.mesh.panels, (i) => {
      const layer = this.vortexOn(i);
      return layer && values.subarray(layer.row, layer.row + layer.samples.count);
    });
    const { weights } = this;
    const result = new Float64Array(this.size);
    for (const group of this.groups) {
      for (const { start, row, vortex, panel } of group) {
        for (let j = 0; j < panel.order; j++) result[start + j] = values[row + Number(vortex) + j];
      }
    }
    if (weights) for (let j = 0; j < result.length; j++) result[j] *= weights[j];
    return this.centred(result);
  }

  /** Changes each group's constant so that a weighted residual is least, in place. */
  centred(residual: Float64Array): Float64Array {
    const { weights } = this;
    for (const group of this.groups) {
      // The second pass removes what rounding left of a large constant in the first.
      for (let pass = 0; pass < 2; pass++) {
        let sum = 0;
        let squares = 0;
        for (const { start, panel } of group) {
          for (let j = start; j < start + panel.order; j++) {
            const weight = weights ? weights[j] : 1;
            sum += weight * residual[j];
            squares += weight * weight;
          }
        }
        const mean = sum / squares;
        for (const { start, panel } of group) {
          for (let j = start; j < start + panel.order; j++) {
            residual[j] -= weights ? weights[j] * mean : mean;
          }
        }
      }
    }
    return residual;
  }
}
