// Capacitance matrices that are known in closed form.

import { ONE, PI, ZERO, abs, carlson, exp, log, precise, sqrt, square } from "../precise.mjs";
import { checkConstant } from "../questions/checks.mjs";
import { circle, hole, loop } from "./outlines.mjs";

/** `exact` has precise entries. */
const matrixQuestion = (options, exact) => (scene) => {
  const { matrix, errors, converged } = scene.ask("capacitanceMatrix", options);
  const largest = Math.max(...exact.map((row, k) => row[k].x));
  exact.forEach((row, i) =>
    row.forEach((entry, j) =>
      checkConstant(scene, options.floating ? "matrix, with one floating" : "matrix", {
        found: matrix[i][j],
        estimate: errors[i][j],
        exact: entry.x,
        floor: (largest * scene.grain) / scene.size,
        unit: converged && largest,
        where: `entry ${i}, ${j}`,
      }),
    ),
  );
};

const tanh = (x) => ONE.minus(precise(2).over(exp(x.times(2)).plus(1)));

/** 4 K(k)/K′(k). */
const ofModulus = (k) =>
  carlson(ZERO, ONE.minus(square(k)), ONE)
    .over(carlson(ZERO, square(k), ONE))
    .times(4);

/** Two strips midway between plates 1 apart, by Cohn's even and odd modes. The ends are too far to matter. */
function coupledStrips(random) {
  const [width, gap] = [random.dyadic(1 / 64, 2), random.dyadic(2 ** -14, 2)];
  const [inner, outer] = [width, width + gap].map((span) => tanh(PI.times(span / 2)));
  const [even, odd] = [inner.times(outer), inner.over(outer)].map(ofModulus);
  const [own, mutual] = [even.plus(odd), even.minus(odd)].map((twice) => twice.overInteger(2));
  const [near, far] = [gap / 2, gap / 2 + width];
  const [left, right] = [
    [4, 5],
    [6, 7],
  ];
  return {
    parameters: { shape: "coupled strips", width, gap },
    loops: [
      loop([-12, -0.5], [12, -0.5], [12, 0.5], [-12, 0.5]),
      loop([-far, 0], [-near, 0]),
      loop([near, 0], [far, 0]),
    ],
    questions: {
      matrix: matrixQuestion({ conductors: [left, right] }, [
        [own, mutual],
        [mutual, own],
      ]),
      floating: matrixQuestion({ conductors: [left], floating: [right] }, [
        [own.minus(square(mutual).over(own))],
      ]),
    },
  };
}

/** Two wires of radius 1 in the open plane: π / arcosh(half the distance between their centres). */
function twoWires(random) {
  const half = 1 + random.dyadic(2 ** -16, 64);
  const root = sqrt(square(precise(half)).minus(1));
  const own = PI.over(log(root.plus(half)));
  const exact = [
    [own, own.negative],
    [own.negative, own],
  ];
  return {
    parameters: { shape: "two wires", half },
    loops: [hole(-half, 0, 1), hole(half, 0, 1)],
    outside: true,
    questions: {
      matrix: matrixQuestion(
        {
          conductors: [
            [0, 1],
            [2, 3],
          ],
        },
        exact,
      ),
    },
  };
}

/** A wire in a shield that leaks at a rate: two resistances in series. */
function leakyCable(random) {
  const [radius, rate] = [random.integer(1, 31) / 32, random.logUniform(1e-9, 1e9)];
  const matrix = (scene) => {
    const placed = rate / scene.factor.size;
    const leak = abs(scene.factor).times(placed);
    const own = PI.times(2).over(ONE.over(leak).minus(log(precise(radius))));
    matrixQuestion({ conductors: [[2, 3]], conditions: [{ pieces: [0, 1], rate: placed }] }, [
      [own],
    ])(scene);
  };
  return {
    parameters: { shape: "leaky cable", radius, rate },
    loops: [circle(0, 0, 1), hole(0, 0, radius)],
    questions: { matrix },
  };
}

export const matrices = (random) =>
  random.pick([coupledStrips, coupledStrips, twoWires, leakyCable])(random);
