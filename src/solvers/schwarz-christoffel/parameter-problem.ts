// Finding prevertices that give every side its length. They are fixed only up to a Möbius map.

import { type Control, checkpoint } from "../../numerics/control";
import { largestMagnitude } from "../../numerics/vector";
import { type Iteration, type Trial, accelerate } from "./anderson";
import { solveByCrossRatios } from "./cross-ratios";
import { fillCircle, largest } from "./logarithms";
import { distinctSides, measureErrorFrom, lengthResiduals, radiusOf } from "./residuals";
import { newton } from "./newton";
import type { Polygon } from "./polygon";
import { sideLengths } from "./side-lengths";

/** The residual at which to stop: about what rounding the vertices does to n equal sides. */
const goalFor = (n: number): number => Math.max(5e-14, n * Number.EPSILON);
/** What rounding the logarithms of crowded gaps does to the lengths. */
export const noiseIn = (logGaps: Float64Array): number =>
  Number.EPSILON * largestMagnitude(logGaps);
/** A residual below this is convergence; the error estimate accounts for what is left. */
export const acceptable = (logGaps: Float64Array): number =>
  Math.min(1e-5, 1e-9 + 8 * noiseIn(logGaps));
/**
 * The largest triangulation, besides two points a vertex. A channel takes about one point for each
 * width of its length.
 */
const MAX_POINTS = 100_000;
/** With so many sides, an attempt that is likely to fail costs too much. */
const MANY_SIDES = 500;
/** With more points than this for each vertex, the Laplace solver is quicker. */
const FEW_POINTS = 20;
/** Newton's method takes one sweep for each unknown, in each step. */
const NEWTON_LIMIT = 150;
/** Operations after which Newton's method takes no new step. This bounds the time. */
const NEWTON_WORK = 1e10;
/** The share of the time that a triangulation takes. */
const PREPARATION = 0.15;
/**
 * Anderson's iteration on rescaled gaps: its most sweeps, and most in a row without progress.
 * Empirical.
 */
const FIRST_TRY = [40, 4] as const;
const LAST_TRY = [400, 25] as const;
/** A triangulation of up to this size is tried before the last try at rescaling. Empirical. */
const moderatePoints = (vertices: number): number => 10_000 + 200 * vertices;
/** Lengths are found to this fraction of the last residual: more finely if all digits are wanted. */
const FORCING = { toTolerance: 1e-2, toRounding: 1e-5 };

export interface Prevertices {
  readonly polygon: Polygon;
  /** The logarithm of the angle from each prevertex to the next. */
  readonly logGaps: Float64Array;
  /** The largest residual left. */
  readonly residual: number;
}

const isSolved = ({ residual, logGaps }: Prevertices): boolean => residual < acceptable(logGaps);

/**
 * Takes a step, shortened to an empirical limit that grows with the crowding. A long step would drift
 * along the Möbius maps of the disk, which change no length but crowd the prevertices.
 */
function advance(logGaps: Float64Array, step: Float64Array): Float64Array {
  const reach = 2 + 0.3 * largestMagnitude(logGaps);
  const damping = Math.min(1, reach / largestMagnitude(step));
  const next = logGaps.map((y, k) => y + damping * step[k]);
  const top = largest(next);
  return next.map((y) => y - top);
}

/** The largest residual that these gaps leave, the most that it can move the measures, and |f′(0)|. */
export function residualOf(
  polygon: Polygon,
  logGaps: Float64Array,
): { residual: number; measureError: number; radius: number } {
  const sides = distinctSides(polygon);
  const { logLengths } = sideLengths(polygon, logGaps, sides);
  const residuals = lengthResiduals(polygon, sides, logLengths);
  const radius = radiusOf(polygon, logGaps, logLengths);
  return {
    residual: largestMagnitude(residuals),
    measureError: measureErrorFrom(polygon, sides, residuals),
    radius,
  };
}

export class ParameterProblem {
  sweeps = 0;
  work = 0;
  private progress = 0;
  /** The last trial's largest residual. */
  private latest = 1;
  /**
   * The fraction of it by which the next trial's lengths may be out, as in an inexact Newton
   * method.
   */
  private forcing: number;

  /**
   * With `enough` > 0 it stops once the measures are that accurate, and soon gives up on a hard
   * polygon, for which the caller has another method. With 0 it tries everything, to rounding level.
   */
  constructor(
    private readonly control: Control,
    private readonly enough: number,
  ) {
    this.forcing = enough > 0 ? FORCING.toTolerance : FORCING.toRounding;
  }

