// The linear system for the unknown sheets. They fall into groups: all the charge, and the vortices
// on each connected reflecting wall. A group's total is fixed, and its condition holds up to a
// constant. So the system takes densities with no totals to misfits with no means.

import { div, mul } from "../../numerics/complex";
import { difference } from "../../numerics/fine-point";
import { Multipole } from "../../numerics/fast-multipole";
import type { Element } from "./element";
import { type Mesh, joinUp, slendernessOf, tipsOf } from "./mesh";
import { Sheet } from "./near-field";
import { type Problem, sideOf } from "./problem";
import { type Sheets, densitiesOf, loadsOf } from "./sources";
import { misfitOf, traceOf } from "./trace";

/** Whether what lies behind an element is thin beside its nodes' spacing, and F is constant there. */
function isThin({ strands, level, mirrors }: Problem, mesh: Mesh, index: number): boolean {
  const element = mesh.elements[index];
  const [face, twin] = strands[element.strand].faces;
  if (twin || !level || mirrors.roots.length > 0) return false;
  return slendernessOf(mesh, index, -sideOf(element, face)) > element.order;
}

export class Equation {
  /** Each element's sheets. They outlive a refinement. */
  readonly sheets: Map<Element, Sheet[]>;
  /** The sheet of charge first. */
  readonly groups: Sheet[][];
  readonly size: number = 0;
  /** Roughly, the multiplications in one product. */
  readonly cost: number;
  readonly multipole: Multipole;
  private readonly byIndex: Sheet[][];
  private readonly columns: number = 0;
  private readonly rows: number = 0;
  private readonly gathered: Float64Array;

  constructor(
    readonly problem: Problem,
    readonly mesh: Mesh,
    private readonly accuracy: number,
    earlier: Map<Element, Sheet[]> | undefined,
    advance: (fraction: number) => void,
  ) {
    const { strands, mirrors, unit } = problem;
    const { elements, tree, far, neighbours } = mesh;
    this.groups = [[], ...mirrors.roots.map((): Sheet[] => [])];
    const byIndex = (this.byIndex = elements.map((element, i) => {
      const { faces } = strands[element.strand];
      const kinds = faces.filter((face, k) => k === 0 || face.reflecting !== faces[0].reflecting);
      return (
        earlier?.get(element) ??
        kinds.map((face) => new Sheet(element, face, unit, isThin(problem, mesh, i)))
      );
    }));
    this.sheets = new Map(elements.map((element, i) => [element, byIndex[i]]));
    for (const sheet of byIndex.flat()) {
      [sheet.start, sheet.column, sheet.row] = [this.size, this.columns, this.rows];
      this.size += sheet.element.order;
      this.columns += sheet.width;
      this.rows += sheet.samples.count;
      sheet.group = sheet.vortex ? 1 + mirrors.parts[sheet.element.strand] : 0;
      this.groups[sheet.group].push(sheet);
    }

    let [entries, widest, done] = [0, 0, 0];
    for (const leaf of tree.clusters) {
      const { members } = leaf;
      if (members.length === 0) continue;
      advance((done += members.length) / elements.length);
      const near = neighbours[members[0]].flatMap((source) => byIndex[source]);
      for (const sheet of members.flatMap((member) => byIndex[member])) {
        sheet.couple(near);
        sheet.place(leaf);
        entries += sheet.matrix.length;
        widest = Math.max(widest, sheet.matrix.length / sheet.samples.count);
      }
    }
    this.gathered = new Float64Array(widest);
    const { terms } = (this.multipole = new Multipole(tree, accuracy, far, unit));
    this.cost = entries + terms * ((terms * far.length) / 8 + 10 * this.size);
  }

  /** The misfit of the known part alone, and the total that each group's unknowns must have. */
  known(): { misfit: Float64Array; totals: number[] } {
    const { problem, mesh, accuracy } = this;
    const { data, drift, pole } = problem.conditions;
    const allowed = accuracy * problem.size;
    const densities =
      data || drift ? densitiesOf(problem, mesh.elements, undefined, allowed) : undefined;
    const trace = traceOf(this, densities);
    const values = new Float64Array(this.rows);
    this.byIndex.forEach((sheets, i) => {
      for (const { samples, row, probes } of sheets) {
        values.set(misfitOf(problem, samples, trace(i, samples)), row);
        probes?.forEach((probe, j) => {
          const z = samples.element.point(samples.parameters[j]);
          const ofPole = problem.pole ? div(probe, difference(z, problem.pole)).x : 0;
          values[row + j] += mul(probe, problem.slopeOfJumps(z)).x - ofPole;
        });
      }
    });
    const totals = this.groups.map(() => 0);
    totals[0] = (densities ?? []).reduce((sum, { charge }) => sum - charge, pole ? 1 : 0);
    loadsOf(problem).forEach((load, end) => (totals[1 + problem.mirrors.parts[end >> 1]] += load));
    return { misfit: this.atNodes(values), totals };
  }

