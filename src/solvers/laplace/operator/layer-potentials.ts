// The effect of all the layers at all their samples. One sparse matrix gives that of the near layers,
// and also the point charges from which the multipole sums find the rest.

import { BlockMatrix, type BlockWriter } from "../../../numerics/block-matrix";
import { mul } from "../../../numerics/complex";
import {
  Multipole,
  type Points,
  type Targets,
  type Truncation,
  pointsFor,
} from "../../../numerics/fast-multipole";
import { legendreIntegral, legendreSum, legendreTable } from "../../../numerics/legendre";
import { MAX_NODES } from "../mesh/integrals/kernel";
import { GREATEST_ORDER } from "../mesh/basis";
import type { Mesh } from "../mesh/mesh";
import { writeChargePlaces } from "../mesh/samples";
import type { Layer } from "./layer";

const entries = new Float64Array(GREATEST_ORDER + 1);

const basisDensities: Float64Array[][] = [];

/** The coefficients of each basis density by itself. */
function basisDensitiesOf(order: number): Float64Array[] {
  return (basisDensities[order] ??= Array.from({ length: order }, (_, k) =>
    new Float64Array(order).fill(1, k, k + 1),
  ));
}

/** Adds the terms in a Robin face's own flux to the entries of its charge, at the j-th sample. */
function addOwnFlux({ panel, samples, robin }: Layer, j: number): void {
  const { order } = panel;
  if (robin) {
    const table = legendreTable(order);
    for (let k = 0; k < order; k++) entries[k] -= robin[j].drop * table[k * order + j];
    return;
  }
  const u = panel.variable(samples.parameters[j]);
  basisDensitiesOf(order).forEach((density, k) => {
    entries[k] += 2 * Math.PI * samples.side * legendreSum(legendreIntegral(density), u);
  });
}

/** Adds the terms of a thin plate's probe. */
function addProbe({ panel }: Layer, { samples, probes }: Layer, j: number): void {
  const behind = samples.target(panel, j);
  behind.side = -behind.side;
  const row = panel.slopes(behind, panel.accuracy);
  const { x, y } = mul(probes![j], panel.inverseChord);
  for (let k = 0; k < panel.order; k++) entries[k] += row[2 * k] * x - row[2 * k + 1] * y;
}

/** Writes a source's effect at each of a target's samples. */
function writeNearRows(source: Layer, target: Layer, writer: BlockWriter): void {
  const { panel, vortex } = source;
  const { samples } = target;
  const { order, accuracy, subcurve } = panel;
  // A vortex is an imaginary charge, so like layers act through the real part of the logarithm.
  const part = vortex === target.vortex ? 0 : 1;
  const sign = vortex && !target.vortex ? -1 : 1;
  const isOwnFlux = source.robin && panel === target.panel && source.samples.side === samples.side;
  for (let j = 0; j < samples.count; j++) {
    const row = panel.potentials(samples.target(panel, j), accuracy, vortex);
    for (let k = 0; k < order; k++) entries[k] = sign * row[2 * k + part];
    if (vortex) entries[order] = -sign * row[2 * order + part];
    else if (target.vortex) entries[0] += samples.turnAbout(subcurve.root, j);
    else entries[0] += samples.logDistance(subcurve.root, j);
    if (isOwnFlux) addOwnFlux(target, j);
    if (target.probes) addProbe(source, target, j);
    writer.addRow(target.row + j, entries, 0);
  }
}

const weights = new Float64Array(MAX_NODES * (GREATEST_ORDER + 1));

/** Writes the rows that give a layer's point charges, as pairs from the row `first` on. */
function writeChargeRows(
  { panel, pointCharges, vortex, width }: Layer,
  first: number,
  writer: BlockWriter,
): void {
  const { order, basis } = panel;
  const densities = basisDensitiesOf(order);
  weights.fill(0, 0, pointCharges * width);
  // One call serves two densities, as a real and an imaginary part.
  for (let k = 0; k < order; k += 2) {
    const charges = basis.lumped(densities[k], densities[k + 1], pointCharges);
    for (let j = 0; j < pointCharges; j++) {
      weights[j * width + k] = charges[2 * j];
      if (k + 1 < order) weights[j * width + k + 1] = charges[2 * j + 1];
    }
  }
  for (let j = 0; j < pointCharges; j++)
    writer.addRow(first + 2 * j + Number(vortex), weights, j * width);
  if (!vortex) return;
  // A Cauchy integral has the vortex Ψ(0) at its root, and −Ψ(1) at its tip.
  entries.fill(0);
  entries[order] = -1;
  writer.addRow(first + 2 * pointCharges + 3, entries, 0);
  entries[order] = 1;
  entries[0] = -1;
  writer.addRow(first + 2 * pointCharges + 1, entries, 0);
}

