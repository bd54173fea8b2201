import fc from "fast-check";
import { expect, test } from "vitest";
import {
  capacity,
  exitTime,
  greensFunction,
  harmonicMeasure,
  region,
  solveLaplace,
} from "../../../src";
import {
  ONE,
  abs,
  add,
  complex,
  conj,
  div,
  exp,
  log,
  mul,
  scale,
  sub,
} from "../../../src/numerics/complex";
import { expectCovered } from "../one-loop/helpers";
import {
  HOLE,
  between,
  check,
  expectWithin,
  imageOf,
  loopSets,
  tolerances,
  total,
} from "./support";

const AT = complex(0.1, 0.9);
/** Which of the first pieces reflect. The very first never does. */
const mirrors = fc.array(fc.boolean(), { minLength: 14, maxLength: 14 });
const reflecting = (flags, shape) => [...shape.pieces.keys()].filter((k) => k > 0 && flags[k]);

/** Points at every distance from the walls, down to none. */
const nearWalls = fc.array(
  fc.tuple(
    between(0, 1),
    fc.oneof(between(-1, 1), between(-1, -0.9999), fc.constantFrom(0, 1e-13, -0.5)),
    between(1, 17),
  ),
  { minLength: 12, maxLength: 12 },
);
const pointsOf = (shape, rows) =>
  rows
    .map(([which, t, digits]) => {
      const { curve } = shape.walls[Math.floor(0.999 * which * shape.walls.length)];
      const tangent = curve.derivative(t);
      return add(curve.point(t), mul(tangent, complex(0, 10 ** -digits / abs(tangent))));
    })
    .filter((z) => shape.locate(z) !== "outside");

test("a known harmonic function is found, with its gradient, and the estimates hold", () => {
  const f = (z) =>
    add(add(exp(scale(z, 0.3)), log(sub(z, HOLE))), div(complex(0, 0.1), sub(z, HOLE)));
  const slope = (z) => {
    const pole = div(ONE, sub(z, HOLE));
    return sub(add(scale(exp(scale(z, 0.3)), 0.3), pole), mul(complex(0, 0.1), mul(pole, pole)));
  };
  const property = fc.property(loopSets, tolerances, nearWalls, (loops, tolerance, rows) => {
    const shape = region(loops);
    const u = solveLaplace(shape, { data: (z) => f(z).x, tolerance });
    expect(u.converged).toBe(true);
    for (const z of [AT, ...pointsOf(shape, rows), loops[0][0], loops[2][1]]) {
      expectWithin(u.evaluate(z), f(z).x, 5 * tolerance, 3e-15);
      if (u.gradient(z).error < Infinity) expectCovered(u.gradient(z), conj(slope(z)));
    }
  });
  check(property, 8);
});

test("measures sum to 1, and survive a Möbius map that turns the region inside out", () => {
  const property = fc.property(loopSets, mirrors, tolerances, (loops, flags, tolerance) => {
    const shape = region(loops);
    const reflect = reflecting(flags, shape);
    const here = harmonicMeasure(shape, { at: AT, reflect, tolerance });
    expect(here.converged).toBe(true);
    expect(Math.abs(total(here.pieces) - 1)).toBeLessThan(total(here.errors));
    for (const piece of reflect) expect(here.pieces[piece]).toBe(0);

    const images = shape.loops.map((pieces) => imageOf(pieces, (z) => div(ONE, sub(z, AT))));
    // Rounding must not part the two sides of the slit.
    images[2][1].bulge = -images[2][0].bulge;
    const there = harmonicMeasure(region(images, { outside: true }), { reflect, tolerance: 1e-11 });
    here.pieces.forEach((value, k) => {
      expectWithin(
        { value, error: here.errors[k] + there.errors[k] },
        there.pieces[k],
        Infinity,
        1e-14,
      );
    });
  });
  check(property, 8);
});

test("the potential of data that jumps is the measure, by a second route", () => {
  const property = fc.property(
    loopSets,
    mirrors,
    between(0, 1),
    between(3, 9),
    (loops, flags, which, digits) => {
      const shape = region(loops);
      const reflect = reflecting(flags, shape);
      const piece = Math.floor(0.999 * which * shape.pieces.length);
      const u = solveLaplace(shape, {
        data: (_, k) => Number(k === piece),
        reflect,
        tolerance: 10 ** -digits,
      });
      const { pieces, error } = harmonicMeasure(shape, { at: AT, reflect, tolerance: 1e-11 });
      expectWithin(u.evaluate(AT), pieces[piece], 10 ** -digits, error);
    },
  );
  check(property, 6);
});

test("Green's function is symmetric, and a rough answer is within its estimate of a fine one", () => {
  const other = complex(0, -1);
  const property = fc.property(loopSets, mirrors, between(2, 8), (loops, flags, digits) => {
    const shape = region(loops);
    const reflect = reflecting(flags, shape);
    const [rough, fine] = [10 ** -digits, 1e-10].map((tolerance) => ({ reflect, tolerance }));
    const truth = greensFunction(shape, { at: other, ...fine }).evaluate(AT);
    expectWithin(
      greensFunction(shape, { at: AT, ...rough }).evaluate(other),
      truth.value,
      1,
      truth.error,
    );

    const times = [rough, fine].map((options) => exitTime(shape, { at: AT, ...options }));
    expectWithin(
      { value: times[0].time, error: times[0].error },
      times[1].time,
      Infinity,
      times[1].error,
    );

    const plate = shape.loops[1].map((piece) => shape.pieces.indexOf(piece));
    const free = { plate, reflect: reflect.filter((piece) => !plate.includes(piece)) };
    const [a, b] = [rough, fine].map(({ tolerance }) => capacity(shape, { ...free, tolerance }));
    expectWithin({ value: a.capacity, error: a.error }, b.capacity, Infinity, b.error);
    expect([times[1].converged, b.converged]).toEqual([true, true]);
  });
  check(property, 4);
});
