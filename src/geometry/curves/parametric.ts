import {
  type Complex,
  ZERO,
  abs,
  add,
  angleBetween,
  cross,
  distance,
  dot,
  scale,
  sub,
} from "../../numerics/complex";
import { gaussLegendre } from "../../numerics/gauss-legendre";
import { InputError, requireNumber } from "../../numerics/input";
import { type CurveMethods, type Nearest, isPoint, requireLabel, requirePoint } from "./curve";
import {
  type Subinterval,
  TERMS,
  type Trace,
  fitSubintervals,
  offsetIn,
  partOfSubinterval,
  reversedSubinterval,
  slope,
  deviates,
} from "./chebyshev-fit";

/** Searches for the nearest point start from this many points of each subinterval. Empirical. */
const SAMPLES_PER_SUBINTERVAL = 16;
/** A share of a part's range so small that a derivative found on it would have few digits. */
const SLIVER = 1e-9;
/** A range of parameters is refused if their rounding error is above this share of it. */
const MAX_JITTER = 1e-6;

/** A smooth curve, held as piecewise Chebyshev series that match it to rounding error. */
export class Parametric implements CurveMethods {
  readonly kind = "parametric";
  readonly length: number;
  /** Ascending from −1 to 1. Between two of them, the curve is a polynomial of degree 23. */
  readonly breaks: readonly number[];
  /** How far rounding may have moved the ends. */
  readonly noise: number;
  /** The mean slope of each whole subinterval. */
  readonly #slopes: Complex[] = [];
  #samples?: { t: number; z: Complex }[];

  /**
   * `jitter` is the rounding error of the user's own parameter, in units of t. `trace` is the
   * user's function, if the subintervals may have missed something in it.
   */
  constructor(
    private readonly subintervals: readonly Subinterval[],
    readonly start: Complex,
    readonly end: Complex,
    private readonly jitter: number,
    readonly label?: string,
    private readonly trace?: Trace,
  ) {
    this.breaks = [-1, ...subintervals.map((subinterval) => subinterval.to)];
    this.noise = jitter * Math.max(abs(this.derivative(-1)), abs(this.derivative(1)));
    this.length = this.integrate((t) => abs(this.derivative(t)));
  }

  private get samples(): { t: number; z: Complex }[] {
    return (this.#samples ??= this.subintervals
      .flatMap(({ from, to }) =>
        Array.from(
          { length: SAMPLES_PER_SUBINTERVAL },
          (_, k) => from + ((to - from) * k) / SAMPLES_PER_SUBINTERVAL,
        ),
      )
      .concat(1)
      .map((t) => ({ t, z: this.point(t) })));
  }

  point(t: number): Complex {
    if (Math.abs(t) === 1) return t < 0 ? this.start : this.end;
    const subinterval = this.subintervals[this.subintervalAt(t)];
    return add(subinterval.origin, offsetIn(subinterval, t));
  }

  derivative(t: number): Complex {
    return slope(this.subintervals[this.subintervalAt(t)], t, t);
  }