/** A layer of charge needs none at its ends. */
const chargeCountOf = ({ pointCharges, vortex }: Layer): number =>
  vortex ? pointCharges + 2 : pointCharges;

function sourcesOf({ tree }: Mesh, byPanel: readonly (readonly Layer[])[]): Points {
  const countOn = (i: number): number =>
    byPanel[i].reduce((sum, one) => sum + chargeCountOf(one), 0);
  return pointsFor(byPanel.length, countOn, (i, places, first) => {
    let start = first;
    for (const layer of byPanel[i]) {
      writeChargePlaces(
        layer.panel,
        layer.pointCharges,
        layer.vortex,
        tree.leaves[i],
        places,
        start,
      );
      start += 2 * chargeCountOf(layer);
    }
  });
}

/** Adds to each value the real or the imaginary part of a pair. */
function addParts(values: Float64Array, pairs: Float64Array, parts: Uint8Array): void {
  for (let row = 0; row < parts.length; row++) values[row] += pairs[2 * row + parts[row]];
}

export class LayerPotentials {
  /** Roughly, the multiplications in one product. */
  readonly cost: number;
  private readonly matrix: BlockMatrix;
  private readonly multipole: Multipole;
  /** For each sample, 0 if its condition is on u, and 1 if it is on v. */
  private readonly parts: Uint8Array;
  private readonly probed: readonly Layer[];

  /** `advance` is told how much of the matrix has been written. */
  constructor(
    mesh: Mesh,
    layers: readonly Layer[],
    byPanel: readonly (readonly Layer[])[],
    targets: Targets,
    accuracy: number,
    advance: (fraction: number) => void,
  ) {
    const sources = sourcesOf(mesh, byPanel);
    const rows = targets.length / 2;
    this.parts = new Uint8Array(rows);
    for (const { row, samples, vortex } of layers)
      if (vortex) this.parts.fill(1, row, row + samples.count);
    this.probed = layers.filter(({ probes }) => probes);

    const heights = new Int32Array(byPanel.length);
    for (const { index, samples } of layers)
      for (const source of mesh.neighbours[index]) heights[source] += samples.count;
    const blocks = layers.map((layer) => ({
      width: layer.width,
      height: heights[layer.index] + chargeCountOf(layer),
    }));
    let report: typeof advance | undefined = advance;
    this.matrix = new BlockMatrix(rows + sources.length, blocks, (writer) => {
      let first = rows;
      for (const source of layers) {
        report?.(source.index / byPanel.length);
        writer.startBlock(source.width);
        for (const index of mesh.neighbours[source.index])
          for (const target of byPanel[index]) writeNearRows(source, target, writer);
        writeChargeRows(source, first, writer);
        first += 2 * chargeCountOf(source);
      }
      report = undefined;
    });
    const { terms } = (this.multipole = new Multipole(mesh.tree, accuracy, sources, targets));
    this.cost = this.matrix.size + terms * ((terms * mesh.far.length) / 8 + 10 * rows);
  }

  /** At each sample, the part of F that its condition is on. The result lasts until the next call. */
  of(columns: Float64Array, truncation: Truncation): Float64Array {
    const { parts, probed } = this;
    const values = this.matrix.times(columns);
    const wanted = { potentials: true, fields: probed.length > 0 };
    const { potentials, fields } = this.multipole.sums(
      values.subarray(parts.length),
      truncation,
      wanted,
    );
    addParts(values, potentials, parts);
    for (const { row, probes } of probed) {
      probes!.forEach(({ x, y }, j) => {
        values[row + j] -= x * fields[2 * (row + j)] - y * fields[2 * (row + j) + 1];
      });
    }
    return values.subarray(0, parts.length);
  }
}
