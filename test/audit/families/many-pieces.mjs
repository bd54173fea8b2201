// Many holes, and long polygons.

import { EPSILON } from "../ledger.mjs";
import { checkCapacity, checkModulus, checkPieces } from "../questions/checks.mjs";
import { manufacturedQuestion } from "../questions/manufactured.mjs";
import { box, hole, loop } from "./outlines.mjs";
import { drawCuts, rectangle } from "./rectangles.mjs";

const cellsOf = (random, side) =>
  random
    .cyclic(random.integer(side, side * side), side * side)
    .map((k) => ({ x: (k % side) + 0.5, y: Math.floor(k / side) + 0.5 }));

/** Disks in the cells of a grid, within a box or not, with poles in three of them. */
function perforated(random, side) {
  const cells = cellsOf(random, side);
  const outside = random.chance(0.3);
  const holes = cells.map(({ x, y }) => hole(x, y, random.integer(4, 31) / 64));
  return {
    parameters: { shape: "perforated", side, holes: cells.length, outside },
    loops: outside ? holes : [box(side, side), ...holes],
    outside,
    questions: { manufactured: manufacturedQuestion(cells.slice(0, 3)) },
  };
}

/** Slits that reflect and lie along the flow do not disturb the potential x / side. */
function louvred(random, side) {
  const slits = cellsOf(random, side).map(({ x, y }) => {
    const half = random.integer(4, 31) / 64;
    return loop([x - half, y], [x + half, y]);
  });
  const reflect = [0, 2, ...slits.flatMap((_, k) => [4 + 2 * k, 5 + 2 * k])];
  const potential = (scene) => (z) => scene.pull(z).over(side);
  return {
    parameters: { shape: "louvred", side, slits: slits.length },
    loops: [box(side, side), ...slits],
    questions: {
      condenser: (scene) => checkCapacity(scene, { plate: [1], reflect }, 1, potential(scene)),
      measure(scene) {
        const at = scene.drawStart();
        const far = potential(scene)(at);
        const exact = (k) => [0, far.x, 0, far.negative.plus(1).x][k] ?? 0;
        checkPieces(scene, "measure", scene.ask("harmonicMeasure", { at, reflect }), exact, { at });
      },
    },
  };
}

export const manyHoles = (random) =>
  random.pick([perforated, louvred])(random, random.integer(2, 5));

/** From the centre, or from infinity, each side of a regular polygon has the same measure. */
function regular(n, outside) {
  const angles = Array.from({ length: n }, (_, k) => (2 * Math.PI * k) / n);
  const measure = (scene) => {
    const at = outside ? undefined : scene.shift.rounded;
    checkPieces(scene, "measure", scene.ask("harmonicMeasure", { at }), () => 1 / n, { at });
  };
  return {
    parameters: { shape: "regular polygon", n, outside },
    loops: [loop(...angles.map((angle) => [Math.cos(angle), Math.sin(angle)]))],
    outside,
    blur: 2 * EPSILON,
    questions: { measure },
  };
}

/**
 * A jagged polygon that is its own image in the real axis. That reflection exchanges the two pairs
 * of sides of a quadrilateral with two opposite corners on the axis, so its modulus is 1.
 */
function jagged(random, half) {
  const onGrid = (value) => Math.round(value * 4096) / 4096;
  const upper = Array.from({ length: half - 1 }, (_, k) => {
    const [radius, angle] = [1 + (random.between(-2, 2) * 2) / half, (Math.PI * (k + 1)) / half];
    return [onGrid(radius * Math.cos(angle)), onGrid(radius * Math.sin(angle))];
  });
  const lower = upper.map(([x, y]) => [x, -y]).reverse();
  const k = random.integer(1, half - 1);
  return {
    parameters: { shape: "jagged polygon", n: 2 * half },
    loops: [loop([1, 0], ...upper, [-1, 0], ...lower)],
    questions: {
      modulus: (scene) => checkModulus(scene, [0, k, half, 2 * half - k], 1),
      manufactured: manufacturedQuestion([{ x: 1.5, y: 0.75 }]),
    },
  };
}

export function longPolygons(random) {
  const n = Math.round(random.logUniform(40, 300));
  if (random.chance(0.3)) return regular(n, random.chance(0.3));
  if (random.chance(0.4)) return jagged(random, Math.ceil(n / 4));
  const length = random.dyadic(1, 4);
  const model = rectangle(length, drawCuts(random, n, length));
  return { ...model, questions: model.basic };
}
