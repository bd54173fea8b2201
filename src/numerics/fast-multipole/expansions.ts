import type { ClusterTree } from "../cluster-tree";
import { type Complex, complex } from "../complex";
import type { FinePoint } from "../fine-point";
import { type Instance, PortableKernel, Workspace } from "../workspace";
import * as atPoint from "./at-point";
import { binary } from "./at-point.wasm";
import { writeDiscs } from "./discs";

/** A map of one shape onto another reads up to three functions in turn at each point. */
const kernel = new PortableKernel(binary, atPoint, 3);

/** Every cluster's moments, as pairs. Those of cluster c start at starts[c]. */
export interface Moments {
  readonly starts: Int32Array;
  readonly values: Float64Array;
}

/** The moments of a potential, with each cluster's whole charge free of rounding, and the unit of length in its logarithms. */
export interface PotentialMoments extends Moments {
  readonly charges: Float64Array;
  readonly unit: number;
}

export interface Wanted {
  readonly potential: boolean;
  readonly field: boolean;
}

/** A sum that was not wanted is 0. */
export interface FarPart {
  /** Σ q log((z − z_j) / unit), with each cluster's whole charge cut from its centre leftwards. */
  readonly potential: Complex;
  /** Σ q / (z_j − z). */
  readonly field: Complex;
  /** The members that those leave out, and at most the distance to any other. */
  readonly near: number[];
  readonly toOthers: number;
}

function writePotential(
  { starts, values, charges }: PotentialMoments,
  instance: Instance<typeof atPoint>,
): void {
  instance.integers("potentialStarts").set(starts);
  const series = instance.floats("potentialSeries");
  charges.forEach((charge, cluster) => {
    const start = starts[cluster];
    series[start] = charge;
    // log(1 − t) has the terms −t^m / m.
    for (let k = start + 2; k < starts[cluster + 1]; k++)
      series[k] = -values[k] / ((k - start) >> 1);
  });
}

/** The sums at single points, over the clusters that are far from each. */
export class Expansions {
  private readonly space: Workspace<typeof atPoint>;
  private leaves!: Int32Array;
  private sums!: Float64Array;

  constructor(
    private readonly tree: ClusterTree,
    ofField: Moments,
    private readonly ofPotential?: PotentialMoments,
  ) {
    this.space = new Workspace(
      kernel,
      ({ reserve }) =>
        reserve(tree.clusters.length, ofPotential?.values.length ?? 0, ofField.values.length),
      (instance) => {
        writeDiscs(tree, instance.floats("discs"));
        instance
          .integers("firstChildren")
          .set(tree.clusters.map(({ children }) => children[0]?.index ?? -1));
        instance.integers("fieldStarts").set(ofField.starts);
        instance.floats("fieldSeries").set(ofField.values);
        if (ofPotential) writePotential(ofPotential, instance);
        this.leaves = instance.integers("near");
        this.sums = instance.floats("sums");
      },
    );
  }

  at({ x, y, fineX, fineY }: FinePoint, { potential, field }: Wanted): FarPart {
    const unit = this.ofPotential?.unit ?? 1;
    const count = this.space.instance.functions.sumAt(x, y, fineX, fineY, unit, potential, field);
    const { leaves, sums } = this;
    const near: number[] = [];
    for (let k = 0; k < count; k++)
      for (const member of this.tree.clusters[leaves[k]].members) near.push(member);
    return {
      potential: complex(sums[0], sums[1]),
      field: complex(sums[2], sums[3]),
      near,
      toOthers: sums[4],
    };
  }
}
