// Values, fluxes and Robin data on random pieces, in shapes that make it hard for flux to get through.

import { conditionsQuestion } from "../questions/conditions.mjs";
import { branch, imageOf, logarithm, pole, ramp } from "../questions/terms.mjs";
import { touchingLoops } from "./cusps.mjs";
import { box, circle, hole, loop } from "./outlines.mjs";

const range = (count) => Array.from({ length: count }, (_, k) => k);

/** A pole at each place, and in a bounded region sometimes a logarithm too. */
function singularAt(scene, places) {
  const hasSources = !scene.model.outside && scene.random.chance(0.4);
  return places.flatMap((place) => [
    pole(scene, place),
    ...(hasSources ? [logarithm(scene, place)] : []),
  ]);
}

const withPoles = (parameters, loops, places, more) => ({
  parameters,
  loops,
  ...more,
  questions: { conditions: conditionsQuestion((scene) => singularAt(scene, places)) },
});

export function mixedConditions(random) {
  const beyond = 1 + random.dyadic(1 / 16, 1);
  const radius = random.integer(1, 7) / 8;
  const stadium = loop([-1, -1], [1, -1, 1], [1, 1], [-1, 1, 1]);
  const ell = loop([0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]);
  const within = { x: 0, y: radius / 2 };
  return random.pick([
    () => withPoles({ shape: "stadium", beyond }, [stadium], [{ x: 1, y: beyond }]),
    () => withPoles({ shape: "L", beyond }, [ell], [{ x: beyond, y: beyond }]),
    () => withPoles({ shape: "ring", radius }, [circle(0, 0, 1), hole(0, 0, radius)], [within]),
    () =>
      withPoles({ shape: "outside a box" }, [box(2, 1).reverse()], [{ x: radius, y: 0.5 }], {
        outside: true,
      }),
  ])();
}

/** At a slit's tip, the solution that has no data on either face, whichever of them have values. */
function tipTerm(scene, kinds, { tip, root, faces }) {
  // Out along the first face, the region is on the left, where arg ζ = π.
  const [first, second] = faces.map((piece) => kinds[piece] === "value");
  const exponent = first === second ? 1 / 2 : 1 / 4;
  const phase = (first ? 1 / 2 : 0) - exponent;
  const zeroValue = faces.filter((piece) => kinds[piece] === "value");
  const zeroFlux = faces.filter((piece) => kinds[piece] !== "value");
  return branch(scene, { tip, root, exponent, phase, zeroValue, zeroFlux });
}

/** A box of height 1, with slits that rise from its floor and hang from its roof: rows of x and length. */
function withSlits(parameters, width, rising, hanging) {
  const rows = [[0, 0]];
  const slits = [];
  const add = (x, from, to) => {
    slits.push({ root: { x, y: from }, tip: { x, y: to }, faces: [rows.length, rows.length + 1] });
    rows.push([x, from], [x, to], [x, from]);
  };
  for (const [x, length] of rising) add(x, 0, length);
  rows.push([width, 0], [width, 1]);
  for (const [x, length] of hanging.toReversed()) add(x, 1, 1 - length);
  const termsOf = (scene, kinds) => [
    pole(scene, { x: width + 0.5, y: 0.25 }),
    ...scene.random
      .cyclic(Math.min(3, slits.length), slits.length)
      .map((k) => tipTerm(scene, kinds, slits[k])),
  ];
  return {
    parameters,
    loops: [loop(...rows, [0, 1])],
    questions: { conditions: conditionsQuestion(termsOf) },
  };
}

/** Rows of slits whose tips nearly meet; or that nearly reach the far wall, from each side in turn. */
export function baffles(random) {
  const [count, gap, pitch] = [
    random.integer(1, 5),
    2 ** -random.integer(2, 12),
    2 ** -random.integer(0, 3),
  ];
  const places = range(count).map((k) => (k + 1) * pitch);
  const parameters = { count, gap, pitch };
  const width = (count + 1) * pitch;
  if (random.chance(0.6)) {
    const slits = places.map((x) => [x, (1 - gap) / 2]);
    return withSlits({ shape: "baffles", ...parameters }, width, slits, slits);
  }
  const [even, odd] = [0, 1].map((side) =>
    places.filter((_, k) => k % 2 === side).map((x) => [x, 1 - gap]),
  );
  return withSlits({ shape: "meander", ...parameters }, width, even, odd);
}

/** Teeth of this width and length 1, a quarter apart, on a thin back. */
function comb(count, width, back) {
  const teeth = range(count)
    .toReversed()
    .flatMap((k) => [
      [k / 4 + width, back],
      [k / 4 + width, 1],
      [k / 4, 1],
      [k / 4, back],
    ]);
  const outline = loop([0, 0], [(count - 1) / 4 + width, 0], ...teeth.slice(1, -1));
  const between = { x: (1 / 4 + width) / 2, y: 0.75 };
  return withPoles(
    { shape: "comb", count, width, back },
    [outline],
    [between, { x: 0.5, y: -0.5 }],
  );
}

