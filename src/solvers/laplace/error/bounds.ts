// From the residuals to the error of the solution. docs/methods/laplace.md derives the bounds.
//
// The error is itself an analytic function, with the residuals for its boundary data. A residual of u
// changes u by no more than its own size, by the maximum principle. It changes v by its conjugate
// function, to which each doubling of the distance adds up to (2/π) log 2 times the residual. Along a
// channel, each length equal to the width adds the residual once more. The same holds with u and v exchanged.

import type { Wall } from "../../../geometry/regions/region";
import { unitRule } from "../../../numerics/legendre";
import { innerProduct, total } from "../../../numerics/vector";
import type { Mesh } from "../mesh/mesh";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { keyOf } from "./channel-terms";
import { Channels, type Outflow } from "./channels";
import { conjugateAt, effectAt, fromAfar, largestOf } from "./effect";
import type { GeometryError } from "./geometry-error";
import type { Residual } from "./residual";
import { SAMPLING_FACTOR } from "./sampling-factor";

/** A residual's mean size over its largest, for the Legendre polynomials that it resembles. Only used in planning. */
const USUAL_MEAN = 0.4;

/** What is to be accurate: u alone, the whole of F = u + iv, or the flux through each wall. */
export type Wanted = "u" | "F" | "fluxes";

const meanWeightOf = ({ weights, index }: Residual, { panels }: Mesh): number =>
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

/** The residuals of one part of F, and what they do to the other part. */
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

export class ErrorBounds {
  readonly u: PartResiduals;
  readonly v: PartResiduals;
  private readonly cache: { direct?: number; fluxes?: Map<Wall, number> } = {};

  constructor(
    private readonly problem: BoundaryValueProblem,
    private readonly mesh: Mesh,
    readonly residuals: readonly Residual[],
    readonly geometry: GeometryError,
  ) {
    this.u = new PartResiduals(problem, mesh, residuals, "u");
    this.v = new PartResiduals(problem, mesh, residuals, "v");
  }

  /** The error of u, anywhere but near an unresolved panel. */
  get ofU(): number {
    return this.reducible("u") + this.geometry.ofU;
  }

  /** The same for F, up to an imaginary constant. */
  get ofF(): number {
    return this.reducible("F") + this.geometry.ofF;
  }

  /** How much the error of u varies in a disk of the region. What channels add on the way there is the same throughout it. */
  get variation(): number {
    return this.ofValueConditions + SAMPLING_FACTOR * this.v.conjugate() + this.geometry.ofU;
  }

  /** The part of u's error that is due to residuals of u. */
  get ofValueConditions(): number {
    return SAMPLING_FACTOR * (this.cache.direct ??= this.byMaximumPrinciple());
  }

  /** The integral of the residuals of u against the flux of a function between 0 and 1, whose size adds up to `total`. */
  againstFlux(total: number): number {
    return (
      SAMPLING_FACTOR *
      (this.u.isWeighted ? this.worstMean(total, () => 1, 0) : total * this.u.largest)
    );
  }

  /** The largest residual of v. */
  get ofFluxConditions(): number {
    return SAMPLING_FACTOR * this.v.largest;
  }

  /** The error of each wall's flux, without that of the geometry. It is the error of v at both ends, and the false flux between. */
  get ofFluxes(): ReadonlyMap<Wall, number> {
    if (this.cache.fluxes) return this.cache.fluxes;
    const atEnds = 2 * (this.u.conjugate() + this.v.largest);
    const across = this.u.channels.byWall("residual");
    const errors = new Map<Wall, number>();
    for (const wall of this.problem.region.walls)
      errors.set(wall, SAMPLING_FACTOR * (atEnds + (across.get(wall) ?? 0)));
    return (this.cache.fluxes = errors);
  }

  /** The largest error of what is wanted that comes from residuals, and so can be refined away. */
  reducible(wanted: Wanted): number {
    if (wanted !== "fluxes") return this.ofResiduals(wanted);
    return [...this.ofFluxes.values()].reduce((a, b) => Math.max(a, b));
  }

  /** For planning a mesh: the error to expect for a unit of a residual, if its like are as large. */
  gainsFor(wanted: Wanted): (residual: Residual) => number {
    const squaresAt = this.squaresFor(wanted);
    // A flux is the change of v between two ends.
    const ends = wanted === "fluxes" ? 2 : 1;
    return (residual) => {
      const squares = squaresAt[residual.of]?.(residual);
      const doublings = (2 / Math.PI) * Math.LN2 * this.u.doublings(residual);
      // In a channel, all but about one of a residual's waves cancel.
      const waves = this.mesh.panels[residual.index].order;
      const gathered = squares === undefined ? 0 : doublings + squares / waves;
      // Each scale of a Robin wall adds a false flux, and each of those meets a logarithm of as many doublings.
      const ofFlux = residual.weights?.some((weight) => weight < 1) ? doublings ** 2 : 0;
      return SAMPLING_FACTOR * ends * (1 + USUAL_MEAN * (gathered + ofFlux));
    };
  }

  /** For each kind of residual whose conjugate function is wanted, the squares of channel that are likely to count. */
  private squaresFor(wanted: Wanted): Partial<Record<"u" | "v", (residual: Residual) => number>> {
    if (wanted === "fluxes") {
      const byWall = this.u.channels.byWall("squares");
      return { u: ({ face }) => byWall.get(face.wall) ?? 0 };
    }
    const onTheWay = (residual: Residual): number =>
      this[residual.of].channels.alongPaths("squares").at(residual);
    return wanted === "F" ? { u: onTheWay, v: onTheWay } : { v: onTheWay };
  }

  private ofResiduals(wanted: "u" | "F"): number {
    const conjugateOf = (part: PartResiduals): number =>
      SAMPLING_FACTOR * (part.conjugate() + part.alongChannels());
    const ofU = this.ofValueConditions + conjugateOf(this.v);
    return wanted === "u" ? ofU : Math.hypot(ofU, this.ofFluxConditions + conjugateOf(this.u));
  }

  /** The error of u is a mean of the residuals of u, over where the particle is absorbed. */
  private byMaximumPrinciple(): number {
    return this.u.isWeighted ? this.meanOnRobinWalls(0) : this.u.largest;
  }

  /**
   * That mean from this distance, or more. A short stretch of a Robin wall can absorb only so much: its
   * rate, times its length, times the region's resistance.
   */
  meanOnRobinWalls(distance: number): number {
    return this.worstMean(1, (one) => this.v.resistanceAt(one), distance);
  }

  /**
   * The largest integral of the residuals of u against a measure of this total. On a panel of a Robin
   * wall, that measure is at most `limit` times the panel's mean weight. The worst case fills the largest
   * residuals first.
   */
  private worstMean(
    whole: number,
    limit: (residual: Residual) => number,
    distance: number,
  ): number {
    const parts = this.u.all.map((one) => {
      const panel = this.mesh.panels[one.index];
      const effect = effectAt(one, panel, distance);
      if (!one.weights) return { residual: effect, share: whole };
      const weight = meanWeightOf(one, this.mesh);
      return {
        residual: effect / weight,
        share: one.weights.includes(1) ? whole : weight * limit(one),
      };
    });
    let error = 0;
    let left = whole;
    for (const { residual, share } of parts.sort((a, b) => b.residual - a.residual)) {
      error += residual * Math.min(share, left);
      left = Math.max(0, left - share);
    }
    return error;
  }
}
