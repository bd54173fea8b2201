// Images of a circle under z = w + Σ c w^k. If Σ |k c| < 1, that is one to one on the disk where
// every k > 1, and outside it where every k < 0.

import { EPSILON } from "../ledger.mjs";
import { I, ONE, exp, log, precise, sum } from "../precise.mjs";
import { annulusQuestions } from "../questions/annulus.mjs";
import { exitTimeQuestion } from "../questions/checks.mjs";
import { halfPlaneQuestions } from "../questions/half-plane.mjs";

/** A curve is traced in doubles and then fitted, and each loses a few bits. */
const blur = 8 * EPSILON;

function integerPower(w, k) {
  if (k < 0) return integerPower(ONE.over(w), -k);
  return k === 0 ? ONE : integerPower(w, k - 1).times(w);
}
const evaluate = (series, w) => sum(series.map(([k, c]) => integerPower(w, k).times(c)));

/** Newton's method, with each step halved until it stays on the region's side and gains. */
function inverseOf(series, outside) {
  const slopes = series.map(([k, c]) => [k - 1, precise(c).times(k)]);
  const isAllowed = (w) => (outside ? w.size > 0.999 : w.size < 1.001);
  return (z) => {
    let w = isAllowed(z) ? z : z.over(z.size);
    for (let count = 0; count < 100; count++) {
      const miss = evaluate(series, w).minus(z);
      if (miss.size < 1e-110 * (1 + z.size)) return w;
      let step = miss.over(evaluate(slopes, w));
      const gains = (next) => isAllowed(next) && evaluate(series, next).minus(z).size < miss.size;
      while (!gains(w.minus(step)) && step.size > 1e-120) step = step.overInteger(2);
      w = w.minus(step);
      // Against the circle, the contraction w ↦ w − (f(w) − z) finds the way on.
      if (step.size < 1e-3 * miss.size) w = w.minus(miss);
    }
    throw new Error("The audit could not invert its own map.");
  };
}

function drawSeries(random, powers) {
  const [total, count] = [random.between(0.2, 0.9), random.integer(1, 3)];
  const terms = random.cyclic(count, powers.length).map((index) => {
    const k = powers[index];
    const [size, angle] = [total / count / Math.abs(k), random.between(0, 2 * Math.PI)];
    return [k, { x: size * Math.cos(angle), y: size * Math.sin(angle) }];
  });
  return [[1, { x: 1, y: 0 }], ...terms];
}

/** Pieces between these angles, once round, anticlockwise or else clockwise. */
const piecesOf = (series, angles, turn) =>
  angles.map((from, k) => ({ series, from, to: angles[k + 1] ?? angles[0] + turn * 2 * Math.PI }));

/** On |w| = 1, |z|²/2 is the real part of Σ |c_k|²/2 + Σ_{j>k} c_j c̄_k w^(j−k). */
const halfSquare = (series) =>
  series.flatMap(([j, a]) =>
    series
      .filter(([k]) => k <= j)
      .map(([k, b]) => [
        j - k,
        precise(b)
          .conjugate.times(a)
          .overInteger(j === k ? 2 : 1),
      ]),
  );

function simpleCurve(random, outside) {
  const series = drawSeries(random, outside ? [-1, -2, -3, -5] : [2, 3, 4, 5, 7]);
  const turn = outside ? -1 : 1;
  const angles = [0, 1, 2, 3].map((k) => turn * (0.25 + 1.5 * k + random.integer(0, 8) / 8));
  const inverse = inverseOf(series, outside);
  const cayley = (w) => ONE.plus(w).over(ONE.minus(w)).times(I).times(turn);
  const prevertices = angles.map((angle) => cayley(exp(precise(0, angle))));
  const { all } = halfPlaneQuestions((z) => cayley(inverse(z)), prevertices, { outside });
  // The area is π Σ k|c|², so no inradius here is above 1.2.
  const exitTime = exitTimeQuestion((z) => evaluate(halfSquare(series), inverse(z)), 1.2);
  return {
    parameters: { shape: "series", series, angles },
    loops: [piecesOf(series, angles, turn)],
    outside,
    blur,
    questions: outside ? all : { ...all, exitTime },
  };
}

function ring(random) {
  const series = drawSeries(random, [2, 3, 4, 5]);
  const radius = random.pick([0.25, 0.5, 0.75]);
  const inner = series.map(([k, c]) => [k, precise(c).times(radius ** k)]);
  return {
    parameters: { shape: "ring of a series", series, radius },
    loops: [piecesOf(series, [0.5, 3], 1), piecesOf(inner, [1, -2], -1)],
    // The modulus of a ring is the more sensitive, the thinner it is.
    blur: blur / (1 - radius),
    questions: annulusQuestions(inverseOf(series, false), log(precise(radius)).negative),
  };
}

export const smoothCurves = (random) =>
  random.chance(0.2) ? ring(random) : simpleCurve(random, random.chance(0.4));