/** A corridor of this width that winds outwards in square turns, 1 apart. */
function squareSpiral(legs, width) {
  const headings = [
    [1, 0],
    [0, 1],
    [-1, 0],
    [0, -1],
  ];
  const path = [[0, 0]];
  for (const k of range(legs))
    path.push(path[k].map((c, axis) => c + headings[k % 4][axis] * (1 + (k >> 1))));
  const wall = (side) =>
    path.map(([x, y], k) => {
      const [before, after] = [
        k > 0 ? headings[(k - 1) % 4] : [0, 0],
        k < legs ? headings[k % 4] : [0, 0],
      ];
      const offset = (side * width) / 2;
      return [x + offset * (before[1] + after[1]), y - offset * (before[0] + after[0])];
    });
  const outline = loop(...wall(1), ...wall(-1).reverse());
  return withPoles({ shape: "square spiral", legs, width }, [outline], [{ x: 0.5, y: 0.5 }]);
}

/** The same in half circles, about 0 and −1/2 in turn. */
function roundSpiral(halves, width) {
  const crossings = range(halves + 1).map((k) => (k % 2 ? -1 : 1) * (1 + (k >> 1)));
  const wall = (side) => crossings.map((x) => x + (Math.sign(x) * side * width) / 2);
  const arcs = (xs, bulge) => xs.map((x, k) => [x, 0, k < halves ? bulge : 0]);
  const outline = loop(...arcs(wall(1), 1), ...arcs(wall(-1).reverse(), -1));
  return withPoles({ shape: "round spiral", halves, width }, [outline], [{ x: 0, y: 0.25 }]);
}

export function windingCorridors(random) {
  const width = random.dyadic(1 / 64, 3 / 4);
  return random.pick([
    () => comb(random.integer(2, 8), width / 4, random.dyadic(1 / 256, 1 / 4)),
    () => squareSpiral(random.integer(3, 10), width),
    () => roundSpiral(random.integer(2, 6), width),
  ])();
}

/** A plate that is thin, or is a slit; flat or bent; or a hole that touches a wall. */
export function thinPlates(random) {
  const thickness = random.chance(0.25) ? 0 : 2 ** -random.integer(4, 16);
  const bulge = random.pick([0, 0, 1 / 4]);
  const plate = thickness
    ? loop([1, 1], [1, 1 + thickness, bulge], [2, 1 + thickness], [2, 1, -bulge])
    : loop([1, 1, bulge], [2, 1, -bulge]);
  const more = { regionOnRight: thickness ? [] : [4, 5] };
  return withPoles(
    { shape: "plate", thickness, bulge },
    [box(3, 2), plate],
    [{ x: 1.5, y: 2.25 }],
    more,
  );
}

export function touchingConditions(random) {
  const { parameters, loops, outside, margin } = touchingLoops(random);
  return withPoles(parameters, loops, [{ x: parameters.d / 2, y: 0 }], { outside, margin });
}

/** Disks in every cell of a grid, which may nearly touch. */
export function sieves(random) {
  const [side, radius] = [random.integer(2, 4), 1 / 2 - 2 ** -random.integer(2, 9)];
  const cells = range(side * side).map((k) => ({
    x: (k % side) + 0.5,
    y: Math.floor(k / side) + 0.5,
  }));
  const holes = cells.map(({ x, y }) => hole(x, y, radius));
  const places = [cells[0], cells.at(-1)].map(({ x, y }) => ({ x: x + 1 / 16, y: y + 1 / 32 }));
  return withPoles({ shape: "sieve", side, radius }, [box(side, side), ...holes], places);
}

/** A power of the distance from a point within a side, so that the data is not smooth there. */
export function kinks(random) {
  const x = random.integer(1, 127) / 64;
  const [exponent, phase] = [random.pick([1.25, 1.5, 2.5]), random.between(0, 2)];
  const kink = { tip: { x, y: 0 }, root: { x, y: -1 }, exponent, phase };
  return {
    parameters: { shape: "box", x, exponent, phase },
    loops: [box(2, 1)],
    questions: { conditions: conditionsQuestion((scene) => [branch(scene, kink)]) },
  };
}

/** A disk that floats close to a wall, beside another that does not. */
function floatingDisk(random) {
  const [radius, gap] = [random.dyadic(1 / 64, 1 / 2), 2 ** -random.integer(1, 10)];
  const disk = { x: 0.75, y: radius + gap, radius };
  const termsOf = (scene) =>
    [
      { x: 2.25, y: 1 },
      { x: -0.5, y: 0.5 },
    ].flatMap((place) => {
      const term = pole(scene, place);
      return [term, imageOf(scene, term, disk)];
    });
  return {
    parameters: { shape: "floating disk", radius, gap },
    loops: [box(3, 2), hole(disk.x, disk.y, radius), hole(2.25, 1, 0.5)],
    questions: { conditions: conditionsQuestion(termsOf, [[4, 5]]) },
  };
}

/** Slits across a uniform field float at its own potential, however nearly they bar the way. */
function floatingSlits(random) {
  const [count, gap, pitch] = [
    random.integer(1, 6),
    2 ** -random.integer(2, 9),
    2 ** -random.integer(0, 5),
  ];
  const slits = range(count).map((k) => loop([0.5 + k * pitch, gap], [0.5 + k * pitch, 1 - gap]));
  const width = 1 + (count - 1) * pitch;
  const floating = slits.map((_, k) => [4 + 2 * k, 5 + 2 * k]);
  return {
    parameters: { shape: "floating slits", count, gap, pitch },
    loops: [box(width, 1), ...slits],
    regionOnRight: floating.flat(),
    questions: { conditions: conditionsQuestion((scene) => [ramp(scene, width)], floating) },
  };
}

export const floatingConductors = (random) => random.pick([floatingDisk, floatingSlits])(random);
