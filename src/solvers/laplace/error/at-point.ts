// The error at one point. The residuals of the panels near it count as their distances from it allow,
// and the rest as they do from afar.

import { type FinePoint, separation } from "../../../numerics/fine-point";
import type { LaplacePanel } from "../mesh/panel";
import type { Solution } from "../solve/solution";
import { type Approach, HARNACK, approachTo, steepness } from "./approach";
import { type CornerScales, cornerScalesOf } from "./corner-scales";
import { conjugateAt, effectAt } from "./effect";
import type { PartResiduals } from "./part-residuals";
import type { Residual } from "./residual";
import { SAMPLING_FACTOR } from "./sampling-factor";

/** Where a point lies among the panels, which are given by their indices. */
export interface Surroundings {
  /** The distance to the boundary; or, with no nearest panel, a lower bound within a factor of 3. */
  readonly clearance: number;
  readonly near: readonly number[];
  /** The distance to each of those, and at most that to any other. */
  readonly distances: readonly number[];
  readonly toOthers: number;
  /** Nothing, if it has not been sought. */
  readonly nearest?: number;
}

export const FAR_AWAY: Surroundings = {
  clearance: Infinity,
  near: [],
  distances: [],
  toOthers: Infinity,
};

/** Every panel within this distance of another is among its neighbours. */
const radiusOf = ({ length }: LaplacePanel): number => length / 2;

export class PointErrors {
  /** These are found when a value's error is first asked for. */
  private grouped?: Residual[][];
  private scales?: CornerScales;
  private onRobinWalls?: number;

  constructor(private readonly solution: Solution) {}

  /** Each panel's residuals. */
  private get byPanel(): readonly (readonly Residual[])[] {
    if (this.grouped) return this.grouped;
    const grouped = this.solution.mesh.panels.map((): Residual[] => []);
    for (const residual of this.solution.errors.residuals)
      grouped[residual.index] = [...grouped[residual.index], residual];
    return (this.grouped = grouped);
  }

  /** The error of u or of F that is due to residuals and to the geometry. */
  ofValue(place: Surroundings, wanted: "u" | "F"): number {
    const { u, v, geometry } = this.solution.errors;
    const ofU = this.meanOf(u, place) + this.conjugateOf(v, place);
    if (wanted === "u") return SAMPLING_FACTOR * this.besideGivenWall(place, ofU) + geometry.ofU;
    const ofV = this.meanOf(v, place) + this.conjugateOf(u, place);
    return SAMPLING_FACTOR * Math.hypot(ofU, ofV) + geometry.ofF;
  }

  /** The same for F′, as in the middle of a disk. `added` is a further error of F beside the point. */
  ofSlopeInside(place: Surroundings, added: number): number {
    const { u, v, geometry } = this.solution.errors;
    const varying = this.meanOf(u, place) + this.closestConjugateOf(v, place);
    return (HARNACK * (SAMPLING_FACTOR * varying + geometry.ofU + added)) / place.clearance;
  }

  /** The error of F′ at any point. Unlike `ofSlopeInside` it stays finite on a wall, but it takes longer to find. */
  ofSlope(z: FinePoint, place: Surroundings, added: number): number {
    const { near, nearest, clearance, toOthers } = place;
    const { errors, mesh } = this.solution;
    const inside = this.ofSlopeInside(place, added);
    if (nearest === undefined || !near.includes(nearest)) return inside;
    if (clearance >= radiusOf(mesh.panels[nearest])) return inside;
    const approaches = near.map((index) => approachTo(this.solution, index, z));
    const own = approaches[near.indexOf(nearest)];
    const everywhere = errors.geometry.ofU + added;
    // The effect of a residual at a distance is smooth up to the wall, but for a corner's own power.
    const growth = Math.max(1, own.toRoot ** ((own.panel.corner?.exponent ?? 1) - 1));
    const distant = this.meanOf(errors.u, FAR_AWAY) + errors.v.overall.distantConjugate;
    const reach = Math.min(toOthers, own.panel.length);
    const ofFar = (growth * HARNACK * (SAMPLING_FACTOR * distant + everywhere)) / reach;
    return Math.min(inside, ofFar + this.slopeOfNear(approaches, own, growth, everywhere));
  }