  /** `whole` gives the same polygon with no use made of its symmetry. */
  solve(polygon: Polygon, whole: () => Polygon): Prevertices {
    const { iteration, start, finish } = this.rescaling(polygon);
    // Rescaling needs no triangulation and uses symmetry, but works only where there is no crowding.
    const { length } = polygon.vertices;
    const isPromising = start.size < 1 || start.guess.length < length || length < MANY_SIDES;
    const quick = isPromising ? accelerate(iteration, start, ...FIRST_TRY) : start;
    if (quick.isEnough || quick.size < iteration.noise(quick)) return finish(quick);
    if (this.enough > 0) return this.byCrossRatios(whole(), FEW_POINTS * length) ?? finish(quick);
    // A thin polygon with few sides needs a great many triangles, so it is first tried without.
    const crossed = this.byCrossRatios(whole(), moderatePoints(length));
    if (crossed && isSolved(crossed)) return crossed;
    const direct = finish(this.lastResort(iteration, start, quick));
    if (crossed || isSolved(direct)) return direct;
    return this.byCrossRatios(whole(), MAX_POINTS) ?? direct;
  }

  /**
   * Rescaling for longer; then Newton's method from the best trial and, failing that, from the
   * first.
   */
  private lastResort(iteration: Iteration, start: Trial, quick: Trial): Trial {
    let best = accelerate(iteration, quick, ...LAST_TRY);
    if (start.guess.length <= NEWTON_LIMIT) {
      const limit = this.work + NEWTON_WORK;
      // Differences of lengths need all their digits.
      this.forcing = 0;
      for (const from of [best, start]) {
        const goodEnough = from === start ? acceptable(best.guess) : iteration.noise(best);
        if (best.size < goodEnough) break;
        const found = newton(iteration, iteration.evaluate(from.guess), () => this.work > limit);
        if (found.size < best.size) best = found;
      }
    }
    return best;
  }

  private measure(
    polygon: Polygon,
    logGaps: Float64Array,
    sides: readonly number[],
    gain: number = 1,
  ): Float64Array {
    const accuracy = this.accuracy / Math.max(1, gain * this.forcing);
    const { logLengths, work } = sideLengths(polygon, logGaps, sides, accuracy);
    this.sweeps++;
    this.work += work;
    return logLengths;
  }

  /** While the residual is large, lengths need few digits. */
  private get accuracy(): number {
    return this.forcing * Math.min(1, this.latest || 0);
  }

  private report(size: number): void {
    this.latest = size;
    // Sweeps gain digits at an even rate, and the last has a residual far below `enough`.
    const share = Math.log(size) / Math.log(Math.max(1e-14, this.enough / 100));
    this.advanceTo(share > 0 ? PREPARATION + (1 - PREPARATION) * Math.min(1, share) : 0);
  }

  private advanceTo(fraction: number): void {
    this.progress = Math.max(this.progress, fraction);
    checkpoint(this.control, this.progress);
  }

  private byCrossRatios(polygon: Polygon, mostPoints: number): Prevertices | undefined {
    const logGaps = solveByCrossRatios(
      polygon,
      Math.min(mostPoints, MAX_POINTS + 2 * polygon.vertices.length),
      this.enough,
      {
        measure: (fine, gaps, gain) => this.measure(fine, gaps, [...gaps.keys()], gain),
        prepare: (fraction) => {
          this.latest = 1;
          this.advanceTo(PREPARATION * fraction);
        },
        report: (size) => this.report(size),
      },
    );
    return logGaps && { polygon, logGaps, residual: residualOf(polygon, logGaps).residual };
  }

  /** Scales each gap by wanted over obtained length (Davis, 1979). */
  private rescaling(polygon: Polygon): {
    iteration: Iteration;
    start: Trial;
    finish: (trial: Trial) => Prevertices;
  } {
    const sides = distinctSides(polygon);
    const position = new Map(sides.map((side, k) => [side, k]));
    const positions = Float64Array.from(polygon.twins, (twin) => position.get(twin)!);
    const allGaps = (guess: Float64Array): Float64Array =>
      fillCircle(positions.map((k) => guess[k]));
    const goal = goalFor(positions.length);
    const iteration: Iteration = {
      goal,
      advance,
      noise: ({ guess }) => Math.max(1e-12, 4 * goal, Math.min(1e-5, 4 * noiseIn(guess))),
      evaluate: (guess) => {
        const residuals = lengthResiduals(
          polygon,
          sides,
          this.measure(polygon, allGaps(guess), sides),
        );
        const size = Math.max(largestMagnitude(residuals), this.accuracy);
        this.report(size);
        const isEnough =
          size < this.enough && measureErrorFrom(polygon, sides, residuals) < this.enough;
        return { guess, residuals, size, isEnough };
      },
    };
    const longest = largestMagnitude(polygon.lengths);
    return {
      iteration,
      start: iteration.evaluate(
        Float64Array.from(sides, (k) => Math.log(polygon.lengths[k] / longest)),
      ),
      finish: ({ guess, size }) => ({
        polygon,
        logGaps: allGaps(guess),
        residual: size,
      }),
    };
  }
}
