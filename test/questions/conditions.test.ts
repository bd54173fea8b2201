// Values, fluxes, rates and floating conductors, against closed forms and manufactured solutions.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, capacitanceMatrix, capacity, complex, exitTime } from "../../src";
import {
  greensFunction,
  harmonicMeasure,
  rectangle,
  region,
  solveLaplace,
  stadium,
} from "../../src";
import { ONE, distance, div, mul, scale, sub } from "../../src/numerics/complex";
import {
  HOLE,
  between,
  check,
  circle,
  expectWithin,
  loop,
  loopSets,
  total,
} from "./laplace/support";

const box = (width, height) =>
  loop([
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ]);
const square = region([box(1, 1)]);
const disk = region([circle(0, 0, 1)]);
const ring = region([circle(0, 0, 1), circle(0, 0, 0.5)]);
const wires = region([
  circle(0, 0, 1),
  circle(-0.5, 0, 0.2),
  circle(0.1, 0.4, 0.15),
  circle(0.3, -0.4, 0.25),
]);
const [outer, first, second, third] = [0, 2, 4, 6].map((piece) => [piece, piece + 1]);
const tolerance = 1e-8;

/** The same as `expectWithin`, for an entry of a list that has its own list of errors. */
const expectEach = (values, errors, truths, limit) =>
  truths.forEach((truth, k) =>
    expectWithin({ value: values[k], error: errors[k] }, truth, limit, 1e-14),
  );

describe("solveLaplace", () => {
  const F = (z) => div(ONE, sub(z, HOLE));
  const slope = (z) => scale(mul(F(z), F(z)), -1);
  const flux = (z, _, normal) => mul(slope(z), normal).x;
  const rate = (z, piece) => 1 + piece / 4 + Math.sin(z.x);
  const KINDS = [
    { value: (z) => F(z).x },
    { flux },
    { rate: 3, flux: (z, piece, normal) => flux(z, piece, normal) + 3 * F(z).x },
    { rate, flux: (z, piece, normal) => flux(z, piece, normal) + rate(z, piece) * F(z).x },
  ];

  test("finds a harmonic function from any mixture of its own data", () => {
    const kinds = fc.array(fc.nat(3), { minLength: 14, maxLength: 14 });
    const [at, z] = [complex(0, 1.2), complex(0.3, -1.3)];
    const property = fc.property(loopSets, kinds, between(4, 8), (loops, chosen, digits) => {
      const shape = region(loops);
      // The first piece always fixes the level.
      const conditions = shape.pieces.map((_, k) => ({ pieces: [k], ...KINDS[k ? chosen[k] : 3] }));
      const u = solveLaplace(shape, { conditions, at, tolerance: 10 ** -digits });
      const limit = 10 * 10 ** -digits;
      expect(u.converged).toBe(true);
      expectWithin(u.evaluate(z), F(z).x, limit);
      const gradient = u.gradient(z);
      expect(distance(gradient, complex(slope(z).x, -slope(z).y))).toBeLessThan(gradient.error);

      const rises = shape.pieces.map(() => 0);
      for (const { piece, curve } of shape.walls) rises[piece] += F(curve.end).y - F(curve.start).y;
      const { fluxes, errors } = u.fluxes();
      expectEach(fluxes, errors, rises, 10 * limit);
      const v = u.conjugate();
      expect(v.manyValued).toBe(false);
      expectWithin(v.evaluate(z), F(z).y - F(at).y, 10 * limit);
    });
    check(property, 3);
  });

  test("takes `data` and `reflect` for the pieces that have no condition", () => {
    const conditions = [{ pieces: [1], rate: 2, flux: 8 }];
    const u = solveLaplace(square, { data: () => 1, reflect: [0, 2], conditions });
    const values = u.evaluateAll([complex(0.25, 0.5), complex(1, 1)]);
    values.forEach((value, k) => expectWithin(value, [1.5, 3][k], 1e-9));
    expect(() => u.evaluateAll([complex(0.5, 0.5), complex(2, 0)])).toThrow(/index 1/);
  });

  test("with fluxes alone, makes u 0 at `at` and says so", () => {
    const conditions = [
      { pieces: [1], flux: 1 },
      { pieces: [3], flux: -1 },
    ];
    const u = solveLaplace(square, { conditions, reflect: [0, 2], at: complex(0.25, 0.5) });
    expectWithin(u.evaluate(complex(0.75, 0.1)), 0.5, 1e-9);
    expect(u.warnings).toEqual([expect.stringMatching(/any constant may be added.*\(0.25, 0.5\)/)]);
  });

  test("says when the conjugate is many-valued, and by how much", () => {
    const v = solveLaplace(ring, {
      conditions: [{ pieces: first, flux: 2 }],
      tolerance,
    }).conjugate();
    // u = −log r, whose conjugate is −θ.
    expect(v.manyValued).toBe(true);
    expectWithin(v.periods[0], -2 * Math.PI, 1e-6);
    expect(v.warnings.join()).toMatch(/many-valued/);
  });

  test("gives an infinite flux beside a jump, and a finite one elsewhere", () => {
    const u = solveLaplace(square, { conditions: [{ pieces: [0], value: 1 }], tolerance });
    const { fluxes, errors } = u.fluxes();
    expect([fluxes[0], fluxes[1], fluxes[3]]).toEqual([Infinity, -Infinity, -Infinity]);
    const series = total(
      [1, 3, 5, 7, 9, 11].map((n) => -8 / (n * Math.PI * Math.sinh(n * Math.PI))),
    );
    expectWithin({ value: fluxes[2], error: errors[2] }, series, 1e-7);
  });

  test("lets slits across a uniform field float at its potential", () => {
    const slits = [1, 2.5].map((x) =>
      loop([
        [x, 0.2],
        [x, 0.7],
      ]),
    );
    const floating = [second, third].map((pieces) => ({ pieces, floating: true }));
    const shape = region([box(4, 1), ...slits]);
    const held = [{ pieces: [1], value: 4 }];
    const u = solveLaplace(shape, {
      reflect: [0, 2],
      conditions: [...held, ...floating],
      tolerance,
    });
    u.floating.forEach((potential, k) => expectWithin(potential, [1, 2.5][k], 1e-7));

    const driven = [
      { pieces: [1], flux: 1 },
      { pieces: [3], flux: -1 },
    ];
    const at = complex(2, 0.5);
    const free = solveLaplace(shape, {
      reflect: [0, 2],
      conditions: [...driven, ...floating],
      at,
      tolerance,
    });
    free.floating.forEach((potential, k) => expectWithin(potential, [-1, 0.5][k], 1e-7));
  });
});

