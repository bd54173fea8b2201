// Regions between circles that touch at 0. The map 1/z takes a circle through 0 with the diameter d
// along the real axis to the line Re s = 1/d, and so the region to a strip.

import { ONE, PI_I, exp, joukowski } from "../precise.mjs";
import { halfPlaneQuestions } from "../questions/half-plane.mjs";
import { manufacturedQuestion } from "../questions/manufactured.mjs";
import { loop } from "./outlines.mjs";

/** The circle of diameter 1 goes to the positive axis, and that of diameter d to the negative. */
function betweenCircles(d) {
  const width = ONE.over(d).minus(1);
  return (z) => exp(ONE.over(z).minus(1).over(width).times(PI_I));
}

/** Nearer to a cusp than this, the map is too crowded even for the precise numbers. */
const margin = 0.15;

/** The upper half of a crescent: a triangle with one cusp. */
export function cusps(random) {
  const d = random.integer(2, 11) / 16;
  const cut = (1 + d) / 2;
  const map = (z) => joukowski(betweenCircles(d)(z));
  const prevertices = [-1, map(ONE.times(cut)), 1, Infinity];
  return {
    parameters: { shape: "half crescent", d },
    loops: [loop([d, 0], [cut, 0], [1, 0, 1], [0, 0, -1])],
    margin,
    questions: {
      ...halfPlaneQuestions(map, prevertices).all,
      manufactured: manufacturedQuestion([{ x: d / 2, y: 0 }]),
    },
  };
}

/** A disk less one that touches it from within, or the outside of two that touch. */
export function touchingLoops(random) {
  const outside = random.chance(0.4);
  const d = outside ? -random.dyadic(1 / 4, 2) : random.integer(2, 11) / 16;
  // Both loops are one circuit, which passes through 0 twice. These are its pieces in order.
  const vertices = outside
    ? loop([0, 0, -1], [1, 0, -1], [0, 0, -1], [d, 0, -1])
    : loop([0, 0, 1], [1, 0, 1], [0, 0, -1], [d, 0, -1]);
  const { basic } = halfPlaneQuestions(betweenCircles(d), [0, 1, Infinity, -1], { outside });
  return {
    parameters: { shape: "touching circles", d },
    loops: [vertices.slice(0, 2), vertices.slice(2)],
    outside,
    margin,
    questions: { ...basic, manufactured: manufacturedQuestion([{ x: d / 2, y: 0 }]) },
  };
}
