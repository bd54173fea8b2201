// How each kind of result is compared with an exact one. Every exact function here is analytic,
// and takes a precise point of the placed shape.

import { EPSILON } from "../ledger.mjs";
import { PI, expand, precise } from "../precise.mjs";
import { show } from "../scene.mjs";

/** It stands for infinity: what depends on the difference is far below rounding. */
export const FAR = precise(0.6, 0.8).times(2 ** 200);

/** The `at` to ask with, and its precise point. Outside a shape, half of them are at infinity. */
export function drawPole(scene) {
  if (scene.model.outside && scene.random.chance(0.5)) return { at: undefined, pole: FAR };
  const at = scene.drawStart();
  return { at, pole: precise(at) };
}

/**
 * What rounding does to a function of about this `size` and to its slope, at a point. The `doubt`
 * comes from a blurred wall, or from a point of a wall that is not a double.
 */
function roundingAt(scene, { kind, distance }, { slope, bend }, size) {
  const moved = scene.blur + (kind === "wall" ? scene.grain : 0);
  const steepness = slope.size + size / scene.size;
  // A wall that is out by so much turns the slope within a panel's length, taken as 1% of the size.
  const reach = Math.max(distance, scene.size / 100);
  return {
    value: {
      doubt: moved * slope.size + (scene.blur * size) / scene.size,
      floor: scene.grain * steepness,
    },
    slope: {
      doubt: moved * bend.size + (scene.blur * steepness) / reach,
      floor: scene.grain * (bend.size + steepness / reach),
    },
  };
}

/** A capacity, a modulus or a radius. */
export function checkConstant(scene, quantity, { exact, ...rest }) {
  const share = (length) => (Math.abs(exact) * length) / scene.size;
  const rounding = { doubt: share(4 * scene.blur), floor: share(scene.grain) };
  scene.ledger.compare(quantity, { exact, ...rounding, ...rest });
}

/**
 * Values and gradients of Re F, less |z − centre|²/2 if there is a `centre`. `unit` gives the
 * tolerance's unit from the value, and `noise` what rounding in the data does at a point.
 */
export function checkPotential(scene, name, result, F, options = {}) {
  const {
    admits,
    centre,
    unit = (value) => Math.max(1, Math.abs(value)),
    noise = () => ({ value: 0, slope: 0 }),
  } = options;
  for (const point of options.points ?? scene.drawPoints(admits)) {
    const { kind, z, where } = point;
    const local = expand(F, point.exact, scene.size);
    const offset = centre ? point.exact.minus(centre) : precise(0);
    const value = local.value.minus(offset.times(offset.conjugate).overInteger(2)).x;
    const gradient = local.slope.conjugate.minus(offset);
    const size = Math.max(Math.abs(value), unit(value));
    const rounding = roundingAt(scene, point, { ...local, slope: gradient }, size);
    const found = result.evaluate(z);
    scene.ledger.compare(`${name} value, ${kind}`, {
      found: found.value,
      estimate: found.error,
      exact: value,
      doubt: rounding.value.doubt + noise(point).value,
      floor: rounding.value.floor,
      unit: result.converged && !found.warning && unit(value),
      where,
    });
    const slope = result.gradient(z);
    scene.ledger.compare(`${name} gradient, ${kind}`, {
      found: slope,
      estimate: slope.error,
      exact: gradient.rounded,
      doubt: rounding.slope.doubt + noise(point).slope,
      floor: rounding.slope.floor,
      where,
    });
  }
}

/** Each piece's measure against its own error. `exact` gives it from the piece's number. */
export function checkPieces(scene, name, result, exact, { at, doubt = 0 } = {}) {
  const { pieces, errors, converged } = result;
  const clearance = at ? Math.min(scene.size, scene.shape.nearest(at).distance) : scene.size;
  // Of a long outline, a sample is enough; more would drown the rest of its family.
  for (const piece of scene.random.cyclic(Math.min(12, pieces.length), pieces.length)) {
    scene.ledger.compare(name, {
      found: pieces[piece],
      estimate: errors[piece],
      exact: exact(piece),
      // The exact formulas lose what is below 1e-100.
      doubt: doubt + scene.blur / clearance + 1e-100,
      floor: scene.grain / scene.size,
      unit: converged && 1,
      where: `piece ${piece}${at ? ` from ${show(at)}` : ""}`,
    });
  }
}

/** The density of harmonic measure is |∇G| / 2π, where Green's function is the real part of `G`. */
export function checkDensity(scene, result, G, reflect = []) {
  for (let count = 0; count < 4; count++) {
    const { piece, t } = scene.drawPlace();
    if (reflect.includes(piece)) continue;
    const local = expand(G, scene.beside(piece, t), scene.size);
    const { doubt, floor } = roundingAt(scene, { kind: "wall", distance: 0 }, local, 1).slope;
    const { value, error } = result.density(piece, t);
    scene.ledger.compare("density", {
      found: value,
      estimate: error,
      exact: local.slope.size / (2 * PI.x),
      doubt: doubt / (2 * PI.x) + 2 * EPSILON * value + 1e-60 / scene.size,
      floor: floor / (2 * PI.x),
      where: `piece ${piece}, t = ${t}`,
    });
  }
}