describe("capacitanceMatrix", () => {
  test("a wire in a sheath that hardly absorbs has the capacity of the two in series", () => {
    const [rate, cable] = [1e-8, region([circle(0, 0, 1), circle(0, 0, 0.25)])];
    const options = {
      conductors: [[2, 3]],
      conditions: [{ pieces: [0, 1], rate }],
      tolerance: 1e-5,
    };
    const { matrix, error, converged } = capacitanceMatrix(cable, options);
    expect(converged).toBe(true);
    expect(Math.abs(matrix[0][0] - (2 * Math.PI) / (Math.log(4) + 1 / rate))).toBeLessThan(error);
  });

  test("of two wires in the open plane is ±π / arcosh(d/2r)", () => {
    const pair = region([circle(-2, 0, 1), circle(2, 0, 1)], { outside: true });
    const { matrix, errors } = capacitanceMatrix(pair, { conductors: [outer, first] });
    const own = Math.PI / Math.acosh(2);
    expectEach(matrix.flat(), errors.flat(), [own, -own, -own, own], 1e-9);
  });

  test("is symmetric, has rows that add up to 0, and agrees with single solves", () => {
    const property = fc.property(loopSets, (loops) => {
      const shape = region(loops);
      const starts = [0, loops[0].length, loops[0].length + loops[1].length];
      const conductors = loops.map((vertices, k) => vertices.map((_, j) => starts[k] + j));
      const { matrix, error } = capacitanceMatrix(shape, { conductors, tolerance: 1e-6 });
      matrix.forEach((row, i) => {
        expect(Math.abs(total(row))).toBeLessThan(3 * error);
        row.forEach((entry, j) => {
          expect(Math.abs(entry - matrix[j][i])).toBeLessThan(2 * error);
          expect(Math.sign(entry)).toBe(i === j ? 1 : -1);
        });
      });
      const conditions = [{ pieces: conductors[1], value: 1 }];
      const { fluxes } = solveLaplace(shape, { conditions, tolerance }).fluxes();
      conductors.forEach((pieces, i) =>
        expectWithin(
          { value: matrix[i][1], error },
          total(pieces.map((k) => fluxes[k])),
          1e-4,
          1e-7,
        ),
      );
    });
    check(property, 3);
  });

  test("with a floating conductor is the Schur complement, and gives that one's potential", () => {
    const full = capacitanceMatrix(wires, { conductors: [first, second, third] }).matrix;
    const { matrix, errors } = capacitanceMatrix(wires, {
      conductors: [first, second],
      floating: [third],
      tolerance,
    });
    const reduced = [0, 1].flatMap((i) =>
      [0, 1].map((j) => full[i][j] - (full[i][2] * full[2][j]) / full[2][2]),
    );
    expectEach(matrix.flat(), errors.flat(), reduced, 1e-7);
    const conditions = [
      { pieces: first, value: 1 },
      { pieces: third, floating: true },
    ];
    const [potential] = solveLaplace(wires, { conditions, tolerance }).floating;
    expectWithin(potential, -full[2][0] / full[2][2], 1e-7, 1e-10);
  });
});

