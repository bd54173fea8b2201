// The fast multipole method (Greengard and Rokhlin, 1987), for complex charges q_j at points z_j. It
// gives the field Σ q_j / (z_j − z) and its potential Σ q_j log((z − z_j) / unit). Complex vectors
// are stored as pairs, and each series is in the offset from its cluster's centre, over its radius.
//
//     upward pass     each cluster's multipole moments, from its children's
//     translation     for each well-separated pair, the source's moments as a Taylor series at the target
//     downward pass   each cluster's Taylor series, added to its children's

import { type Cluster, type ClusterTree, SEPARATION } from "../cluster-tree";
import { type FinePoint, difference } from "../fine-point";
import { type Instance, PortableKernel, Workspace } from "../workspace";
import { writeDiscs } from "./discs";
import type { Moments } from "./expansions";
import * as passes from "./passes";
import { binary } from "./passes.wasm";
import { MAX_TERMS } from "./series";

export { Expansions, type FarPart, type Wanted } from "./expansions";

type Passes = typeof passes;

const kernel = new PortableKernel(binary, passes);

/** Points on a tree's members, as pairs in the variable of each one's leaf. Member i's start at starts[i]. */
export interface Points {
  readonly starts: Int32Array;
  /** Two for each point. */
  readonly length: number;
  /** They are written straight into the kernel's memory, since a copy would be as large as anything else. */
  write(places: Float64Array): void;
}

/** `writeOn` writes a member's points from `start` on. */
export function pointsFor(
  members: number,
  countOn: (member: number) => number,
  writeOn: (member: number, places: Float64Array, start: number) => void,
): Points {
  const starts = new Int32Array(members + 1);
  for (let i = 0; i < members; i++) starts[i + 1] = starts[i] + 2 * countOn(i);
  const write = (places: Float64Array): void => {
    for (let i = 0; i < members; i++) if (starts[i + 1] > starts[i]) writeOn(i, places, starts[i]);
  };
  return { starts, length: starts[members], write };
}

export function pointsAt(
  { leaves }: ClusterTree,
  lists: readonly (readonly FinePoint[])[],
): Points {
  return pointsFor(
    lists.length,
    (i) => lists[i].length,
    (i, places, start) =>
      lists[i].forEach((point, j) => {
        const offset = difference(point, leaves[i].centre);
        places[start + 2 * j] = offset.x / leaves[i].radius;
        places[start + 2 * j + 1] = offset.y / leaves[i].radius;
      }),
  );
}

/** A cluster's series may be out by this share of its own strength, or by this amount if that is more. */
export interface Truncation {
  readonly relative: number;
  readonly absolute: number;
}

/** Where the sums are wanted, and over which pairs of clusters. */
export interface Targets extends Points {
  readonly far: Int32Array;
  readonly unit: number;
}

/** At each target, as pairs. They last until the next sums, of any tree. */
export interface FarSums {
  readonly potentials: Float64Array;
  readonly fields: Float64Array;
}

const NO_TARGETS: Targets = {
  ...pointsFor(
    0,
    () => 0,
    () => {},
  ),
  far: new Int32Array(0),
  unit: 1,
};

const heightOf = ({ children }: Cluster): number =>
  children.length === 0 ? 0 : 1 + Math.max(heightOf(children[0]), heightOf(children[1]));

function writeTree(tree: ClusterTree, instance: Instance<Passes>): void {
  writeDiscs(tree, instance.floats("discs"));
  const parents = instance.integers("parents");
  const memberStarts = instance.integers("memberStarts");
  const allMembers = instance.integers("members");
  let count = 0;
  for (const { index, children, members } of tree.clusters) {
    for (const child of children) parents[child.index] = index;
    for (const member of members) allMembers[count++] = member;
    memberStarts[index + 1] = count;
  }
}

/** Sorts the far pairs by their targets. */
function writeFarPairs(far: Int32Array, instance: Instance<Passes>): void {
  const starts = instance.integers("farStarts");
  const sources = instance.integers("farSources");
  for (let k = 0; k < far.length; k += 2) starts[far[k]]++;
  for (let target = 1; target < starts.length; target++) starts[target] += starts[target - 1];
  for (let k = far.length - 2; k >= 0; k -= 2) sources[--starts[far[k]]] = far[k + 1];
}

export class Multipole {
  /** Of the longest series. */
  readonly terms: number;
  private readonly space: Workspace<Passes>;

  /** Each member must have an even number of sources. No sum can be finer than `accuracy`, for a unit of charge. */
  constructor(tree: ClusterTree, accuracy: number, sources: Points, targets: Targets = NO_TARGETS) {
    const needed = 2 * Math.ceil(Math.log(accuracy) / Math.log(SEPARATION) / 2);
    const terms = (this.terms = Math.max(2, Math.min(MAX_TERMS, needed)));
    const { far, unit } = targets;
    this.space = new Workspace(
      kernel,
      ({ reserve }) =>
        reserve(
          tree.clusters.length,
          heightOf(tree.root),
          tree.members.length,
          far.length / 2,
          sources.length,
          targets.length,
          terms,
        ),
      (instance) => {
        writeTree(tree, instance);
        writeFarPairs(far, instance);
        instance.integers("sourceStarts").set(sources.starts);
        sources.write(instance.floats("sources"));
        instance.integers("targetStarts").set(targets.starts);
        targets.write(instance.floats("targets"));
        instance.functions.prepare(unit);
      },
    );
  }

  /** Every cluster's moments. */
  moments(charges: Float64Array, truncation: Truncation): Moments {
    const instance = this.gather(charges, truncation);
    const starts = instance.integers("momentStarts").slice();
    return { starts, values: instance.floats("moments").slice(0, starts.at(-1)) };
  }

  /** The effect at each target of all that is far from it. A potential is on some branch that is continuous in its leaf. */
  sums(
    charges: Float64Array,
    truncation: Truncation,
    wanted: { readonly potentials?: boolean; readonly fields?: boolean },
  ): FarSums {
    const instance = this.gather(charges, truncation);
    instance.functions.scatter(wanted.potentials ?? false, wanted.fields ?? false);
    return { potentials: instance.floats("potentials"), fields: instance.floats("fields") };
  }

  private gather(charges: Float64Array, { relative, absolute }: Truncation): Instance<Passes> {
    const { instance } = this.space;
    instance.floats("charges").set(charges);
    instance.functions.gather(relative, absolute);
    return instance;
  }
}
