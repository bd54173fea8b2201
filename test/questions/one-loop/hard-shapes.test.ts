import { describe, expect, test } from "vitest";
import * as geometry from "../../../src/geometry";
import {
  abs,
  add,
  complex,
  distance,
  div,
  mul,
  polar,
  scale,
  sqrt,
} from "../../../src/numerics/complex";
import { solveAdaptive } from "../../../src";
import * as hard from "../../fixtures/hard-shapes.mjs";
import { expectCovered, largestGap } from "./helpers";

const library = { ...geometry, polar };
const solve = ({ shape, at }, tolerance?) => solveAdaptive(shape, { at, tolerance });

// Green's function is symmetric, so two solves from different points check each other.
test.each([
  "lShape",
  "notch",
  "slit",
  "channel",
  "comb",
  "spiral",
  "sharpTip",
  "arbelos",
  "heart",
  "dumbbell",
])("%s converges, and maps from two points agree", (name) => {
  const { shape, at } =
    name === "spiral"
      ? hard.spiral(library, 2)
      : name === "comb"
        ? hard.comb(library, 4)
        : hard[name](library);
  const map = solve({ shape, at });
  expect(map.converged).toBe(true);
  expect(Math.min(...map.pieces)).toBeGreaterThanOrEqual(0);

  const w = polar(0.7, 2);
  const other = solve({ shape, at: map.fromDisk(w) }, 1e-7);
  expectCovered(map.toDisk(other.at), { ...w, error: 1e-10 }, 1e-10);
  const back = other.toDisk(at);
  expect(Math.abs(abs(back) - 0.7)).toBeLessThan(back.error + 1e-10);
  const moved = map.measure(other.at);
  expect(largestGap(moved.pieces, other.pieces)).toBeLessThan(moved.error + other.error);
});

test.each(["distant", "tiny"])("the %s L-shape has the measures of the plain one", (name) => {
  const moved = solve(hard[name](library), 1e-12);
  expect(moved.converged).toBe(true);
  expect(largestGap(moved.pieces, solve(hard.lShape(library), 1e-12).pieces)).toBeLessThan(1e-13);
});

test("the regular 200-gon has the radius that Schwarz and Christoffel's formula gives", () => {
  const map = solve(hard.regularPolygon(library), 1e-12);
  // 1/radius = Γ(1 + x) Γ(1 − 2x) / Γ(1 − x) with x = 1/200, by the series for log Γ.
  const zeta = [
    Math.PI ** 2 / 6,
    1.2020569031595942,
    Math.PI ** 4 / 90,
    1.03692775514337,
    1.0173430619844,
    1.00834927738,
  ];
  const logarithm = zeta.reduce((sum, value, i) => {
    const k = i + 2;
    return sum + (value * ((-1) ** k + 2 ** k - 1)) / (k * 200 ** k);
  }, 0);
  expect(map.conformalRadius).toBeCloseTo(Math.exp(-logarithm), 13);
  expect(largestGap(map.pieces, Array(200).fill(1 / 200))).toBeLessThan(map.error);
});

test.each([-Math.PI, 1])("the cardioid, traced from the angle %d, has its exact map", (first) => {
  const g = (w) => add(w, scale(mul(w, w), 0.5));
  const curve = geometry.parametric((s) => g(polar(1, s)), first, first + 2 * Math.PI);
  const map = solve({ shape: geometry.boundary([curve]), at: complex(0) });
  expect(map.converged).toBe(true);
  for (const radius of [0.5, 0.999, 1]) {
    for (const angle of [0, 2, 3.1, Math.PI]) {
      const w = polar(radius, angle);
      expectCovered(map.fromDisk(w), g(w), 1e-9);
      expectCovered(map.toDisk(g(w)), w, 1e-6);
    }
  }
});

