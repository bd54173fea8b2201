import { type Cluster, SEPARATION } from "../../../numerics/cluster-tree";
import { type Complex, mul } from "../../../numerics/complex";
import { MAX_TERMS } from "../../../numerics/fast-multipole/expansions";
import { separation } from "../../../numerics/fine-point";
import { legendreIntegral, legendreSum, legendreTable } from "../../../numerics/legendre";
import { zeros } from "../../../numerics/vector";
import type { LaplacePanel } from "../mesh/panel";
import { Samples, chargePlaces, withEnds } from "../mesh/samples";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { type RobinPoint, robinAt } from "./flux-conditions";

const NONE = new Float64Array(0);
const row = new Float64Array(64);
const powers = new Float64Array(72);

/**
 * One unknown density on a panel, and the condition that settles it at the Gauss nodes of one face:
 * a layer of charge with a condition on u, or a layer of vortices with a condition on v.
 */
export class Layer {
  /** A condition on v is sampled at the ends too, to follow v's branch from one panel to the next. */
  readonly samples: Samples;
  /** For the charge of a Robin face, the condition at each node. */
  readonly robin?: readonly RobinPoint[];
  /** The number of its columns: one for each basis density, and for vortices one more for Ψ(1). */
  readonly width: number;
  /** Where its unknowns, its columns and its samples start in their vectors. */
  start = 0;
  column = 0;
  row = 0;
  /** The layers near to it, and by rows their effect at its samples. */
  near: readonly Layer[] = [];
  matrix: Float64Array = NONE;
  group = 0;
  /** Its samples in the variable of its leaf's series, and by columns its moments there, as pairs. */
  places: Float64Array = NONE;
  private moments: Float64Array = NONE;

  constructor(
    problem: BoundaryValueProblem,
    readonly panel: LaplacePanel,
    face: Face,
    readonly vortex: boolean,
    /** See thin-plates.ts. */
    readonly probes?: readonly Complex[],
  ) {
    const nodes = panel.nodes(panel.order);
    this.samples = new Samples(panel, face, vortex ? withEnds(nodes) : nodes, problem.unit);
    this.width = panel.order + Number(vortex);
    if (vortex || face.isDirichlet) return;
    this.robin = Array.from(nodes, (r) => robinAt(problem, panel, face, r));
  }

  /** Fills the matrix. Entries for layers that were near before are kept. */
  couple(near: readonly Layer[]): void {
    const { count } = this.samples;
    const [earlier, old] = [this.near, this.matrix];
    if (near.length === earlier.length && near.every((layer, n) => layer === earlier[n])) {
      this.near = near;
      return;
    }
    const columns = near.reduce((sum, { width }) => sum + width, 0);
    const oldColumns = old.length / count;
    const oldStarts = [0];
    for (const { width } of earlier) oldStarts.push(oldStarts.at(-1)! + width);
    const matrix = (this.matrix = zeros(count * columns));
    this.near = near;
    let column = 0;
    for (const source of near) {
      const from = oldStarts[earlier.indexOf(source)];
      for (let j = 0; j < count; j++) {
        const entry = j * columns + column;
        if (from === undefined) this.write(source, j, entry);
        else
          for (let k = 0; k < source.width; k++) matrix[entry + k] = old[j * oldColumns + from + k];
      }
      column += source.width;
    }
  }

  /** Prepares for the multipole sums, in a leaf of a new tree. */
  place(leaf: Cluster): void {
    const { panel, width, vortex } = this;
    const { order, accuracy, basis } = panel;
    this.places = this.samples.places(leaf, zeros(2 * this.samples.count));
    const reach = (separation(panel.centre, leaf.centre) + panel.radius) / leaf.radius;
    const terms = Math.min(MAX_TERMS, Math.ceil(Math.log(accuracy) / Math.log(SEPARATION * reach)));
    const moments = (this.moments = zeros(2 * terms * width));
    const places = chargePlaces(panel, accuracy, leaf);
    const { nodes, weights } = panel.rule(accuracy);
    const root = 2 * nodes.length;
    // A vortex is an imaginary charge.
    for (let j = 0; j < places.length; j++) powers[j] = j % 2 === Number(vortex) ? 1 : 0;
    for (let m = 0; m < 2 * terms; m += 2) {
      for (let k = 0; k < order; k++) {
        let re = 0;
        let im = 0;
        for (let j = 0, entry = k; j < root; j += 2, entry += basis.order) {
          re += weights[entry] * powers[j];
          im += weights[entry] * powers[j + 1];
        }
        moments[m * width + 2 * k] = re;
        moments[m * width + 2 * k + 1] = im;
      }
      for (let part = 0; vortex && part < 2; part++) {
        moments[m * width + part] -= powers[root + part];
        moments[m * width + 2 * order + part] = powers[root + part] - powers[root + 2 + part];
      }
      for (let j = 0; j < places.length; j += 2) {
        const next = powers[j] * places[j] - powers[j + 1] * places[j + 1];
        powers[j + 1] = powers[j] * places[j + 1] + powers[j + 1] * places[j];
        powers[j] = next;
      }
    }
  }

