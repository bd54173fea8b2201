// A result is checked before it is returned, and a refinement can only improve it.
import { expect, test } from "vitest";
import { harmonicMeasure, rectangle, region } from "../../src";
import { checkedInput } from "../../src/questions/common/input";
import { assembled } from "../../src/questions/measures/assembly";
import { withFaintRefined } from "../../src/questions/measures/faint";
import { circle, expectWithin, loop, total } from "./laplace/support";

const at = { x: 1, y: 0.5 };
/** The long wall of a half-strip, from its middle at a distance of 1 from the end. */
const LONG_WALL = Math.atan(Math.sinh(Math.PI)) / Math.PI;

test.each([
  [
    "a slit",
    [
      loop([
        [0, 0],
        [10, 0],
        [10, 0.5],
        [10, 0],
        [20, 0],
        [20, 1],
        [0, 1],
      ]),
    ],
  ],
  [
    "a disk that touches its wall",
    [
      loop([
        [0, 0],
        [20, 0],
        [20, 1],
        [0, 1],
      ]),
      circle(10, 0.25, 0.25),
    ],
  ],
])("refining the faint measures of a channel with %s spoils no other", (_, loops) => {
  const shape = region(loops);
  const { pieces, errors, converged, warnings } = harmonicMeasure(shape, { at, tolerance: 1e-8 });
  expect([converged, warnings]).toEqual([true, shape.notes]);
  // The obstacle is nine widths away, and changes the measure by less than 1e-11.
  expectWithin({ value: pieces[0], error: errors[0] }, LONG_WALL, 1e-8, 1e-11);
  expect(total(pieces)).toBeCloseTo(1, 8);
});

test("a disk with a touching hole of half its size gives the hole a third", () => {
  const shape = region([circle(0, 0, 1), circle(0, 0.5, 0.5)]);
  const { pieces, errors, converged } = harmonicMeasure(shape, {
    at: { x: 0, y: -0.5 },
    tolerance: 1e-5,
  });
  expect(converged).toBe(true);
  expectWithin({ value: pieces[2] + pieces[3], error: errors[2] + errors[3] }, 1 / 3);
});

const long = checkedInput(rectangle(20), {}, []);
const centre = { x: 0, y: 0 };

test.each([
  [[0.5, 0, 0.4, 0], /add up to 0.9/],
  [[0.6, -0.1, 0.5, 0], /index 1 is -0.1/],
  [[0.5, NaN, 0.5, 0], /index 1 is NaN/],
])("the impossible measures %j are never silent", (pieces, message) => {
  const errors = pieces.map(() => 1e-12);
  const computed = {
    pieces,
    errors,
    error: 1e-12,
    work: 0,
    warnings: [],
    limitedByRounding: false,
  };
  const { converged, warnings } = assembled(computed, long, centre);
  expect(converged).toBe(false);
  expect(warnings[0]).toMatch(message);
});

test("a refinement that contradicts the first answer leaves it standing, and says so", () => {
  const first = { pieces: [0.6, 0, 0.4, 0], errors: [1e-9, 1e-9, 1e-9, 1e-9] };
  expect(withFaintRefined(first, long, centre, {})).toEqual({
    ...first,
    failedChecks: [expect.stringMatching(/second solve/)],
  });
});