describe("a wall with a rate", () => {
  test.each([1e-6, 0.5, 1e6])("of %d is a resistance in series with a ring's own", (rate) => {
    const conditions = [{ pieces: outer, rate }];
    const resistance = Math.log(2) + 1 / rate;
    const { pieces, errors } = harmonicMeasure(ring, { at: complex(0.75), conditions, tolerance });
    const onOuter = Math.log(1.5) / resistance;
    expectEach(
      pieces,
      errors,
      [onOuter, onOuter, 1 - onOuter, 1 - onOuter].map((p) => p / 2),
      tolerance,
    );
    const found = capacity(ring, { plate: first, conditions, tolerance });
    expectWithin({ value: found.capacity, error: found.error }, (2 * Math.PI) / resistance, 1e-6);
  });

  test.each([1e-6, 2, 1e6])("of %d adds its reciprocal to every time in the disk", (rate) => {
    const found = exitTime(disk, {
      conditions: [{ pieces: outer, rate }],
      at: complex(0.5),
      tolerance,
    });
    const limit = tolerance * (1 + 1 / rate);
    expectWithin({ value: found.time, error: found.error }, 0.375 + 1 / rate, limit);
    expectWithin(found.evaluate(complex(0, 1)), 1 / rate, limit);
    const { mean, error } = found.meanTime();
    expectWithin({ value: mean, error }, 0.25 + 1 / rate, limit);
  });

  test("raises Green's function of the disk by its reciprocal", () => {
    const green = greensFunction(disk, {
      at: complex(0),
      conditions: [{ pieces: outer, rate: 4 }],
    });
    expectWithin(green.evaluate(complex(0.5)), Math.log(2) + 1 / 4, 1e-9);
  });

  test("may vary: in the square, the time is 2 − r²/2 if the rate is z·n over that", () => {
    const rate = (z, _, n) => (z.x * n.x + z.y * n.y) / (2 - (z.x ** 2 + z.y ** 2) / 2);
    const found = exitTime(rectangle(1), {
      conditions: [{ pieces: [0, 1, 2, 3], rate }],
      tolerance,
    });
    expectWithin({ value: found.time, error: found.error }, 2, 1e-7);
    const { mean, error } = found.meanTime();
    expectWithin({ value: mean, error }, 2 - 1 / 3, 1e-7);
  });

  test("reflects at 0, absorbs at infinity, and takes more as the rate grows", () => {
    const p = (rate) =>
      harmonicMeasure(stadium(1), { conditions: [{ pieces: [1, 3], rate }], tolerance: 1e-7 }).p;
    const chances = [0, 0.01, 1, 100, Infinity].map(p);
    expect(chances).toEqual(chances.toSorted((a, b) => a - b));
    expect(chances[0]).toBe(0);
    expect(chances[4]).toBeCloseTo(0.2818298649, 7);
  });
});

