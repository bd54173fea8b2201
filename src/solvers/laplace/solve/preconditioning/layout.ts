// Which charges make up each stencil of the preconditioner.

import { type Cluster, ClusterTree } from "../../../../numerics/cluster-tree";
import { unitRule } from "../../../../numerics/legendre";
import type { LaplacePanel } from "../../mesh/panel";
import type { Equation } from "../../operator/equation";
import type { Layer } from "../../operator/layer";
import { PROBE_ENERGY } from "../../operator/thin-plates";
import { Nearest } from "./nearest";
import { PointCharges } from "./point-charges";
import { OPENS, paddedLength } from "./stencils";

/** As many as surround a square in a grid. */
const COARSE_NEIGHBOURS = 8;
/** A node's charge is smeared by this part of its share of the length, which gives it the right energy. */
const SMEAR = 1 / (4 * Math.PI);

/** So many halvings open a panel's average into its nodes, at any order. */
const TO_NODES = 5;
/** A panel's nodes are screened by the two panels beside it, and by two across a gap. */
const SCREENING_PANELS = 4;

/** Its slots are the nodes', and then those of averages, children before parents. */
export class StencilLayout {
  readonly charges: PointCharges;
  /** As `layout` in stencils.ts, and the number of weights that those stencils have. */
  readonly groups: number[] = [];
  weightCount = 0;
  private readonly nodes: number;
  /** For each slot, the length that it stands for. A Robin face counts only as far as it absorbs. */
  readonly lengths: Float64Array;
  /** For each slot, its cluster's size. Larger ones are split first. */
  private readonly sizes: Float64Array;
  /** For each average, the slots of its two halves. */
  readonly halves: number[] = [];
  /** By each layer's first node, the slot of its average. Those of larger clusters come after them all. */
  private readonly averages: Int32Array;
  private readonly firstCluster: number;

  constructor({ groups, byPanel, size, mesh }: Equation, unit: number, tick: () => void) {
    const layers = byPanel.flat();
    this.nodes = size;
    const slots = 2 * size;
    this.charges = new PointCharges(slots);
    [this.lengths, this.sizes] = [new Float64Array(slots), new Float64Array(slots)];
    this.averages = new Int32Array(size);
    for (const layer of layers) {
      this.addNodes(layer, unit);
      this.averages[layer.start] = this.averageOf(layer.start, layer.start + layer.panel.order);
    }
    this.firstCluster = size + this.halves.length / 2;
    for (const group of groups) {
      tick();
      // The vortices between a slit's two charged faces screen them from each other, so the second
      // faces are treated as a boundary of their own. One more stencil moves charge between the two.
      const roots = [false, true]
        .map((isSecond) => group.filter((layer) => layer.isSecondCharge === isSecond))
        .filter((layers) => layers.length > 0)
        .map((layers) => this.addBoundary(layers, groups.length === 1 ? mesh.tree : undefined));
      if (roots.length === 2) this.addSplit(this.join(roots[0], roots[1], unit), []);
    }
    tick();
    for (const layer of layers) this.fill(layer, mesh.neighbours[layer.index], byPanel);
  }

  /** Adds a stencil for each of the last `fresh` slots, over the slots up to it and an anchor that is opened so often. */
  private addStencils(
    slots: readonly number[],
    fresh: number,
    anchor: number,
    opens: number,
  ): void {
    this.groups.push(slots.length, fresh, anchor, opens, ...slots);
    for (let k = 0; k < fresh; k++) this.weightCount += paddedLength(slots.length - k);
  }

  /** Adds the stencils for all the clusters of these layers, and returns the slot of their average. */
  private addBoundary(layers: readonly Layer[], known?: ClusterTree): number {
    const tree =
      known ??
      new ClusterTree(
        layers.map((layer) => layer.panel),
        1,
      );
    const average = ({ children, members, radius }: Cluster): number =>
      children.length > 0
        ? this.join(average(children[0]), average(children[1]), radius)
        : this.averages[layers[members[0]].start];
    const root = average(tree.root);
    this.split(root, []);
    return root;
  }

  private addNodes(layer: Layer, unit: number): void {
    const { panel, start, samples, vortex, probes, robin } = layer;
    const { weights } = unitRule(panel.order);
    for (let j = 0; j < panel.order; j++) {
      const centre = panel.point(samples.parameters[j + Number(vortex)]);
      const spacing = panel.spacing(j);
      const extra = robin ? robin[j].drop / weights[j] : probes ? PROBE_ENERGY : 0;
      this.charges.set(start + j, centre, SMEAR * spacing, extra);
      this.lengths[start + j] = robin ? spacing / (1 + (extra * spacing) / unit) : spacing;
    }
  }