  /** The largest value of `of` among the near panels' residuals of one part of F, each at its own distance. */
  private mostNear(
    part: PartResiduals,
    { near, distances }: Surroundings,
    of: typeof effectAt,
  ): number {
    const { panels } = this.solution.mesh;
    let most = 0;
    for (let k = 0; k < near.length; k++) {
      for (const residual of this.byPanel[near[k]]) {
        if (residual.of === part.of)
          most = Math.max(most, of(residual, panels[near[k]], distances[k]));
      }
    }
    return most;
  }

  /** What the residuals of one part do to that same part. It is a mean of them, by the maximum principle. */
  private meanOf(part: PartResiduals, place: Surroundings): number {
    const { errors } = this.solution;
    const ofNear = this.mostNear(part, place, effectAt);
    if (!part.isWeighted) return Math.max(part.overall.distantEffect, ofNear);
    return Math.min(
      errors.meanOfU,
      (this.onRobinWalls ??= errors.meanOnRobinWalls(Infinity)) + ofNear,
    );
  }

  private closestConjugateOf(part: PartResiduals, place: Surroundings): number {
    return Math.max(part.overall.distantConjugate, this.mostNear(part, place, conjugateAt));
  }

  /**
   * Green's function varies by a like amount over each doubling of the distance from the point, and from
   * any narrow opening that its flux passes. Closer to a vertex than that, it dies away as a power.
   */
  private overDoublings(
    { overall: { byDoubling } }: PartResiduals,
    { toOthers }: Surroundings,
  ): number {
    const { leastFeature, leastExponent } = (this.scales ??= cornerScalesOf(this.solution));
    const finest = Math.log2(this.solution.problem.unit / Math.min(toOthers, leastFeature));
    const fading = 2 ** -leastExponent;
    let sum = 0;
    for (let level = 1, share = 1; level < byDoubling.length; level++) {
      if (level > finest + 1) share *= fading;
      sum += share * byDoubling[level];
    }
    return sum;
  }

  /** What the residuals of one part of F do to the other part: those of u to v, or those of v to u. */
  private conjugateOf(part: PartResiduals, place: Surroundings): number {
    if (part.all.length === 0) return 0;
    return (
      this.closestConjugateOf(part, place) +
      this.overDoublings(part, place) +
      part.alongChannels(place.nearest)
    );
  }

  /** Where u is given on all the walls nearby, its error from afar arrives only if the particle gets past them. */
  private besideGivenWall(place: Surroundings, overall: number): number {
    const { errors, mesh, problem } = this.solution;
    const { nearest, clearance, toOthers } = place;
    if (nearest === undefined) return overall;
    // Beurling's estimate of the chance that the particle gets past the nearby walls.
    const reach = Math.min(toOthers, radiusOf(mesh.panels[nearest]));
    const escape = (4 / Math.PI) * Math.sqrt(clearance / reach);
    if (escape >= 1) return overall;
    const isAllGiven = mesh.neighbours[nearest].every((index) =>
      problem.edges[mesh.panels[index].edge].faces.every((face) => face.isDirichlet),
    );
    if (!isAllGiven) return overall;
    return Math.min(overall, this.mostNear(errors.u, place, effectAt) + escape * overall);
  }

  /** The most that the near panels' residuals change F′. `everywhere` is an error that they all have besides. */
  private slopeOfNear(
    approaches: readonly Approach[],
    nearest: Approach,
    growth: number,
    everywhere: number,
  ): number {
    const sizeOn = ({ index, panel }: Approach, distance: number): number =>
      this.byPanel[index].reduce(
        (sum, one) => sum + SAMPLING_FACTOR * effectAt(one, panel, distance),
        everywhere,
      );
    let along = 0;
    let across = 0;
    for (const approach of approaches) {
      const { panel, distance, isAbreast, toRoot } = approach;
      const factor = approach === nearest ? 1 : growth;
      along = Math.max(
        along,
        Math.min(
          (factor * HARNACK * sizeOn(approach, distance)) / distance,
          steepness(approach) * sizeOn(approach, 0),
        ),
      );
      if (approach === nearest || !isAbreast) continue;
      // The residuals on two sides of a gap may have opposite signs, but hardly differ close to a vertex that both share.
      const sharesRoot = separation(panel.subcurve.root, nearest.panel.subcurve.root) === 0;
      const share = sharesRoot ? Math.min(1, (steepness(approach) * toRoot * panel.length) / 2) : 1;
      const width = distance + nearest.distance;
      across = Math.max(
        across,
        (share * (sizeOn(approach, width) + sizeOn(nearest, width))) / width,
      );
    }
    return along + across;
  }
}
