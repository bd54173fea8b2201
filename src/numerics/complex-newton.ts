// Solves f(x) = target for an analytic, one-to-one f, by damped Newton steps.

import { type Complex, add, distance, div, scale, sub } from "./complex";

/** f and f′ at a point. */
export interface Evaluation {
  readonly point: Complex;
  readonly value: Complex;
  readonly slope: Complex;
}

/** A step goes a hyperbolic distance of about 1, and a double tells apart no points 40 from the centre. */
const MAX_STEPS = 200;
/** A step this many times halved has met the edge of f's domain, or the noise in its values. */
const MAX_HALVINGS = 30;

/**
 * Each step is halved until f changes as its linear model says, to within half. So the values follow
 * the straight line to the target, and arrive if that line lies in f's image. `evaluate` returns
 * nothing outside f's domain. The result is the last point reached: the caller judges its residual.
 */
export function dampedNewton(
  evaluate: (point: Complex) => Evaluation | undefined,
  start: Evaluation,
  target: Complex,
  tolerance: number,
): Evaluation {
  function stepFrom({ point, value, slope }: Evaluation): Evaluation | undefined {
    let change = sub(target, value);
    for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
      const trial = add(point, div(change, slope));
      if (!(distance(trial, point) > 0)) return undefined;
      const next = evaluate(trial);
      const predicted = add(value, change);
      if (next && distance(next.value, predicted) <= distance(value, predicted) / 2) return next;
      change = scale(change, 1 / 2);
    }
    return undefined;
  }

  let latest = start;
  for (let step = 0; step < MAX_STEPS && distance(latest.value, target) > tolerance; step++) {
    const next = stepFrom(latest);
    if (!next) break;
    latest = next;
  }
  return latest;
}
