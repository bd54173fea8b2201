// An approximate inverse of the logarithmic kernel, as a sum of squares (Vecchia's construction).
// The unknowns are taken from coarse to fine: averages over ever smaller clusters, then each
// panel's nodes. Each new one is made orthogonal, in energy, to the nearest of those before it.
// The rest are screened off by these, so the result is good on any shape, and costs O(n).

import { type Cluster, ClusterTree } from "../../../numerics/cluster-tree";
import { legendreTable } from "../../../numerics/legendre";
import type { Equation } from "../operator/equation";
import { PROBE_ENERGY, type Layer } from "../operator/layer";
import { Blobs, Nearest, Stencils } from "./stencils";

const COARSE_NEIGHBOURS = 8;
/** A node's charge is smeared by this part of its share of the length, which gives it the right energy. */
const SMEAR = 1 / (4 * Math.PI);

const middleOf = ({ start, panel }: Layer): number => start + (panel.order >> 1);

/** Its slots are the nodes', and then those of averages over clusters, children before parents. */
export class Preconditioner {
  private readonly blobs: Blobs;
  private readonly stencils: Stencils;
  private readonly layers: Layer[];
  private readonly nodes: number;
  /** For each slot, the length that it stands for, and its cluster's size: larger ones are split first. */
  private readonly lengths: Float64Array;
  private readonly sizes: Float64Array;
  /** For each average, the slots of its two halves. A panel's is that of its middle node. */
  private readonly halves: number[] = [];

  constructor({ groups, size, mesh }: Equation, tick: () => void) {
    this.layers = groups.flat();
    this.nodes = size;
    const slots = size + this.layers.length;
    this.blobs = new Blobs(slots);
    this.stencils = new Stencils(this.blobs);
    [this.lengths, this.sizes] = [new Float64Array(slots), new Float64Array(slots)];
    for (const layer of this.layers) this.addNodes(layer);
    for (const group of groups) {
      tick();
      const tree =
        groups.length === 1
          ? mesh.tree
          : new ClusterTree(
              group.map((layer) => layer.panel),
              1,
            );
      const average = ({ children, members, radius }: Cluster): number =>
        children.length > 0
          ? this.join(average(children[0]), average(children[1]), radius)
          : middleOf(group[members[0]]);
      this.split(average(tree.root), []);
    }
    tick();
    for (const layer of this.layers) this.fill(layer);
  }

  /** From a residual at the nodes to coefficients, with no totals, that would about cause it. */
  apply(residual: Float64Array): Float64Array {
    const { halves, lengths, nodes } = this;
    const values = new Float64Array(nodes + halves.length / 2);
    values.set(residual);
    for (let slot = nodes, k = 0; slot < values.length; slot++, k += 2) {
      const a = halves[k];
      const b = halves[k + 1];
      values[slot] = (lengths[a] * values[a] + lengths[b] * values[b]) / lengths[slot];
    }
    const charges = this.stencils.apply(values);
    for (let k = halves.length - 1; k >= 0; k--) {
      const slot = nodes + (k >> 1);
      charges[halves[k]] += (charges[slot] * lengths[halves[k]]) / lengths[slot];
    }
    // A positive charge lowers the potential beside it.
    for (const { start, panel } of this.layers) {
      const { order } = panel;
      const table = legendreTable(order);
      for (let k = 0; k < order; k++) {
        let sum = 0;
        for (let j = 0; j < order; j++) sum -= table[k * order + j] * charges[start + j];
        values[start + k] = sum;
      }
    }
    return values.subarray(0, nodes);
  }

  private addNodes(layer: Layer): void {
    const { panel, start, samples, vortex, probes } = layer;
    for (let j = 0; j < panel.order; j++) {
      const centre = panel.point(samples.parameters[j + Number(vortex)]);
      this.blobs.set(start + j, centre, SMEAR * panel.spacing(j), probes ? PROBE_ENERGY : 0);
    }
    this.lengths[middleOf(layer)] = panel.length;
  }

  /** Adds the average of two others, in proportion to their lengths, and returns its slot. */
  private join(a: number, b: number, radius: number): number {
    const { lengths, sizes } = this;
    const slot = this.nodes + this.halves.length / 2;
    this.halves.push(a, b);
    lengths[slot] = lengths[a] + lengths[b];
    sizes[slot] = Math.max(radius, 1.001 * sizes[a], 1.001 * sizes[b]);
    this.blobs.mix(slot, a, b, lengths[b] / lengths[slot]);
    return slot;
  }

  private half(slot: number, which: 0 | 1): number {
    return this.halves[2 * (slot - this.nodes) + which];
  }

  /** Adds the stencils for a cluster and all below it, given some earlier averages round it. */
  private split(cluster: number, around: readonly number[]): void {
    if (cluster < this.nodes) return;
    const { blobs, lengths, sizes } = this;
    const nearest = new Nearest(COARSE_NEIGHBOURS);
    const offer = (other: number): void => {
      const gap = blobs.separation(other, cluster) - sizes[other];
      if (sizes[other] <= sizes[cluster] || gap >= 2 * sizes[other])
        return nearest.offer(other, gap);
      offer(this.half(other, 0));
      offer(this.half(other, 1));
    };
    around.forEach(offer);
    const [a, b] = [this.half(cluster, 0), this.half(cluster, 1)];
    const toCluster = (slot: number): number =>
      (lengths[a] * blobs.energy(slot, a) + lengths[b] * blobs.energy(slot, b)) / lengths[cluster];
    this.stencils.add([...nearest.kept, lengths[a] < lengths[b] ? a : b], 1, cluster, toCluster);
    this.split(a, [...nearest.kept, b]);
    this.split(b, [...nearest.kept, a]);
  }

  /** Adds the stencil for a panel's nodes, the middle one of which has stood for it so far. */
  private fill(layer: Layer): void {
    const { blobs } = this;
    const { inverseChord, subcurve, order } = layer.panel;
    const nearest = new Nearest(order + 2);
    for (const other of layer.near) {
      if (other === layer || other.group !== layer.group) continue;
      const isEarlier = other.start < layer.start;
      const first = isEarlier ? other.start : middleOf(other);
      for (let slot = first; slot < first + (isEarlier ? other.panel.order : 1); slot++) {
        const { x, y } = blobs.offset(subcurve.root, slot);
        const beyond = Math.max(0, Math.abs(x * inverseChord.x - y * inverseChord.y - 0.5) - 0.5);
        const across = x * inverseChord.y + y * inverseChord.x;
        nearest.offer(slot, beyond * beyond + across * across);
      }
    }
    const middle = middleOf(layer);
    const slots = nearest.kept;
    for (let slot = layer.start; slot < layer.start + order; slot++) {
      if (slot !== middle) slots.push(slot);
    }
    this.stencils.add(slots, order - 1, middle, (slot) => blobs.energy(slot, middle));
  }
}
