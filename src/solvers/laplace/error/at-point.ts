// The error at one point. Deep inside the region it is the solution's own. Beside a wall the
// residuals of the nearest panels count in full, and the rest only through their harmonic measure.

import { type Complex, abs, cross } from "../../../numerics/complex";
import { type FinePoint, difference, separation } from "../../../numerics/fine-point";
import type { LaplacePanel } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import type { Solution } from "../solve/solution";
import { SAMPLING_FACTOR } from "./sampling-factor";

/** A harmonic function of size 1 in a disk of radius d has a gradient of at most this over d at the centre. */
const HARMONIC_SLOPE = 4 / Math.PI;

/** Where a point lies among the panels, which are given by their indices. */
export interface Surroundings {
  /** The distance to the boundary; or, with no nearest panel, a lower bound within a factor of 3. */
  readonly clearance: number;
  readonly near: readonly number[];
  /** Nothing, if it has not been sought. */
  readonly nearest?: number;
}

/** Every panel within this distance of another is among its neighbours. */
const radiusOf = ({ length }: LaplacePanel): number => length / 2;

/** How a point lies beside one panel. */
interface Approach {
  readonly panel: LaplacePanel;
  readonly distance: number;
  /** Whether the panel runs past the point, with the region between them. */
  readonly isAbreast: boolean;
  /** The distance to its root, and to its nearer end, in its own lengths. */
  readonly toRoot: number;
  readonly toEnd: number;
}

export interface ErrorAtPoint {
  /** Of u. */
  readonly value: number;
  /** Of F′. */
  readonly slope: number;
}

/** Where the data jumps inside a piece, and so the jump's place is known only to rounding. */
interface InexactJump {
  readonly at: FinePoint;
  /** The error that this causes, times the distance from it. */
  readonly moment: number;
}

/**
 * How steep a residual of size 1 can be, as a polynomial of two more terms than the panel's own. By
 * Bernstein's inequality that is its degree in the middle, and by Markov's the square of that at the
 * ends. Where two panels meet it may also have a kink, beside which the slope has a logarithm.
 */
function steepness({ panel, toRoot, toEnd }: Approach): number {
  const { order, basis, length } = panel;
  const { power } = basis;
  const degree = order + 1;
  const toEndInBasis = Math.min(toEnd, toRoot ** power);
  const inBasis = Math.min(2 * degree * degree, (2 * degree) / Math.sqrt(toEndInBasis));
  const stretch = power < 1 ? Math.max(1, toRoot ** (power - 1)) : power;
  return (inBasis * stretch * (1 - Math.log(Math.min(1, toEnd * degree * degree)))) / length;
}

function inexactJumpsOf({ problem }: Solution): InexactJump[] {
  const { edges, region, hasData } = problem;
  return (hasData ? edges : [])
    .flatMap(({ faces }) => faces)
    .map(({ ends, jump, limits: [after], previous }) => {
      const [, before] = previous.limits;
      const moved = before.margin + after.margin > 0 ? Math.abs(jump) * region.resolution : 0;
      const varied = before.variation * before.margin + after.variation * after.margin;
      return { at: ends[0], moment: moved + varied };
    })
    .filter(({ moment }) => moment > 0);
}

export class PointErrors {
  private readonly jumps: readonly InexactJump[];
  /** Each panel's largest residual. */
  private readonly residuals: Float64Array;

  constructor(private readonly solution: Solution) {
    this.jumps = inexactJumpsOf(solution);
    this.residuals = new Float64Array(solution.mesh.panels.length);
    for (const { index, largest, unseen } of solution.errors.residuals) {
      this.residuals[index] = Math.max(
        this.residuals[index],
        SAMPLING_FACTOR * Math.max(largest, unseen),
      );
    }
  }

  /** What singular points of the data add to the error of F, and to that of F′. */
  fromSingularPoints(z: FinePoint, clearance: number): ErrorAtPoint {
    const { unresolved, problem } = this.solution;
    let value = 0;
    let slope = 0;
    for (const { centre, length, error, decay } of unresolved) {
      const reach = Math.max(length, Math.min(problem.unit, separation(z, centre)));
      const effect = error * (length / reach) ** decay;
      value += effect;
      slope += (2 * effect) / Math.max(Math.min(reach, 2 * clearance), reach / 100);
    }
    for (const { at, moment } of this.jumps) {
      const reach = Math.max(problem.region.resolution, Math.min(problem.unit, separation(z, at)));
      value += moment / reach;
      slope += moment / reach ** 2;
    }
    return { value, slope };
  }

