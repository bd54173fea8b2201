import fc from "fast-check";
import { expect, test } from "vitest";
import {
  complex,
  fromVertices,
  polar,
  rectangle,
  solveAdaptive,
  solveSchwarzChristoffel,
} from "../../../src";
import * as library from "../../../src";
import { add, distance, div, mul, scale, sub } from "../../../src/numerics/complex";
import { Series } from "../../../src/solvers/schwarz-christoffel/sweep/series";
import { dumbbell } from "../../fixtures/hard-shapes.mjs";
import { largestGap, shapeOf } from "../../fixtures/simple-shapes";
import { spikes, spiral } from "../../geometry/examples";

/** Teeth of width 1 on a back of width 1, from the right-hand end's lower corner. */
function comb(teeth, height) {
  const rows = [
    [0, -1],
    [2 * teeth - 1, -1],
  ];
  for (let k = teeth - 1; k >= 0; k--) {
    rows.push([2 * k + 1, height], [2 * k, height]);
    if (k > 0) rows.push([2 * k, 0], [2 * k - 1, 0]);
  }
  return shapeOf(rows);
}

/** A thin wing that curves more than it is thick, with a sharp trailing edge. */
const wing = () =>
  fromVertices(
    Array.from({ length: 40 }, (_, k) => {
      const [x, side] = [(1 + Math.cos((Math.PI * k) / 20)) / 2, k < 20 ? 1 : -1];
      return complex(x, 0.4 * x * (1 - x) + side * 0.03 * Math.sqrt(x) * (1 - x));
    }),
  );

test.each([
  ["a cambered wing", wing],
  ["a comb of 30 teeth", () => comb(30, 5)],
  ["a spiral", () => fromVertices(spiral(60, 3))],
  ["a jagged star", () => fromVertices(spikes(40, 0.2))],
])("on %s it agrees with the adaptive solver", (_, make) => {
  const shape = make();
  const { pieces, error, at, conformalRadius, warnings } = solveSchwarzChristoffel(shape);
  const other = solveAdaptive(shape, { at, tolerance: 1e-8 });
  expect(largestGap(pieces, other.pieces)).toBeLessThan(error + other.error);
  expect(conformalRadius / other.conformalRadius).toBeCloseTo(1, 6);
  expect(error).toBeLessThan(1e-8);
  expect(warnings).toEqual([]);
});

test.each([500, 3e4, 1 / 2000])(
  "the far gaps of a rectangle with L = %f keep their digits",
  (length) => {
    const { logGaps } = solveSchwarzChristoffel(rectangle(length));
    // Each end's measure tends to (4/π) exp(−πL/2).
    const aspect = Math.max(length, 1 / length);
    expect(Math.min(...logGaps) / (Math.log(8) - (Math.PI * aspect) / 2)).toBeCloseTo(1, 11);
  },
);

test("from near one end, a long rectangle is a half strip", () => {
  const { pieces, logGaps, error, fromDisk } = solveSchwarzChristoffel(rectangle(600), {
    at: complex(599),
  });
  expect(Math.abs(pieces[1] - (2 / Math.PI) * Math.atan(1 / Math.sinh(Math.PI / 2)))).toBeLessThan(
    error,
  );
  expect(logGaps[3]).toBeCloseTo(Math.log(16 * Math.sinh(Math.PI / 2)) - 600 * Math.PI, 7);
  expect(distance(fromDisk(complex(0)), complex(599))).toBeLessThan(error);
});

test("on random zigzag channels, two starts give prevertices that differ by a Möbius map", () => {
  const bends = fc.array(
    fc.tuple(fc.integer({ min: -20, max: 20 }), fc.integer({ min: 2, max: 12 })),
    { minLength: 3, maxLength: 7 },
  );
  fc.assert(
    fc.property(bends, (rows) => {
      const lower = rows.map(([y], k) => complex(k, y / 20));
      const upper = rows.map(([y, width], k) => complex(k, y / 20 + width / 40));
      const shape = fromVertices([...lower, ...upper.toReversed()]);
      const first = solveSchwarzChristoffel(shape, { at: scale(add(lower[1], upper[1]), 0.5) });
      const a = polar(0.6, 1);
      const second = solveSchwarzChristoffel(shape, { at: first.fromDisk(a) });
      const moved = first.prevertices.map((angle) =>
        div(sub(polar(1, angle), a), sub(complex(1), mul(polar(0.6, -1), polar(1, angle)))),
      );
      const turn = div(polar(1, second.prevertices[0]), moved[0]);
      second.prevertices.forEach((angle, k) =>
        expect(distance(polar(1, angle), mul(turn, moved[k]))).toBeLessThan(
          30 * (first.error + second.error),
        ),
      );
    }),
    { seed: 1, numRuns: 6 },
  );
});

test("a series is integrated between two singular ends", () => {
  const exponent = fc.integer({ min: -999, max: 1000 }).map((k) => k / 1000);
  const integral = (a, b, ratio) => {
    // The series of log(1 + ratio · v).
    const series = new Series(2e-17);
    series.length = 40;
    for (let k = 1; k < 40; k++) series.terms[k] = -((-ratio) ** k) / k;
    return Math.exp(series.logIntegral(a, b));
  };
  fc.assert(
    fc.property(exponent, exponent, fc.integer({ min: -40, max: 40 }), (a, b, percent) => {
      const ratio = percent / 100;
      // The mean of v under the beta distribution, and the step between two beta functions.
      const [mass, mean] = [integral(a, b, 0), (a - b) / (a + b + 2)];
      expect(integral(a, b, ratio) / mass).toBeCloseTo(1 + ratio * mean, 13);
      expect(integral(a + 1, b, 0) / mass).toBeCloseTo((a + 1) / (a + b + 2), 13);
    }),
    { seed: 1, numRuns: 200 },
  );
  expect(integral(-0.5, -0.5, 0)).toBeCloseTo(Math.PI, 14);
});

test.each([1e-4, 1e-6, 1e-7])("it crosses a neck of width %f", (gap) => {
  const { shape, at } = dumbbell(library, gap);
  const [ours, theirs] = [solveSchwarzChristoffel(shape, { at }), solveAdaptive(shape, { at })];
  expect(ours.error).toBeLessThan(1e-7);
  expect(largestGap(ours.pieces, theirs.pieces)).toBeLessThan(ours.error + theirs.error);
});