  chord(t: number, dt: number): Complex {
    const [low, high] = dt < 0 ? [t + dt, t] : [t, t + dt];
    const first = this.subintervalAt(low);
    const last = this.subintervalAt(high);
    if (first === last) return scale(slope(this.subintervals[first], low, high), dt);
    let meanSlope = ZERO;
    for (let k = first; k <= last; k++) {
      const subinterval = this.subintervals[k];
      const from = Math.max(low, subinterval.from);
      const to = Math.min(high, subinterval.to);
      const isWhole = first < k && k < last;
      const within = isWhole
        ? (this.#slopes[k] ??= slope(subinterval, from, to))
        : slope(subinterval, from, to);
      meanSlope = add(meanSlope, scale(within, (to - from) / (high - low)));
    }
    return scale(meanSlope, dt);
  }

  nearest(z: Complex): Nearest {
    const gaps = this.samples.map((sample) => distance(sample.z, z));
    const closestSample = gaps.reduce((a, b) => Math.min(a, b));
    let best = { t: this.samples[gaps.indexOf(closestSample)].t, distance: closestSample };
    for (let k = 1; k < gaps.length; k++) {
      const before = this.samples[k - 1];
      const after = this.samples[k];
      if (Math.min(gaps[k - 1], gaps[k]) - distance(before.z, after.z) > best.distance) continue;
      const foot = this.footBetween(z, before.t, after.t);
      if (foot && foot.distance < best.distance) best = foot;
    }
    return best;
  }

  /** The local minimum of the distance to z between two close parameters, if any, by bisection. */
  footBetween(z: Complex, low: number, high: number): Nearest | undefined {
    const receding = (t: number): boolean => dot(sub(this.point(t), z), this.derivative(t)) > 0;
    if (receding(low) || !receding(high)) return undefined;
    while (high - low > Number.EPSILON) {
      const middle = (low + high) / 2;
      if (receding(middle)) high = middle;
      else low = middle;
    }
    return { t: low, distance: distance(this.point(low), z) };
  }

  angleSeenFrom(z: Complex): number {
    const turn = (s: number, from: Complex, t: number, to: Complex): number => {
      // A part that is short beside its distance from z subtends the same angle as its chord.
      if (distance(from, to) < abs(from) / 2 || t - s < 1e-15) return angleBetween(from, to);
      const middle = (s + t) / 2;
      const between = sub(this.point(middle), z);
      return turn(s, from, middle, between) + turn(middle, between, t, to);
    };
    return this.samples.slice(1).reduce((sum, after, k) => {
      const before = this.samples[k];
      return sum + turn(before.t, sub(before.z, z), after.t, sub(after.z, z));
    }, 0);
  }

  areaBeyondChord(): number {
    return this.integrate((t) => cross(sub(this.point(t), this.start), this.derivative(t))) / 2;
  }

  reversed(): Parametric {
    const { subintervals, start, end, jitter, label, trace } = this;
    return new Parametric(
      subintervals.map(reversedSubinterval).reverse(),
      end,
      start,
      jitter,
      label,
      trace && ((t) => trace(-t)),
    );
  }

  /** The curve between two of its parameters, with from < to. */
  part(from: number, to: number): Parametric {
    const { jitter, label, trace } = this;
    // A sliver at either end is left to the neighbouring subinterval's series.
    const first = this.subintervalAt(from + SLIVER * (to - from));
    const last = this.subintervalAt(to - SLIVER * (to - from));
    const subintervals = this.subintervals
      .slice(first, last + 1)
      .map((subinterval, k) =>
        partOfSubinterval(
          subinterval,
          k === 0 ? from : subinterval.from,
          k === last - first ? to : subinterval.to,
          from,
          to,
        ),
      );
    const inner = trace && ((t: number) => trace((from * (1 - t) + to * (1 + t)) / 2));
    return new Parametric(
      subintervals,
      this.point(from),
      this.point(to),
      (2 * jitter) / (to - from),
      label,
      inner,
    );
  }

  /** The first of these parameters, if any, at which the user's function is not where the fit is. */
  firstStray(parameters: Iterable<number>): number | undefined {
    if (!this.trace) return undefined;
    for (const t of parameters) {
      if (deviates(this.subintervals[this.subintervalAt(t)], t, this.trace(t))) return t;
    }
    return undefined;
  }

  private subintervalAt(t: number): number {
    let low = 0;
    let high = this.subintervals.length - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (t < this.subintervals[middle].to) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private integrate(f: (t: number) => number): number {
    const { nodes, weights } = gaussLegendre(2 * TERMS);
    let total = 0;
    for (const { from, to } of this.subintervals) {
      const half = (to - from) / 2;
      total += half * nodes.reduce((sum, s, k) => sum + weights[k] * f(from + half * (s + 1)), 0);
    }
    return total;
  }
}

function fitted(
  trace: Trace,
  from: number,
  to: number,
  label: string | undefined,
  probe: boolean,
): Parametric {
  if (typeof trace !== "function") throw new InputError("A parametric curve needs a function.");
  requireNumber("A parametric curve's first parameter", from, -1e100, 1e100);
  requireNumber("A parametric curve's last parameter", to, -1e100, 1e100);
  const jitter =
    (2 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to))) / Math.abs(to - from);
  if (!(jitter < MAX_JITTER)) {
    throw new InputError(
      `A parametric curve's first and last parameters, ${from} and ${to}, are too close together.`,
    );
  }
  const checked = (t: number): Complex => {
    const s = (from * (1 - t) + to * (1 + t)) / 2;
    const z = trace(s);
    // The message is built only on failure, since that takes longer than most curves' functions do.
    return isPoint(z) ? { x: z.x, y: z.y } : requirePoint(`A parametric curve's value at ${s}`, z);
  };
  const start = checked(-1);
  const end = checked(1);
  const name = requireLabel(label);
  return new Parametric(
    fitSubintervals(checked, jitter, probe),
    start,
    end,
    jitter,
    name,
    probe ? checked : undefined,
  );
}

/**
 * The smooth curve that `trace` draws as its argument runs from `from` to `to`. It may close on
 * itself, and needs no derivative. A feature is sure to be seen if it covers 1/16,384 of that range;
 * give a narrower one a piece of its own.
 *
 *     parametric((s) => ({ x: 2 * Math.cos(s), y: Math.sin(s) }), 0, 2 * Math.PI)
 */
export function parametric(
  trace: (s: number) => Complex,
  from: number,
  to: number,
  label?: string,
): Parametric {
  return fitted(trace, from, to, label, true);
}

/** As `parametric`, but with no search for narrow features: for a Bézier curve or an ellipse. */
export function knownCurve(trace: Trace, from: number, to: number, label?: string): Parametric {
  return fitted(trace, from, to, label, false);
}
