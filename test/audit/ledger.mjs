export const EPSILON = Number.EPSILON;

/** What one problem's answers showed. */
export class Ledger {
  entries = [];
  /** The warnings of each result that did not converge. */
  unconverged = [];

  constructor(tolerance) {
    this.tolerance = tolerance;
  }

  /** Notes whether a result converged, and gives it back. */
  note(result) {
    if (!result.converged) this.unconverged.push(result.warnings.join(" "));
    return result;
  }

  /**
   * Compares a number or a point with its exact value.
   *
   * - `doubt` is how far `exact` may itself be out, beyond its last bit. It is forgiven.
   * - `floor` is the error that rounding the input alone would cause. No estimate is thought timid
   *   for standing above a smaller error than that.
   * - `unit` is the tolerance's unit, given only if the result claims to have met the tolerance.
   */
  compare(quantity, { found, estimate, exact, doubt = 0, floor = 0, unit, where = "" }) {
    const isNumber = typeof found === "number";
    const miss = isNumber
      ? Math.abs(found - exact)
      : Math.hypot(found.x - exact.x, found.y - exact.y);
    const forgiven = doubt + EPSILON * (isNumber ? Math.abs(exact) : Math.hypot(exact.x, exact.y));
    if (!Number.isFinite(forgiven)) throw new Error(`The audit has no exact ${quantity} ${where}.`);
    const certain = Math.max(0, miss - forgiven);
    const shortfall = certain === 0 ? 0 : certain / estimate;
    this.entries.push({
      quantity,
      where,
      found: isNumber ? found : { x: found.x, y: found.y },
      exact,
      miss,
      estimate,
      // An answer or an estimate that is not a number is as wrong as can be.
      shortfall: shortfall >= 0 && estimate >= 0 ? shortfall : Infinity,
      timidity: estimate / Math.max(miss, forgiven, floor, Number.MIN_VALUE) || 0,
      falselyConverged: Boolean(unit) && !(certain <= this.tolerance * unit),
    });
  }
}