/** The exit time is Re F − |z|²/2 in the model, whose largest disk has the radius `inradius`. */
export function exitTimeQuestion(F, inradius, { reflect, conditions, admits } = {}) {
  return (scene) => {
    const stretch = scene.factor.times(scene.factor.conjugate);
    const placed = (z) => F(scene.pull(z)).times(stretch);
    const unit = (time) => Math.max(time, inradius ** 2 * stretch.x);
    const at = scene.drawStart(admits);
    const result = scene.ask("exitTime", { at, reflect, conditions });
    const offset = precise(at).minus(scene.shift);
    const { value, slope } = expand(placed, precise(at), scene.size);
    const exact = value.minus(offset.times(offset.conjugate).overInteger(2)).x;
    const steepness = slope.conjugate.minus(offset).size + unit(exact) / scene.size;
    scene.ledger.compare("exit time", {
      found: result.time,
      estimate: result.error,
      exact,
      doubt: scene.blur * (steepness + scene.size),
      floor: scene.grain * steepness,
      unit: result.converged && unit(exact),
    });
    checkPotential(scene, "exit time", result, placed, { admits, unit, centre: scene.shift });
  };
}

function checkImage(scene, name, map, found, point, local, unit) {
  const size = unit(local.value.size);
  scene.ledger.compare(name, {
    found,
    estimate: found.error,
    exact: local.value.rounded,
    ...roundingAt(scene, point, local, size).value,
    unit: map.converged && !found.warning && size,
    where: point.where,
  });
}

/** The image is rounded before it is given back, and a Newton step finds that double's preimage. */
function checkPreimage(scene, name, invert, point, local, unit) {
  const { value, slope, bend } = local;
  const w = value.rounded;
  const size = unit(value.size);
  const spread = (EPSILON * Math.max(size, value.size)) / slope.size;
  // Where the map is so crowded that one step would not do, there is no exact answer to hand.
  if (!(spread * bend.size < 1e-4 * slope.size && spread < 1e-4 * scene.size)) return;
  const step = precise(w).minus(value).over(slope);
  const found = invert(w);
  const blurred = roundingAt(scene, point, local, size).value.doubt / slope.size;
  scene.ledger.compare(name, {
    found,
    estimate: found.error,
    exact: point.exact.plus(step).rounded,
    doubt:
      blurred + (step.size ** 2 * bend.size) / slope.size + (point.kind === "wall" ? step.size : 0),
    floor: scene.grain + spread,
    where: `of ${show(w)}, ${point.where}`,
  });
}

/** A cloud of points that is dense enough for the lists to be mapped by Taylor series. */
function checkLists(scene, map, f, unit) {
  const { z, distance } = scene.drawPoint("middle");
  const near = (middle) => middle + distance * scene.random.between(-0.1, 0.1);
  const cloud = Array.from({ length: 120 }, () => ({ x: near(z.x), y: near(z.y) }));
  const images = map.forwardAll(cloud);
  const samples = cloud.slice(0, 2).map((one) => {
    const point = { kind: "middle", exact: precise(one), distance, where: `at ${show(one)}` };
    return { point, local: expand(f, point.exact, scene.size) };
  });
  samples.forEach(({ point, local }, k) =>
    checkImage(scene, "forwardAll", map, images[k], point, local, unit),
  );
  const invert = (w) => map.inverseAll([w, ...images])[0];
  checkPreimage(scene, "inverseAll", invert, samples[0].point, samples[0].local, unit);
}

/** A map, its derivative and its inverse. `unit` gives the tolerance's unit from |w|. */
export function checkMap(scene, map, f, unit = () => 1) {
  for (const point of scene.drawPoints()) {
    const { kind, z, where } = point;
    const local = expand(f, point.exact, scene.size);
    checkImage(scene, `forward, ${kind}`, map, map.forward(z), point, local, unit);
    const found = map.derivative(z);
    scene.ledger.compare(`derivative, ${kind}`, {
      found,
      estimate: found.error,
      exact: local.slope.rounded,
      ...roundingAt(scene, point, local, unit(local.value.size)).slope,
      where,
    });
    checkPreimage(scene, `inverse, ${kind}`, map.inverse, point, local, unit);
  }
  if (scene.random.chance(0.5)) checkLists(scene, map, f, unit);
}

export function checkMapModulus(scene, map, exact) {
  checkConstant(scene, "map's modulus", { found: map.modulus, estimate: map.modulusError, exact });
}

/** Of four corners, or of a ring. A build without `modulus` is asked for its map's. */
export function checkModulus(scene, corners, exact) {
  if (!scene.library.modulus) {
    const onto = corners ? "rectangle" : "annulus";
    return checkMapModulus(scene, scene.ask("conformalMap", { onto, corners }), exact);
  }
  const { modulus, error, converged } = scene.ask("modulus", corners && { corners });
  const unit = converged && Math.max(1, exact);
  checkConstant(scene, "modulus", { found: modulus, estimate: error, exact, unit });
}

/** A condenser's or the logarithmic capacity, and its potential Re F if that is known. */
export function checkCapacity(scene, options, exact, F) {
  const result = scene.ask("capacity", options);
  const name = options.plate ? "condenser" : "capacity";
  const { capacity: found, error: estimate, converged } = result;
  checkConstant(scene, name, { found, estimate, exact, unit: converged && exact });
  // The tolerance is for the capacity, and promises nothing of the potential.
  if (F) checkPotential(scene, name, { ...result, converged: false }, F);
}
