// Anderson's acceleration of the iteration "add the misfit to the guess".

import { addMultiple, innerProduct, norm } from "../../numerics/vector";

const MEMORY = 20;

export interface Trial {
  readonly guess: Float64Array;
  readonly misfit: Float64Array;
  /** The largest misfit. */
  readonly size: number;
  /** Whether it will do, though its misfit is above the goal. */
  readonly isEnough?: boolean;
}

export interface Iteration {
  readonly evaluate: (guess: Float64Array) => Trial;
  /** The next guess: as much of a step as is safe. */
  readonly advance: (guess: Float64Array, step: Float64Array) => Float64Array;
  /** The misfit at which to stop. */
  readonly goal: number;
  /** The misfit below which a lack of progress is put down to rounding. */
  readonly noise: (trial: Trial) => number;
  /** Whether each misfit depends mostly on its own unknown, so that its gain can be learnt. */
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

/** How far each unknown has had to move for a unit of its misfit, over all the steps so far. */
class Gains {
  private readonly moves: Float64Array;
  private readonly changes: Float64Array;

  constructor(count: number) {
    // As if a first step had shown every gain to be 1.
    this.moves = new Float64Array(count).fill(1);
    this.changes = new Float64Array(count).fill(1);
  }

  learn(from: Trial, to: Trial): void {
    const [move, change] = [difference(to.guess, from.guess), difference(to.misfit, from.misfit)];
    const weight = move.length / innerProduct(move, move);
    if (!Number.isFinite(weight * norm(change))) return;
    for (let k = 0; k < move.length; k++) {
      this.moves[k] += weight * move[k] * move[k];
      this.changes[k] += weight * change[k] * change[k];
    }
  }

  of(k: number): number {
    return Math.max(0.5, Math.min(5, Math.sqrt(this.moves[k] / this.changes[k])));
  }
}

/**
 * The step from the blend of recent trials that has the least misfit, by Gram and Schmidt. `room`
 * keeps vectors from one step to the next, since fresh ones of this size keep the collector busy.
 */
function blendedStep(history: readonly Trial[], room: Float64Array[], gains?: Gains): Float64Array {
  const latest = history.at(-1)!;
  const left = latest.misfit.slice();
  // Each vector of the basis is a mix of the changes between trials, and so is the blend.
  const basis: { change: Float64Array; mix: Float64Array; square: number }[] = [];
  const blend = new Float64Array(history.length - 1);
  // Trials from far back carry more of the problem's curvature than of its slope.
  for (let k = history.length - 2; k >= 0 && history[k].size < 1e5 * latest.size; k--) {
    const change = (room[k] = difference(history[k].misfit, history[k + 1].misfit, room[k]));
    const mix = blend.map((_, j) => Number(j === k));
    const size = norm(change);
    for (const earlier of basis) {
      const overlap = innerProduct(earlier.change, change) / earlier.square;
      addMultiple(change, -overlap, earlier.change);
      addMultiple(mix, -overlap, earlier.mix);
    }
    const square = innerProduct(change, change);
    if (!(square > 1e-14 * size ** 2)) continue;
    basis.push({ change, mix, square });
    const weight = innerProduct(change, left) / square;
    addMultiple(left, -weight, change);
    addMultiple(blend, weight, mix);
  }
  const step = gains ? left.map((misfit, k) => gains.of(k) * misfit) : left;
  blend.forEach((weight, k) => {
    if (weight !== 0)
      addMultiple(step, weight, difference(history[k + 1].guess, history[k].guess, room[k]));
  });
  return step;
}

/** The best trial, after at most `most` of them, or `patience` in a row that gain little. */
export function accelerate(
  iteration: Iteration,
  start: Trial,
  most: number,
  patience: number,
): Trial {
  const memory = Math.max(2, Math.min(MEMORY, start.guess.length - 2));
  let [best, history, idle, mark] = [start, [start], 0, start.size];
  const room: Float64Array[] = [];
  const gains = iteration.isLocal ? new Gains(start.guess.length) : undefined;
  for (let count = 0; count < most && best.size > iteration.goal; count++) {
    const latest = history.at(-1)!;
    const next = iteration.evaluate(
      iteration.advance(latest.guess, blendedStep(history, room, gains)),
    );
    if (next.isEnough) return next;
    if (next.size < 2 * latest.size) gains?.learn(latest, next);
    history = next.size < 10 * best.size ? [...history, next].slice(-memory) : [best];
    if (next.size < 0.7 * mark) [idle, mark] = [0, next.size];
    else idle++;
    if (next.size < best.size) best = next;
    if (idle > (best.size < iteration.noise(best) ? 1 : patience)) break;
  }
  return best;
}
