// Anderson's acceleration of the fixed-point iteration x ← x + r(x), where r is the residual.

import { addMultiple, innerProduct, norm } from "../../numerics/vector";

/**
 * The most trials that are mixed. This and the next five are empirical, and affect only
 * convergence.
 */
const MEMORY = 20;
/** A trial whose residual is this many times the latest is too far away for a linear model. */
const STALE = 1e5;
/** The history starts afresh from the best trial once a residual is this many times as large. */
const DIVERGED = 10;
/** A step makes progress if it brings the residual below this share of that at the last such step. */
const PROGRESS = 0.7;
const LEAST_GAIN = 0.5;
const GREATEST_GAIN = 5;
/** A vector is dropped if orthogonalisation leaves less than this of its square: the rest is noise. */
const DEPENDENT = 1e-14;

export interface Trial {
  readonly guess: Float64Array;
  readonly residuals: Float64Array;
  /** The largest of the residuals. */
  readonly size: number;
  /** Whether it meets the caller's tolerance, though its size may be above the goal. */
  readonly isEnough?: boolean;
}

export interface Iteration {
  readonly evaluate: (guess: Float64Array) => Trial;
  /** The next guess: as much of a step as is safe. */
  readonly advance: (guess: Float64Array, step: Float64Array) => Float64Array;
  /** The residual at which to stop. */
  readonly goal: number;
  /** The residual below which a lack of progress is put down to rounding. */
  readonly noise: (trial: Trial) => number;
  /** Whether each residual depends mostly on its own unknown, so that its gain can be learnt. */
  readonly isLocal?: boolean;
}

export function difference(
  a: Float64Array,
  b: Float64Array,
  result: Float64Array = new Float64Array(a.length),
): Float64Array {
  for (let k = 0; k < a.length; k++) result[k] = a[k] - b[k];
  return result;
}

/** A diagonal preconditioner: for each unknown, its root mean square step over that of its residual. */
class Gains {
  private readonly moves: Float64Array;
  private readonly changes: Float64Array;

  constructor(count: number) {
    // As if a first step had shown every gain to be 1.
    this.moves = new Float64Array(count).fill(1);
    this.changes = new Float64Array(count).fill(1);
  }

  learn(from: Trial, to: Trial): void {
    const move = difference(to.guess, from.guess);
    const change = difference(to.residuals, from.residuals);
    const weight = move.length / innerProduct(move, move);
    if (!Number.isFinite(weight * norm(change))) return;
    for (let k = 0; k < move.length; k++) {
      this.moves[k] += weight * move[k] * move[k];
      this.changes[k] += weight * change[k] * change[k];
    }
  }

  of(k: number): number {
    const gain = Math.sqrt(this.moves[k] / this.changes[k]);
    return Math.max(LEAST_GAIN, Math.min(GREATEST_GAIN, gain));
  }
}

/**
 * Anderson's step: from the affine combination of recent trials that has the least residual, found by
 * Gram–Schmidt. `scratch` keeps vectors from one step to the next, to spare the garbage collector.
 */
function andersonStep(
  history: readonly Trial[],
  scratch: Float64Array[],
  gains?: Gains,
): Float64Array {
  const latest = history.at(-1)!;
  const left = latest.residuals.slice();
  // Each vector of the basis is a mix of the changes between trials, and so is the blend.
  const basis: { change: Float64Array; mix: Float64Array; square: number }[] = [];
  const blend = new Float64Array(history.length - 1);

  for (let k = history.length - 2; k >= 0 && history[k].size < STALE * latest.size; k--) {
    const change = (scratch[k] = difference(
      history[k].residuals,
      history[k + 1].residuals,
      scratch[k],
    ));
    const mix = blend.map((_, j) => Number(j === k));
    const size = norm(change);
    for (const earlier of basis) {
      const overlap = innerProduct(earlier.change, change) / earlier.square;
      addMultiple(change, -overlap, earlier.change);
      addMultiple(mix, -overlap, earlier.mix);
    }
    const square = innerProduct(change, change);
    if (!(square > DEPENDENT * size ** 2)) continue;
    basis.push({ change, mix, square });
    const weight = innerProduct(change, left) / square;
    addMultiple(left, -weight, change);
    addMultiple(blend, weight, mix);
  }
  const step = gains ? left.map((residual, k) => gains.of(k) * residual) : left;
  blend.forEach((weight, k) => {
    if (weight !== 0)
      addMultiple(step, weight, difference(history[k + 1].guess, history[k].guess, scratch[k]));
  });
  return step;
}

/**
 * The best of at most `most` trials. It stops early after more than `patience` in a row without
 * progress.
 */
export function accelerate(
  iteration: Iteration,
  start: Trial,
  most: number,
  patience: number,
): Trial {
  const memory = Math.max(2, Math.min(MEMORY, start.guess.length - 2));
  let best = start;
  let history = [start];
  let idle = 0;
  let sizeAtLastProgress = start.size;
  const scratch: Float64Array[] = [];
  const gains = iteration.isLocal ? new Gains(start.guess.length) : undefined;
  for (let count = 0; count < most && best.size > iteration.goal; count++) {
    const latest = history.at(-1)!;
    const next = iteration.evaluate(
      iteration.advance(latest.guess, andersonStep(history, scratch, gains)),
    );
    if (next.isEnough) return next;
    if (next.size < 2 * latest.size) gains?.learn(latest, next);
    history = next.size < DIVERGED * best.size ? [...history, next].slice(-memory) : [best];
    if (next.size < PROGRESS * sizeAtLastProgress) {
      idle = 0;
      sizeAtLastProgress = next.size;
    } else idle++;
    if (next.size < best.size) best = next;
    if (idle > (best.size < iteration.noise(best) ? 1 : patience)) break;
  }
  return best;
}
