// Sharing an error among the panels, the linear solve and the sums.

import type { Wanted } from "../error/bounds";
import { isSettled } from "../error/unresolved";
import { type Solution, sizeOf } from "./solution";

/** Of the residual that a panel may have, this share is left to the sums over the panels. */
const FOR_SUMS = 1 / 8;
/** No sum is rougher than this, whatever the goal. */
const ROUGHEST = 1e-3;
/** This share is left to GMRES at any one node, and the second to its root mean square over the panels. */
const FOR_NODE = 1 / 2;
const FOR_MEAN = 1 / 8;
/** And this share is left to the panel's own roughness. */
const FOR_ROUGHNESS = 2 / 3;
/** Among so many panels, a few more unknowns cost far less than another round. */
const MANY_PANELS = 4000;

/**
 * The accuracy of the first round. Its noise looks like roughness, and so sets the least order that the
 * hidden parts of a coast get next. A further digit would cost as much in iterations as it saved there.
 */
const SURVEY = 1e-8;

/** Beside the solution's size, a roughness this large means that something is not resolved at all. */
const UNRESOLVED = 0.1;
/** Until it is, a round aims only at this share of the error. That takes two halvings where they are needed. */
const STEP = 0.01;

/** What a round may neglect. */
export interface Tolerances {
  /** In the sums over the panels: absolutely, and for a unit of charge. */
  readonly sums: number;
  readonly accuracy: number;
  /** In the linear system: at any one node, and in the norm over all. */
  readonly node: number;
  readonly norm: number;
}

/** What is asked of one panel in the next round. */
export interface PanelPlan {
  readonly roughness: number;
  /** The roughness to aim at; nothing, if the panel is good enough or cannot be improved. */
  readonly target?: number;
}

export interface Plan {
  readonly tolerances: Tolerances;
  readonly panels: readonly PanelPlan[];
  /** The most that any residual is magnified. */
  readonly greatestGain: number;
}

/** The first round only has to show where the solution varies, unless the goal is looser still. */
export function firstTolerances(goal: number, size: number): Tolerances {
  const accuracy = Math.min(ROUGHEST, Math.max((FOR_SUMS * goal) / size / 20, SURVEY));
  const norm = Math.max(accuracy * size, goal / 20);
  return { sums: accuracy * size, accuracy, node: Infinity, norm };
}

/**
 * A nearer goal for the next round, if the solution is too rough to tell what the mesh needs, as in
 * a narrow gap. A jump is rough too, but what it needs is known.
 */
export function interimGoal(solution: Solution, wanted: Wanted): number | undefined {
  const { mesh, errors } = solution;
  if (mesh.panels.length >= MANY_PANELS) return undefined;
  const limit = UNRESOLVED * sizeOf(solution);
  const isUnresolved = errors.residuals.some(
    ({ roughness, face }) => roughness > limit && !face.startsAtJump && !face.next.startsAtJump,
  );
  return isUnresolved ? STEP * errors.reducible(wanted) : undefined;
}

/** Each residual is given the size at which its gain makes the goal. `caution` lowers them all. */
export function planFor(solution: Solution, wanted: Wanted, goal: number, caution: number): Plan {
  const { problem, mesh, errors, strength } = solution;
  const { panels } = mesh;
  const gainOf = errors.gainsFor(wanted);
  const gains = errors.residuals.map(gainOf);
  let foretold = 0;
  let greatestGain = 1;
  errors.residuals.forEach(({ largest, unseen }, k) => {
    foretold = Math.max(foretold, gains[k] * Math.max(largest, unseen));
    greatestGain = Math.max(greatestGain, gains[k]);
  });
  // Where many residuals add up, the error exceeds what any one of them foretells.
  const excess = Math.max(1, errors.reducible(wanted) / foretold);
  const isMany = panels.length >= MANY_PANELS;
  const aim = goal / (caution * excess);

  const roughnesses = new Float64Array(panels.length);
  for (const { index, roughness } of errors.residuals) {
    roughnesses[index] = Math.max(roughnesses[index], roughness);
  }
  const plans: PanelPlan[] = Array.from(roughnesses, (roughness) => ({ roughness }));
  errors.residuals.forEach((residual, k) => {
    const { index, noise } = residual;
    // A rough panel may hide the roughness of the next, which would take another round to show.
    const beside = isMany
      ? Math.max(roughnesses[index - 1] ?? 0, roughnesses[index + 1] ?? 0) / 2
      : 0;
    const roughness = Math.max(residual.roughness, beside);
    const allowed = (FOR_ROUGHNESS * aim) / gains[k];
    if (roughness <= allowed || isSettled(problem, panels[index], { roughness, noise })) return;
    // Aiming at half leaves room for a wrong forecast.
    const target = Math.max(allowed / 2, noise / 4);
    const other = plans[index];
    if (!other.target || roughness / target > other.roughness / other.target)
      plans[index] = { roughness, target };
  });

  const least = Math.max(aim / greatestGain, 4 * Number.EPSILON * strength);
  const sums = Math.min(FOR_SUMS * least, ROUGHEST * strength);
  const tolerances = {
    sums,
    accuracy: sums / strength,
    node: FOR_NODE * least,
    norm: FOR_MEAN * least * Math.sqrt(panels.length),
  };
  return { tolerances, panels: plans, greatestGain };
}
