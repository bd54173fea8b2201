// A harmonic function solves the problem that has its own value on some pieces, its own flux on
// others, and its own Robin data on the rest. So every region has exact answers to every condition.

import { EPSILON } from "../ledger.mjs";
import { PI, ZERO, expand, precise, sum } from "../precise.mjs";
import { checkPotential } from "./checks.mjs";

/** So near to a piece's end that even a fourth root cannot tell. */
const AT_THE_END = 2 ** -280;

/** For each piece "value", "flux" or "robin". Long stretches of flux are what is hard. */
function drawKinds(random, count, floating) {
  const pool = random.pick([
    ["value", "flux", "robin"],
    ["value", "flux"],
    ["flux", "robin"],
    ["robin"],
    ["flux"],
    ["flux"],
    ["flux"],
  ]);
  const kinds = Array.from({ length: count }, () => random.pick(pool));
  if (random.chance(0.75))
    kinds[random.integer(0, count - 1)] = random.pick(["value", "value", "robin"]);
  for (const piece of floating.flat()) kinds[piece] = "floating";
  return kinds;
}

/** The conditions, and the largest |u| that the solver has met on the walls. */
function conditionsFrom(scene, terms, kinds) {
  const { random, size } = scene;
  const met = { largest: 1 };
  const onWall = (z, piece, normal = { x: 0, y: 0 }) => {
    let [u, flux] = [0, 0];
    for (const term of terms) {
      const { u: own, gradient } = term.onWall(z, piece);
      u += own;
      flux += gradient.x * normal.x + gradient.y * normal.y;
    }
    met.largest = Math.max(met.largest, Math.abs(u));
    return { u, flux };
  };
  // If a faint rate alone fixed the level of u, rounding in the data would move it.
  const least = kinds.includes("value") ? 1e-9 : 1;
  const usual =
    (random.chance(0.6) ? random.logUniform(1, 100) : random.logUniform(least, 1e9)) / size;
  const varying = (z) => usual * (1.5 + Math.sin((3 * (z.x - z.y)) / size));
  const rate = random.chance(0.3) ? varying : usual;
  const data = {
    value: { value: (z, piece) => onWall(z, piece).u },
    flux: { flux: (z, piece, normal) => onWall(z, piece, normal).flux },
    robin: {
      rate,
      flux(z, piece, normal) {
        const { u, flux } = onWall(z, piece, normal);
        return flux + (rate === usual ? usual : varying(z)) * u;
      },
    },
  };
  const conditions = Object.keys(data)
    .map((kind) => ({ pieces: [...kinds.keys()].filter((k) => kinds[k] === kind), ...data[kind] }))
    .filter(({ pieces }) => pieces.length > 0);
  if (kinds.includes("robin")) scene.describe(`, rate ${rate === usual ? "" : "about "}${usual}`);
  return { conditions, met };
}

/** The angle through which a piece turns as seen from a point, in doubles. */
function angleSeen(scene, piece, centre) {
  const steps = scene.pieces[piece].bulge ? 32 : 1;
  const angles = Array.from({ length: steps + 1 }, (_, k) => {
    const { x, y } = scene.beside(piece, (2 * k) / steps - 1).minus(centre);
    return Math.atan2(y, x);
  });
  const nearest = (turn) => turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI));
  return angles.slice(1).reduce((total, angle, k) => total + nearest(angle - angles[k]), 0);
}

/** A flux is the rise of the conjugate along the piece, with the region on the left. */
function exactFlux(scene, terms, piece) {
  // An end may lie on a branch cut, so it is approached both from the region and from the piece.
  const [start, end] = [-1, 1].map((t) => {
    const vertex = scene.beside(piece, t, AT_THE_END);
    return vertex.plus(scene.beside(piece, 0).minus(vertex).times(AT_THE_END));
  });
  const rises = terms.map(({ exact, source, centre }) => {
    const rise = exact(end).minus(exact(start)).imaginary;
    if (!source) return rise;
    const turns = Math.round((angleSeen(scene, piece, centre) - rise.x / source) / (2 * Math.PI));
    return rise.plus(PI.times(2 * turns).times(source));
  });
  return sum(rises).x * (scene.model.regionOnRight?.includes(piece) ? -1 : 1);
}

