import { type Control, stage } from "../../numerics/control";
import { ConvergenceError, InputError } from "../../numerics/input";

export type Method<Answer> = (control: Control) => Answer;

/** The part of the remaining progress that a method may fill, if there is another to try after it. */
const SHARE_OF_PROGRESS = 0.9;

/** A method gives up in one of these two ways: it does not converge, or the shape is past its limits. */
const isGivingUp = (error: unknown): boolean =>
  error instanceof ConvergenceError || error instanceof InputError;

/** The answer of a solve that is only a second try; nothing, if it gives up. */
export function unlessGivingUp<Answer>(solve: () => Answer): Answer | undefined {
  try {
    return solve();
  } catch (error) {
    if (isGivingUp(error)) return undefined;
    throw error;
  }
}

/**
 * The answer of the first method that meets the tolerance; failing that, the one with the least
 * error. If every method gives up, the last one's reason is thrown.
 */
export function firstWithin<Answer extends { readonly error: number }>(
  tolerance: number,
  methods: readonly Method<Answer>[],
  control: Control,
): Answer {
  let best: Answer | undefined;
  let failure: unknown;
  let done = 0;
  const tracked: Control = {
    signal: control.signal,
    onProgress(fraction) {
      done = Math.max(done, fraction);
      control.onProgress?.(done);
    },
  };
  for (const method of methods) {
    const share = method === methods.at(-1) ? 1 : SHARE_OF_PROGRESS;
    try {
      const answer = method(stage(tracked, done, done + share * (1 - done)));
      if (!best || answer.error < best.error) best = answer;
      if (best.error <= tolerance) break;
    } catch (error) {
      if (!isGivingUp(error)) throw error;
      failure = error;
    }
  }
  if (!best) throw failure;
  return best;
}
