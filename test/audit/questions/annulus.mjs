// Every question about a ring whose map onto an annulus is known. The logarithm unrolls the annulus
// into the strip 0 < Im s < 1, where each source is repeated with the period 2π / modulus.

import { I, ONE, PI, ZERO, abs, exp, log, sum } from "../precise.mjs";
import {
  checkCapacity,
  checkDensity,
  checkMap,
  checkMapModulus,
  checkModulus,
  checkPieces,
  checkPotential,
  drawPole,
} from "./checks.mjs";

/** So many widths along a strip, a source's effect has fallen to 1e-22. */
const RANGE = 16;

/** log(1 − e^(∓πs)), with the sign that makes it decay. */
function decaying(s) {
  if (Math.abs(s.x) > RANGE) return ZERO;
  return log(ONE.minus(exp(s.times(s.re > 0n ? PI.negative : PI))));
}

/** Its real part is the strip's Green's function, log |(e^πs − e^πp̄) / (e^πs − e^πp)|. */
const stripGreen = (s, pole) => decaying(s.minus(pole.conjugate)).minus(decaying(s.minus(pole)));

/** arg(e^πs − 1) / π. The measure of an interval of the lower wall is the change in this. */
const rayAngle = (s) => (s.re > 0n ? s : I).plus(decaying(s).over(PI)).imaginary;

/**
 * `toAnnulus` takes the model onto e^(−modulus) < |w| < 1, and its first loop onto |w| = 1. Each
 * loop has two pieces.
 */
export function annulusQuestions(toAnnulus, modulus) {
  const mapOf = (scene) => (z) => toAnnulus(scene.pull(z));
  const unrolled = (scene, z, width = modulus) => log(mapOf(scene)(z)).over(width.times(I));
  const shifts = (width) => {
    const period = PI.times(2).over(width);
    const count = Math.ceil(RANGE / period.x) + 2;
    return Array.from({ length: 2 * count + 1 }, (_, k) => period.times(k - count));
  };
  const green = (scene, pole) => {
    const start = unrolled(scene, pole);
    const images = shifts(modulus).map((shift) => start.plus(shift));
    return (z) => {
      const s = unrolled(scene, z);
      return sum(images.map((image) => stripGreen(s, image)));
    };
  };
  const measure = (scene, pole, piece) => {
    // A half turn of the strip brings the inner wall to the bottom.
    const seen = (z) => (piece < 2 ? unrolled(scene, z) : I.minus(unrolled(scene, z)));
    const ends = [-1, 1].map((t) => seen(scene.beside(piece, t)).real);
    const [from, to] = scene.model.regionOnRight?.includes(piece) ? ends.reverse() : ends;
    const end = to.x > from.x ? to : to.plus(PI.times(2).over(modulus));
    const start = seen(pole);
    const images = shifts(modulus).map((shift) => start.plus(shift));
    return sum(images.map((s) => rayAngle(s.minus(end)).minus(rayAngle(s.minus(from))))).x;
  };
  const potential = (scene) => (z) => log(mapOf(scene)(z)).over(modulus).negative;

  return {
    measure(scene) {
      const { at, pole } = drawPole(scene);
      const result = scene.ask("harmonicMeasure", { at });
      checkPieces(scene, "measure", result, (piece) => measure(scene, pole, piece), { at });
      checkDensity(scene, result, green(scene, pole));
    },
    green(scene) {
      const { at, pole } = drawPole(scene);
      checkPotential(scene, "Green", scene.ask("greensFunction", { at }), green(scene, pole));
    },
    /** If the inner wall reflects, the ring is half of one with twice the modulus. */
    mixedGreen(scene) {
      const { at, pole } = drawPole(scene);
      const width = modulus.times(2);
      const start = unrolled(scene, pole, width);
      const images = shifts(width).flatMap((shift) => [
        start.plus(shift),
        start.conjugate.plus(I).plus(shift),
      ]);
      const result = scene.ask("greensFunction", { at, reflect: [2, 3] });
      checkPotential(scene, "Green", result, (z) => {
        const s = unrolled(scene, z, width);
        return sum(images.map((image) => stripGreen(s, image)));
      });
    },
    steps(scene) {
      const result = scene.ask("solveLaplace", { data: (z, piece) => Number(piece >= 2) });
      checkPotential(scene, "solveLaplace", result, potential(scene));
    },
    condenser(scene) {
      checkCapacity(scene, { plate: [2, 3] }, PI.times(2).over(modulus).x, potential(scene));
    },
    modulus: (scene) => checkModulus(scene, undefined, modulus.x),
    annulus(scene) {
      const first = mapOf(scene)(scene.beside(0, -1));
      const turn = abs(first).over(first);
      const map = scene.ask("conformalMap", { onto: "annulus" });
      checkMapModulus(scene, map, modulus.x);
      checkMap(scene, map, (z) => mapOf(scene)(z).times(turn));
    },
  };
}