  /** The slot of the average of these nodes of a panel. */
  private averageOf(from: number, to: number): number {
    if (to - from === 1) return from;
    const middle = (from + to) >> 1;
    const radius = this.charges.separation(from, to - 1) / 2;
    return this.join(this.averageOf(from, middle), this.averageOf(middle, to), radius);
  }

  /** Adds the average of two others, in proportion to their lengths, and returns its slot. */
  private join(a: number, b: number, radius: number): number {
    const { lengths, sizes } = this;
    const slot = this.nodes + this.halves.length / 2;
    this.halves.push(a, b);
    lengths[slot] = lengths[a] + lengths[b];
    sizes[slot] = Math.max(radius, 1.001 * sizes[a], 1.001 * sizes[b]);
    this.charges.mix(slot, a, b, lengths[b] / lengths[slot]);
    return slot;
  }

  private half(slot: number, which: 0 | 1): number {
    return this.halves[2 * (slot - this.nodes) + which];
  }

  /** Adds the stencils for a cluster and all below it, given some earlier averages round it. */
  private split(cluster: number, around: readonly number[]): void {
    if (cluster < this.firstCluster) return;
    const { charges, sizes } = this;
    const nearest = new Nearest(COARSE_NEIGHBOURS);
    const offer = (other: number): void => {
      const gap = charges.separation(other, cluster) - sizes[other];
      // In a symmetric shape many clusters have the same size, and one of them must still come first.
      const isEarlier =
        sizes[other] === sizes[cluster] ? other > cluster : sizes[other] > sizes[cluster];
      const isSplit = isEarlier && other >= this.firstCluster;
      if (!isSplit || gap >= 2 * sizes[other]) return nearest.offer(other, gap);
      offer(this.half(other, 0));
      offer(this.half(other, 1));
    };
    around.forEach(offer);
    this.addSplit(cluster, nearest.kept);
    const [a, b] = [this.half(cluster, 0), this.half(cluster, 1)];
    this.split(a, [...nearest.kept, b]);
    this.split(b, [...nearest.kept, a]);
  }

  /** Adds the stencil that moves charge between a cluster's halves. */
  private addSplit(cluster: number, neighbours: readonly number[]): void {
    const { lengths } = this;
    const [a, b] = [this.half(cluster, 0), this.half(cluster, 1)];
    this.addStencils([...neighbours, lengths[a] < lengths[b] ? a : b], 1, cluster, OPENS + 1);
  }

  /** Adds the stencils for a panel's nodes, given the averages round it and the nodes of earlier panels. */
  private fill(layer: Layer, near: readonly number[], byPanel: Equation["byPanel"]): void {
    const { averages } = this;
    const { start, group, panel, isSecondCharge } = layer;
    const panels = new Nearest(SCREENING_PANELS);
    // Towards a corner the nodes crowd, and half of those on its other side are close.
    const nodes = new Nearest(Math.ceil(panel.order / 2) + 2);
    for (const index of near) {
      for (const other of byPanel[index]) {
        if (other === layer || other.group !== group || other.isSecondCharge !== isSecondCharge)
          continue;
        const average = averages[other.start];
        panels.offer(
          average,
          Math.sqrt(this.squaredGap(panel, average)) - this.sizes[average] / panel.length,
        );
        if (other.start > start) continue;
        for (let slot = other.start; slot < other.start + other.panel.order; slot++)
          nodes.offer(slot, this.squaredGap(panel, slot));
      }
    }
    const slots = [...panels.kept, ...nodes.kept];
    // The average stands in for the node that has the largest share in it.
    const heaviest = start + indexOfLargest(this.lengths.subarray(start, start + panel.order));
    for (let slot = start; slot < start + panel.order; slot++)
      if (slot !== heaviest) slots.push(slot);
    this.addStencils(slots, panel.order - 1, averages[start], TO_NODES);
  }

  /** From a charge to a panel's chord, in the chord's lengths. */
  private squaredGap({ inverseChord, subcurve }: LaplacePanel, slot: number): number {
    const { x, y } = this.charges.offset(subcurve.root, slot);
    const beyond = Math.max(0, Math.abs(x * inverseChord.x - y * inverseChord.y - 0.5) - 0.5);
    const across = x * inverseChord.y + y * inverseChord.x;
    return beyond * beyond + across * across;
  }
}

function indexOfLargest(values: Float64Array): number {
  let best = 0;
  for (let k = 1; k < values.length; k++) if (values[k] > values[best]) best = k;
  return best;
}
