// The linear system for the unknown layers. They fall into groups: all the charge, and the vortices
// on each connected reflecting wall. A group's total is fixed, and its condition holds up to a
// constant. So the system takes densities with no totals to residuals with no means.

import { div, mul } from "../../../numerics/complex";
import { difference } from "../../../numerics/fine-point";
import { Multipole } from "../../../numerics/fast-multipole";
import type { LaplacePanel } from "../mesh/panel";
import { type Mesh, joinUp, slendernessOf, tipsOf } from "../mesh/mesh";
import { Layer } from "./layer";
import { type BoundaryValueProblem, sideOf } from "../problem/problem";
import { type LayerCoefficients, densitiesOf, loadsOf } from "./sources";
import { residualOf, traceOf } from "./trace";

/** Whether what lies behind a panel is thin beside its nodes' spacing, and F is constant there. */
function isThin(
  { edges, level, reflectingGraph }: BoundaryValueProblem,
  mesh: Mesh,
  index: number,
): boolean {
  const panel = mesh.panels[index];
  const [face, twin] = edges[panel.edge].faces;
  if (twin || !level || reflectingGraph.roots.length > 0) return false;
  return slendernessOf(mesh, index, -sideOf(panel, face)) > panel.order;
}

export class Equation {
  /** Each panel's layers. They outlive a refinement. */
  readonly layers: Map<LaplacePanel, Layer[]>;
  /** The layer of charge first. */
  readonly groups: Layer[][];
  readonly size: number = 0;
  /** Roughly, the multiplications in one product. */
  readonly cost: number;
  readonly multipole: Multipole;
  private readonly byIndex: Layer[][];
  private readonly columns: number = 0;
  private readonly rows: number = 0;
  private readonly gathered: Float64Array;

