// The error at one point. Deep inside the region it is the solution's own. Beside a wall the
// residuals of the nearest panels count in full, and the rest only through their harmonic measure.

import { type Complex, abs, cross } from "../../../numerics/complex";
import { type FinePoint, difference, separation } from "../../../numerics/fine-point";
import type { LaplacePanel } from "../mesh/panel";
import { sideOf } from "../mesh/sides";
import type { Solution } from "../solve/solution";
import { SAMPLING_FACTOR } from "./bounds";

/** A harmonic function of size 1 in a disk of radius d has a gradient of at most this over d at the centre. */
const HARMONIC_SLOPE = 4 / Math.PI;

/** How a point lies beside one panel. */
interface Approach {
  readonly panel: LaplacePanel;
  readonly index: number;
  readonly distance: number;
  /** Whether the panel runs past the point, with the region between them. */
  readonly isAbreast: boolean;
  /** The distance to its root, and to its nearer end, in its own lengths. */
  readonly toRoot: number;
  readonly toEnd: number;
}

export interface PointError {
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
  fromSingularPoints(z: FinePoint, clearance: number): PointError {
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

  /** `near` lists the panels near z, and `added` is a further error of u on them. */
  fromResiduals(
    z: FinePoint,
    near: readonly number[],
    clearance: number,
    added: number,
  ): PointError {
    const { errors, mesh, problem } = this.solution;
    const overall = errors.ofU + added;
    const inside = { value: overall, slope: (HARMONIC_SLOPE * overall) / clearance };
    if (near.length === 0) return inside;
    const approaches = near.map((index) => this.approach(z, index));
    const nearest = approaches.reduce((a, b) => (b.distance < a.distance ? b : a));
    // Every panel within this distance of the nearest is among its neighbours.
    const radius = nearest.panel.length / 2;
    if (nearest.distance >= radius) return inside;

    let local = 0;
    let isAllGiven = true;
    for (const index of mesh.neighbours[nearest.index]) {
      local = Math.max(local, this.residuals[index]);
      isAllGiven &&= problem.edges[mesh.panels[index].edge].faces.every((face) => face.isDirichlet);
    }
    local += added + errors.geometry.ofU;
    // By Beurling's estimate, the particle gets so far from the wall with at most this chance.
    const escape = (4 / Math.PI) * Math.sqrt(nearest.distance / radius);
    const value = isAllGiven ? Math.min(overall, local + escape * overall) : overall;

    // The far residuals' effect is smooth up to the wall, but for a corner's own power.
    const exponent = nearest.panel.corner?.exponent ?? 1;
    const ofFar =
      ((HARMONIC_SLOPE * overall) / radius) * Math.max(1, nearest.toRoot ** (exponent - 1));
    const ofNear = local * this.steepestNear(approaches, nearest);
    return { value, slope: Math.min(inside.slope, ofFar + ofNear) };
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
      index,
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