  /** The error of u that is due to residuals. `added` is a further error beside the point. */
  ofValue({ nearest, clearance }: Surroundings, added: number): number {
    const { errors, mesh } = this.solution;
    const overall = errors.beside(nearest, "u") + added;
    if (nearest === undefined) return overall;
    // By Beurling's estimate, the particle gets past the nearest panel's neighbours with at most this chance.
    const escape = (4 / Math.PI) * Math.sqrt(clearance / radiusOf(mesh.panels[nearest]));
    if (escape >= 1) return overall;
    const { residual, isAllGiven } = this.neighbourhoodOf(nearest);
    return isAllGiven ? Math.min(overall, residual + added + escape * overall) : overall;
  }

  /** The same for F′. */
  ofSlope(z: FinePoint, { near, nearest, clearance }: Surroundings, added: number): number {
    const { errors, mesh } = this.solution;
    const overall = errors.variation + added;
    const inside = (HARMONIC_SLOPE * overall) / clearance;
    if (
      nearest === undefined ||
      !near.includes(nearest) ||
      clearance >= radiusOf(mesh.panels[nearest])
    )
      return inside;
    const approaches = near.map((index) => this.approach(z, index));
    const own = approaches[near.indexOf(nearest)];
    // The far residuals' effect is smooth up to the wall, but for a corner's own power.
    const growth = Math.max(1, own.toRoot ** ((own.panel.corner?.exponent ?? 1) - 1));
    const ofFar = (growth * HARMONIC_SLOPE * overall) / radiusOf(own.panel);
    const ofNear =
      (this.neighbourhoodOf(nearest).residual + added) * this.steepestNear(approaches, own);
    return Math.min(inside, ofFar + ofNear);
  }

  /** The largest residual among a panel's neighbours, and whether u is given on all of them. */
  private neighbourhoodOf(index: number): { residual: number; isAllGiven: boolean } {
    const { errors, mesh, problem } = this.solution;
    let residual = 0;
    let isAllGiven = true;
    for (const near of mesh.neighbours[index]) {
      residual = Math.max(residual, this.residuals[near]);
      isAllGiven &&= problem.edges[mesh.panels[near].edge].faces.every((face) => face.isDirichlet);
    }
    return { residual: residual + errors.geometry.ofU, isAllGiven };
  }

  private approach(z: FinePoint, index: number): Approach {
    const { mesh, problem } = this.solution;
    const panel = mesh.panels[index];
    const r = panel.foot(z);
    const offset: Complex = difference(z, panel.point(r));
    const side = cross(panel.velocity(r), offset);
    const isFacing = problem.edges[panel.edge].faces.some(
      (face) => sideOf(panel, face) * side >= 0,
    );
    const [toRoot, toTip] = [panel.subcurve.root, panel.subcurve.tip].map((end) =>
      Math.max(separation(z, end) / panel.length, 1e-100),
    );
    const isAbreast = isFacing && r > 0 && r < 1;
    return {
      panel,
      distance: abs(offset),
      isAbreast,
      toRoot,
      toEnd: Math.min(1, toRoot, toTip),
    };
  }

  /** The most that residuals of 1 on the near panels can change F′. */
  private steepestNear(approaches: readonly Approach[], nearest: Approach): number {
    let along = 0;
    let across = 0;
    for (const approach of approaches) {
      const { panel, distance, isAbreast, toRoot } = approach;
      along = Math.max(along, Math.min(2 / distance, steepness(approach)));
      if (approach === nearest || !isAbreast) continue;
      // Residuals on two sides of a gap may differ by 2, but by less close to a vertex that both share.
      const sharesRoot = separation(panel.subcurve.root, nearest.panel.subcurve.root) === 0;
      const differ = sharesRoot ? Math.min(2, steepness(approach) * toRoot * panel.length) : 2;
      across = Math.max(across, differ / (distance + nearest.distance));
    }
    return along + across;
  }
}
