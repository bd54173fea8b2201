// From the residuals to the error of the solution. docs/methods/laplace.md derives the bounds.
//
// The error is itself an analytic function, with the residuals for its boundary data. A residual of u
// changes u by no more than its own size, by the maximum principle. It changes v by its conjugate
// function, to which each doubling of the distance adds up to (2/π) log 2 times the residual. Along a
// channel, each length equal to the width adds the residual once more. The same holds with u and v exchanged.

import type { Wall } from "../../../geometry/regions/region";
import type { Mesh } from "../mesh/mesh";
import type { BoundaryValueProblem } from "../problem/problem";
import { effectAt } from "./effect";
import type { GeometryError } from "./geometry-error";
import { PartResiduals, meanWeightOf } from "./part-residuals";
import type { Residual } from "./residual";
import { SAMPLING_FACTOR } from "./sampling-factor";

/** A residual's mean size over its largest, for the Legendre polynomials that it resembles. Only used in planning. */
const USUAL_MEAN = 0.4;

/** What is to be accurate: u alone, the whole of F = u + iv, or the flux through each wall. */
export type Wanted = "u" | "F" | "fluxes";

export class ErrorBounds {
  readonly u: PartResiduals;
  readonly v: PartResiduals;
  private readonly cache: { meanOfU?: number; fluxes?: Map<Wall, number> } = {};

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
  private get ofValueConditions(): number {
    return SAMPLING_FACTOR * this.meanOfU;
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
  get meanOfU(): number {
    return (this.cache.meanOfU ??= this.u.isWeighted ? this.meanOnRobinWalls(0) : this.u.largest);
  }

  /**
   * A bound on `meanOfU` for points at least this far from the walls. A short stretch of a Robin wall can absorb only so much: its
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
