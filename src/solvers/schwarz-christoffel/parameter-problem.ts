// Finding prevertices that give every side its length. They are fixed only up to a Möbius map.

import { type Control, checkpoint } from "../../numerics/control";
import { largestMagnitude } from "../../numerics/vector";
import { type Iteration, type Trial, accelerate } from "./anderson";
import { solveByCrossRatios } from "./cross-ratios";
import { fillCircle, largest } from "./logarithms";
import { distinctSides, harmOf, misfitOf, radiusOf } from "./misfit";
import { newton } from "./newton";
import type { Polygon } from "./polygon";
import { sideLengths } from "./side-lengths";

/** The misfit at which to stop: about what rounding the vertices does to n equal sides. */
const goalFor = (n: number): number => Math.max(5e-14, n * Number.EPSILON);
/** What rounding the logarithms of crowded gaps does to the lengths. */
export const noiseIn = (logGaps: Float64Array): number =>
  Number.EPSILON * largestMagnitude(logGaps);
/** A misfit below this is convergence; the error estimate accounts for what is left. */
export const acceptable = (logGaps: Float64Array): number =>
  Math.min(1e-5, 1e-9 + 8 * noiseIn(logGaps));
/** The largest triangulation, besides two points a vertex. A channel takes about one point for each width of its length. */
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

export interface Prevertices {
  readonly polygon: Polygon;
  /** The logarithm of the angle from each prevertex to the next. */
  readonly logGaps: Float64Array;
  /** The largest misfit left. */
  readonly residual: number;
}

const isSolved = ({ residual, logGaps }: Prevertices): boolean => residual < acceptable(logGaps);

/** Takes a step, but no long leap: that drifts along the Möbius maps, into needless crowding. */
function advance(logGaps: Float64Array, step: Float64Array): Float64Array {
  const reach = 2 + 0.3 * largestMagnitude(logGaps);
  const caution = Math.min(1, reach / largestMagnitude(step));
  const next = logGaps.map((y, k) => y + caution * step[k]);
  const top = largest(next);
  return next.map((y) => y - top);
}

/** The largest misfit that these gaps leave, the most that it can move the measures, and |f′(0)|. */
export function residualOf(
  polygon: Polygon,
  logGaps: Float64Array,
): { residual: number; harm: number; radius: number } {
  const sides = distinctSides(polygon);
  const { logLengths } = sideLengths(polygon, logGaps, sides);
  const misfit = misfitOf(polygon, sides, logLengths);
  const radius = radiusOf(polygon, logGaps, logLengths);
  return { residual: largestMagnitude(misfit), harm: harmOf(polygon, sides, misfit), radius };
}

export class ParameterProblem {
  sweeps = 0;
  work = 0;
  private progress = 0;
  /** The last trial's misfit, and the share of it by which the next trial's lengths may be out. */
  private latest = 1;
  private thrift: number;

  /** With an error in the measures that is `enough`, it stops there, and soon gives up on a hard polygon. */
  constructor(
    private readonly control: Control,
    private readonly enough: number,
  ) {
    this.thrift = enough > 0 ? 1e-2 : 1e-5;
  }

  /** `whole` gives the same polygon with no use made of its symmetry. */
  solve(polygon: Polygon, whole: () => Polygon): Prevertices {
    const { iteration, start, finish } = this.rescaling(polygon);
    // Rescaling needs no triangulation and uses symmetry, but works only where there is no crowding.
    const { length } = polygon.vertices;
    const isPromising = start.size < 1 || start.guess.length < length || length < MANY_SIDES;
    const quick = isPromising ? accelerate(iteration, start, 40, 4) : start;
    if (quick.isEnough || quick.size < iteration.noise(quick)) return finish(quick);
    if (this.enough > 0) return this.byCrossRatios(whole(), FEW_POINTS * length) ?? finish(quick);
    // A thin polygon with few sides needs a great many triangles, so it is first tried without.
    const crossed = this.byCrossRatios(whole(), 10_000 + 200 * length);
    if (crossed && isSolved(crossed)) return crossed;
    const direct = finish(this.persevere(iteration, start, quick));
    return crossed || isSolved(direct)
      ? direct
      : (this.byCrossRatios(whole(), MAX_POINTS) ?? direct);
  }

  private persevere(iteration: Iteration, start: Trial, quick: Trial): Trial {
    let best = accelerate(iteration, quick, 400, 25);
    if (start.guess.length <= NEWTON_LIMIT) {
      const limit = this.work + NEWTON_WORK;
      // Differences of lengths need all their digits.
      this.thrift = 0;
      for (const from of [best, start]) {
        if (best.size < (from === start ? acceptable(best.guess) : iteration.noise(best))) break;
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
    const accuracy = this.accuracy / Math.max(1, gain * this.thrift);
    const { logLengths, work } = sideLengths(polygon, logGaps, sides, accuracy);
    this.sweeps++;
    this.work += work;
    return logLengths;
  }

  /** While the misfit is large, lengths need few digits. */
  private get accuracy(): number {
    return this.thrift * Math.min(1, this.latest || 0);
  }

  private report(misfit: number): void {
    this.latest = misfit;
    // Sweeps gain digits at an even rate, and the last has a misfit far below `enough`.
    const share = Math.log(misfit) / Math.log(Math.max(1e-14, this.enough / 100));
    this.advanceTo(share > 0 ? PREPARATION + (1 - PREPARATION) * Math.min(1, share) : 0);
  }

  private advanceTo(fraction: number): void {
    checkpoint(this.control, (this.progress = Math.max(this.progress, fraction)));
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
        report: (misfit) => this.report(misfit),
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
        const misfit = misfitOf(polygon, sides, this.measure(polygon, allGaps(guess), sides));
        const size = Math.max(largestMagnitude(misfit), this.accuracy);
        this.report(size);
        const isEnough = size < this.enough && harmOf(polygon, sides, misfit) < this.enough;
        return { guess, misfit, size, isEnough };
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
