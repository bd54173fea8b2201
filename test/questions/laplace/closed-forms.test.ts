import { describe, expect, test } from "vitest";
import * as library from "../../../src";
import {
  capacity,
  exitTime,
  fromVertices,
  greensFunction,
  harmonicMeasure,
  parametric,
} from "../../../src";
import {
  rectangle,
  region,
  solveAdaptive,
  solveLaplace,
  stadium,
  walkOnCircles,
} from "../../../src";
import { abs, arg, complex, div, mul, polar, sub, add, ONE } from "../../../src/numerics/complex";
import * as hard from "../../fixtures/hard-shapes.mjs";
import { expectCovered } from "../one-loop/helpers";
import { circle, expectWithin, loop, total } from "./support";

const tolerance = 1e-12;
const disk = fromVertices(circle(0, 0, 1));
const measureOf = (result, pieces) => ({
  value: total(pieces.map((k) => result.pieces[k])),
  error: total(pieces.map((k) => result.errors[k])),
});

describe("the user's own data", () => {
  test("with kinks inside the pieces", () => {
    // prettier-ignore
    const turned = fromVertices(loop([[0, 1, 1], [0, -1, 1]]));
    const u = solveLaplace(turned, { data: (z) => Math.abs(z.y), tolerance });
    expectWithin(u.evaluate(complex(0.3, 0.4)), 0.6703529622439069, tolerance);
  });

  test.each([
    ["a test", (z) => Number(z.x > 0)],
    ["Math.sign", (z) => (1 + Math.sign(z.x)) / 2],
  ])("with jumps inside the pieces, made by %s, right up to them", (_, data) => {
    const u = solveLaplace(disk, { data, tolerance });
    const ratio = (z) => div(add(ONE, mul(complex(0, 1), z)), sub(ONE, mul(complex(0, 1), z)));
    expectWithin(
      u.evaluate(complex(0.3, 0.4)),
      0.5 + arg(ratio(complex(0.3, 0.4))) / Math.PI,
      tolerance,
    );
    for (const z of [complex(1e-6, 1 - 1e-6), polar(1, 1)]) {
      expectWithin(u.evaluate(z), 0.5 + arg(ratio(z)) / Math.PI, 1e-8);
    }
    expect(u.evaluate(complex(0, 1)).warning).toBeDefined();
  });

  test("with a square root, which no polynomial follows", () => {
    const root = (z) => Math.sqrt(abs(sub(ONE, z))) * Math.cos(arg(sub(ONE, z)) / 2);
    const u = solveLaplace(disk, { data: root, tolerance: 1e-10 });
    for (const z of [complex(0), complex(0.999), complex(1 - 1e-12)])
      expectWithin(u.evaluate(z), root(z), 1e-6);
    expect(u.evaluate(complex(0)).error).toBeLessThan(1e-9);
  });

  test("on one side of an attached slit", () => {
    // prettier-ignore
    const shape = region([loop([[1, 0, 1], [-1, 0, 1], [1, 0], [0.5, 0]])]);
    const u = solveLaplace(shape, { data: (_, piece) => Number(piece === 3) });
    expectWithin(u.evaluate(complex(0.3, 0.4)), 0.1623240109312378, 1e-10);
    expect(u.evaluate(complex(0.7, 1e-13)).value).toBeCloseTo(1, 9);
    expect(u.evaluate(complex(0.7, -1e-13)).value).toBeCloseTo(0, 9);
    expect(u.evaluate(complex(0.7)).warning).toMatch(/depends on the side/);
  });

  test("outside an ellipse, far from the origin and to infinity", () => {
    const centre = complex(1e3, -2e3);
    const ellipse = parametric(
      (s) => add(centre, complex(2 * Math.cos(s), Math.sin(s))),
      0,
      2 * Math.PI,
    );
    const f = (z) => 3 + div(ONE, sub(z, centre)).x;
    const u = solveLaplace(region([[ellipse]], { outside: true }), { data: f });
    for (const z of [ellipse.point(0.3), add(centre, complex(0, 1.001)), complex(1e40)])
      expectWithin(u.evaluate(z), f(z), 1e-9);
  });
});

test("Green's function of a square", () => {
  const green = greensFunction(rectangle(1), { at: complex(0.2, -0.1), tolerance });
  expectWithin(green.evaluate(complex(-0.5, 0.6)), 0.23271532009643486, tolerance);
  expect(green.gradient(complex(1, 1))).toEqual({ x: 0, y: 0, error: 0 });
});

