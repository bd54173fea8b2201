// Every question about a region whose map onto the upper half-plane is known. The formulas are in
// Nehari, Conformal Mapping, chapters 5 and 6, and Garnett and Marshall, Harmonic Measure, chapter 1.

import {
  I,
  ONE,
  PI,
  PI_I,
  ZERO,
  abs,
  carlson,
  expand,
  log,
  precise,
  sqrt,
  sum,
} from "../precise.mjs";
import {
  FAR,
  checkCapacity,
  checkConstant,
  checkDensity,
  checkMap,
  checkMapModulus,
  checkModulus,
  checkPieces,
  checkPotential,
  drawPole,
} from "./checks.mjs";

/** a − b, where an infinite one counts as a common factor that cancels in every ratio. */
function gap(a, b) {
  if (a === Infinity) return ONE;
  return b === Infinity ? ONE.negative : a.minus(b);
}

/** The Möbius map of the half-plane onto itself that takes a to 0 and b to ∞. */
function opening(a, b) {
  const sign = gap(a, b).re > 0n ? 1 : -1;
  return (w) => (w === b ? Infinity : w === a ? ZERO : gap(w, a).over(gap(w, b)).times(sign));
}

/** That which takes a, b, c to 0, 1, ∞. */
function normalising(a, b, c) {
  const open = opening(a, c);
  return (w) => open(w).over(open(b));
}

/** Its real part is the measure of the interval from a to b: the angle that it subtends, over π. */
const subtended = (w, a, b) => log(opening(b, a)(w)).over(PI_I);

const blaschke = (w, pole) => w.minus(pole).over(w.minus(pole.conjugate));

/** The pieces from one vertex up to another. */
const run = (from, to, n) => Array.from({ length: (to - from + n) % n }, (_, k) => (from + k) % n);

/** Green's function and the measures as analytic functions, with every wall absorbing. */
function absorbing(map, prevertices, isReversed) {
  const n = prevertices.length;
  const ends = (k) => [prevertices[k], prevertices[(k + 1) % n]];
  return {
    map,
    green: (w, pole) => log(blaschke(w, pole)).negative,
    measure: (w, k) => subtended(w, ...(isReversed ? ends(k).reverse() : ends(k))),
  };
}

/**
 * The same where the walls between two vertices reflect. A square root opens the half-plane into
 * its left quarter, with those walls on the imaginary axis. Each source then has an image in it.
 */
function reflecting(map, prevertices, from, to) {
  const n = prevertices.length;
  const open = opening(prevertices[from], prevertices[to]);
  const end = (k) => (k % n === to ? Infinity : sqrt(open(prevertices[k % n]).negative).negative);
  const image = (x) => (x === Infinity ? x : x.conjugate.negative);
  const reflect = run(from, to, n);
  return {
    reflect,
    map: (z) => sqrt(open(map(z))).times(I),
    green: (w, pole) => log(blaschke(w, pole).times(blaschke(w, image(pole)))).negative,
    measure: (w, k) =>
      reflect.includes(k)
        ? ZERO
        : subtended(w, end(k), end(k + 1)).plus(subtended(w, image(end(k + 1)), image(end(k)))),
  };
}

/** With the corners at 0, 1, 1/m and ∞, the map is ∫ dt / √(t (1 − t)(1 − mt)), scaled. */
function ontoRectangle([a, b, c, d]) {
  const normal = normalising(a, b, d);
  const m = ONE.over(normal(c));
  const width = carlson(ZERO, ONE.minus(m), ONE);
  return {
    modulus: carlson(ZERO, m, ONE).over(width),
    map(w) {
      const t = normal(w);
      return sqrt(t)
        .times(carlson(ONE.minus(t), ONE.minus(t.times(m)), ONE))
        .over(width);
    },
  };
}

/** The map of the outside onto |w| > 1, which is z over the capacity at infinity. */
function ontoOutside(map) {
  const pole = map(FAR);
  const unturned = (z) => ONE.over(blaschke(map(z), pole));
  const distant = precise(0.6, 0.8).times(2 ** 100);
  const ratio = distant.over(unturned(distant));
  const capacity = abs(ratio);
  return { capacity: capacity.x, map: (z) => unturned(z).times(ratio).over(capacity) };
}

