// Regions between two circular arcs from −h to h. The map s = log((h + z)/(h − z)) takes an arc of
// bulge b to the line |Im s| = 2 arctan b, so it takes the region to a strip (Nehari, chapter 5).

import { I, ONE, PI, atan, exp, log, power, precise } from "../precise.mjs";
import { exitTimeQuestion } from "../questions/checks.mjs";
import { halfPlaneQuestions } from "../questions/half-plane.mjs";
import { loop } from "./outlines.mjs";

/** Onto the half-plane, from the strip that starts at Im s = `from` and has the width `angle`. */
function lensMap(h, from, angle) {
  // Turning the strip's middle to the real axis keeps the power's branch cut out of the region.
  const turn = exp(from.plus(angle.overInteger(2)).times(I));
  return (z) => power(z.plus(h).over(z.negative.plus(h)).over(turn), PI.over(angle)).times(I);
}

/**
 * Each arc is two pieces of the bulge `lower` or `upper`, between −1 and 1. This choice of h makes
 * the vertex between them exact. If the bulges are opposite, the lens is a slit.
 */
export function lens(lower, upper, outside = false) {
  const h = (1 - lower ** 2) * (1 - upper ** 2);
  const [bottom, top] = [-2 * lower * (1 - upper ** 2), 2 * upper * (1 - lower ** 2)];
  const [below, above] = [atan(lower).times(4), atan(upper).times(4)];
  const angle = outside ? PI.times(2).minus(below).minus(above) : below.plus(above);
  const isFreeSlit = lower === -upper;
  const vertices =
    outside && !isFreeSlit
      ? loop([-h, 0, -upper], [0, top, -upper], [h, 0, -lower], [0, bottom, -lower])
      : loop([-h, 0, lower], [0, bottom, lower], [h, 0, upper], [0, top, upper]);
  const map = lensMap(h, outside ? above : below.negative, angle);
  const prevertices = isFreeSlit ? [0, -1, Infinity, 1] : [0, 1, Infinity, -1];
  const { all, mixed } = halfPlaneQuestions(map, prevertices, { outside, isFreeSlit });
  return {
    parameters: { shape: "lens", lower, upper, outside },
    loops: [vertices],
    outside,
    regionOnRight: isFreeSlit ? [0, 1, 2, 3] : [],
    // Further into a sharp corner, the map is too crowded even for the precise numbers.
    margin: Math.max(1e-4, Math.exp(-30 * angle.x)),
    questions: all,
    mixed,
  };
}

/**
 * A disk of radius R that reflects, but for a window with the chord from −1 to 1 and the bulge 2^−k.
 * Let g be Green's function of the plane less the window, with its pole at infinity. By symmetry in
 * the circle ∂g/∂n = 1/2R on the rest of it, so the exit time is (R² − |z − centre|²)/2 + 2R²g.
 */
export function diskWithWindow(k) {
  const bulge = 2 ** -k;
  const radius = precise(bulge)
    .plus(1 / bulge)
    .overInteger(2);
  const centre = radius.minus(bulge).times(I);
  const from = atan(bulge).times(-2);
  const aroundWindow = lensMap(1, from, PI.times(2));
  const pole = exp(PI.minus(from).times(I).overInteger(2));
  const time = (z) => {
    const w = aroundWindow(z);
    const g = log(w.minus(pole.conjugate).over(w.minus(pole)));
    return ONE.overInteger(2)
      .plus(centre.conjugate.times(z))
      .plus(g.times(radius).times(radius).times(2));
  };
  const { basic, withMirrors } = halfPlaneQuestions(lensMap(1, from, PI), [0, Infinity]);
  const { mixedMeasure, mixedGreen } = withMirrors(1, 0);
  const exitTime = exitTimeQuestion(time, radius.x, { reflect: [1] });
  return {
    parameters: { shape: "disk with a window", bulge },
    loops: [loop([-1, 0, bulge], [1, 0, 1 / bulge])],
    margin: bulge / 16,
    questions: { measure: basic.measure, mixedMeasure, mixedGreen, exitTime },
  };
}

/** Bulges for a lens whose corners have any angle from 7° to 340°. */
export function drawBulges(random) {
  const upper = random.integer(2, 58);
  return [random.integer(Math.max(2 - upper, -40), 58) / 64, upper / 64];
}

/** Two disks that overlap in a neck of down to 1/1000 of their size. */
export function necks(random) {
  const nearlyOne = () => 1 - 2 ** -random.integer(2, 10);
  return lens(nearlyOne(), nearlyOne());
}

export const windows = (random) => diskWithWindow(random.integer(2, 16));

export const outside = (random) => lens(...drawBulges(random), true);
