// Prevertices at the end of a channel of length L lie about e^(−πL) apart, which soon underflows.
// So gaps and distances are held as logarithms throughout. Portable: see numerics/portable.ts.

/** Below e to this power, a number is lost beside 1. */
export const NEGLIGIBLE: number = -38;

/** log(eᵃ + eᵇ). */
export function logAdd(a: number, b: number): number {
  const larger = a > b ? a : b;
  const gap = (a > b ? b : a) - larger;
  return gap > NEGLIGIBLE ? larger + Math.log(1 + Math.exp(gap)) : larger;
}

/** log sin(x/2), from log x. */
export function logSinHalf(logAngle: number): number {
  if (logAngle < NEGLIGIBLE / 2) return logAngle - Math.LN2;
  return Math.log(Math.sin(Math.exp(logAngle) / 2));
}

/** log(2 atan2(y, x)), from log y. */
export function logDoubleAngle(logY: number, x: number): number {
  if (x > 0 && logY - Math.log(x) < NEGLIGIBLE / 2) return Math.LN2 + logY - Math.log(x);
  return Math.log(2 * Math.atan2(Math.exp(logY), x));
}

export function largest(values: Float64Array): number {
  let most = -Infinity;
  for (let k = 0; k < values.length; k++) most = Math.max(most, values[k]);
  return most;
}

/** Scales the gaps, in place, so that they fill the circle. */
export function fillCircle(logGaps: Float64Array): Float64Array {
  const top = largest(logGaps);
  let sum: number = 0;
  for (let k = 0; k < logGaps.length; k++) sum += Math.exp(logGaps[k] - top);
  const shift = Math.log((2 * Math.PI) / sum);
  for (let k = 0; k < logGaps.length; k++) logGaps[k] = logGaps[k] - top + shift;
  return logGaps;
}