test("the density is Poisson's kernel on a disk, and the arcsine law on each side of a slit", () => {
  const at = complex(0.5, 0.3);
  const inside = harmonicMeasure(disk, { at, tolerance });
  const outside = harmonicMeasure(region([[complex(-1), complex(1)]], { outside: true }), {
    tolerance,
  });
  for (const t of [-0.999, -0.3, 0, 0.8]) {
    const kernel = (1 - abs(at) ** 2) / (2 * Math.PI * abs(sub(disk.pieces[1].point(t), at)) ** 2);
    expectWithin(inside.density(1, t), kernel, 1e-8);
    expectWithin(outside.density(1, t), 1 / (2 * Math.PI * Math.sqrt(1 - t * t)), 1e-6);
  }
  expect(outside.density(0, 1)).toMatchObject({ value: Infinity });
});

describe("slits that reflect", () => {
  // The square root opens this slit disk into a half disk, piece for piece.
  // prettier-ignore
  const [slit, opened] = [region([loop([[1, 0, 1], [-1, 0, 1], [1, 0], [0, 0]])]), fromVertices(loop([[1, 0, Math.SQRT2 - 1], [0, 1, Math.SQRT2 - 1], [-1, 0], [0, 0]]))];
  test.each([[[2]], [[3]], [[2, 3]], [[0, 3]], [[1, 2, 3]], [[0, 1]]])(
    "on the pieces %j",
    (reflect) => {
      const here = harmonicMeasure(slit, { at: polar(0.49, 1), reflect, tolerance });
      const there = harmonicMeasure(opened, { at: polar(0.7, 0.5), reflect, tolerance });
      here.pieces.forEach((_, k) =>
        expectWithin(measureOf(here, [k]), there.pieces[k], tolerance, there.error),
      );
    },
  );

  test("do nothing along a radius of an annulus, free or across it", () => {
    const across = [complex(0, 0.25), complex(0, 1)];
    const shape = region([
      circle(0, 0, 1),
      circle(0, 0, 0.25),
      across,
      [complex(0.4), complex(0.9)],
    ]);
    const found = harmonicMeasure(shape, { at: polar(0.5, 2), reflect: [4, 5, 6, 7], tolerance });
    expectWithin(measureOf(found, [2, 3]), 0.5, 1e-11);
  });
});

test("the arms of a branched slit share its measure, and it has a known capacity", () => {
  const star = region([[0, 1, 2].flatMap((k) => [complex(0), polar(1, (2 * Math.PI * k) / 3)])], {
    outside: true,
  });
  const found = harmonicMeasure(star, { tolerance });
  found.pieces.forEach((_, k) => expectWithin(measureOf(found, [k]), 1 / 6, tolerance));
  expect(capacity(star).capacity).toBeCloseTo(4 ** (-1 / 3), 10);
});

test("two disks that touch have capacity π/2, and are met from infinity alike", () => {
  const pair = region([circle(1, 0, 1), circle(-1, 0, 1)], { outside: true });
  const found = capacity(pair);
  expectWithin({ value: found.capacity, error: found.error }, Math.PI / 2, 1e-9);
  expectWithin(measureOf(harmonicMeasure(pair, { tolerance: 1e-8 }), [0, 1]), 0.5, 1e-7);
});

