// The fast multipole method (Greengard and Rokhlin, 1987), for complex charges q_j at points z_j. It
// gives the field Σ q_j / (z_j − z) and its potential Σ q_j log((z − z_j) / unit). Complex vectors
// are stored as pairs, and each series is in the offset from its cluster's centre, over its radius.
//
//     upward pass     each cluster's multipole moments, from its children's
//     translation     for each well-separated pair, the source's moments as a Taylor series at the target
//     downward pass   each cluster's Taylor series, added to its children's

import { type Cluster, type ClusterTree, SEPARATION } from "../cluster-tree";
import { type Complex, ONE, complex, div } from "../complex";
import { type FinePoint, difference } from "../fine-point";
import { Expansions, MAX_TERMS } from "./expansions";
import { LINK_WIDTH } from "./translations";
import { Workspace } from "./workspace";

export { Expansions, addCharges } from "./expansions";

/** Always even, for loops that take two terms at a time. */
const termsFor = (ratio: number, accuracy: number): number =>
  Math.min(MAX_TERMS, 2 * Math.ceil(Math.log(accuracy) / Math.log(ratio) / 2));

/**
 * Adds a member's moments, Σ q x^m, to those of its leaf. It must not call a `Multipole`: they
 * share memory.
 */
type AddMember = (member: number, sums: Float64Array) => void;

export class Multipole {
  readonly terms: number;
  private space?: Workspace;

  /** `far` lists the pairs of clusters that `fields` is to sum over. */
  constructor(
    private readonly tree: ClusterTree,
    private readonly accuracy: number,
    private readonly far: ArrayLike<number> = [],
    private readonly unit: number = 1,
  ) {
    this.terms = termsFor(SEPARATION, accuracy);
  }

  /** Points of a member in the variable of its leaf's series: (z − centre) / radius, as pairs. */
  place(member: number, points: readonly FinePoint[]): Float64Array {
    const { centre, radius } = this.tree.leaves[member];
    const places = new Float64Array(2 * points.length);
    points.forEach((point, j) => {
      const offset = difference(point, centre);
      places[2 * j] = offset.x / radius;
      places[2 * j + 1] = offset.y / radius;
    });
    return places;
  }

  /** Every cluster's moments. */
  moments(addMember: AddMember): Expansions {
    return this.gather(addMember, this.terms).copy();
  }

  /**
   * For each leaf, the Taylor series of the field of all that is far from it. They last only until
   * the next sums, of any tree, unless they are copied. A looser `accuracy` is quicker.
   */
  fields(addMember: AddMember, accuracy: number = 0): Expansions {
    const terms = termsFor(SEPARATION, Math.max(accuracy, this.accuracy));
    const moments = this.gather(addMember, terms);
    const fields = this.cleared(this.space!.fields, terms);
    this.space!.formLocalExpansions(moments, fields);
    return fields;
  }

  private lengthFor(terms: number): number {
    return 2 * (terms + 1) * this.tree.clusters.length;
  }

  private cleared(store: Float64Array, terms: number): Expansions {
    return new Expansions(store.subarray(0, this.lengthFor(terms)).fill(0), terms);
  }

  private gather(addMember: AddMember, terms: number): Expansions {
    if (!this.space?.isIntact) this.space = this.newWorkspace();
    const moments = this.cleared(this.space.moments, terms);
    const sums = new Float64Array(2 * terms);
    for (const { index, members } of this.tree.clusters) {
      if (members.length === 0) continue;
      for (const member of members) addMember(member, sums);
      for (let k = 0, start = moments.start(index); k < sums.length; k++) {
        moments.store[start + k] = sums[k];
        sums[k] = 0;
      }
    }
    this.space.upwardPass(moments);
    return moments;
  }

  private newWorkspace(): Workspace {
    const { far, accuracy, unit } = this;
    const { clusters } = this.tree;
    const space = new Workspace(this.lengthFor(this.terms), clusters.length - 1, far.length / 2);
    const { links, plan } = space;
    for (const { index, centre, radius, children } of clusters) {
      for (const child of children) {
        const { x, y } = difference(child.centre, centre);
        let entry = LINK_WIDTH * child.index;
        links[entry++] = index;
        links[entry++] = x / radius;
        links[entry++] = y / radius;
        links[entry++] = child.radius / radius;
        links[entry] = radius;
      }
    }
    for (let i = 0, entry = 0; i < far.length; i += 2) {
      const target = clusters[far[i]];
      const source = clusters[far[i + 1]];
      const gap = difference(target.centre, source.centre);
      const square = gap.x * gap.x + gap.y * gap.y;
      plan[entry++] = target.index;
      plan[entry++] = source.index;
      plan[entry++] =
        termsFor((target.radius + source.radius) / Math.sqrt(square), accuracy) / this.terms;
      plan[entry++] = gap.x / square;
      plan[entry++] = -gap.y / square;
      plan[entry++] = target.radius;
      plan[entry++] = source.radius;
      plan[entry++] = Math.log(square / (unit * unit)) / 2;
      plan[entry++] = Math.atan2(gap.y, gap.x);
    }
    return space;
  }
}

/** The field of one cluster's charges, at a point far from it. */
export function farField(cluster: Cluster, moments: Expansions, z: FinePoint): Complex {
  const inverse = div(ONE, difference(z, cluster.centre));
  const { x, y } = moments.sum(cluster, inverse.x * cluster.radius, inverse.y * cluster.radius);
  return complex(inverse.y * y - inverse.x * x, -inverse.x * y - inverse.y * x);
}