describe("the mean time from a random start", () => {
  const triangle = region([
    loop([
      [0, 0],
      [1, 0],
      [0.5, Math.sqrt(0.75)],
    ]),
  ]);
  test.each([
    ["an equilateral triangle", triangle, [], 1 / 40],
    ["a ring", ring, [], 5 / 16 - 3 / (16 * Math.log(2))],
    ["a corridor", region([box(6, 1)]), [0, 2], 6],
  ])("in %s", (_, shape, reflect, exact) => {
    const { mean, error, converged } = exitTime(shape, { reflect }).meanTime();
    expectWithin({ value: mean, error }, exact, 1e-10 * exact);
    expect(converged).toBe(true);
  });

  test("has a tolerance of its own", () => {
    const found = exitTime(stadium(1), { tolerance: 1e-3 });
    const { mean, error } = found.meanTime({ tolerance: 1e-11 });
    expectWithin({ value: mean, error }, 0.4532219563006314, 1e-11, 1e-14);
    expect(() => found.meanTime({ tolerance: -1 })).toThrow(/tolerance/);
  });
});

const solve =
  (...conditions) =>
  () =>
    solveLaplace(square, { conditions });
const matrixOf = (shape, options) => () => capacitanceMatrix(shape, options);
const all = [0, 1, 2, 3];

test.each([
  [/balance, but they add up to 4/, solve({ pieces: all, flux: 1 })],
  [
    /balance/,
    solve({ pieces: [0], flux: 1 + 1e-6 }, { pieces: [1], flux: -1 }, { pieces: [2, 3], flux: 0 }),
  ],
  [/cannot be negative, but on the piece of index 1/, solve({ pieces: [1], rate: -1 })],
  [/cannot be negative, but at \(/, solve({ pieces: [0], rate: (z) => z.x - 0.5, flux: 1 })],
  [
    /index 1 has been given two conditions/,
    solve({ pieces: [0, 1], value: 1 }, { pieces: [1], flux: 1 }),
  ],
  [
    /two conditions/,
    () => exitTime(square, { reflect: [0], conditions: [{ pieces: [0], rate: 1 }] }),
  ],
  [/just one of these/, solve({ pieces: [0], value: 1, flux: 1 })],
  [/just one of these/, solve({ pieces: [0] })],
  [/no "robin"/, solve({ pieces: [0], robin: 1 })],
  [/must be an object/, solve(1)],
  [/`pieces` must be a list/, solve({ value: 1 })],
  [/from 0 to 3, not 4/, solve({ pieces: [4], value: 1 })],
  [/value must be a finite number/, solve({ pieces: [0], value: NaN })],
  [/flux must be a finite number/, solve({ pieces: [0], flux: () => Infinity })],
  [/`conditions` must be a list/, () => solveLaplace(square, { conditions: {} as never })],
  [/Give the boundary values/, () => solveLaplace(square, {})],
  [/floating conductor touches/, solve({ pieces: [0], floating: true })],
  [/no piece that borders/, solve({ pieces: [], floating: true })],
  [
    /can only absorb, reflect/,
    () => harmonicMeasure(square, { conditions: [{ pieces: [0], flux: 1 }] }),
  ],
  [
    /can only absorb, reflect/,
    () => exitTime(ring, { conditions: [{ pieces: first, floating: true }] }),
  ],
  [/never stops/, () => exitTime(square, { conditions: [{ pieces: all, rate: 0 }] })],
  [/touches another.* at \(1, 0\)/, matrixOf(square, { conductors: [[0], [1]], reflect: [2, 3] })],
  [
    /index 2 has been given two conditions/,
    matrixOf(ring, { conductors: [first], floating: [[2]] }),
  ],
  [/list of pieces for each conductor/, matrixOf(ring, { conductors: [] })],
  [/`conductors\[0\]` must be a list/, matrixOf(ring, { conductors: first })],
  [/can take no charge/, matrixOf(ring, { conductors: [first], reflect: outer })],
  [/up to 500 conductors/, matrixOf(ring, { conductors: Array.from({ length: 501 }, () => []) })],
])("refuses a problem with no answer, or with many: %s", (message, ask) => {
  expect(ask).toThrow(InputError);
  expect(ask).toThrow(message);
});
