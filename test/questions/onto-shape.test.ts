// Maps of one shape onto another, against closed forms.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { complex, conformalMap, parametric, rectangle, region, stadium } from "../../src";
import { ONE, abs, add, distance, div, exp, log, mul, polar } from "../../src/numerics/complex";
import { scale, sub } from "../../src/numerics/complex";
import { stadiumIn } from "../cli/support";

const loop = (...rows) => rows.map(([x, y, bulge]) => ({ x, y, bulge }));
const box = (width, height) => loop([0, 0], [width, 0], [width, height], [0, height]);
const shapeOf = (vertices) => region([vertices]);
const square = shapeOf(box(1, 1));
const disk = shapeOf(loop([1, 0, 1], [-1, 0, 1]));
const horn = shapeOf(loop([0, 0], [1, 0], [1, 0.5, -Math.tan(Math.atan(0.5) / 2)]));
const three = [0, 1, 2];
const tolerance = 1e-8;

/** The value is within its own error of the exact one, and that error is at most `most`. */
function expectWithin(found, exact, most) {
  expect(distance(found, exact)).toBeLessThanOrEqual(found.error + 4e-16 * abs(exact));
  expect(found.error).toBeLessThanOrEqual(most);
}

/** The unit sector of this angle, from the positive real axis. */
function sector(angle) {
  const { x, y } = polar(1, angle);
  return shapeOf(loop([0, 0], [1, 0, Math.tan(angle / 4)], [x, y]));
}

describe("fixed by a point", () => {
  test("a disk goes onto itself by a Möbius map", () => {
    const a = complex(0.5);
    const map = conformalMap(disk, { onto: disk, at: a });
    expect(map).toMatchObject({ onto: "shape", converged: true, targetAt: complex(0) });
    expect(map.forward(a)).toEqual({ x: 0, y: 0, error: 0 });
    expect(map.inverse(complex(0))).toEqual({ ...a, error: 0 });
    for (const z of [complex(-0.3, 0.6), complex(0, 0.999999), complex(0, 1), complex(1)]) {
      const below = sub(ONE, mul(a, z));
      const w = div(sub(z, a), below);
      expectWithin(map.forward(z), w, 1e-10);
      expectWithin(map.inverse(w), z, 1e-10);
      expectWithin(map.derivative(z), div(complex(0.75), mul(below, below)), 1e-6);
    }
  });

  test("a smooth curve is the image of the disk under z + z²/4", () => {
    const f = (z) => add(z, scale(mul(z, z), 1 / 4));
    const onto = region([[parametric((t) => f(polar(1, t)), 0, 2 * Math.PI)]]);
    const map = conformalMap(disk, { onto, targetAt: complex(0), tolerance });
    for (const z of [complex(0.2, 0.7), polar(1, 2), complex(-1)]) {
      expectWithin(map.forward(z), f(z), 1e-7);
      expectWithin(map.derivative(z), add(ONE, scale(z, 1 / 2)), 1e-4);
    }
    const cloud = Array.from({ length: 3000 }, (_, k) => polar(Math.sqrt(k / 6000), 2.4 * k));
    const images = map.forwardAll(cloud);
    const back = map.inverseAll(cloud.map(f));
    for (let k = 0; k < cloud.length; k += 50) {
      expectWithin(images[k], f(cloud[k]), 1e-8);
      expectWithin(back[k], cloud[k], 1e-8);
    }
  });

  test("a corner that is not named has the root of the error, and says so", () => {
    const map = conformalMap(square, { onto: shapeOf(box(2, 2)) });
    const w = map.forward(complex(1, 1));
    expectWithin(w, complex(2, 2), 1e-4);
    expect(w.warning).toMatch(/corner/);
    const slope = map.derivative(complex(1, 1));
    expect(slope.x).toBeCloseTo(2, 6);
    expect(slope.error).toBeGreaterThanOrEqual(2);
    expect(slope.warning).toMatch(/exactly/);
  });

  test("corners that go to smooth walls have the derivative 0 or infinity", () => {
    const ell = shapeOf(loop([0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]));
    const map = conformalMap(ell, { onto: disk, tolerance });
    expect(map.derivative(complex(0))).toEqual({ x: 0, y: 0, error: 0 });
    expect(map.derivative(complex(1, 1))).toMatchObject({ x: Infinity });
  });

  test("a moderate channel is solved tightly enough, and a long one warns", () => {
    const between = (length) =>
      conformalMap(shapeOf(box(1, length)), { onto: shapeOf(box(2, 2 * length)), tolerance: 1e-6 });
    const moderate = between(8);
    expect(moderate.warnings).toEqual([]);
    expectWithin(moderate.forward(complex(0.5, 8)), complex(1, 16), 1.6e-5);

    const long = between(30);
    expect(long.converged).toBe(false);
    expect(long.warnings.join()).toMatch(/Crowding.*three corners/);
    expect(long.forward(complex(0.5, 16)).warning).toBeUndefined();
    const far = long.forward(complex(0.2, 29));
    expectWithin(far, complex(0.4, 58), 62);
    expect(far.warning).toMatch(/Crowding/);
    const cloud = Array.from({ length: 100 }, (_, k) => add(complex(0.5, 29), polar(0.02, k)));
    expect(long.inverseAll(long.forwardAll(cloud))).toHaveLength(100);
  });

  test("an outside goes onto an outside by Joukowski's map", () => {
    const outside = (vertices) => region([vertices], { outside: true });
    const onto = outside(loop([-2, 0], [2, 0]));
    const map = conformalMap(outside(loop([1, 0, 1], [-1, 0, 1])), { onto, tolerance });
    for (const z of [complex(1, 2), complex(-1e5, 3), polar(1, 1), polar(1, -1)]) {
      const found = map.forward(z);
      expectWithin(found, add(z, div(ONE, z)), 1e-7 * abs(z));
      expectWithin(map.inverse(found), z, 1e-7 * abs(z));
    }
    expect(map.forward(complex(Infinity, Infinity)).x).toBe(Infinity);
  });
});