  /** The misfit that these coefficients add. It saves time to allow distant elements an `error`. */
  apply(coefficients: Float64Array, error: number = 0): Float64Array {
    const { multipole, byIndex, gathered } = this;
    const { tree } = this.mesh;
    const columns = this.withTips(coefficients);
    const fields = multipole.fields((i, sums) => {
      for (const sheet of byIndex[i]) sheet.addMoments(columns, sums);
    }, error);

    const values = new Float64Array(this.rows);
    for (const leaf of tree.clusters) {
      if (leaf.members.length === 0) continue;
      let count = 0;
      for (const { column, width } of byIndex[leaf.members[0]][0].near) {
        for (let k = column; k < column + width; k++) gathered[count++] = columns[k];
      }
      for (const member of leaf.members) {
        for (const sheet of byIndex[member]) {
          sheet.writeNearPart(gathered, values);
          fields.addPotentials(leaf, sheet.places, Number(sheet.vortex), values, sheet.row);
          sheet.probes?.forEach((probe, j) => {
            values[sheet.row + j] -= mul(
              probe,
              fields.sum(leaf, sheet.places[2 * j], sheet.places[2 * j + 1]),
            ).x;
          });
        }
      }
    }
    return this.atNodes(values);
  }

  /** The vector of these sheets, with each group's total made up to the one given. */
  pack(sheets: readonly Sheets[] | undefined, totals: readonly number[]): Float64Array {
    const vector = new Float64Array(this.size);
    sheets?.forEach(({ charge, vortex }, i) => {
      for (const sheet of this.byIndex[i])
        vector.set((sheet.vortex ? vortex : charge)!, sheet.start);
    });
    this.groups.forEach((group, g) => {
      const missing = group.reduce((sum, { start }) => sum - vector[start], totals[g]);
      const length = group.reduce((sum, { element }) => sum + element.length, 0);
      for (const { start, element } of group) vector[start] += (missing * element.length) / length;
    });
    return vector;
  }

  unpack(vector: Float64Array): Sheets[] {
    return this.byIndex.map((sheets) => {
      const found: Sheets = { charge: undefined, vortex: undefined };
      for (const { vortex, start, element } of sheets) {
        found[vortex ? "vortex" : "charge"] = vector.subarray(start, start + element.order);
      }
      return found;
    });
  }

  private vortexOn(element: number): Sheet | undefined {
    return this.byIndex[element].find((sheet) => sheet.vortex);
  }

  private withTips(coefficients: Float64Array): Float64Array {
    if (this.columns === this.size) return coefficients;
    const { mirrors, strands } = this.problem;
    const { elements } = this.mesh;
    const totals = Float64Array.from(
      elements,
      (_, i) => coefficients[this.vortexOn(i)?.start ?? -1] ?? 0,
    );
    const tips = tipsOf(elements, totals, strands.length, (rises) => mirrors.balance(rises));
    const columns = new Float64Array(this.columns);
    this.byIndex.forEach((sheets, i) => {
      for (const { start, column, vortex, element } of sheets) {
        for (let k = 0; k < element.order; k++) columns[column + k] = coefficients[start + k];
        if (vortex) columns[column + element.order] = tips[i];
      }
    });
    return columns;
  }

  /** From the values at all samples to those at the nodes, less each group's mean. */
  private atNodes(values: Float64Array): Float64Array {
    joinUp(this.problem, this.mesh.elements, (i) => {
      const sheet = this.vortexOn(i);
      return sheet && values.subarray(sheet.row, sheet.row + sheet.samples.count);
    });
    const result = new Float64Array(this.size);
    for (const group of this.groups) {
      for (const { start, row, vortex, element } of group) {
        for (let j = 0; j < element.order; j++)
          result[start + j] = values[row + Number(vortex) + j];
      }
    }
    return this.centred(result);
  }

  /** Takes each group's mean from a misfit at the nodes, in place. */
  centred(misfit: Float64Array): Float64Array {
    for (const group of this.groups) {
      // Taking one value away first keeps a large constant from rounding the sum.
      const first = misfit[group[0].start];
      let [sum, count] = [0, 0];
      for (const { start, element } of group) {
        for (let j = start; j < start + element.order; j++) sum += misfit[j] -= first;
        count += element.order;
      }
      for (const { start, element } of group) {
        for (let j = start; j < start + element.order; j++) misfit[j] -= sum / count;
      }
    }
    return misfit;
  }
}
