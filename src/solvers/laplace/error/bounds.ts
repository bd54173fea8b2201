// From the residuals to the error of the solution. docs/methods/laplace.md derives the bounds.
//
// The error is itself an analytic function, with the residuals for its boundary data. A residual of u
// changes u by no more than its own size, by the maximum principle. It changes v by its conjugate
// function, which gathers (2/π) log 2 of it from each doubling of the distance, and one whole from
// each square of a channel. The same holds with u and v exchanged.

import type { Wall } from "../../../geometry/regions/region";
import { unitRule } from "../../../numerics/legendre";
import type { Mesh } from "../mesh/mesh";
import type { BoundaryValueProblem } from "../problem/problem";
import { Channels } from "./channels";
import type { GeometryError } from "./geometry-error";
import { type Residual, unseenAmongMany } from "./residuals";
import { SAMPLING_FACTOR } from "./sampling-factor";

/** A residual's mean size over its largest, for the Legendre polynomials that it resembles. Only used in planning. */
const USUAL_MEAN = 0.4;

/** On a long way through channels, most panels' residuals end well below what they were allowed. Also only for planning. */
const USUAL_IN_CHANNEL = 1 / 4;

/** What is to be accurate: u alone, the whole of F = u + iv, or the flux through each wall. */
export type Wanted = "u" | "F" | "fluxes";

const largestOf = ({ largest, unseen }: Residual): number => Math.max(largest, unseen);

/** The residuals of one part of F, and what they do to the other part. */
class PartResiduals {
  readonly largest: number = 0;
  private found?: Channels;

  constructor(
    private readonly problem: BoundaryValueProblem,
    private readonly mesh: Mesh,
    readonly all: readonly Residual[],
    private readonly of: "u" | "v",
  ) {
    for (const residual of all) this.largest = Math.max(this.largest, largestOf(residual));
  }

  get channels(): Channels {
    return (this.found ??= new Channels(this.problem, this.mesh, this.all, this.of));
  }

  /** How many doublings lead from the spacing of a residual's nodes to the size of the region. */
  doublings({ index }: Residual): number {
    const { length, order } = this.mesh.panels[index];
    return Math.max(0, Math.log2((this.problem.unit * order) / length));
  }

  /** The conjugate function apart from channels. At each distance, only finer panels have a mean that counts. */
  conjugate(): number {
    const means: number[] = [];
    for (const residual of this.all) {
      const level = Math.round(this.doublings(residual));
      means[level] = Math.max(means[level] ?? 0, residual.mean, unseenAmongMany(residual));
    }
    let sum = 0;
    for (let level = means.length - 1, mean = 0; level > 0; level--) {
      mean = Math.max(mean, means[level] ?? 0);
      sum += mean;
    }
    return this.largest + (2 / Math.PI) * Math.LN2 * sum;
  }

  /** The conjugate function anywhere. */
  withChannels(): number {
    return this.all.length === 0 ? 0 : this.conjugate() + this.channels.alongPaths("residual").most;
  }
}

export class ErrorBounds {
  private readonly u: PartResiduals;
  private readonly v: PartResiduals;
  private readonly cache: { direct?: number; u?: number; v?: number; fluxes?: Map<Wall, number> } =
    {};

  constructor(
    private readonly problem: BoundaryValueProblem,
    private readonly mesh: Mesh,
    readonly residuals: readonly Residual[],
    readonly geometry: GeometryError,
  ) {
    const partOf = (of: "u" | "v"): PartResiduals =>
      new PartResiduals(
        problem,
        mesh,
        residuals.filter((residual) => residual.of === of),
        of,
      );
    this.u = partOf("u");
    this.v = partOf("v");
  }

  /** The error of u, anywhere but near an unresolved panel. */
  get ofU(): number {
    return this.reducible("u") + this.geometry.ofU;
  }

  /** The same for F, up to an imaginary constant. */
  get ofF(): number {
    return this.reducible("F") + this.geometry.ofF;
  }

  /** The part of u's error that is due to residuals of u. */
  get ofValueConditions(): number {
    return SAMPLING_FACTOR * (this.cache.direct ??= this.byMaximumPrinciple());
  }