describe("fixed by corners", () => {
  test("sectors go onto one another by a power", () => {
    const map = conformalMap(sector(1), {
      onto: sector(2.5),
      corners: three,
      targetCorners: three,
    });
    const power = (z, exponent) => exp(scale(log(z), exponent));
    for (const z of [polar(0.5, 0.3), complex(0.4), polar(1, 0.7), polar(1e-3, 0.5)]) {
      expectWithin(map.forward(z), power(z, 2.5), 1e-10);
      expectWithin(map.inverse(power(z, 2.5)), z, 1e-9);
      expectWithin(map.derivative(z), scale(power(z, 1.5), 2.5), 1e-6);
    }
    // Beside the middle corner, one strip alone would keep only half of the digits.
    const near = polar(1 - 1e-8, 1e-8);
    expectWithin(map.forward(near), power(near, 2.5), 1e-12);
    // At an end of the strip, the accuracy is relative.
    expectWithin(map.forward(polar(1e-12, 0.5)), polar(1e-30, 1.25), 1e-38);

    expect(map.forward(polar(1, 1))).toEqual({ ...polar(1, 2.5), error: 0 });
    expect(map.inverse(ONE)).toEqual({ ...ONE, error: 0 });
    expect(map.derivative(complex(0))).toEqual({ x: 0, y: 0, error: 0 });
    expectWithin(map.derivative(ONE), complex(2.5), 1e-4);
    expectWithin(map.derivative(polar(1, 1)), polar(2.5, 1.5), 1e-4);
  });

  test("a wider angle onto a narrower has an infinite derivative", () => {
    const options = { onto: sector(1), corners: three, targetCorners: three, tolerance: 1e-4 };
    expect(conformalMap(sector(2), options).derivative(complex(0)).warning).toMatch(/infinite/);
  });

  test.each([[[0, 1, 2]], [[1, 2, 0]], [[2, 1, 0]]])("a channel does not crowd: %j", (corners) => {
    const similar = (z) => mul(complex(0, 2), z);
    const onto = shapeOf(box(1, 100).map(similar));
    const options = { onto, corners, targetCorners: corners, tolerance };
    const map = conformalMap(shapeOf(box(1, 100)), options);
    expect(map.warnings).toEqual([]);
    for (const z of [complex(0.2, 0.1), complex(0, 70), complex(0.7, 99.9)]) {
      expectWithin(map.forward(z), similar(z), 2e-6);
      expectWithin(map.derivative(z), complex(0, 2), 1e-4);
    }
  });

  test("the derivative is found where two walls join smoothly", () => {
    const options = { onto: stadium(1), corners: three, targetCorners: three };
    const map = conformalMap(stadium(1), options);
    for (const { start } of stadium(1).pieces) expectWithin(map.derivative(start), ONE, 1e-6);
  });
});

