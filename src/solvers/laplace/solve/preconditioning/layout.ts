// Which charges make up each stencil of the preconditioner.

import { type Cluster, ClusterTree } from "../../../../numerics/cluster-tree";
import { IntegerList } from "../../../../numerics/integer-list";
import { unitRule } from "../../../../numerics/legendre";
import { GREATEST_ORDER } from "../../mesh/basis";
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

const NO_NEIGHBOURS = new Nearest(0);

/** Its slots are the nodes', and then those of averages, children before parents. */
export class StencilLayout {
  readonly charges: PointCharges;
  /** As `layout` in stencils.ts, and the number of weights that those stencils have. */
  readonly groups = new IntegerList();
  weightCount = 0;
  private readonly nodes: number;
  /** For each slot, the length that it stands for. A Robin face counts only as far as it absorbs. */
  readonly lengths: Float64Array;
  /** For each slot, its cluster's size. Larger ones are split first. */
  private readonly sizes: Float64Array;
  /** For each average, the slots of its two halves. */
  readonly halves = new IntegerList();
  /** By each layer's first node, the slot of its average. Those of larger clusters come after them all. */
  private readonly averages: Int32Array;
  private readonly firstCluster: number;
  /** The neighbours of the latest cluster at each depth; and the panels and nodes round the latest panel. */
  private readonly byDepth: Nearest[] = [];
  private readonly nearPanels = new Nearest(SCREENING_PANELS);
  private readonly nearNodes = new Nearest(GREATEST_ORDER);

  constructor({ groups, layers, byPanel, size, mesh }: Equation, unit: number, tick: () => void) {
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
      if (roots.length === 2) this.addSplit(this.join(roots[0], roots[1], unit), NO_NEIGHBOURS);
    }
    tick();
    for (const layer of layers) this.fill(layer, mesh.neighbours[layer.index], byPanel);
  }

  /** Starts a group of `count` slots, with a stencil for each of the last `fresh`, over the slots up to it and an anchor that is opened so often. */
  private startGroup(count: number, fresh: number, anchor: number, opens: number): void {
    const { groups } = this;
    groups.push(count);
    groups.push(fresh);
    groups.push(anchor);
    groups.push(opens);
    for (let k = 0; k < fresh; k++) this.weightCount += paddedLength(count - k);
  }

  private addSlots({ slots, length }: Nearest): void {
    for (let k = 0; k < length; k++) this.groups.push(slots[k]);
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
    this.split(root, 0);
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
    this.halves.push(a);
    this.halves.push(b);
    lengths[slot] = lengths[a] + lengths[b];
    sizes[slot] = Math.max(radius, 1.001 * sizes[a], 1.001 * sizes[b]);
    this.charges.mix(slot, a, b, lengths[b] / lengths[slot]);
    return slot;
  }

  private half(slot: number, which: 0 | 1): number {
    return this.halves.at(2 * (slot - this.nodes) + which);
  }

  /** Adds the stencils for a cluster and all below it. Its neighbours are sought among its parent's, and in its sibling. */
  private split(cluster: number, depth: number, sibling?: number): void {
    if (cluster < this.firstCluster) return;
    const nearest = (this.byDepth[depth] ??= new Nearest(COARSE_NEIGHBOURS)).clear(
      COARSE_NEIGHBOURS,
    );
    if (sibling !== undefined) {
      const { slots, length } = this.byDepth[depth - 1];
      for (let k = 0; k < length; k++) this.offer(slots[k], cluster, nearest);
      this.offer(sibling, cluster, nearest);
    }
    this.addSplit(cluster, nearest);
    const a = this.half(cluster, 0);
    const b = this.half(cluster, 1);
    this.split(a, depth + 1, b);
    this.split(b, depth + 1, a);
  }

  /** Offers an average as a cluster's neighbour; or its halves, if it is close and has been split already. */
  private offer(other: number, cluster: number, nearest: Nearest): void {
    const { sizes } = this;
    const gap = this.charges.separation(other, cluster) - sizes[other];
    // In a symmetric shape many clusters have the same size, and one of them must still come first.
    const isEarlier =
      sizes[other] === sizes[cluster] ? other > cluster : sizes[other] > sizes[cluster];
    const isSplit = isEarlier && other >= this.firstCluster;
    if (!isSplit || gap >= 2 * sizes[other]) return nearest.offer(other, gap);
    this.offer(this.half(other, 0), cluster, nearest);
    this.offer(this.half(other, 1), cluster, nearest);
  }

  /** Adds the stencil that moves charge between a cluster's halves. */
  private addSplit(cluster: number, neighbours: Nearest): void {
    const a = this.half(cluster, 0);
    const b = this.half(cluster, 1);
    this.startGroup(neighbours.length + 1, 1, cluster, OPENS + 1);
    this.addSlots(neighbours);
    this.groups.push(this.lengths[a] < this.lengths[b] ? a : b);
  }

  /** Adds the stencils for a panel's nodes, given the averages round it and the nodes of earlier panels. */
  private fill(layer: Layer, near: readonly number[], byPanel: Equation["byPanel"]): void {
    const { averages } = this;
    const { start, group, panel, isSecondCharge } = layer;
    const panels = this.nearPanels.clear(SCREENING_PANELS);
    // Towards a corner the nodes crowd, and half of those on its other side are close.
    const nodes = this.nearNodes.clear(Math.ceil(panel.order / 2) + 2);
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
    const fresh = panel.order - 1;
    this.startGroup(panels.length + nodes.length + fresh, fresh, averages[start], TO_NODES);
    this.addSlots(panels);
    this.addSlots(nodes);
    // The average stands in for the node that has the largest share in it.
    const heaviest = indexOfLargest(this.lengths, start, start + panel.order);
    for (let slot = start; slot < start + panel.order; slot++)
      if (slot !== heaviest) this.groups.push(slot);
  }

  /** From a charge to a panel's chord, in the chord's lengths. */
  private squaredGap({ inverseChord, subcurve }: LaplacePanel, slot: number): number {
    const { x, y } = this.charges.offset(subcurve.root, slot);
    const beyond = Math.max(0, Math.abs(x * inverseChord.x - y * inverseChord.y - 0.5) - 0.5);
    const across = x * inverseChord.y + y * inverseChord.x;
    return beyond * beyond + across * across;
  }
}

function indexOfLargest(values: Float64Array, from: number, to: number): number {
  let best = from;
  for (let k = from + 1; k < to; k++) if (values[k] > values[best]) best = k;
  return best;
}
