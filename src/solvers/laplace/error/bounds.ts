// From the residuals to the error of the solution. docs/methods/laplace.md derives the bounds.
//
// The error is itself an analytic function, with the residuals for its boundary data. A residual of u
// changes u by no more than its own size, by the maximum principle. It changes v by its conjugate
// function, to which each doubling of the distance adds up to (2/π) log 2 times the residual. Along a
// channel, each length equal to the width adds the residual once more. The same holds with u and v exchanged.

import type { Wall } from "../../../geometry/regions/region";
import { unitRule } from "../../../numerics/legendre";
import type { Mesh } from "../mesh/mesh";
import type { BoundaryValueProblem } from "../problem/problem";
import { Channels } from "./channels";
import type { GeometryError } from "./geometry-error";
import { type Residual, fromAfar } from "./residuals";
import { SAMPLING_FACTOR } from "./sampling-factor";

/** A residual's mean size over its largest, for the Legendre polynomials that it resembles. Only used in planning. */
const USUAL_MEAN = 0.4;

/** In a channel, a panel's residuals cancel down to about this share. Also only for planning. */
const USUAL_IN_CHANNEL = 1 / 8;

/** What is to be accurate: u alone, the whole of F = u + iv, or the flux through each wall. */
export type Wanted = "u" | "F" | "fluxes";

const largestOf = ({ largest, unseen }: Residual): number => Math.max(largest, unseen);

/** The residuals of one part of F, and what they do to the other part. */
class PartResiduals {
  readonly largest: number = 0;
  private found?: Channels;
  private inTheOpen?: number;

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
    return (this.inTheOpen ??= this.overDoublings());
  }

  private overDoublings(): number {
    // By the doublings down from the region's size. A residual counts with its mean size from the spacing
    // of its nodes up to its panel's length, and beyond that with what is left after it cancels.
    const within: number[] = [];
    const beyond: number[] = [];
    for (const residual of this.all) {
      const finest = Math.round(this.doublings(residual));
      const own = Math.max(
        0,
        finest - Math.round(Math.log2(this.mesh.panels[residual.index].order)),
      );
      beyond[own] = Math.max(beyond[own] ?? 0, fromAfar(residual));
      for (let level = own; level <= finest; level++)
        within[level] = Math.max(within[level] ?? 0, residual.mean, fromAfar(residual));
    }
    let sum = 0;
    for (let level = within.length - 1, ofFiner = 0; level > 0; level--) {
      ofFiner = Math.max(ofFiner, beyond[level] ?? 0);
      sum += Math.max(ofFiner, within[level] ?? 0);
    }
    const closest = this.all.reduce((most, one) => Math.max(most, this.besideItself(one)), 0);
    return closest + (2 / Math.PI) * Math.LN2 * sum;
  }

  /**
   * What a residual adds within the spacing of its nodes. In a basis whose power is 1/m, the first wave at
   * the vertex spans about m factors of e in the distance. A sharp corner adds more, but as a channel.
   */
  private besideItself(residual: Residual): number {
    const { corner, basis } = this.mesh.panels[residual.index];
    const parts = corner ? Math.min(corner.exponent, 1) / basis.power : 1;
    return largestOf(residual) * (1 + (2 / Math.PI) * Math.max(0, parts - 1));
  }

  /** The conjugate function beside the panel of this index; or with none, anywhere. */
  withChannels(index?: number): number {
    if (this.all.length === 0) return 0;
    const { at, most, toExits } = this.channels.alongPaths("residual");
    if (index === undefined) return this.conjugate() + most;
    // No flux enters a dead end, so its channel counts only for the points within it.
    const { faces } = this.problem.edges[this.mesh.panels[index].edge];
    const depth = Math.max(...faces.map((face) => at({ index, face })));
    return this.conjugate() + Math.min(most, depth + toExits);
  }
}

export class ErrorBounds {
  private readonly u: PartResiduals;
  private readonly v: PartResiduals;
  private readonly cache: { direct?: number; fluxes?: Map<Wall, number> } = {};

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

  /** The error of u or of F at points whose nearest panel has this index. */
  beside(index: number | undefined, wanted: "u" | "F"): number {
    return (
      this.ofResiduals(wanted, index) + (wanted === "u" ? this.geometry.ofU : this.geometry.ofF)
    );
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
      const gathered = squares === undefined ? 0 : doublings + squares;
      // Each scale of a Robin wall adds a false flux, and each of those meets a logarithm of as many doublings.
      const ofFlux = residual.weights?.some((weight) => weight < 1) ? doublings ** 2 : 0;
      return SAMPLING_FACTOR * ends * (1 + USUAL_MEAN * (gathered + ofFlux));
    };
  }

  /** For each kind of residual whose conjugate function is wanted, the squares of channel that are likely to count. */
  private squaresFor(wanted: Wanted): Partial<Record<"u" | "v", (residual: Residual) => number>> {
    if (wanted === "fluxes") {
      const byWall = this.u.channels.byWall("squares");
      return { u: ({ face }) => USUAL_IN_CHANNEL * (byWall.get(face.wall) ?? 0) };
    }
    const onTheWay = (residual: Residual): number =>
      USUAL_IN_CHANNEL * this[residual.of].channels.alongPaths("squares").at(residual);
    return wanted === "F" ? { u: onTheWay, v: onTheWay } : { v: onTheWay };
  }

  private ofResiduals(wanted: "u" | "F", index?: number): number {
    const ofU = this.ofValueConditions + SAMPLING_FACTOR * this.v.withChannels(index);
    if (wanted === "u") return ofU;
    return Math.hypot(ofU, this.ofFluxConditions + SAMPLING_FACTOR * this.u.withChannels(index));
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