const ring = region([box(3, 3), loop([1, 1], [2, 1], [2, 2])]);
const outside = region([box(1, 1)], { outside: true });

test.each([
  [ring, { onto: square }, /This region has a hole/],
  [square, { onto: ring }, /The target has a hole/],
  [square, { onto: outside }, /outside of a shape and the other is not/],
  [outside, { onto: outside, corners: three, targetCorners: three }, /infinity fixed/],
  [square, { onto: {} }, /In the target/],
  [square, { onto: square, targetAt: complex(2) }, /In the target.*outside/],
  [square, { onto: square, corners: three }, /In the target.*three corners/],
  [square, { onto: square, corners: three, targetCorners: [2, 1, 0] }, /mirror/],
  [square, { onto: square, corners: three, targetCorners: three, at: complex(0.5, 0.5) }, /both/],
  [horn, { onto: horn, corners: three, targetCorners: [1, 2, 0] }, /cusp/],
  [square, { targetAt: complex(0) }, /for a map onto a shape/],
])("a map that does not exist is refused: %#", (shape, options: any, reason) => {
  expect(() => conformalMap(shape, options)).toThrow(reason);
});

test("a point outside either shape is refused", () => {
  const map = conformalMap(square, { onto: rectangle(1), tolerance: 1e-4 });
  expect(() => map.forward(complex(2))).toThrow(/outside the region/);
  expect(() => map.inverseAll([complex(0), complex(2)])).toThrow(/index 1.*outside the target/);
});

describe("stadium map --onto-shape", () => {
  const folder = mkdtempSync(join(tmpdir(), "stadium onto "));
  afterAll(() => rmSync(folder, { recursive: true }));
  const { run, json } = stadiumIn(folder);
  writeFileSync(join(folder, "big.csv"), "x,y\n0,0\n8,0\n8,4\n0,4\n");
  writeFileSync(join(folder, "points.csv"), "x,y\n4,2\n8,1\n");
  const onto = "map rectangle --length 2 --onto-shape big.csv";

  test("maps a point, and draws it in both shapes", async () => {
    const found = await json(`${onto} --target-at 4,2 --point 1,0.5 --draw a.svg`);
    expectWithin(found, complex(6, 3), 1e-9);
    expect(readFileSync(join(folder, "a.svg"), "utf8")).toMatch(/the point[^]*its image/);
  });

  test("draws the two grids with no point to map", async () => {
    expect(await json(`${onto} --draw grids.svg`)).not.toHaveProperty("x");
    expect(readFileSync(join(folder, "grids.svg"), "utf8")).toMatch(/fixes the map/);
  });

  test("maps a list back, by corners that count from 1", async () => {
    const corners = "--corners 1,2,3 --target-corners 3,4,1 --tolerance 1e-7";
    const { points } = await json(`${onto} ${corners} --inverse --points points.csv`);
    expectWithin(points[0], complex(0), 1e-6);
    expectWithin(points[1], complex(-2, 0.5), 1e-6);
  });

  test.each([
    ["--onto strip", /two targets/],
    ["--corners 1,2,3", /--target-corners/],
    ["--corners 1,2,3 --target-corners 1,2,3 --target-at 1,1", /one or the other/],
    ["--target-length 2", /built-in/],
  ])("refuses %s", async (flags, reason) => {
    const { status, stderr } = await run(`${onto} --point 0,0 ${flags}`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(reason)]);
  });
});
