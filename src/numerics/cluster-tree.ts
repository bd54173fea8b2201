import { type Member, Partition } from "./cluster-partition";
import { SEPARATION } from "./fast-multipole/series";
import { type FinePoint, separation } from "./fine-point";
import { IntegerList } from "./integer-list";

export type { Member };
export { SEPARATION };

const NONE: never[] = [];

/** Some members, by their indices in the list, and a disk that holds them. */
export interface Cluster {
  readonly index: number;
  /** Empty, unless this is a leaf. */
  readonly members: readonly number[];
  readonly centre: FinePoint;
  readonly radius: number;
  readonly children: readonly Cluster[];
}

/** Every ordered pair of members, once: either in a far pair of clusters, or as neighbours. */
export interface Interactions {
  /** The indices of a target and a source cluster, pair after pair. */
  readonly far: Int32Array;
  /** For each member, those near to it, which have it as a neighbour in turn. The members of a leaf share one list. */
  readonly neighbours: number[][];
  /** The number of pairs of neighbours. */
  readonly pairs: number;
}

function pushBothWays(pairs: IntegerList, a: Cluster, b: Cluster): void {
  pairs.push(a.index);
  pairs.push(b.index);
  pairs.push(b.index);
  pairs.push(a.index);
}

/** Members grouped by position, so that a search need not look at all of them. */
export class ClusterTree<M extends Member = Member> {
  /** Children come before their parents, and the root last. */
  readonly clusters: Cluster[] = [];
  /** The leaf of each member. */
  readonly leaves: Cluster[];
  readonly root: Cluster;

  constructor(
    readonly members: readonly M[],
    private readonly leafSize: number,
  ) {
    this.leaves = new Array(members.length);
    this.root = this.group(new Partition(members), 0, members.length);
  }

  /** Calls `visit` for every member of a leaf within `reach(cluster)` of z; `skip` for the rest. */
  search(
    z: FinePoint,
    reach: (cluster: Cluster) => number,
    visit: (member: number) => void,
    skip?: (cluster: Cluster) => void,
  ): void {
    const descend = (cluster: Cluster): void => {
      if (separation(z, cluster.centre) > reach(cluster)) skip?.(cluster);
      else if (cluster.children.length === 0) cluster.members.forEach(visit);
      else cluster.children.forEach(descend);
    };
    descend(this.root);
  }

  /** The search gives up once it has more than `most` pairs of neighbours. */
  interactions(most: number): Interactions | undefined {
    let pairs = 0;
    const far = new IntegerList();
    const near = new IntegerList();
    const between = (a: Cluster, b: Cluster): void => {
      if (pairs > most) return;
      if (a.radius + b.radius <= SEPARATION * separation(a.centre, b.centre)) {
        pushBothWays(far, a, b);
      } else if (b.children.length > 0 && (a.children.length === 0 || b.radius > a.radius)) {
        between(a, b.children[0]);
        between(a, b.children[1]);
      } else if (a.children.length > 0) {
        between(a.children[0], b);
        between(a.children[1], b);
      } else {
        pairs += 2 * a.members.length * b.members.length;
        pushBothWays(near, a, b);
      }
    };
    for (const { index, members, children } of this.clusters) {
      if (children.length > 0) between(children[0], children[1]);
      else {
        pairs += members.length ** 2;
        near.push(index);
        near.push(index);
      }
    }
    if (pairs > most) return undefined;
    return { far: far.values.slice(), neighbours: this.listsOf(near.values), pairs };
  }

  /** For each member, the members of the leaves that are paired with its own. */
  private listsOf(leafPairs: Int32Array): number[][] {
    const { clusters } = this;
    const counts = new Int32Array(clusters.length);
    for (let k = 0; k < leafPairs.length; k += 2)
      counts[leafPairs[k]] += clusters[leafPairs[k + 1]].members.length;
    const lists = Array.from(counts, (count) => (count > 0 ? new Array<number>(count) : NONE));
    for (let k = leafPairs.length - 2; k >= 0; k -= 2) {
      const leaf = leafPairs[k];
      for (const member of clusters[leafPairs[k + 1]].members) lists[leaf][--counts[leaf]] = member;
    }
    return this.leaves.map((leaf) => lists[leaf.index]);
  }

  private group(partition: Partition, from: number, to: number): Cluster {
    const centre = partition.centre(from, to);
    const radius = partition.radius(from, to, centre);
    const cut = to - from > this.leafSize ? partition.halve(from, to) : undefined;
    const children = cut
      ? [this.group(partition, from, cut), this.group(partition, cut, to)]
      : NONE;
    const members = cut ? NONE : partition.indices(from, to);
    const cluster = { index: this.clusters.length, members, centre, radius, children };
    for (const member of members) this.leaves[member] = cluster;
    this.clusters.push(cluster);
    return cluster;
  }
}