  /** The integral of the residuals of u against the flux of a function between 0 and 1, whose size adds up to `total`. */
  againstFlux(total: number): number {
    const hasRobin = this.u.all.some(({ weights }) => weights);
    return SAMPLING_FACTOR * (hasRobin ? this.worstMean(total, () => 1) : total * this.u.largest);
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
    const errorOf = (wall: Wall): number => SAMPLING_FACTOR * (atEnds + (across.get(wall) ?? 0));
    return (this.cache.fluxes = new Map(
      this.problem.region.walls.map((wall) => [wall, errorOf(wall)]),
    ));
  }

  /** The largest error of what is wanted that comes from residuals, and so can be refined away. */
  reducible(wanted: Wanted): number {
    const { cache } = this;
    if (wanted === "fluxes") return [...this.ofFluxes.values()].reduce((a, b) => Math.max(a, b));
    cache.u ??= this.ofValueConditions + SAMPLING_FACTOR * this.v.withChannels();
    if (wanted === "u") return cache.u;
    cache.v ??= this.ofFluxConditions + SAMPLING_FACTOR * this.u.withChannels();
    return Math.hypot(cache.u, cache.v);
  }

  /** For planning a mesh: the error to expect for a unit of a residual, if its like are as large. */
  gainsFor(wanted: Wanted): (residual: Residual) => number {
    const squaresOf = (
      part: PartResiduals,
      isWanted: boolean,
    ): ((residual: Residual) => number) | undefined =>
      isWanted && part.all.length > 0 ? part.channels.alongPaths("squares").at : undefined;
    const byWall = wanted === "fluxes" ? this.u.channels.byWall("squares") : undefined;
    const squares = {
      u: byWall
        ? ({ face }: Residual) => (byWall.get(face.wall) ?? 0) / 2
        : squaresOf(this.u, wanted === "F"),
      v: squaresOf(this.v, wanted !== "fluxes"),
    };
    const ends = wanted === "fluxes" ? 2 : 1;
    return (residual) => {
      const squaresAt = squares[residual.of];
      const doublings = (2 / Math.PI) * Math.LN2 * this.u.doublings(residual);
      const gathered = squaresAt
        ? doublings + (byWall ? 1 : USUAL_IN_CHANNEL) * squaresAt(residual)
        : 0;
      // The residuals of Robin's condition on small panels add up as fluxes, from every scale.
      const ofFlux = residual.weights?.some((weight) => weight < 1) ? doublings ** 2 : 0;
      return SAMPLING_FACTOR * ends * (1 + USUAL_MEAN * (gathered + ofFlux));
    };
  }

  /**
   * The error of u is a mean of the residuals of u, over where the particle is absorbed. A short
   * stretch of a Robin wall can absorb only so much: its rate, times its length, times the region's
   * resistance.
   */
  private byMaximumPrinciple(): number {
    if (this.u.all.every(({ weights }) => !weights)) return this.u.largest;
    const squares = this.v.channels.alongPaths("squares").at;
    // A channel's squares are counted from both its walls.
    return this.worstMean(
      1,
      (one) => 1 + (Math.LN2 / Math.PI) * this.u.doublings(one) + squares(one),
    );
  }

  /**
   * The largest integral of the residuals of u against a measure of this total. On a stretch of a Robin
   * wall, that measure is at most `limit` times the stretch's weight. The worst case fills the largest
   * residuals first.
   */
  private worstMean(total: number, limit: (residual: Residual) => number): number {
    const stretches: { residual: number; share: number }[] = [];
    for (const one of this.u.all) {
      const { samples, weights, index } = one;
      if (!weights) {
        stretches.push({ residual: largestOf(one), share: total });
        continue;
      }
      const rule = unitRule(this.mesh.panels[index].order + 1);
      const heaviest = Math.max(...weights);
      const most = limit(one);
      weights.forEach((weight, j) => {
        const share = weight === 1 ? total : weight * most * (rule.weights[j - 1] ?? 0);
        stretches.push({
          residual: Math.max(Math.abs(samples[j]) / weight, one.unseen / heaviest),
          share,
        });
      });
    }
    let error = 0;
    let left = total;
    for (const { residual, share } of stretches.sort((a, b) => b.residual - a.residual)) {
      error += residual * Math.min(share, left);
      left = Math.max(0, left - share);
    }
    return error;
  }
}
