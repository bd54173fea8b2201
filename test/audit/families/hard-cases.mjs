// Fixed problems on which the solver was once wrong, wrong about its error, or very slow.

import { EPSILON } from "../ledger.mjs";
import { ONE, PI, PI_I, arg, exp, joukowski, log, precise } from "../precise.mjs";
import { checkPotential } from "../questions/checks.mjs";
import { room } from "./corridors.mjs";
import { box, circle, hole, loop } from "./outlines.mjs";
import { builtInRectangle } from "./rectangles.mjs";

const point = (x, y) => ({ x, y });

/** Each is a model with one question. The tolerance is the default unless it is given. */
const fixed = (shape, loops, question, rest) => ({
  parameters: { shape },
  loops,
  asGiven: true,
  tolerance: 1e-10,
  questions: { fixed: question },
  ...rest,
});

/** A case that was found at another tolerance is run at the default too. */
const atTolerances = (tolerances, model) =>
  [...tolerances, 1e-10].map((tolerance) => ({ ...model, tolerance }));

/** The measure of some pieces together; and all the measures add up to 1. */
const measureOf = (pieces, at, exact, doubt) => (scene) => {
  const result = scene.ask("harmonicMeasure", { at });
  const compare = (quantity, chosen, rest) => {
    const total = (list) => chosen.reduce((sum, k) => sum + list[k], 0);
    const unit = result.converged && chosen.length;
    const [found, estimate] = [total(result.pieces), total(result.errors)];
    scene.ledger.compare(quantity, { found, estimate, unit, floor: EPSILON, ...rest });
  };
  compare("measure", pieces, { exact, doubt });
  compare("sum of measures", [...result.pieces.keys()], { exact: 1, doubt: 2 * EPSILON });
};

const timeOf = (options, exact, doubt) => (scene) => {
  const { time, error, converged } = scene.ask("exitTime", options);
  const unit = converged && exact;
  scene.ledger.compare("exit time", { found: time, estimate: error, exact, doubt, unit });
};

const middle = (x, y) => ({
  kind: "middle",
  z: point(x, y),
  exact: precise(x, y),
  distance: 0.5,
  where: "",
});

// cosh πz maps the half strip onto the half-plane, with its lower wall onto [1, ∞). Fewer than
// 2e-12 of the particles from (1, 0.5) get as far as x = 9.75, where the obstacles begin.
const lowerWall = 1 - arg(joukowski(exp(precise(1, 0.5).times(PI))).minus(1)).over(PI).x;
const inChannel = measureOf([0], point(1, 0.5), lowerWall, 2e-12);

/** The hole's measure from (0, −1/4) is log |w| there over log |w| on the hole, as in rings.mjs. */
const NARROW_GAP = 0.2000033366052493;

// A half disk whose left radius reflects is half of a slit disk. With u = √z in the first quarter
// of the disk, the solution is (2/π) arg((1 + u)/(1 − u)), which is (2/π) arctan 2 at z = i/2.
function halfDisk(scene) {
  const result = scene.ask("solveLaplace", { data: (z, k) => Number(k === 1), reflect: [2] });
  const F = (z) => {
    const u = exp(log(z).overInteger(2));
    return log(ONE.plus(u).over(ONE.minus(u)))
      .times(2)
      .over(PI_I);
  };
  checkPotential(scene, "solveLaplace", result, F, { points: [middle(0, 0.5)] });
}

function corridorGreen(scene) {
  const result = scene.ask("greensFunction", { at: point(299, 0.3), reflect: [0, 1, 2] });
  checkPotential(scene, "Green", result, (z) => z.times(PI).times(2), {
    points: [middle(150, 0.5)],
  });
}

