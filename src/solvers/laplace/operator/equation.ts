// The linear system for the unknown layers. They fall into groups: all the charge, and the vortices
// on each connected run of Neumann and Robin faces. A group's total is fixed, and its condition holds
// up to a constant. So the system takes densities whose totals are 0 to residuals whose means are 0.

import { div, mul } from "../../../numerics/complex";
import type { Truncation } from "../../../numerics/fast-multipole";
import { difference } from "../../../numerics/fine-point";
import { type Mesh, joinUp, tipsOf } from "../mesh/mesh";
import type { Samples } from "../mesh/samples";
import type { BoundaryValueProblem } from "../problem/problem";
import { truncationFor } from "./far-field";
import { type Layer, layersOn } from "./layer";
import { LayerPotentials } from "./layer-potentials";
import { writeResidualOfU, writeResidualOfV } from "./residual";
import { type LayerCoefficients, densitiesOf, loadsOf } from "./sources";
import { targetsAt, traceOf } from "./trace";

/** Residuals are sampled with sums that are this much finer than those of the solve, and so show what that neglected. */
export const FOR_SAMPLING = 1 / 64;

function nodesOf(group: readonly Layer[]): Int32Array {
  const nodes = new Int32Array(group.reduce((sum, { panel }) => sum + panel.order, 0));
  let count = 0;
  for (const { start, panel } of group)
    for (let j = 0; j < panel.order; j++) nodes[count++] = start + j;
  return nodes;
}

function weightedAt(rows: Int32Array, values: Float64Array, weights?: Float64Array): Float64Array {
  const result = new Float64Array(rows.length);
  for (let j = 0; j < rows.length; j++) result[j] = values[rows[j]] * (weights ? weights[j] : 1);
  return result;
}

/** The constant that, times the weights, is nearest to the residual at these nodes. */
function levelOf(residual: Float64Array, nodes: Int32Array, weights?: Float64Array): number {
  let sum = 0;
  let squares = 0;
  for (let k = 0; k < nodes.length; k++) {
    const weight = weights ? weights[nodes[k]] : 1;
    sum += weight * residual[nodes[k]];
    squares += weight * weight;
  }
  return sum / squares;
}

function subtractLevel(
  residual: Float64Array,
  nodes: Int32Array,
  weights: Float64Array | undefined,
  level: number,
): void {
  for (let k = 0; k < nodes.length; k++)
    residual[nodes[k]] -= (weights ? weights[nodes[k]] : 1) * level;
}

/** The right-hand side: the residual of the known layers alone, and each group's total. */
export interface KnownPart {
  readonly residual: Float64Array;
  readonly totals: readonly number[];
}

/** It depends on the kind of each wall's condition, but not on the values, fluxes or pole. */
export class Equation {
  /** All the layers, and each panel's. */
  readonly layers: readonly Layer[];
  readonly byPanel: readonly (readonly Layer[])[];
  /** The charge first. */
  readonly groups: Layer[][];
  readonly size: number = 0;
  /** What each node's residual is multiplied by, if any face has Robin's condition. */
  readonly weights?: Float64Array;
  private readonly samplesOn: readonly (readonly Samples[])[];
  private readonly potentials: LayerPotentials;
  private readonly rows: number = 0;
  /** For each node, its place among the samples; and for each group, its nodes. */
  private readonly rowOfNode: Int32Array;
  private readonly nodesOfGroups: Int32Array[];
  /** Each panel's layer of vortices, if any panel has one. */
  private readonly vortices?: readonly (Layer | undefined)[];

  constructor(
    private readonly problem: BoundaryValueProblem,
    readonly mesh: Mesh,
    /** The error allowed in the sums over distant panels, for a unit of charge. */
    readonly accuracy: number,
    advance: (fraction: number) => void,
  ) {
    const { fluxGraph, unit } = problem;
    const byPanel = (this.byPanel = mesh.panels.map((_, i) => layersOn(problem, mesh, i)));
    const layers = (this.layers = byPanel.flat());
    this.groups = [[], ...fluxGraph.roots.map((): Layer[] => [])];
    for (const layer of layers) {
      layer.start = this.size;
      layer.row = this.rows;
      layer.group = layer.vortex ? 1 + fluxGraph.parts[layer.panel.edge] : 0;
      this.size += layer.panel.order;
      this.rows += layer.samples.count;
      this.groups[layer.group].push(layer);
    }
    this.rowOfNode = new Int32Array(this.size);
    this.nodesOfGroups = this.groups.map(nodesOf);
    for (const { start, row, vortex, panel, robin } of layers) {
      if (robin) this.weights ??= new Float64Array(this.size).fill(1);
      for (let j = 0; j < panel.order; j++) {
        this.rowOfNode[start + j] = row + Number(vortex) + j;
        if (robin) this.weights![start + j] = robin[j].weight;
      }
    }
    if (!problem.isDirichlet)
      this.vortices = byPanel.map((own) => own.find(({ vortex }) => vortex));
    this.samplesOn = byPanel.map((own) => own.map(({ samples }) => samples));
    const targets = targetsAt(mesh, this.samplesOn, unit);
    this.potentials = new LayerPotentials(mesh, layers, byPanel, targets, accuracy, advance);
  }

