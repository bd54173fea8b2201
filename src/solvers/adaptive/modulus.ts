// The modulus follows from the cross-ratio of the four corners' images on the circle. For a long
// quadrilateral no one map can tell all four apart, so we travel through the region by a chain of
// maps and add up the cross-ratio's logarithm, each part of it in a map that sees that part well.

import { type Complex, ZERO, abs, add, distance, polar, scale } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
import { InputError, requireInteger } from "../../numerics/input";
import { Chart, solverFor } from "./chart";
import { leap } from "./corridor";

/** A step ends this near to the circle: the nearer, the fewer steps, but the more digits lost. */
const [SHORTEST_STRIDE, LONGEST_STRIDE] = [1e-4, 1e-9];
/** Points this far apart on the circle are as well separated as they need be. */
const APART = 0.05;
const MAX_STEPS = 2000;
/** Over all steps, in the solver's units. This bounds the time. */
const MAX_WORK = 2e7;

interface Sum {
  readonly value: number;
  readonly error: number;
}

const NOTHING: Sum = { value: 0, error: 0 };

const plus = (a: Sum, b: Sum, sign: number = 1): Sum => ({
  value: a.value + sign * b.value,
  error: a.error + b.error,
});

/** log |a − b|, where a − b has this error. */
function logGap(a: Complex, b: Complex, error: number): Sum {
  const gap = distance(a, b);
  return { value: Math.log(gap), error: error < gap ? -Math.log1p(-error / gap) : Infinity };
}

const imageOf = (chart: Chart, vertex: number): Complex => polar(1, chart.angles[vertex]);

export function requireCorners(corners: readonly number[], vertices: number): number[] {
  if (!Array.isArray(corners) || corners.length !== 4) {
    throw new InputError("A modulus needs a list of four corners.");
  }
  if (vertices < 4) {
    throw new InputError(`A modulus needs four vertices, and this boundary has ${vertices}.`);
  }
  for (const corner of corners) requireInteger("A corner's index", corner, 0, vertices - 1);
  if (new Set(corners).size < 4) throw new InputError("The four corners must all be different.");
  const descents = corners.filter((corner, k) => corners[(k + 1) % 4] < corner).length;
  if (descents === 2) {
    throw new InputError(
      "The corners must follow one another round the boundary, in either direction; these cross.",
    );
  }
  return [...corners];
}

/** The modulus of four vertices and its error. `start` is any map of the region. NaN on failure. */
export function modulusOf(
  start: Chart,
  corners: number[],
  tolerance: number,
  control: Control,
): Sum {
  const [z1, z2, z3, z4] = corners;
  // Send z1 to 0 and z3 to ∞ in a half-plane. This is log |z| there, up to the chart's constant.
  const level = (chart: Chart, vertex: number): Sum => {
    const [from, to] = [z1, z3].map((end) =>
      logGap(imageOf(chart, vertex), imageOf(chart, end), chart.angleError),
    );
    return plus(from, to, -1);
  };
  const direct = fromLogRatio(plus(level(start, z4), level(start, z2), -1));
  if (direct.error <= tolerance * Math.max(1, direct.value)) return direct;

  const solver = solverFor(start.shape, Math.min(tolerance / 30, 1e-9), control);
  let steps = 0;
  const chartAt = ({ x, y }: Complex): Chart =>
    new Chart(solver, { x, y }, stage(control, steps / (steps + 20), ++steps / (steps + 20)));
  // Goes to where `vertex` is seen apart from z1 and z3, and finds how much the level rose.
  const travel = (from: Chart, vertex: number, summing: boolean): [Chart, Sum] => {
    let [chart, total] = [from, NOTHING];
    while (steps < MAX_STEPS && solver.work < MAX_WORK) {
      // A step that is summed multiplies the chart's error by about 1/√stride.
      const stride = summing ? Math.min(SHORTEST_STRIDE, (chart.angleError / tolerance) ** 2) : 0;
      const w = heading(chart, [z1, vertex, z3], stride);
      const z = w && chart.inverse.value(w);
      if (!z || start.shape.locate(z) !== "inside") break;
      const leapt = leap(chart, z, [z1, z3], chartAt);
      const next = leapt?.chart ?? chartAt(z);
      if (summing) total = plus(total, leapt?.rise ?? rise(chart, next, z1, z3));
      chart = next;
    }
    return [chart, total];
  };

  const [first] = travel(chartAt(start.at), z2, false);
  const [last, climb] = travel(first, z4, true);
  const travelled = fromLogRatio(plus(plus(climb, level(last, z4)), level(first, z2), -1));
  return direct.error < travelled.error ? direct : travelled;
}

/** Where to go in the disk to see three vertices better; nowhere if they are already apart. */
function heading(chart: Chart, vertices: number[], stride: number): Complex | undefined {
  const images = vertices.map((vertex) => imageOf(chart, vertex));
  const gaps = images.map((image, k) => distance(image, images[(k + 1) % 3]));
  const gap = Math.min(...gaps);
  if (gap >= APART) return undefined;
  const k = gaps.indexOf(gap);
  const between = add(images[k], images[(k + 1) % 3]);
  // The errors of the angles must not be taken for a direction.
  const depth = Math.max(gap / 2, stride, LONGEST_STRIDE, Math.min(0.1, 100 * chart.angleError));
  return scale(between, (1 - depth) / abs(between));
}

/** log |z| at b's centre less that at a's, in the half-plane with these vertices at 0 and ∞. */
function rise(a: Chart, b: Chart, zero: number, infinity: number): Sum {
  const [ahead, behind] = [a.forward.value(b.at), b.forward.value(a.at)];
  // 1 − |f(b)|² by Schwarz and Pick's equality, which spares subtracting from 1.
  const slope = a.forward.derivative(b.at);
  const room = plus(logGap(slope, ZERO, slope.error), {
    value: Math.log(b.conformalRadius),
    error: b.angleError,
  });
  // The gaps from a vertex to the other centre, in the two charts, have that room as their product.
  const logGapTo = (vertex: number): Sum => {
    const seen = logGap(ahead, imageOf(a, vertex), ahead.error + a.angleError);
    const inferred = plus(
      room,
      logGap(behind, imageOf(b, vertex), behind.error + b.angleError),
      -1,
    );
    return seen.error < inferred.error ? seen : inferred;
  };
  return plus(logGapTo(zero), logGapTo(infinity), -1);
}

/** The modulus of the half-plane with corners 0, 1, ∞ and −e^x. */
function fromLogRatio({ value: x, error }: Sum): Sum {
  if (!Number.isFinite(x + error)) return { value: NaN, error: Infinity };
  const value = halfPlaneModulus(x);
  const [above, below] = [halfPlaneModulus(x + error), halfPlaneModulus(x - error)];
  return { value, error: Math.max(above - value, value - below) + 8 * Number.EPSILON * value };
}

/** K(k′) / K(k) with k² = 1 / (1 + e^x). */
function halfPlaneModulus(x: number): number {
  if (x < 0) return 1 / halfPlaneModulus(-x);
  if (x > 40) return (x + Math.log(16)) / Math.PI;
  return meanWithOne(1 / Math.sqrt(1 + Math.exp(-x))) / meanWithOne(1 / Math.sqrt(1 + Math.exp(x)));
}

/** Gauss's arithmetic–geometric mean of 1 and k, which is π / 2K(√(1 − k²)). */
function meanWithOne(k: number): number {
  let [a, b] = [1, k];
  while (a - b > 1e-9 * a) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return (a + b) / 2;
}
