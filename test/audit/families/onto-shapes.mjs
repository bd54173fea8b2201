// One shape onto another. Lenses and sectors have elementary maps onto the half-plane and back, and a
// Möbius map of the half-plane joins any two. A rectangle, however long, goes onto a copy of itself.

import {
  I,
  ONE,
  PI,
  ZERO,
  abs,
  atan,
  exp,
  expand,
  joukowski,
  power,
  precise,
  sqrt,
} from "../precise.mjs";
import { checkMap } from "../questions/checks.mjs";
import { Scene, show } from "../scene.mjs";
import { lens } from "./lenses.mjs";
import { box } from "./outlines.mjs";
import { sector } from "./sectors.mjs";

/** It lifts a point of the real axis into the half-plane, and its every root here is below rounding. */
const TINY = precise(0, 2 ** -300);
/** It stands for the prevertex at infinity. */
const HUGE = precise(0, 2 ** 290);

/**
 * Angles from 45° to 320°. Each shape has `up` onto the half-plane, `down` from it,
 * `prevertices`, and `angleAt` a vertex, over π.
 */
function drawLens(random) {
  const upper = random.integer(7, 52);
  const bulges = [random.integer(Math.max(13 - upper, -30), 52) / 64, upper / 64];
  const model = lens(...bulges);
  const half = -model.loops[0][0].x;
  const [below, above] = bulges.map((bulge) => atan(bulge).times(4));
  const exponent = PI.over(below.plus(above));
  const turn = exp(above.minus(below).overInteger(2).times(I));
  return {
    ...model,
    up: (z) => power(z.plus(half).over(z.negative.plus(half)).over(turn), exponent).times(I),
    down(w) {
      const ratio = power(w.over(I), ONE.over(exponent)).times(turn);
      return ratio.minus(1).over(ratio.plus(1)).times(half);
    },
    angleAt: (k) => (k % 2 === 0 ? 1 / exponent.x : 1),
    prevertices: [ZERO, ONE, Infinity, ONE.negative],
  };
}

function drawSector(random) {
  const [bulge, cut] = [random.dyadic(1 / 4, 8), random.integer(2, 14) / 16];
  const [radius, exponent] = [1 + bulge ** 2, PI.over(atan(bulge).times(4))];
  return {
    ...sector(bulge, cut),
    up: (z) => joukowski(power(z.over(radius), exponent).times(I)).negative,
    down(w) {
      const u = I.over(w.plus(sqrt(w.minus(1)).times(sqrt(w.plus(1)))));
      return power(u, ONE.over(exponent)).times(radius);
    },
    angleAt: (k) => [1 / exponent.x, 1, 1 / 2, 1 / 2][k],
    prevertices: [Infinity, joukowski(power(precise(cut), exponent)).negative, ONE.negative, ONE],
  };
}

// A Möbius map is the matrix [a, b, c, d], and a point is a pair, so that infinity is [1, 0].
const pairOf = (w) => (w === Infinity ? [ONE, ZERO] : [w, ONE]);
const apply = ([a, b, c, d], [p, q]) => [a.times(p).plus(b.times(q)), c.times(p).plus(d.times(q))];
const inverted = ([a, b, c, d]) => [d, b.negative, c.negative, a];
const valueOf = ([p, q]) => (q.size < 1e-90 * p.size ? HUGE : p.over(q));

/** It takes the three points to 0, 1 and ∞. */
function normalising(points) {
  const [first, second, third] = points.map(pairOf);
  const opening = [first[1], first[0].negative, third[1], third[0].negative];
  const [p, q] = apply(opening, second);
  return opening.map((entry, k) => entry.over(k < 2 ? p : q));
}

/** It takes the half-plane onto the disk, and the placed shape's `at` to 0 with a positive derivative. */
function centring(scene, at) {
  const up = (z) => scene.model.up(scene.pull(z));
  const { value, slope } = expand(up, precise(at), scene.size);
  const turned = slope.over(value.minus(value.conjugate));
  const turn = abs(turned).over(turned);
  return [turn, turn.times(value).negative, ONE, value.conjugate.negative];
}

/** The target, placed as any shape is. */
function targetScene(scene, model) {
  const target = new Scene(scene.library, model, scene.random, scene.ledger, scene.describe);
  scene.describe(`, onto one placed by ${show(target.factor)} z + ${show(target.shift)}`);
  return target;
}

function ask(scene, target, options) {
  const { library, shape, tolerance, ledger } = scene;
  scene.describe(`: ${JSON.stringify(options)}`);
  return ledger.note(library.conformalMap(shape, { onto: target.shape, ...options, tolerance }));
}