  addMoments(columns: Float64Array, sums: Float64Array): void {
    const { moments, column, width } = this;
    for (let m = 0, entry = 0; m < sums.length && entry < moments.length; m += 2) {
      let re = 0;
      let im = 0;
      for (let k = column; k < column + width; k++, entry += 2) {
        re += moments[entry] * columns[k];
        im += moments[entry + 1] * columns[k];
      }
      sums[m] += re;
      sums[m + 1] += im;
    }
  }

  /** Writes the effect at its samples of the near layers, whose columns are `sources`. */
  writeNearPart(sources: Float64Array, values: Float64Array): void {
    const { matrix, row } = this;
    const { count } = this.samples;
    const columns = (matrix.length / count) | 0;
    // Four rows at a time share the loads. Spare ones repeat the last row.
    for (let j = 0; j < count; j += 4) {
      const a = j * columns;
      const b = Math.min(j + 1, count - 1) * columns;
      const c = Math.min(j + 2, count - 1) * columns;
      const d = Math.min(j + 3, count - 1) * columns;
      let sumA = 0;
      let sumB = 0;
      let sumC = 0;
      let sumD = 0;
      for (let k = 0; k < columns; k++) {
        const source = sources[k];
        sumA += matrix[(a + k) | 0] * source;
        sumB += matrix[(b + k) | 0] * source;
        sumC += matrix[(c + k) | 0] * source;
        sumD += matrix[(d + k) | 0] * source;
      }
      values[row + j] = sumA;
      if (j + 1 < count) values[row + j + 1] = sumB;
      if (j + 2 < count) values[row + j + 2] = sumC;
      if (j + 3 < count) values[row + j + 3] = sumD;
    }
  }

  /** Adds the terms in a Robin face's own flux to the entries of its charge, at the j-th sample. */
  private addOwnFlux(j: number, entry: number): void {
    const { panel, samples, matrix, robin } = this;
    const { order } = panel;
    if (robin) {
      const table = legendreTable(order);
      for (let k = 0; k < order; k++) matrix[entry + k] -= robin[j].drop * table[k * order + j];
      return;
    }
    const u = panel.variable(samples.parameters[j]);
    for (let k = 0; k < order; k++) {
      const basisDensity = zeros(order);
      basisDensity[k] = 1;
      const amount = legendreSum(legendreIntegral(basisDensity), u);
      matrix[entry + k] += 2 * Math.PI * samples.side * amount;
    }
  }

  /** Writes a source's effect at the j-th sample, from this entry of the matrix on. */
  private write(source: Layer, j: number, entry: number): void {
    const { panel, vortex } = source;
    const { samples, matrix } = this;
    const { order, accuracy, subcurve } = panel;
    panel.potentials(samples.target(panel, j), accuracy, vortex, row);
    // A vortex is an imaginary charge, so like layers act through the real part of the logarithm.
    const part = vortex === this.vortex ? 0 : 1;
    const sign = vortex && !this.vortex ? -1 : 1;
    for (let k = 0; k < order; k++) matrix[entry + k] = sign * row[2 * k + part];
    if (vortex) matrix[entry + order] = -sign * row[2 * order + part];
    else if (this.vortex) matrix[entry] += samples.turnAbout(subcurve.root, j);
    else matrix[entry] += samples.logDistance(subcurve.root, j);
    const isOwnFlux = source.robin && panel === this.panel && source.samples.side === samples.side;
    if (isOwnFlux) this.addOwnFlux(j, entry);
    if (!this.probes) return;
    const target = samples.target(panel, j);
    target.side = -target.side;
    panel.slopes(target, accuracy, row);
    const { x, y } = mul(this.probes[j], panel.inverseChord);
    for (let k = 0; k < order; k++) matrix[entry + k] += row[2 * k] * x - row[2 * k + 1] * y;
  }
}