  /** Roughly, the multiplications in one product. */
  get cost(): number {
    return this.potentials.cost;
  }

  /** For this or any other problem with the same edges and kinds of condition. */
  knownPart(problem: BoundaryValueProblem, allowedError: number): KnownPart {
    const { mesh, samplesOn } = this;
    const densities = problem.hasData
      ? densitiesOf(problem, mesh.panels, undefined, allowedError)
      : undefined;
    const truncation = truncationFor(this.accuracy * FOR_SAMPLING, problem.size);
    const trace = traceOf(problem, mesh, densities, samplesOn, truncation, () => {});
    const values = new Float64Array(this.rows);
    for (const { samples, row, probes, vortex } of this.layers) {
      const write = vortex ? writeResidualOfV : writeResidualOfU;
      write(problem, samples, { trace, row }, values, row);
      probes?.forEach((probe, j) => {
        const z = samples.panel.point(samples.parameters[j]);
        const ofPole = problem.pole ? div(probe, difference(z, problem.pole)).x : 0;
        values[row + j] += mul(probe, problem.slopeOfJumps(z)).x - ofPole;
      });
    }
    const totals = this.groups.map(() => 0);
    // A pole's flux must leave through the walls. Otherwise as much must enter as leaves.
    totals[0] = problem.conditions.pole ? 1 : 0;
    for (const { charge } of densities ?? []) totals[0] -= charge;
    loadsOf(problem).forEach((load, end) => {
      if (load !== 0) totals[1 + problem.fluxGraph.parts[end >> 1]] += load;
    });
    return { residual: this.atNodes(values), totals };
  }

  /** The residual that these coefficients add. */
  apply(coefficients: Float64Array, truncation: Truncation): Float64Array {
    return this.atNodes(this.potentials.of(this.withTips(coefficients), truncation));
  }

  /** The vector of these layers, with each group's total made up to the one given. */
  pack(layers: readonly LayerCoefficients[] | undefined, totals: readonly number[]): Float64Array {
    const vector = new Float64Array(this.size);
    layers?.forEach(({ charges, vortex }, i) => {
      for (const layer of this.byPanel[i]) {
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
    return this.byPanel.map((layers) => {
      const partOf = (layer?: Layer): Float64Array | undefined =>
        layer && vector.subarray(layer.start, layer.start + layer.panel.order);
      const { faces } = this.problem.edges[layers[0].panel.edge];
      return {
        charges: faces.map((face) =>
          partOf(layers.find(({ vortex, samples }) => !vortex && samples.face === face)),
        ),
        vortex: partOf(layers.find(({ vortex }) => vortex)),
      };
    });
  }

  /** The columns for these unknowns: the same, with the Ψ(1) of each layer of vortices put in. */
  private withTips(coefficients: Float64Array): Float64Array {
    const { vortices } = this;
    if (!vortices) return coefficients;
    const { fluxGraph, edges } = this.problem;
    const { panels } = this.mesh;
    const totals = new Float64Array(panels.length);
    vortices.forEach((layer, i) => (totals[i] = layer ? coefficients[layer.start] : 0));
    const tips = tipsOf(panels, totals, edges.length, (rises) => fluxGraph.balance(rises));
    // A layer of vortices has two more samples than unknowns, and one more column.
    const columns = new Float64Array((this.size + this.rows) / 2);
    let column = 0;
    for (const layers of this.byPanel) {
      for (const { start, vortex, panel, index } of layers) {
        for (let k = 0; k < panel.order; k++) columns[column++] = coefficients[start + k];
        if (vortex) columns[column++] = tips[index];
      }
    }
    return columns;
  }

  /** From the values at all samples to the weighted residual at the nodes. */
  private atNodes(values: Float64Array): Float64Array {
    const { weights, rowOfNode, vortices } = this;
    joinUp(this.problem, this.mesh.panels, (i) => {
      const layer = vortices![i];
      return layer && values.subarray(layer.row, layer.row + layer.samples.count);
    });
    return this.centred(weightedAt(rowOfNode, values, weights));
  }

  /** Changes each group's constant so that a weighted residual is least, in place. */
  centred(residual: Float64Array): Float64Array {
    for (const nodes of this.nodesOfGroups) {
      // The second pass removes what rounding left of a large constant in the first.
      for (let pass = 0; pass < 2; pass++)
        subtractLevel(residual, nodes, this.weights, levelOf(residual, nodes, this.weights));
    }
    return residual;
  }
}
