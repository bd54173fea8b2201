// All the residuals of one part of F, which is u or v, and what they add up to.

import { unitRule } from "../../../numerics/legendre";
import { innerProduct, total } from "../../../numerics/vector";
import type { Mesh } from "../mesh/mesh";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { keyOf } from "./channel-terms";
import { Channels, type Outflow } from "./channels";
import { conjugateAt, effectAt, fromAfar, largestOf } from "./effect";
import type { Residual } from "./residual";

/** For a residual of Robin's condition. */
export const meanWeightOf = ({ weights, index }: Residual, { panels }: Mesh): number =>
  innerProduct(weights!, unitRule(panels[index].order + 1).weights, 1);

/** What the residuals of one part of F do at any point. */
interface Overall {
  /** The most that one of them does from afar: to the same part, and to the other. */
  readonly distantEffect: number;
  readonly distantConjugate: number;
  /** The most that one does to the other part on its own panel. */
  readonly closestConjugate: number;
  /** What they all add to the other part, over the doublings of the distance beyond their panels' lengths. */
  readonly overDoublings: number;
  /** The terms of that sum, from the region's size downwards. */
  readonly byDoubling: Float64Array;
}

export class PartResiduals {
  readonly all: readonly Residual[];
  readonly largest: number = 0;
  /** Whether any is that of Robin's condition, and so has been multiplied by weights. */
  readonly isWeighted: boolean;
  private found?: Channels;
  private sums?: Overall;
  private outflow?: Outflow;

  constructor(
    private readonly problem: BoundaryValueProblem,
    private readonly mesh: Mesh,
    private readonly ofBothParts: readonly Residual[],
    readonly of: "u" | "v",
  ) {
    const all = (this.all = ofBothParts.filter((residual) => residual.of === of));
    for (const residual of all) this.largest = Math.max(this.largest, largestOf(residual));
    this.isWeighted = all.some(({ weights }) => weights);
  }

  get channels(): Channels {
    return (this.found ??= new Channels(this.problem, this.mesh, this.ofBothParts, this.of));
  }

  /** How many doublings lead from the spacing of a residual's nodes to the size of the region. */
  doublings({ index }: { index: number }): number {
    const { length, order } = this.mesh.panels[index];
    return Math.max(0, Math.log2((this.problem.unit * order) / length));
  }

  get overall(): Overall {
    return (this.sums ??= this.summed());
  }

  /** The conjugate function anywhere, apart from channels. */
  conjugate(): number {
    return this.overall.closestConjugate + this.overall.overDoublings;
  }

  /** What channels add to that, beside the panel of this index; or with none, anywhere. */
  alongChannels(index?: number): number {
    if (this.all.length === 0) return 0;
    const { at, most, toExits } = this.channels.alongPaths("residual");
    if (index === undefined) return most;
    const { faces } = this.problem.edges[this.mesh.panels[index].edge];
    const deepest = (of: typeof at): number =>
      Math.max(...faces.map((face) => of({ index, face })));
    const { free, limited } = (this.outflow ??= this.channels.outflow(this.absorption()));
    const ofWeakWalls = limited && limited * deepest((place) => this.resistanceAt(place));
    // No flux enters a dead end, so its channel counts only for the points within it.
    return Math.min(most, deepest(at) + Math.min(toExits, free + ofWeakWalls));
  }

  /** The most that Green's function of u can be on a face, over 2π. A channel's squares are counted from both its walls. */
  resistanceAt(place: { index: number; face: Face }): number {
    return (
      1 +
      (Math.LN2 / Math.PI) * this.doublings(place) +
      this.channels.alongPaths("squares").at(place)
    );
  }

  /** By key, the share of the flux that a face can absorb for a unit of resistance. Only that of u's Green's function is absorbed. */
  private absorption(): (key: number) => number {
    const shares = new Float64Array(2 * this.mesh.panels.length);
    if (this.of === "u") return (key) => shares[key];
    this.mesh.panels.forEach(({ edge }, index) => {
      for (const face of this.problem.edges[edge].faces)
        shares[keyOf({ index, face })] = Number(face.absorbs);
    });
    for (const one of this.ofBothParts)
      if (one.weights && !one.weights.includes(1))
        shares[keyOf(one)] = meanWeightOf(one, this.mesh);
    return (key) => shares[key];
  }

  private summed(): Overall {
    let [distantEffect, distantConjugate, closestConjugate] = [0, 0, 0];
    // By the doublings from a panel's length up to the region's size.
    const byLength: number[] = [];
    for (const residual of this.all) {
      const panel = this.mesh.panels[residual.index];
      distantEffect = Math.max(distantEffect, effectAt(residual, panel, Infinity));
      distantConjugate = Math.max(distantConjugate, conjugateAt(residual, panel, Infinity));
      closestConjugate = Math.max(closestConjugate, conjugateAt(residual, panel, 0));
      const level = Math.max(0, Math.round(Math.log2(this.problem.unit / panel.length)));
      byLength[level] = Math.max(byLength[level] ?? 0, fromAfar(residual));
    }
    const byDoubling = new Float64Array(byLength.length);
    for (let level = byLength.length - 1, ofShorter = 0; level > 0; level--) {
      ofShorter = Math.max(ofShorter, byLength[level] ?? 0);
      byDoubling[level] = (2 / Math.PI) * Math.LN2 * ofShorter;
    }
    const overDoublings = total(byDoubling);
    return { distantEffect, distantConjugate, closestConjugate, overDoublings, byDoubling };
  }
}
