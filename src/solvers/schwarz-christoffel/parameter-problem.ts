import { type Control, checkpoint } from "../../numerics/control";
import { leastSquares } from "../../numerics/least-squares";
import { addMultiple, largestMagnitude, norm, total } from "../../numerics/vector";
import type { Polygon } from "./polygon";
import { sideLengths } from "./side-lengths";

/** The misfit at which to stop: about what rounding the vertices does to n equal sides. */
const goalFor = (n: number): number => Math.max(5e-14, n * Number.EPSILON);
/** A misfit below this is convergence; the error estimate accounts for what is left. */
export const ACCEPTABLE = 1e-9;
/** Gaps may differ by a factor of e to this power before the smallest would underflow. */
const LOG_RANGE = 680;
/** Gaps this small have run into that limit. */
export const CROWDED = 1e-290;
const MEMORY = 20;
const MAX_SWEEPS = 400;
/** Newton's method takes one sweep for each unknown, in each step. */
const NEWTON_LIMIT = 150;
/** Factors of the integrand, after which Newton's method takes no new step. This bounds the time. */
const NEWTON_WORK = 6e8;

/** A guess at the logarithms of the gaps, and the logarithms of wanted over obtained lengths. */
interface Trial {
  readonly logGaps: Float64Array;
  readonly misfit: Float64Array;
  readonly size: number;
}

type Evaluate = (logGaps: Float64Array) => Trial;

export interface Prevertices {
  /** The angle from each prevertex to the next. */
  readonly gaps: Float64Array;
  /** The largest misfit left. */
  readonly residual: number;
  readonly sweeps: number;
  readonly work: number;
}

const difference = (a: Float64Array, b: Float64Array): Float64Array =>
  a.map((value, k) => value - b[k]);

/** Takes a step, but no long leap: that drifts along the Möbius maps, into needless crowding. */
function advance(logGaps: Float64Array, step: Float64Array): Float64Array {
  const reach = 2 + 0.3 * largestMagnitude(logGaps);
  const caution = Math.min(1, reach / largestMagnitude(step));
  const next = logGaps.map((y, k) => y + caution * step[k]);
  const top = next.reduce((a, b) => Math.max(a, b));
  return next.map((y) => Math.max(y - top, -LOG_RANGE));
}

/** The sides that stand for all the others. */
const distinctSides = (polygon: Polygon): number[] => polygon.twins.filter((twin, k) => twin === k);

/** Wanted over obtained lengths, as logarithms less their mean, since the map's scale is free. */
function misfitOf(polygon: Polygon, lengths: Float64Array): Float64Array {
  const ratios = Float64Array.from(distinctSides(polygon), (k) =>
    Math.log(polygon.lengths[k] / lengths[k]),
  );
  const mean = total(ratios) / ratios.length;
  return ratios.map((ratio) => ratio - mean);
}

/** The largest misfit that these gaps leave. */
export function residualOf(polygon: Polygon, gaps: Float64Array): number {
  const { lengths } = sideLengths(polygon, gaps, distinctSides(polygon));
  return largestMagnitude(misfitOf(polygon, lengths));
}

/** Scales each gap by wanted over obtained length (Davis, 1979), with Anderson's acceleration. */
function rescale(evaluate: Evaluate, start: Trial, goal: number): Trial {
  let [best, history, idle] = [start, [start], 0];
  for (let sweep = 0; sweep < MAX_SWEEPS && best.size > goal; sweep++) {
    const latest = history.at(-1)!;
    // Trials from far back carry more of the problem's curvature than of its slope.
    const earlier = history.slice(0, -1).filter((trial) => trial.size < 1e5 * latest.size);
    const step = latest.misfit.slice();
    const changes = earlier.map((trial) => difference(trial.misfit, latest.misfit));
    const rows = Array.from(step, (_, i) => changes.map((change) => change[i]));
    const weights = changes.length > 0 ? leastSquares(rows, latest.misfit) : null;
    weights?.forEach((weight, j) => {
      addMultiple(step, -weight, difference(earlier[j].logGaps, latest.logGaps));
      addMultiple(step, -weight, changes[j]);
    });
    const next = evaluate(advance(latest.logGaps, step));
    if (!(next.size < 10 * best.size)) history = [best];
    else history = [...history, next].slice(-Math.max(2, Math.min(MEMORY, step.length - 2)));
    idle = next.size < 0.9 * best.size ? 0 : idle + 1;
    if (next.size < best.size) best = next;
    if (idle > (best.size < 1e-12 ? 1 : 25)) break;
  }
  return best;
}