describe("exit times", () => {
  test.each([1, 1e-3, 1e-8])(
    "through a window of half-angle %d in a reflecting circle",
    (angle) => {
      const shape = fromVertices([
        { ...polar(1, -angle), bulge: Math.tan(angle / 2) },
        { ...polar(1, angle), bulge: Math.tan((Math.PI / 2 - angle) / 4) },
        { x: 0, y: 1, bulge: 1 },
        { x: 0, y: -1, bulge: Math.tan((Math.PI / 2 - angle) / 4) },
      ]);
      const { time, error, converged } = exitTime(shape, { at: complex(0), reflect: [1, 2, 3] });
      expect(converged).toBe(true);
      // Caginalp and Chen's formula.
      expectWithin(
        { value: time, error },
        0.5 - 2 * Math.log(Math.sin(angle / 2)),
        Infinity,
        1e-13,
      );
    },
  );

  test("from every point of an annulus whose hole reflects", () => {
    const found = exitTime(region([circle(0, 0, 2), circle(0, 0, 1)]), { reflect: [2, 3] });
    for (const r of [1, 1.4, 2]) {
      expectWithin(found.evaluate(polar(r, 1)), (4 - r * r) / 2 + Math.log(r / 2), 1e-9);
      expectCovered(found.gradient(polar(r, 1)), polar(1 / r - r, 1), 1e-5);
    }
  });

  test("agree with walks, as do the measures, round a hole and a slit", async () => {
    const shape = region([
      stadium(1),
      circle(1, 0.2, 0.4),
      loop([
        [-1.2, -0.5, 0.3],
        [-0.5, 0.4, -0.3],
      ]),
    ]);
    const walks = await walkOnCircles(shape, {
      at: complex(0),
      walks: 2e5,
      stop: 1e-6,
      time: true,
    });
    expect(Math.abs(exitTime(shape, { at: complex(0) }).time - walks.time!)).toBeLessThan(
      4 * walks.timeError!,
    );
    harmonicMeasure(shape, { at: complex(0) }).pieces.forEach((measure, k) => {
      expect(Math.abs(measure - walks.pieces[k])).toBeLessThan(4 * Math.sqrt(measure / 2e5));
    });
  });
});

test.each([
  "distant",
  "tiny",
  "notch",
  "slit",
  "spiral",
  "sharpTip",
  "arbelos",
  "heart",
  "dumbbell",
])("the measures of the %s agree with Kerzman and Stein's equation", (name) => {
  const { shape, at } = name === "spiral" ? hard.spiral(library, 1) : hard[name](library);
  const [ours, theirs] = [
    harmonicMeasure(shape, { at }),
    solveAdaptive(shape, { at, tolerance: 1e-11 }),
  ];
  expect(ours.converged).toBe(true);
  theirs.pieces.forEach((truth, k) =>
    expectWithin(measureOf(ours, [k]), truth, 1e-10, theirs.errors[k]),
  );
});

test("the far end of a long channel has its measure to relative accuracy", () => {
  // prettier-ignore
  const { pieces, errors } = harmonicMeasure(fromVertices(loop([[0, 0], [50, 0], [50, 1], [0, 1]])), { at: complex(0.5, 0.5) });
  const truth = ((8 / Math.PI) * Math.sinh(Math.PI / 2)) / Math.exp(50 * Math.PI);
  expectWithin({ value: pieces[1], error: errors[1] }, truth, 1e-9 * truth, 0);
});

test("a plate of thickness 1e-7 is solved, and is all but a slit", () => {
  // prettier-ignore
  const plate = region([loop([[0, 0], [1, 0], [1, 1e-7], [0.37, 1.2e-7], [0, 1e-7]])], { outside: true });
  const { pieces, converged } = harmonicMeasure(plate);
  expect(converged).toBe(true);
  expect(pieces[3]).toBeCloseTo(Math.asin(Math.sqrt(0.37)) / Math.PI, 3);
  expect(capacity(plate).capacity).toBeCloseTo(0.25, 5);
});

test("among many corners, a jump is followed right up to its vertex", () => {
  // An upper half disk, whose arc is cut into twelve.
  const arcs = Array.from({ length: 12 }, (_, k) => ({
    ...polar(1, (k * Math.PI) / 12),
    bulge: Math.tan(Math.PI / 48),
  }));
  const u = solveLaplace(fromVertices([...arcs, complex(-1)]), {
    data: (_, piece) => Number(piece < 12),
    tolerance,
  });
  for (const z of [complex(0.3, 0.4), complex(1 - 1e-5, 1e-5), complex(-1 + 1e-10, 2e-10)]) {
    expectWithin(u.evaluate(z), (2 * arg(div(add(ONE, z), sub(ONE, z)))) / Math.PI, 1e-11);
  }
});

test("a value well inside has a smaller error than the solve, and keeps within it", () => {
  const u = solveLaplace(fromVertices([complex(0), complex(2), complex(2, 1), complex(0, 1)]), {
    data: ({ x, y }) => Math.log(Math.hypot(x - 0.7, y + 0.2)),
    tolerance: 1e-6,
  });
  expectWithin(u.evaluate(complex(1.2, 0.6)), Math.log(Math.hypot(0.5, 0.8)), u.error / 3);
});
