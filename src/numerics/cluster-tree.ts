import { type Member, Partition } from "./cluster-partition";
import { type FinePoint, separation } from "./fine-point";

export type { Member };
/** Two disks are far apart when their radii add up to less than this part of their distance. */
export const SEPARATION = 0.5;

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
  /** For each member, those near to it. The members of a leaf share one list. */
  readonly neighbours: number[][];
  /** The number of pairs of neighbours. */
  readonly pairs: number;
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
    const far: number[] = [];
    const near = this.clusters.map(({ members }): number[] => (members.length > 0 ? [] : NONE));
    const pair = (target: Cluster, source: Cluster): void => {
      if (pairs > most) return;
      const canOpen = target.children.length > 0;
      if (target.radius + source.radius <= SEPARATION * separation(target.centre, source.centre)) {
        far.push(target.index, source.index);
      } else if (source.children.length > 0 && (!canOpen || source.radius > target.radius)) {
        for (const child of source.children) pair(target, child);
      } else if (canOpen) {
        for (const child of target.children) pair(child, source);
      } else {
        pairs += target.members.length * source.members.length;
        for (const member of source.members) near[target.index].push(member);
      }
    };
    pair(this.root, this.root);
    if (pairs > most) return undefined;
    // An array grown by `push` has spare capacity. A copy takes less memory.
    const lists = near.map((list) => (list === NONE ? list : list.slice()));
    return {
      far: new Int32Array(far),
      neighbours: this.leaves.map((leaf) => lists[leaf.index]),
      pairs,
    };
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