/** Levenberg and Marquardt's method, for the polygons on which rescaling stalls. */
function newton(evaluate: Evaluate, start: Trial, goal: number, spent: () => boolean): Trial {
  const nudge = 1e-6;
  let [best, damping] = [start, 1e-2];
  for (let iteration = 0; iteration < 60 && best.size > goal; iteration++) {
    // This close, a few more steps will finish.
    if (spent() && best.size > 1e-3) break;
    const { logGaps, misfit } = best;
    const columns = Array.from(logGaps, (_, j) =>
      difference(misfit, evaluate(logGaps.map((y, k) => (k === j ? y + nudge : y))).misfit),
    );
    const jacobian = columns.map((_, i) => columns.map((column) => column[i] / nudge));
    for (let attempt = 0; best.logGaps === logGaps; attempt++, damping *= 8) {
      if (attempt === 8) return best;
      const penalty = columns.map((column, i) => column.map((_, j) => (i === j ? damping : 0)));
      const step = leastSquares([...jacobian, ...penalty], [...misfit, ...misfit.map(() => 0)]);
      const next = step && evaluate(advance(logGaps, step));
      if (next && norm(next.misfit) < norm(misfit)) best = next;
    }
    // The Möbius maps of the disk leave the Jacobian singular, so some damping always stays.
    damping = Math.max(damping / 32, 1e-6);
  }
  return best;
}

/** Finds prevertices that give every side its length. They are fixed only up to a Möbius map. */
export function solveParameterProblem(polygon: Polygon, control: Control): Prevertices {
  const sides = distinctSides(polygon);
  const position = new Map(sides.map((side, k) => [side, k]));
  const positions = polygon.twins.map((twin) => position.get(twin)!);
  const goal = goalFor(positions.length);
  let [sweeps, work, progress] = [0, 0, 0];

  function gapsFrom(logGaps: Float64Array): Float64Array {
    const relative = logGaps.map(Math.exp);
    const gaps = new Float64Array(positions.length);
    positions.forEach((position, k) => (gaps[k] = relative[position]));
    const factor = (2 * Math.PI) / total(gaps);
    return gaps.map((gap) => gap * factor);
  }

  const evaluate: Evaluate = (logGaps) => {
    const measured = sideLengths(polygon, gapsFrom(logGaps), sides);
    const misfit = misfitOf(polygon, measured.lengths);
    const size = largestMagnitude(misfit);
    sweeps++;
    work += measured.work;
    progress = Math.max(progress, Math.min(1, Math.log(size) / Math.log(goal)) || 0);
    checkpoint(control, progress);
    return { logGaps, misfit, size };
  };

  const longest = largestMagnitude(polygon.lengths);
  const start = evaluate(Float64Array.from(sides, (k) => Math.log(polygon.lengths[k] / longest)));
  let best = rescale(evaluate, start, goal);
  if (sides.length <= NEWTON_LIMIT) {
    const spent = (): boolean => work > NEWTON_WORK;
    if (best.size > 1e-12) best = newton(evaluate, best, goal, spent);
    const afresh = best.size > ACCEPTABLE ? newton(evaluate, start, goal, spent) : best;
    if (afresh.size < best.size) best = afresh;
  }
  return { gaps: gapsFrom(best.logGaps), residual: best.size, sweeps, work };
}
