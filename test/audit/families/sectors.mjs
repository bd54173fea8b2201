// Sectors of a disk. A power opens one into a half disk, and Joukowski's map takes that onto the
// half-plane (Nehari, chapter 6).

import { I, ONE, PI, atan, joukowski, power, precise, sqrt } from "../precise.mjs";
import { halfPlaneQuestions } from "../questions/half-plane.mjs";
import { drawBulges, lens } from "./lenses.mjs";
import { loop } from "./outlines.mjs";

const fromRightHalfDisk = (u) => joukowski(u.times(I)).negative;

/** The angle is 4 arctan `bulge`. A vertex cuts the first radius at the share `cut` of its length. */
export function sector(bulge, cut) {
  const [x, y, radius] = [1 - bulge ** 2, 2 * bulge, 1 + bulge ** 2];
  const exponent = PI.over(atan(bulge).times(4));
  const map = (z) => fromRightHalfDisk(power(z.over(radius), exponent));
  const atCut = joukowski(power(precise(cut), exponent)).negative;
  const { all, mixed } = halfPlaneQuestions(map, [Infinity, atCut, -1, 1]);
  return {
    parameters: { shape: "sector", bulge, cut },
    loops: [loop([0, 0], [cut * x, -cut * y], [x, -y, bulge], [x, y])],
    margin: Math.max(1e-4, Math.exp(-90 / exponent.x)),
    questions: all,
    mixed,
  };
}

/** The unit disk, slit from −1 to `tip`. A Möbius map makes it the sector of angle 2π. */
export function slitDisk(tip) {
  const centred = (z) => z.minus(tip).over(ONE.minus(z.times(tip)));
  const map = (z) => fromRightHalfDisk(sqrt(centred(z)));
  return {
    parameters: { shape: "slit disk", tip },
    loops: [loop([tip, 0], [-1, 0, 1], [1, 0, 1], [-1, 0])],
    questions: halfPlaneQuestions(map, [Infinity, -1, 0, 1]).all,
  };
}

const drawCorner = (random) =>
  random.chance(0.5)
    ? sector(random.dyadic(1 / 24, 16), random.integer(2, 14) / 16)
    : lens(...drawBulges(random));

export const corners = drawCorner;

/** The same shapes, always with some walls that reflect. */
export function mixedCorners(random) {
  const model = drawCorner(random);
  return { ...model, questions: model.mixed };
}
