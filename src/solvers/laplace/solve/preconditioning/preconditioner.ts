// An approximate inverse of the logarithmic kernel: a sparse inverse Cholesky factor times its
// transpose. The construction is Vecchia's, from spatial statistics.
//
// The unknowns are taken from coarse to fine: averages over ever smaller clusters, then each
// panel's nodes. Each new one is made orthogonal, in energy, to the nearest of those before it.
// The rest are screened off by these, so the result is good on any shape, and costs O(n).

import { type Cluster, ClusterTree } from "../../../../numerics/cluster-tree";
import { legendreTable, unitRule } from "../../../../numerics/legendre";
import { largestMagnitude } from "../../../../numerics/vector";
import { type Instance, PortableKernel, Workspace } from "../../../../numerics/workspace";
import type { Equation } from "../../operator/equation";
import type { Layer } from "../../operator/layer";
import { PROBE_ENERGY } from "../../operator/thin-plates";
import { Nearest } from "./nearest";
import { PointCharges } from "./point-charges";
import * as stencils from "./stencils";
import { binary } from "./stencils.wasm";

const kernel = new PortableKernel(binary, stencils);

/** As many as surround a square in a grid. */
const COARSE_NEIGHBOURS = 8;
/** A node's charge is smeared by this part of its share of the length, which gives it the right energy. */
const SMEAR = 1 / (4 * Math.PI);

const middleOf = ({ start, panel }: Layer): number => start + (panel.order >> 1);

/** Its slots are the nodes', and then those of averages over clusters, children before parents. */
export class Preconditioner {
  private readonly charges: PointCharges;
  private readonly space: Workspace<typeof stencils>;
  /** See stencils.ts. */
  private readonly layout: number[] = [];
  private weightCount = 0;
  private readonly nodes: number;
  private readonly weights?: Float64Array;
  /** For each slot, the length that it stands for. A Robin face counts only as far as it absorbs. */
  private readonly lengths: Float64Array;
  /** For each slot, its cluster's size. Larger ones are split first. */
  private readonly sizes: Float64Array;
  /** For each average, the slots of its two halves. A panel's is that of its middle node. */
  private readonly halves: number[] = [];

  constructor({ groups, byPanel, size, mesh, weights }: Equation, unit: number, tick: () => void) {
    this.weights = weights;
    const layers = byPanel.flat();
    this.nodes = size;
    const slots = size + (weights ? size : layers.length);
    this.charges = new PointCharges(slots);
    [this.lengths, this.sizes] = [new Float64Array(slots), new Float64Array(slots)];
    for (const layer of layers) this.addNodes(layer, unit);
    for (const group of groups) {
      tick();
      // The vortices between a slit's two charged faces screen them from each other, so the second
      // faces are treated as a boundary of their own. One more stencil moves charge between the two.
      const isSecond = (layer: Layer, k: number): boolean => layer.panel === group[k - 1]?.panel;
      const roots = [group.filter((layer, k) => !isSecond(layer, k)), group.filter(isSecond)]
        .filter((layers) => layers.length > 0)
        .map((layers) => this.addBoundary(layers, groups.length === 1 ? mesh.tree : undefined));
      if (roots.length === 2) this.addSplit(this.join(roots[0], roots[1], unit), []);
    }
    tick();
    for (const layer of layers) if (!layer.robin) this.fill(layer, mesh.neighbours[layer.index], byPanel);

    const orders = layers.map(({ panel }) => panel.order);
    const used = size + this.halves.length / 2;
    const tables = stencils.tableStart(largestMagnitude(orders) + 1);
    this.space = new Workspace(
      kernel,
      ({ reserve }) => reserve(size, used, orders.length, this.layout.length, this.weightCount, tables),
      (instance) => this.write(instance, orders),
    );
  }

  /** From a residual at the nodes to coefficients, with no totals, that would about cause it. They last until the next call. */
  apply(residual: Float64Array): Float64Array {
    const { nodes, weights } = this;
    const { instance } = this.space;
    const values = instance.floats("values");
    values.set(residual);
    if (weights) for (let j = 0; j < nodes; j++) values[j] /= weights[j];
    instance.functions.apply();
    return values.subarray(0, nodes);
  }

  private write(instance: Instance<typeof stencils>, orders: readonly number[]): void {
    const charges = instance.floats("charges");
    const lengths = instance.floats("lengths");
    charges.set(this.charges.table.subarray(0, charges.length));
    lengths.set(this.lengths.subarray(0, lengths.length));
    instance.integers("halves").set(this.halves);
    instance.integers("layout").set(this.layout);
    instance.integers("orders").set(orders);
    for (const order of new Set(orders))
      instance.floats("legendre").set(legendreTable(order), stencils.tableStart(order));
    instance.functions.findWeights();
  }

  /** Adds a stencil for each of the last `fresh` slots, over the slots up to it and the anchor. */
  private addStencils(slots: readonly number[], fresh: number, anchor: number): void {
    this.layout.push(slots.length, fresh, anchor, ...slots);
    for (let k = 0; k < fresh; k++) this.weightCount += stencils.paddedLength(slots.length - k);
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
        : this.slotOf(layers[members[0]]);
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
      if (robin) this.lengths[start + j] = spacing / (1 + (extra * spacing) / unit);
    }
    if (!robin) this.lengths[middleOf(layer)] = panel.length;
  }

  /**
   * The slot that stands for a layer among the clusters: usually its middle node. A node of a Robin
   * face has too much energy of its own to stand for others, so those are averaged like clusters.
   */
  private slotOf(layer: Layer): number {
    if (!layer.robin) return middleOf(layer);
    const average = (from: number, to: number): number => {
      if (to - from === 1) return from;
      const middle = (from + to) >> 1;
      const radius = this.charges.separation(from, to - 1) / 2;
      return this.join(average(from, middle), average(middle, to), radius);
    };
    return average(layer.start, layer.start + layer.panel.order);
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
    if (cluster < this.nodes) return;
    const { charges, sizes } = this;
    const nearest = new Nearest(COARSE_NEIGHBOURS);
    const offer = (other: number): void => {
      const gap = charges.separation(other, cluster) - sizes[other];
      if (sizes[other] <= sizes[cluster] || gap >= 2 * sizes[other])
        return nearest.offer(other, gap);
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
    this.addStencils([...neighbours, lengths[a] < lengths[b] ? a : b], 1, cluster);
  }

  /** Adds the stencil for a panel's nodes, the middle one of which has stood for it so far. */
  private fill(layer: Layer, near: readonly number[], byPanel: Equation["byPanel"]): void {
    const { charges } = this;
    const { inverseChord, subcurve, order } = layer.panel;
    const nearest = new Nearest(order + 2);
    for (const other of near.flatMap((index) => byPanel[index])) {
      if (other === layer || other.group !== layer.group || other.robin) continue;
      const isEarlier = other.start < layer.start;
      const first = isEarlier ? other.start : middleOf(other);
      for (let slot = first; slot < first + (isEarlier ? other.panel.order : 1); slot++) {
        const { x, y } = charges.offset(subcurve.root, slot);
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
    this.addStencils(slots, order - 1, middle);
  }
}