/** Every vertex, a point just inside each, and the usual points. `atVertex` gives a vertex's image. */
function checkBetween(scene, target, map, f, atVertex) {
  const { ledger, random } = scene;
  const rounding = { floor: target.grain + (scene.grain * target.size) / scene.size };
  const compare = (quantity, z, exact) => {
    const found = map.forward(z);
    ledger.compare(quantity, {
      found,
      estimate: found.error,
      exact: exact.rounded,
      unit: !found.warning && target.shape.size,
      where: `at ${show(z)}`,
      // The precise numbers stand for a prevertex by a point that is very near to it.
      doubt: 1e-18 * target.size,
      ...rounding,
    });
  };
  scene.shape.pieces.forEach(({ start }, k) => {
    compare("forward, vertex", start, atVertex(k));
    const gap = random.logUniform(1e-10, 1e-3);
    const z = scene.beside(k, gap - 1, gap * random.logUniform(1e-2, 0.3)).rounded;
    if (scene.shape.locate(z) === "inside") compare("forward, by a vertex", z, f(precise(z)));
  });
  // Crowding somewhere promises nothing less of a value that has no warning.
  checkMap(scene, { ...map, converged: true }, f, () => target.shape.size);
}

function throughHalfPlane(scene, target, map, [there, back]) {
  const land = (w) =>
    target.place(
      target.model.down(valueOf(apply(inverted(back), apply(there, pairOf(w)))).plus(TINY)),
    );
  const f = (z) => land(scene.model.up(scene.pull(z)));
  checkBetween(scene, target, map, f, (k) => land(scene.model.prevertices[k]));
  return f;
}

/** At a vertex that goes to one of the same angle, against a quotient whose remainder is below 1e-17. */
function checkSlopeAtVertex(scene, map, f, k) {
  const { start } = scene.shape.pieces[k];
  const inwards = scene.beside(k, 2 ** -20 - 1, 2 ** -23).minus(start);
  // The map onto the half-plane is a power of the distance, which must not pass the precise numbers.
  const run = inwards.times(2 ** -Math.round(60 * Math.max(1, scene.model.angleAt(k)) - 20));
  const exact = f(run.plus(start)).minus(map.forward(start)).over(run);
  const found = map.derivative(start);
  scene.ledger.compare("derivative, vertex", {
    found,
    estimate: found.error,
    exact: exact.rounded,
    doubt: 1e-14 * exact.size,
    where: `at ${show(start)}`,
  });
}

function elementaryPair(random) {
  const [model, other] = [0, 1].map(() => random.pick([drawLens, drawSector])(random));
  const questions = {
    byPoint(scene) {
      const target = targetScene(scene, other);
      const [at, targetAt] = [scene.drawStart(), target.drawStart()];
      const map = ask(scene, target, { at, targetAt });
      throughHalfPlane(scene, target, map, [centring(scene, at), centring(target, targetAt)]);
    },
    byCorners(scene) {
      const target = targetScene(scene, other);
      const [corners, targetCorners] = [random.cyclic(3, 4), random.cyclic(3, 4)];
      throughHalfPlane(scene, target, ask(scene, target, { corners, targetCorners }), [
        normalising(corners.map((k) => model.prevertices[k])),
        normalising(targetCorners.map((k) => other.prevertices[k])),
      ]);
    },
  };
  return { ...model, parameters: { ...model.parameters, onto: other.parameters }, questions };
}

/** One corner stays in its place, and the two others move. */
function ontoItself(random) {
  const model = random.pick([drawLens, drawSector])(random);
  const byCorners = (scene) => {
    const fixed = random.integer(0, 3);
    const place = random.integer(0, 2);
    const [corners, targetCorners] = [0, 1].map(() => {
      const omitted = random.integer(1, 3);
      const list = [0, 1, 2, 3].filter((k) => k !== omitted).map((k) => (fixed + k) % 4);
      return [...list.slice(place), ...list.slice(0, place)];
    });
    const target = targetScene(scene, model);
    const map = ask(scene, target, { corners, targetCorners });
    const matrices = [corners, targetCorners].map((list) =>
      normalising(list.map((k) => model.prevertices[k])),
    );
    checkSlopeAtVertex(scene, map, throughHalfPlane(scene, target, map, matrices), fixed);
  };
  return { ...model, questions: { byCorners } };
}

/** From its centre, a long one crowds, and the errors must say so. */
function similarRectangles(random) {
  const length = random.dyadic(1, 64);
  const model = { parameters: { shape: "rectangle onto a copy", length }, loops: [box(1, length)] };
  const check = (scene, target, options) => {
    const f = (z) => target.place(scene.pull(z));
    const atVertex = (k) => target.place(precise(model.loops[0][k]));
    checkBetween(scene, target, ask(scene, target, options), f, atVertex);
  };
  const questions = {
    byCorners(scene) {
      const corners = random.cyclic(3, 4);
      check(scene, targetScene(scene, model), { corners, targetCorners: corners });
    },
    byPoint(scene) {
      // A positive derivative leaves the copy unturned.
      const target = targetScene(scene, { ...model, asGiven: true });
      const at = scene.drawStart();
      check(scene, target, { at, targetAt: at });
    },
  };
  if (random.chance(0.5)) return { ...model, questions: { byCorners: questions.byCorners } };
  return { ...model, asGiven: true, questions: { byPoint: questions.byPoint } };
}

export const ontoShapes = (random) =>
  random.pick([elementaryPair, elementaryPair, ontoItself, similarRectangles])(random);
