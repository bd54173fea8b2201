// The rectangle from 0 to 1 + iL, with L ≥ 1.

import { EPSILON } from "../ledger.mjs";
import { I, ONE, PI, PI_I, ZERO, exp, joukowski, precise, square, sum } from "../precise.mjs";
import { exitTimeQuestion } from "../questions/checks.mjs";
import { halfPlaneQuestions } from "../questions/half-plane.mjs";
import { box } from "./outlines.mjs";

/** A multiple of sn², by the products for θ₁ and θ₄ (DLMF 20.5), with the nome q = e^(−πL). */
function rectangleMap(length) {
  const q = exp(PI.times(-length));
  return (z) => {
    let rising = exp(z.times(PI_I));
    let falling = ONE.over(rising);
    const first = precise(2).minus(rising).minus(falling);
    const products = [ONE, ONE];
    for (let k = 1; falling.size > 1e-80; k++) {
      [rising, falling] = [rising.times(q), falling.times(q)];
      products[k % 2] = products[k % 2].times(ONE.minus(rising)).times(ONE.minus(falling));
    }
    return first.times(square(products[0].over(products[1])));
  };
}

/**
 * Saint-Venant's series: x(1 − x) − Σ 8 sin(nπx) cosh(nπ(y − L/2)) / ((nπ)³ cosh(nπL/2)), over
 * odd n. It is slow at the two ends, so points keep 1/16 away.
 */
function rectangleTime(length) {
  const fromEnd = (z) => {
    const wave = exp(z.times(PI_I));
    const q = exp(PI.times(-length));
    let [total, waves, qs] = [ZERO, wave, q];
    for (let n = 1; waves.size > 1e-22; n += 2) {
      total = total.plus(waves.over(qs.plus(1)).overInteger(n ** 3));
      [waves, qs] = [waves.times(square(wave)), qs.times(square(q))];
    }
    return total.times(8).over(square(PI).times(PI_I));
  };
  const F = (z) =>
    z
      .minus(square(z).overInteger(2))
      .minus(fromEnd(z))
      .minus(fromEnd(I.times(length).plus(1).minus(z)));
  return exitTimeQuestion(F, 0.5, { admits: ({ y }) => Math.min(y, length - y) > 1 / 16 });
}

/** The right side has further vertices at the heights `cuts`. */
export function rectangle(length, cuts = []) {
  const [first, second, ...rest] = box(1, length);
  const vertices = [first, second, ...cuts.map((y) => ({ x: 1, y })), ...rest];
  const map = rectangleMap(length);
  const prevertices = [...vertices.slice(0, -1).map((z) => map(precise(z))), Infinity];
  const { all, basic, jump } = halfPlaneQuestions(map, prevertices);
  return {
    parameters: { shape: "rectangle", length, cuts: cuts.length > 8 ? cuts.length : cuts },
    loops: [vertices],
    questions: { ...all, exitTime: rectangleTime(length) },
    basic,
    jump,
  };
}

/** So many different heights, in order. */
export const drawCuts = (random, count, length) =>
  random
    .cyclic(count, 4095)
    .map((k) => (length * (k + 1)) / 4096)
    .sort((a, b) => a - b);

/** Too long for the precise numbers to map, so only the exit time is asked. */
export const longRectangle = (length) => ({
  parameters: { shape: "rectangle", length },
  loops: [box(1, length)],
  questions: { exitTime: rectangleTime(length) },
});

/**
 * The library's own rectangle, whose ends have from its centre the measure
 * p = (4/π) Σ (−1)^k / (n cosh(nπL/2)), over n = 2k + 1, by separation of variables.
 */
export function builtInRectangle(length, method = "harmonicMeasure") {
  const count = Math.ceil(15 / length) + 1;
  const terms = Array.from({ length: count }, (_, k) =>
    ONE.over(joukowski(exp(PI.times(length / 2).times(2 * k + 1)))).overInteger(
      (-1) ** k * (2 * k + 1),
    ),
  );
  const exact = sum(terms).times(4).over(PI).x;
  const p = ({ library, ledger, tolerance }) => {
    const result = ledger.note(library[method](library.rectangle(length), { tolerance }));
    const rest = { floor: EPSILON, unit: result.converged && 1 };
    ledger.compare("p", { found: result.p, estimate: result.error, exact, ...rest });
    if (!result.errors) return;
    // The ends are pieces 1 and 3, and p is known as well as they are.
    const estimate = result.errors[1] + result.errors[3];
    ledger.compare("p, by its pieces' errors", { found: result.p, estimate, exact, ...rest });
  };
  return {
    parameters: { shape: "built-in rectangle", length, method },
    loops: [box(1, length)],
    asGiven: true,
    questions: { p },
  };
}

export function longRectangles(random) {
  if (random.chance(0.25)) return longRectangle(random.dyadic(20, 400));
  return rectangle(random.dyadic(4, 36));
}

/** Measures down to 1e-50. */
export function faintPieces(random) {
  const length = random.dyadic(6, 36);
  if (random.chance(0.2)) return builtInRectangle(length);
  const model = rectangle(length, drawCuts(random, random.integer(0, 6), length));
  const { measure, strip } = model.questions;
  return { ...model, questions: random.chance(0.7) ? { measure } : { strip } };
}