function checkFluxes(scene, result, terms, kinds, { largest, doubt }) {
  const { fluxes, errors, converged } = scene.ledger.note(result.fluxes());
  const unit = Math.max(largest, ...fluxes.map(Math.abs));
  for (const piece of scene.random.cyclic(Math.min(12, kinds.length), kinds.length)) {
    scene.ledger.compare(`flux, ${kinds[piece]} piece`, {
      found: fluxes[piece],
      estimate: errors[piece],
      exact: exactFlux(scene, terms, piece),
      doubt,
      floor: (unit * scene.grain) / scene.size,
      unit: converged && unit,
      where: `piece ${piece}`,
    });
  }
}

function checkConjugate(scene, result, F, { largest, doubt }) {
  const conjugate = scene.ledger.note(result.conjugate());
  if (conjugate.manyValued) throw new Error("A single-valued conjugate is called many-valued.");
  for (const { kind, z, exact, where } of scene.drawPoints()) {
    const { value, slope } = expand(F, exact, scene.size);
    const found = conjugate.evaluate(z);
    scene.ledger.compare(`conjugate, ${kind}`, {
      found: found.value,
      estimate: found.error,
      exact: value.y,
      doubt: doubt + (kind === "wall" ? scene.grain * slope.size : 0),
      floor: scene.grain * (slope.size + largest / scene.size),
      unit: conjugate.converged && !found.warning && Math.max(largest, Math.abs(value.y)),
      where,
    });
  }
}

/** Going anticlockwise round a hole, the conjugate rises by 2π for each unit of source within. */
function checkPeriods(scene, result, terms, { largest, doubt }) {
  const { circuits, outside } = scene.shape;
  const { periods } = scene.ledger.note(result.conjugate());
  circuits.slice(outside ? 0 : 1, 12).forEach((walls, k) => {
    const pieces = [...new Set(walls.map(({ piece }) => piece))];
    const within = terms.filter(
      ({ centre }) =>
        centre &&
        pieces.reduce((turn, piece) => turn + angleSeen(scene, piece, centre), 0) < -Math.PI,
    );
    scene.ledger.compare("period", {
      found: periods[k].value,
      estimate: periods[k].error,
      exact: sum(within.map(({ source }) => PI.times(2 * source))).x,
      doubt,
      floor: (largest * scene.grain) / scene.size,
      where: `hole ${k}`,
    });
  });
}

/**
 * `termsOf(scene, kinds)` gives the terms of the solution. `floating` lists the pieces of each
 * conductor on which their real part is level, and through which it has no flux.
 */
export function conditionsQuestion(termsOf, floating = []) {
  return (scene) => {
    const kinds = drawKinds(scene.random, scene.pieces.length, floating);
    const terms = termsOf(scene, kinds);
    const { conditions, met } = conditionsFrom(scene, terms, kinds);
    const at = scene.drawStart();
    const result = scene.ask("solveLaplace", {
      at,
      conditions: [...conditions, ...floating.map((pieces) => ({ pieces, floating: true }))],
    });
    // The conjugate is 0 at `at`, and so is u if nothing fixes its level.
    const whole = (z) => sum(terms.map(({ exact }) => exact(z)));
    const atStart = whole(precise(at));
    const isLevelFixed = kinds.includes("value") || kinds.includes("robin");
    const origin = atStart.minus(isLevelFixed ? atStart.real : ZERO);
    const F = (z) => whole(z).minus(origin);

    const largest = met.largest + Math.abs(origin.x);
    // The data has its own rounding.
    const doubt = 2 * EPSILON * (largest + terms.length);
    const noise = ({ distance }) => ({
      value: doubt,
      slope: doubt / Math.max(distance, scene.size / 100),
    });
    checkPotential(scene, "mixed", result, F, { noise, unit: () => largest });
    floating.forEach(([piece], k) =>
      scene.ledger.compare("floating potential", {
        found: result.floating[k].value,
        estimate: result.floating[k].error,
        exact: F(scene.beside(piece, 0)).x,
        doubt,
        floor: (largest * scene.grain) / scene.size,
        unit: result.converged && largest,
        where: `conductor ${k}`,
      }),
    );
    if (scene.random.chance(0.5)) checkFluxes(scene, result, terms, kinds, { largest, doubt });
    else if (terms.some(({ source }) => source))
      checkPeriods(scene, result, terms, { largest, doubt });
    else checkConjugate(scene, result, F, { largest, doubt });
  };
}
