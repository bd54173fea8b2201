import { expect, test } from "vitest";
import {
  InputError,
  capacity,
  conformalMap,
  exitTime,
  greensFunction,
  harmonicMeasure,
} from "../../../src";
import { complex, rectangle, region, solveAdaptive, solveLaplace, stadium } from "../../../src";
import { circle } from "./support";

const square = rectangle(1);
const ring = region([circle(0, 0, 2), circle(0, 0, 1)]);
const outside = region([square], { outside: true });

test.each([
  [() => harmonicMeasure(square, { reflect: [0, 1, 2, 3] }), /never stops/],
  [() => harmonicMeasure(square, { reflect: [4] }), /from 0 to 3, not 4/],
  [() => harmonicMeasure(square, { reflect: 1 as any }), /must be a list/],
  [() => harmonicMeasure(ring, { at: complex(0) }), /outside the region/],
  [() => harmonicMeasure(square).density(0, 2), /parameter t/],
  [() => exitTime(outside), /unbounded region is infinite/],
  [() => solveLaplace(square, {} as any), /as a function/],
  [() => solveLaplace(square, { data: (z) => 1 / z.x }), /finite number.*Infinity/],
  [() => solveLaplace(square, { data: () => "1" as any }), /finite number/],
  [() => greensFunction(square).evaluate(complex(2)), /outside the region/],
  [() => capacity(square, { plate: [0] }), /touches another absorbing piece at \(-1, -1\)/],
  [() => capacity(ring, { plate: [0, 1, 2, 3] }), /nothing is held at 0/],
  [() => capacity(ring, { plate: [0, 1], reflect: [1] }), /both reflect/],
  [() => capacity(square, { reflect: [1] }), /name its plate/],
  [() => solveAdaptive(ring), /has a hole/],
  [() => conformalMap(ring), /is a ring.*annulus/],
  [() => conformalMap(square, { onto: "annulus" }), /has no hole/],
  [() => conformalMap(square, { onto: "plane" as any }), /not "plane"/],
  [() => conformalMap(outside, { at: complex(3) }), /keeps infinity fixed/],
  [() => conformalMap(square, { onto: "strip" }), /three corners/],
  [() => conformalMap(square, { onto: "rectangle", corners: [0, 2, 1, 3] }), /cross/],
  [() => conformalMap(outside).inverse(complex(0.5)), /outside the target/],
  [() => conformalMap(square).forwardAll([complex(0), complex(5)]), /index 1.*outside the region/],
  [() => conformalMap(square).inverseAll([{ x: 0 } as any]), /index 0.*must be a point/],
])("bad input %# is refused", (call, message) => {
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});

test("a misspelt key is named, and is no error", () => {
  for (const solve of [harmonicMeasure, exitTime, solveAdaptive, conformalMap]) {
    const { warnings } = solve(square, { start: complex(0.5), tol: 1e-3 } as any);
    expect(warnings).toEqual([
      expect.stringMatching(/"start".*"at"/),
      expect.stringMatching(/"tol".*"tolerance"/),
    ]);
  }
});

test("a tolerance below rounding error is missed, with a true estimate", () => {
  const { converged, warnings, error, p } = harmonicMeasure(stadium(1), { tolerance: 1e-16 });
  expect([converged, warnings]).toEqual([false, [expect.stringMatching(/1e-16 was missed/)]]);
  expect(Math.abs(p! - 0.2818298649076854)).toBeLessThan(error);
  expect(error).toBeLessThan(1e-13);
});

test("progress rises steadily to 1, and an abort stops the work", () => {
  const seen = [];
  harmonicMeasure(ring, { onProgress: (fraction) => seen.push(fraction) });
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(new Set(seen.map((fraction) => Math.floor(10 * fraction))).size).toBeGreaterThan(6);
  expect(seen.at(-1)).toBe(1);

  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0.2 && controller.abort(new Error("enough"));
  expect(() => harmonicMeasure(ring, { onProgress, signal: controller.signal })).toThrow("enough");
});
