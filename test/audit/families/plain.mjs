// Shapes with nothing hard about them, and the same with data that jumps.

import { I, ONE } from "../precise.mjs";
import { exitTimeQuestion } from "../questions/checks.mjs";
import { halfPlaneQuestions } from "../questions/half-plane.mjs";
import { manufacturedQuestion } from "../questions/manufactured.mjs";
import { circle, loop } from "./outlines.mjs";
import { drawCuts, rectangle } from "./rectangles.mjs";
import { concentric } from "./rings.mjs";
import { sector } from "./sectors.mjs";

/** By Cayley's map. The exit time is (1 − r²)/2. */
function disk() {
  const cayley = (z) => ONE.plus(z).over(ONE.minus(z)).times(I);
  const { all, jump } = halfPlaneQuestions(cayley, [Infinity, 0]);
  return {
    parameters: { shape: "disk" },
    loops: [circle(0, 0, 1)],
    questions: { ...all, exitTime: exitTimeQuestion(() => ONE.over(2), 1) },
    jump,
  };
}

const withPole = (shape, vertices, pole) => ({
  parameters: { shape, pole },
  loops: [vertices],
  questions: { manufactured: manufacturedQuestion([pole]) },
});

function drawRectangle(random) {
  const length = random.dyadic(1, 3);
  return rectangle(length, drawCuts(random, random.integer(0, 2), length));
}

export function plainShapes(random) {
  const beyond = 1 + random.dyadic(1 / 32, 1);
  const stadium = loop([-1, -1], [1, -1, 1], [1, 1], [-1, 1, 1]);
  const ell = loop([0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]);
  return random.pick([
    disk,
    () => drawRectangle(random),
    () => sector(1, 0.5),
    () => concentric(random.integer(2, 6) / 8),
    () => withPole("stadium", stadium, { x: 1, y: beyond }),
    () => withPole("L", ell, { x: beyond, y: beyond }),
  ])();
}

export function jumps(random) {
  const model = random.chance(0.4) ? disk() : drawRectangle(random);
  const { jump, questions } = model;
  return { ...model, questions: random.chance(0.75) ? { jump } : { steps: questions.steps } };
}