test("an outline of 1,000 vertices reaches 1e-6, and its map has the mean-value property", () => {
  const { shape, at } = hard.outline(library);
  const map = solve({ shape, at }, 1e-6);
  expect(map.converged).toBe(true);
  // The centre is the mean landing place, and the log of the radius the mean log distance.
  const landings = Array.from({ length: 64 }, (_, k) =>
    map.fromDisk(polar(0.7, (k * Math.PI) / 32)),
  );
  const mean = (f) => landings.reduce((sum, z) => sum + f(z), 0) / landings.length;
  expect(mean((z) => Math.log(distance(z, at) / 0.7))).toBeCloseTo(
    Math.log(map.conformalRadius),
    6,
  );
  expect(
    distance(
      complex(
        mean((z) => z.x),
        mean((z) => z.y),
      ),
      at,
    ),
  ).toBeLessThan(1e-6 * map.conformalRadius);
});

describe("the modulus of a long quadrilateral", () => {
  test.each([20, 1000])("is a channel's length, %d, to the tolerance", (length) => {
    const found = solve(hard.channel(library, length)).modulus([0, 1, 2, 3]);
    expect(found.converged).toBe(true);
    expect(Math.abs(found.modulus - length)).toBeLessThan(found.error);
  });

  test("is known for a slanting, tapering one that runs clockwise", () => {
    const [angle, bulge] = [0.01, Math.tan(0.01 / 4)];
    const shape = geometry.fromVertices([
      polar(1, 2 + angle),
      { ...polar(3, 2 + angle), bulge: -bulge },
      polar(3, 2),
      { ...polar(1, 2), bulge },
    ]);
    const found = solveAdaptive(shape, { tolerance: 1e-8 }).modulus([0, 1, 2, 3]);
    expect(found.converged).toBe(true);
    expect(Math.abs(found.modulus - angle / Math.log(3))).toBeLessThan(found.error);
  });

  test("is known for a bent one, with the corners in either direction", () => {
    const [inner, outer, bulge] = [1, 1.25, Math.tan(5 / 4)];
    const shape = geometry.fromVertices([
      complex(inner),
      { ...complex(outer), bulge },
      polar(outer, 5),
      { ...polar(inner, 5), bulge: -bulge },
    ]);
    const found = solveAdaptive(shape, { tolerance: 1e-8 }).modulus([2, 1, 0, 3]);
    expect(found.converged).toBe(true);
    expect(Math.abs(found.modulus - Math.log(outer / inner) / 5)).toBeLessThan(found.error);
  });
});

test("a start 1e-12 from the boundary keeps the digits of the far side's measure", () => {
  const disk = geometry.fromVertices([
    { x: 0, y: 0, bulge: 1 },
    { x: 2, y: 0, bulge: 1 },
  ]);
  const y = 1 - 1e-12;
  const far = (2 * Math.atan((1 - y) / (1 + y))) / Math.PI;
  const direct = solveAdaptive(disk, { at: complex(1, y) });
  expect(direct.converged).toBe(true);
  expect(direct.pieces[0] / far).toBeCloseTo(1, 3);
  expect(direct.toDisk(complex(1)).warning).toMatch(/missed/);
  expect(solveAdaptive(disk).measure(complex(1, y)).pieces[0] / far).toBeCloseTo(1, 2);
});

test("near the cardioid's cusp, the estimates of the map and its derivative hold", () => {
  const g = (w) => add(w, scale(mul(w, w), 0.5));
  const cuts = [0, 1, Math.PI, 4, 2 * Math.PI];
  const sides = cuts
    .slice(1)
    .map((to, k) => geometry.parametric((s) => g(polar(1, s)), cuts[k], to));
  const map = solve({ shape: geometry.boundary(sides), at: complex(0) }, 1e-12);
  for (let digits = 1; digits < 7; digits += 0.25) {
    for (const angle of [0, 0.5, -1.2]) {
      const z = g(add(complex(-1), polar(10 ** -digits, angle)));
      const root = sqrt(complex(2 * z.x + 1, 2 * z.y));
      expectCovered(map.toDisk(z), add(root, complex(-1)));
      expectCovered(map.derivative(z), div(complex(1), root));
    }
  }
});
