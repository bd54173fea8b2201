import fc from "fast-check";
import { expect } from "vitest";
import { add, angleBetween, complex, polar, sub } from "../../../src/numerics/complex";

export const check = (property, numRuns) =>
  fc.assert(property, { seed: Number(process.env.SEED ?? 1974), numRuns, endOnFailure: true });
export const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((k) => low + ((high - low) * k) / 1e6);
export const tolerances = between(3, 12).map((digits) => 10 ** -digits);

export const loop = (rows) => rows.map(([x, y, bulge]) => ({ x, y, bulge }));
export const circle = (x, y, radius) =>
  loop([
    [x + radius, y, 1],
    [x - radius, y, 1],
  ]);
export const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The value's own estimate must cover its distance from the truth, and must be at most `limit`. */
export function expectWithin({ value, error }, truth, limit = Infinity, slack = 1e-15) {
  const label = JSON.stringify({ value, error, truth });
  expect(Math.abs(value - truth), label).toBeLessThanOrEqual(error + slack);
  expect(error, label).toBeLessThanOrEqual(limit);
}

const ring = (centre, low, high, most, bend) =>
  fc
    .array(
      fc.tuple(between(low, high), between(0, 0.3), fc.oneof(fc.constant(0), between(-bend, bend))),
      {
        minLength: most - 2,
        maxLength: most,
      },
    )
    .map((rows) =>
      rows.map(([radius, shift, bulge], k) => ({
        ...add(centre, polar(radius, (2 * Math.PI * (k + shift)) / rows.length)),
        bulge,
      })),
    );

export const HOLE = complex(-0.9, 0);

/** A star round the origin, a hole round `HOLE`, and a free slit, straight or curved. */
export const loopSets = fc
  .tuple(
    ring(complex(0), 2.6, 4, 7, 0.1),
    ring(HOLE, 0.4, 0.7, 5, 0.1),
    between(0, 3.1),
    fc.oneof(fc.constant(0), between(-0.9, 0.9)),
  )
  .map(([outer, hole, angle, bulge]) => [
    outer,
    hole,
    [
      { ...add(complex(0.9), polar(0.5, angle)), bulge },
      { ...sub(complex(0.9), polar(0.5, angle)), bulge: -bulge },
    ],
  ]);

/** The image of a loop of segments and arcs under a Möbius map. */
export const imageOf = (pieces, move) =>
  pieces.map((piece) => {
    const [start, middle, end] = [-1, 0, 1].map((t) => move(piece.point(t)));
    return { ...start, bulge: Math.tan(angleBetween(sub(middle, start), sub(end, middle)) / 2) };
  });
