// Corridors whose walls reflect, and whose first end absorbs. A disturbance dies along a corridor
// as e^(−π distance / width), so far from one the solution is that of one dimension.

import { I, ONE, PI, log, precise, square } from "../precise.mjs";
import {
  checkCapacity,
  checkMap,
  checkMapModulus,
  checkModulus,
  checkPieces,
  checkPotential,
  exitTimeQuestion,
} from "../questions/checks.mjs";
import { box, loop } from "./outlines.mjs";

/** So many widths away, a disturbance has fallen to 1e-22. */
const CLEAR = 16;

/** `straighten` takes the model onto the rectangle from 0 to `length` + i. Piece 3 is its left end. */
function corridorQuestions(straighten, length) {
  const along = (scene) => (z) => straighten(scene.pull(z));
  const potential = (scene) => (z) => along(scene)(z).over(length);
  const [corners, sides] = [
    [3, 0, 1, 2],
    [0, 2],
  ];
  return {
    /** The flux 2π leaves by the left end: G is 2πx up to the pole, and level beyond it. */
    green(scene) {
      const at = scene.drawStart();
      const pole = along(scene)(at);
      const result = scene.ask("greensFunction", { at, reflect: [0, 1, 2] });
      const admits = (z) => Math.abs(straighten(z).x - pole.x) > CLEAR;
      const G = (z) => {
        const s = along(scene)(z);
        return (s.x < pole.x ? s : pole).times(PI).times(2);
      };
      checkPotential(scene, "Green", result, G, { admits });
    },
    /** Gambler's ruin. */
    measure(scene) {
      const at = scene.drawStart();
      const far = potential(scene)(at);
      const result = scene.ask("harmonicMeasure", { at, reflect: sides });
      checkPieces(scene, "measure", result, (k) => [0, far.x, 0, ONE.minus(far).x][k], { at });
    },
    steps(scene) {
      const data = (z, piece) => Number(piece === 1);
      const result = scene.ask("solveLaplace", { data, reflect: sides });
      checkPotential(scene, "solveLaplace", result, potential(scene));
    },
    condenser(scene) {
      checkCapacity(scene, { plate: [1], reflect: sides }, ONE.over(length).x, potential(scene));
    },
    modulus(scene) {
      if (scene.random.chance(0.5)) checkModulus(scene, corners, length.x);
      else checkModulus(scene, [0, 1, 2, 3], ONE.over(length).x);
    },
    rectangle(scene) {
      const map = scene.ask("conformalMap", { onto: "rectangle", corners });
      checkMapModulus(scene, map, length.x);
      checkMap(
        scene,
        map,
        (z) => along(scene)(z).times(I).plus(1),
        () => length.x,
      );
    },
  };
}

/** The time x(2A/w − x) in a corridor of width w has the flux 2A, as it must if the area is A. */
const corridorTime = (area, width) => (z) =>
  z.times(area).times(2).over(width).minus(square(z).overInteger(2));

export function corridors(random) {
  const length = random.dyadic(40, 500);
  const exitTime = exitTimeQuestion(corridorTime(length, 1), 0.5, { reflect: [0, 1, 2] });
  return {
    parameters: { shape: "corridor", length },
    loops: [box(length, 1)],
    questions: { ...corridorQuestions((z) => z, precise(length)), exitTime },
  };
}

/** Half of a thin ring, which the logarithm straightens. */
export function curvedCorridors(random) {
  const inner = 1 - random.dyadic(1 / 128, 1 / 16);
  const width = log(precise(inner)).negative;
  const straighten = (z) => log(z.over(I)).over(I).plus(PI.overInteger(2)).over(width);
  return {
    parameters: { shape: "half ring", inner },
    loops: [loop([1, 0, 1], [-1, 0], [-inner, 0, -1], [inner, 0])],
    questions: corridorQuestions(straighten, PI.over(width)),
  };
}

/** A room of height 1 and this depth behind a corridor of length 1. Only piece 7, its end, absorbs. */
export function room(width, depth) {
  const far = 1 + depth;
  const reflect = [0, 1, 2, 3, 4, 5, 6];
  const admits = ({ x }) => x < 1 - CLEAR * width;
  const green = (scene) => {
    const at = scene.drawStart(({ x }) => x > 1);
    const result = scene.ask("greensFunction", { at, reflect });
    const G = (z) => scene.pull(z).times(PI).times(2).over(width);
    checkPotential(scene, "Green", result, G, { admits });
  };
  const measure = (scene) => {
    const at = scene.drawStart();
    const result = scene.ask("harmonicMeasure", { at, reflect });
    checkPieces(scene, "measure", result, (piece) => Number(piece === 7), { at });
  };
  const time = corridorTime(precise(depth).plus(width), width);
  const exitTime = exitTimeQuestion(time, Math.min(1, depth) / 2, { reflect, admits });
  return {
    parameters: { shape: "room", width, depth },
    loops: [
      loop([0, 0], [1, 0], [1, -0.5], [far, -0.5], [far, 0.5], [1, 0.5], [1, width], [0, width]),
    ],
    questions: { green, measure, exitTime },
  };
}

export const rooms = (random) => room(random.dyadic(1 / 300, 1 / 24), random.integer(2, 8) / 4);