/** `toHalfPlane` takes the model's vertex k to `prevertices[k]`, a real number or Infinity. */
export function halfPlaneQuestions(toHalfPlane, given, { outside, isFreeSlit } = {}) {
  const prevertices = given.map((x) => (x === Infinity ? x : precise(x).real));
  const n = prevertices.length;
  const mapOf = (scene) => (z) => toHalfPlane(scene.pull(z));
  const plain = (scene) => absorbing(mapOf(scene), prevertices, isFreeSlit);
  const mixed = (from, to) => (scene) =>
    reflecting(
      mapOf(scene),
      prevertices,
      ...(from === undefined ? scene.random.cyclic(2, n) : [from, to]),
    );
  const drawCorners = (scene, count) => {
    const corners = scene.random.cyclic(count, n);
    return { corners, images: corners.map((k) => prevertices[k]) };
  };

  const conditions = (wallsOf) => ({
    measure(scene) {
      const { map, green, measure, reflect } = wallsOf(scene);
      const { at, pole } = drawPole(scene);
      const result = scene.ask("harmonicMeasure", { at, reflect });
      const start = map(pole);
      checkPieces(scene, "measure", result, (k) => measure(start, k).x, { at });
      checkDensity(scene, result, (z) => green(map(z), start), reflect);
    },
    green(scene) {
      const { map, green, reflect } = wallsOf(scene);
      const { at, pole } = drawPole(scene);
      const result = scene.ask("greensFunction", { at, reflect });
      const start = map(pole);
      checkPotential(scene, "Green", result, (z) => green(map(z), start));
    },
    /** Data that is a constant on each of a few pieces, and 0 on the rest. */
    steps(scene) {
      const { map, measure, reflect } = wallsOf(scene);
      const pieces = scene.random.cyclic(Math.min(n, 3), n);
      const heights = new Map(pieces.map((k) => [k, scene.random.between(-1, 1)]));
      const result = scene.ask("solveLaplace", { data: (z, k) => heights.get(k) ?? 0, reflect });
      checkPotential(scene, "solveLaplace", result, (z) => {
        const w = map(z);
        return sum(pieces.map((k) => measure(w, k).times(heights.get(k))));
      });
    },
  });
  const withMirrors = (from, to) => {
    const { measure, green, steps } = conditions(mixed(from, to));
    return { mixedMeasure: measure, mixedGreen: green, mixedSteps: steps };
  };

  const ofInside = {
    disk(scene) {
      const at = scene.drawStart();
      const pole = mapOf(scene)(at);
      const unturned = (z) => blaschke(mapOf(scene)(z), pole);
      const { slope } = expand(unturned, precise(at), scene.size);
      const turn = abs(slope).over(slope);
      const map = scene.ask("conformalMap", { at });
      // The radius has no error of its own: the map's is taken as relative.
      const [found, exact] = [map.conformalRadius, ONE.over(abs(slope)).x];
      const rounding = { doubt: 4 * scene.blur, floor: scene.grain };
      checkConstant(scene, "conformal radius", {
        found,
        estimate: map.error * found,
        exact,
        ...rounding,
      });
      checkMap(scene, map, (z) => unturned(z).times(turn));
    },
  };
  const ofOutside = {
    disk(scene) {
      const { capacity: exact, map: f } = ontoOutside(mapOf(scene));
      const map = scene.ask("conformalMap");
      const found = map.capacity;
      checkConstant(scene, "map's capacity", { found, estimate: map.error * found, exact });
      checkMap(scene, map, f, (size) => size);
    },
    capacity(scene) {
      const { capacity, map } = ontoOutside(mapOf(scene));
      checkCapacity(scene, {}, capacity, (z) => log(map(z)));
    },
  };
  const ofThreeCorners = {
    halfPlane(scene) {
      const { corners, images } = drawCorners(scene, 3);
      const map = scene.ask("conformalMap", { onto: "half-plane", corners });
      const f = (z) => normalising(...images)(mapOf(scene)(z));
      checkMap(scene, map, f, (size) => Math.max(1, size));
    },
    strip(scene) {
      const { corners, images } = drawCorners(scene, 3);
      const map = scene.ask("conformalMap", { onto: "strip", corners });
      checkMap(scene, map, (z) => log(normalising(...images)(mapOf(scene)(z))).over(PI));
      const at = scene.drawStart();
      const start = mapOf(scene)(at);
      const exact = (k) => plain(scene).measure(start, k).x;
      checkPieces(scene, "map's measure", map.measure(at), exact, { at });
    },
  };
  const ofFourCorners = {
    rectangle(scene) {
      const { corners, images } = drawCorners(scene, 4);
      const { modulus, map: f } = ontoRectangle(images);
      const map = scene.ask("conformalMap", { onto: "rectangle", corners });
      checkMapModulus(scene, map, modulus.x);
      checkMap(
        scene,
        map,
        (z) => f(mapOf(scene)(z)),
        () => Math.max(1, modulus.x),
      );
    },
    modulus(scene) {
      const { corners, images } = drawCorners(scene, 4);
      checkModulus(scene, corners, ontoRectangle(images).modulus.x);
    },
    /** In the rectangle, the plate is the top and the potential is the height over the modulus. */
    condenser(scene) {
      const { corners, images } = drawCorners(scene, 4);
      const [a, b, c, d] = corners;
      const { modulus, map } = ontoRectangle(images);
      const options = { plate: run(c, d, n), reflect: [...run(b, c, n), ...run(d, a, n)] };
      const potential = (z) => map(mapOf(scene)(z)).over(modulus.times(I));
      checkCapacity(scene, options, ONE.over(modulus).x, potential);
    },
  };

  const basic = { ...conditions(plain), ...(outside ? ofOutside : ofInside) };
  const mixedAtRandom = isFreeSlit ? {} : withMirrors();
  return {
    basic,
    mixed: mixedAtRandom,
    withMirrors,
    all: {
      ...basic,
      ...mixedAtRandom,
      ...(!isFreeSlit && n >= 3 && ofThreeCorners),
      ...(!isFreeSlit && n >= 4 && ofFourCorners),
    },
    /** Data that jumps from 0 to 1 inside a piece, which must not be more than a half circle. */
    jump(scene) {
      const piece = scene.random.integer(0, n - 1);
      const jump = scene.beside(piece, scene.random.between(-0.95, 0.95));
      const { start, end } = scene.shape.pieces[piece];
      const { x, y } = jump;
      const isPast = (z) => (z.x - x) * (end.x - start.x) + (z.y - y) * (end.y - start.y) > 0;
      const data = (z, k) => Number(k === piece && isPast(z));
      const result = scene.ask("solveLaplace", { data });
      const interval = [mapOf(scene)(jump).real, prevertices[(piece + 1) % n]];
      // The data cannot place its jump better than rounding allows.
      const noise = ({ exact }) => {
        const distance = exact.minus(jump).size;
        return { value: scene.grain / distance, slope: scene.grain / distance ** 2 };
      };
      const F = (z) => subtended(mapOf(scene)(z), ...interval);
      checkPotential(scene, "solveLaplace", result, F, { noise });
    },
  };
}