  constructor(
    readonly problem: BoundaryValueProblem,
    readonly mesh: Mesh,
    private readonly accuracy: number,
    earlier: Map<LaplacePanel, Layer[]> | undefined,
    advance: (fraction: number) => void,
  ) {
    const { edges, reflectingGraph, unit } = problem;
    const { panels, tree, far, neighbours } = mesh;
    this.groups = [[], ...reflectingGraph.roots.map((): Layer[] => [])];
    const byIndex = (this.byIndex = panels.map((panel, i) => {
      const { faces } = edges[panel.edge];
      const kinds = faces.filter((face, k) => k === 0 || face.reflecting !== faces[0].reflecting);
      return (
        earlier?.get(panel) ??
        kinds.map((face) => new Layer(panel, face, unit, isThin(problem, mesh, i)))
      );
    }));
    this.layers = new Map(panels.map((panel, i) => [panel, byIndex[i]]));
    for (const layer of byIndex.flat()) {
      [layer.start, layer.column, layer.row] = [this.size, this.columns, this.rows];
      this.size += layer.panel.order;
      this.columns += layer.width;
      this.rows += layer.samples.count;
      layer.group = layer.vortex ? 1 + reflectingGraph.parts[layer.panel.edge] : 0;
      this.groups[layer.group].push(layer);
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
    const { terms } = (this.multipole = new Multipole(tree, accuracy, far, unit));
    this.cost = entries + terms * ((terms * far.length) / 8 + 10 * this.size);
  }

  /** The residual of the known part alone, and the total that each group's unknowns must have. */
  known(): { residual: Float64Array; totals: number[] } {
    const { problem, mesh, accuracy } = this;
    const { data, drift, pole } = problem.conditions;
    const allowed = accuracy * problem.size;
    const densities =
      data || drift ? densitiesOf(problem, mesh.panels, undefined, allowed) : undefined;
    const trace = traceOf(this, densities);
    const values = new Float64Array(this.rows);
    this.byIndex.forEach((layers, i) => {
      for (const { samples, row, probes } of layers) {
        values.set(residualOf(problem, samples, trace(i, samples)), row);
        probes?.forEach((probe, j) => {
          const z = samples.panel.point(samples.parameters[j]);
          const ofPole = problem.pole ? div(probe, difference(z, problem.pole)).x : 0;
          values[row + j] += mul(probe, problem.slopeOfJumps(z)).x - ofPole;
        });
      }
    });
    const totals = this.groups.map(() => 0);
    totals[0] = (densities ?? []).reduce((sum, { charge }) => sum - charge, pole ? 1 : 0);
    loadsOf(problem).forEach(
      (load, end) => (totals[1 + problem.reflectingGraph.parts[end >> 1]] += load),
    );
    return { residual: this.atNodes(values), totals };
  }

  /** The residual that these coefficients add. It saves time to allow distant panels an `error`. */
  apply(coefficients: Float64Array, error: number = 0): Float64Array {
    const { multipole, byIndex, gathered } = this;
    const { tree } = this.mesh;
    const columns = this.withTips(coefficients);
    const fields = multipole.fields((i, sums) => {
      for (const layer of byIndex[i]) layer.addMoments(columns, sums);
    }, error);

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
    layers?.forEach(({ charge, vortex }, i) => {
      for (const layer of this.byIndex[i])
        vector.set((layer.vortex ? vortex : charge)!, layer.start);
    });
    this.groups.forEach((group, g) => {
      const missing = group.reduce((sum, { start }) => sum - vector[start], totals[g]);
      const length = group.reduce((sum, { panel }) => sum + panel.length, 0);
      for (const { start, panel } of group) vector[start] += (missing * panel.length) / length;
    });
    return vector;
  }

  unpack(vector: Float64Array): LayerCoefficients[] {
    return this.byIndex.map((layers) => {
      const found: LayerCoefficients = { charge: undefined, vortex: undefined };
      for (const { vortex, start, panel } of layers) {
        found[vortex ? "vortex" : "charge"] = vector.subarray(start, start + panel.order);
      }
      return found;
    });
  }

  private vortexOn(panel: number): Layer | undefined {
    return this.byIndex[panel].find((layer) => layer.vortex);
  }

  private withTips(coefficients: Float64Array): Float64Array {
    if (this.columns === this.size) return coefficients;
    const { reflectingGraph, edges } = this.problem;
    const { panels } = this.mesh;
    const totals = Float64Array.from(
      panels,
      (_, i) => coefficients[this.vortexOn(i)?.start ?? -1] ?? 0,
    );
    const tips = tipsOf(panels, totals, edges.length, (rises) => reflectingGraph.balance(rises));
    const columns = new Float64Array(this.columns);
    this.byIndex.forEach((layers, i) => {
      for (const { start, column, vortex, panel } of layers) {
        for (let k = 0; k < panel.order; k++) columns[column + k] = coefficients[start + k];
        if (vortex) columns[column + panel.order] = tips[i];
      }
    });
    return columns;
  }

  /** From the values at all samples to those at the nodes, less each group's mean. */
  private atNodes(values: Float64Array): Float64Array {
    joinUp(this.problem, this.mesh.panels, (i) => {
      const layer = this.vortexOn(i);
      return layer && values.subarray(layer.row, layer.row + layer.samples.count);
    });
    const result = new Float64Array(this.size);
    for (const group of this.groups) {
      for (const { start, row, vortex, panel } of group) {
        for (let j = 0; j < panel.order; j++) result[start + j] = values[row + Number(vortex) + j];
      }
    }
    return this.centred(result);
  }

  /** Takes each group's mean from a residual at the nodes, in place. */
  centred(residual: Float64Array): Float64Array {
    for (const group of this.groups) {
      // Taking one value away first keeps a large constant from rounding the sum.
      const first = residual[group[0].start];
      let [sum, count] = [0, 0];
      for (const { start, panel } of group) {
        for (let j = start; j < start + panel.order; j++) sum += residual[j] -= first;
        count += panel.order;
      }
      for (const { start, panel } of group) {
        for (let j = start; j < start + panel.order; j++) residual[j] -= sum / count;
      }
    }
    return residual;
  }
}
