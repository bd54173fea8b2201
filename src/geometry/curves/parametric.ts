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
import { type CurveVerbs, type Nearest, isPoint, requireLabel, requirePoint } from "./curve";
import {
  type Span,
  TERMS,
  type Trace,
  fitSpans,
  offsetIn,
  partOfSpan,
  reversedSpan,
  slope,
  strays,
} from "./chebyshev-fit";

const SAMPLES_PER_SPAN = 16;

/** A smooth curve, held as piecewise Chebyshev series that match it to rounding error. */
export class Parametric implements CurveVerbs {
  readonly kind = "parametric";
  readonly length: number;
  /** Ascending from −1 to 1. Between two of them, the curve is a polynomial of degree 23. */
  readonly breaks: readonly number[];
  /** How far rounding may have moved the ends. */
  readonly noise: number;
  /** The mean slope of each whole span. */
  readonly #slopes: Complex[] = [];
  #samples?: { t: number; z: Complex }[];

  /**
   * `jitter` is the rounding error of the user's own parameter, in units of t. `trace` is the
   * user's function, if the spans may have missed something in it.
   */
  constructor(
    private readonly spans: readonly Span[],
    readonly start: Complex,
    readonly end: Complex,
    private readonly jitter: number,
    readonly label?: string,
    private readonly trace?: Trace,
  ) {
    this.breaks = [-1, ...spans.map((span) => span.to)];
    this.noise = jitter * Math.max(abs(this.derivative(-1)), abs(this.derivative(1)));
    this.length = this.integrate((t) => abs(this.derivative(t)));
  }

  private get samples(): { t: number; z: Complex }[] {
    return (this.#samples ??= this.spans
      .flatMap(({ from, to }) =>
        Array.from(
          { length: SAMPLES_PER_SPAN },
          (_, k) => from + ((to - from) * k) / SAMPLES_PER_SPAN,
        ),
      )
      .concat(1)
      .map((t) => ({ t, z: this.point(t) })));
  }

  point(t: number): Complex {
    if (Math.abs(t) === 1) return t < 0 ? this.start : this.end;
    const span = this.spans[this.spanIndex(t)];
    return add(span.origin, offsetIn(span, t));
  }

  derivative(t: number): Complex {
    return slope(this.spans[this.spanIndex(t)], t, t);
  }

  chord(t: number, dt: number): Complex {
    const [low, high] = dt < 0 ? [t + dt, t] : [t, t + dt];
    const [first, last] = [this.spanIndex(low), this.spanIndex(high)];
    if (first === last) return scale(slope(this.spans[first], low, high), dt);
    let meanSlope = ZERO;
    for (let k = first; k <= last; k++) {
      const span = this.spans[k];
      const [from, to] = [Math.max(low, span.from), Math.min(high, span.to)];
      const within =
        first < k && k < last ? (this.#slopes[k] ??= slope(span, from, to)) : slope(span, from, to);
      meanSlope = add(meanSlope, scale(within, (to - from) / (high - low)));
    }
    return scale(meanSlope, dt);
  }

  nearest(z: Complex): Nearest {
    const gaps = this.samples.map((sample) => distance(sample.z, z));
    const closestSample = gaps.reduce((a, b) => Math.min(a, b));
    let best = { t: this.samples[gaps.indexOf(closestSample)].t, distance: closestSample };
    for (let k = 1; k < gaps.length; k++) {
      const [before, after] = [this.samples[k - 1], this.samples[k]];
      if (Math.min(gaps[k - 1], gaps[k]) - distance(before.z, after.z) > best.distance) continue;
      const foot = this.footBetween(z, before.t, after.t);
      if (foot && foot.distance < best.distance) best = foot;
    }
    return best;
  }

  /** Where the curve turns from nearing z to leaving it, if it does between two close parameters. */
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
      // A chord short beside its distance from z is seen just as the curve is.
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
    const { spans, start, end, jitter, label, trace } = this;
    return new Parametric(
      spans.map(reversedSpan).reverse(),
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
    // A sliver of a span would have no digits left for its derivative; its neighbour covers it.
    const [first, last] = [
      this.spanIndex(from + 1e-9 * (to - from)),
      this.spanIndex(to - 1e-9 * (to - from)),
    ];
    const spans = this.spans
      .slice(first, last + 1)
      .map((span, k) =>
        partOfSpan(span, k === 0 ? from : span.from, k === last - first ? to : span.to, from, to),
      );
    const inner = trace && ((t: number) => trace((from * (1 - t) + to * (1 + t)) / 2));
    return new Parametric(
      spans,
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
    for (const t of parameters)
      if (strays(this.spans[this.spanIndex(t)], t, this.trace(t))) return t;
    return undefined;
  }

  private spanIndex(t: number): number {
    let [low, high] = [0, this.spans.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (t < this.spans[middle].to) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private integrate(f: (t: number) => number): number {
    const { nodes, weights } = gaussLegendre(2 * TERMS);
    return this.spans.reduce((total, { from, to }) => {
      const half = (to - from) / 2;
      return (
        total + half * nodes.reduce((sum, s, k) => sum + weights[k] * f(from + half * (s + 1)), 0)
      );
    }, 0);
  }
}

function fitted(
  trace: Trace,
  from: number,
  to: number,
  label: string | undefined,
  suspect: boolean,
): Parametric {
  if (typeof trace !== "function") throw new InputError("A parametric curve needs a function.");
  requireNumber("A parametric curve's first parameter", from, -1e100, 1e100);
  requireNumber("A parametric curve's last parameter", to, -1e100, 1e100);
  const jitter =
    (2 * Number.EPSILON * Math.max(Math.abs(from), Math.abs(to))) / Math.abs(to - from);
  if (!(jitter < 1e-6)) {
    throw new InputError(
      `A parametric curve's first and last parameters, ${from} and ${to}, are too close together.`,
    );
  }
  const checked = (t: number): Complex => {
    const s = (from * (1 - t) + to * (1 + t)) / 2;
    const z = trace(s);
    // Making the message costs more than most curves do.
    return isPoint(z) ? { x: z.x, y: z.y } : requirePoint(`A parametric curve's value at ${s}`, z);
  };
  const [start, end, name] = [checked(-1), checked(1), requireLabel(label)];
  return new Parametric(
    fitSpans(checked, jitter, suspect),
    start,
    end,
    jitter,
    name,
    suspect ? checked : undefined,
  );
}

/**
 * The smooth curve that `trace` draws as its argument runs from `from` to `to`. It may close on
 * itself, and needs no derivative. A feature is sure to be seen if it spans 1/16,384 of that range;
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

/** As `parametric`, but quickly, for a formula that can hide nothing: a Bézier curve or an ellipse. */
export function knownCurve(trace: Trace, from: number, to: number, label?: string): Parametric {
  return fitted(trace, from, to, label, false);
}