/** The time from the centre is 1/2 − 2 log sin(ε/2). Rounding moves ε and the radius by a bit or two. */
function narrowWindow(halfAngle) {
  const [x, y] = [Math.cos(halfAngle), Math.sin(halfAngle)];
  const quarter = Math.tan((Math.PI - halfAngle) / 4);
  const vertices = loop([x, -y, Math.tan(halfAngle / 2)], [x, y, quarter], [-1, 0, quarter]);
  const exact = 0.5 - 2 * Math.log(Math.sin(halfAngle / 2));
  const options = { at: point(0, 0), reflect: [1, 2] };
  return fixed("narrow window", [vertices], timeOf(options, exact, 8 * EPSILON * exact));
}

function roomTime(width, depth, at, exact, doubt) {
  const options = { at, reflect: [0, 1, 2, 3, 4, 5, 6] };
  const name = `room of depth ${depth} behind a corridor of width ${width}`;
  return fixed(name, room(width, depth).loops, timeOf(options, exact, doubt));
}

/** (1 − r²)/2 + (1 − ρ²) log r / (2 log(1/ρ)), as in rings.mjs. */
function thinRingTime(inner, r) {
  const lessSquare = (x) => ONE.minus(precise(x).times(x)).over(2);
  const share = log(precise(r)).over(log(precise(inner)));
  const exact = lessSquare(r).minus(lessSquare(inner).times(share)).x;
  return fixed(
    "thin ring",
    [circle(0, 0, 1), hole(0, 0, inner)],
    timeOf({ at: point(0, r) }, exact),
  );
}

function thirdCorner(scene) {
  const map = scene.ask("conformalMap", { onto: "half-plane", corners: [0, 1, 2] });
  const found = map.inverse(map.forward(point(2, 1)));
  scene.ledger.compare("inverse, wall", { found, estimate: found.error, exact: point(2, 1) });
}

/** Outside the unit disk, Green's function with its pole at 2 is log 2 at infinity. */
function atInfinity(scene) {
  const { at } = scene.ask("harmonicMeasure");
  const { value, error } = scene.ask("greensFunction", { at: point(2, 0) }).evaluate(at);
  scene.ledger.compare("Green value, middle", { found: value, estimate: error, exact: Math.LN2 });
}

export const HARD_CASES = [
  fixed(
    "channel with a slit",
    [loop([0, 0], [10, 0], [10, 0.5], [10, 0], [20, 0], [20, 1], [0, 1])],
    inChannel,
  ),
  { ...builtInRectangle(40, "solveAdaptive"), tolerance: 1e-10 },
  { ...builtInRectangle(40), tolerance: 1e-10 },
  fixed("channel with a disk", [box(20, 1), hole(10, 0.25, 0.25)], inChannel),
  // 1/(z − i) takes this crescent to a strip, and the start to a third of the way across.
  ...atTolerances(
    [1e-5],
    fixed(
      "crescent",
      [circle(0, 0, 1), hole(0, 0.5, 0.5)],
      measureOf([2, 3], point(0, -0.5), 1 / 3),
    ),
  ),
  ...atTolerances([1e-3], fixed("corridor", [box(300, 1)], corridorGreen)),
  ...atTolerances([1e-4], roomTime(1 / 256, 1, point(0.5, 1 / 512), 256.75)),
  narrowWindow(1e-4),
  fixed(
    "narrow gap",
    [circle(0, 0, 1), hole(0, 0.75 - 2 ** -17, 0.25)],
    measureOf([2, 3], point(0, -0.25), NARROW_GAP),
  ),
  ...atTolerances([1e-6, 1e-8], fixed("half disk", [loop([0, 0], [1, 0, 1], [-1, 0])], halfDisk)),
  fixed("long rectangle", [box(200, 1)], timeOf({ at: point(100, 0.5) }, 0.25)),
  thinRingTime(0.99, 0.995),
  // No formula gives the time from the room itself. This reference value has eight decimals.
  roomTime(1 / 256, 1, point(1.5, 0), 517.00609557, 1e-8),
  roomTime(1 / 200, 2, point(0.5, 1 / 400), 400.75, 400 * EPSILON),
  fixed("third corner", [box(2, 1)], thirdCorner),
  fixed("value at infinity", [hole(0, 0, 1)], atInfinity, { outside: true }),
];
