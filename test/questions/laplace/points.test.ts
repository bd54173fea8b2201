import { describe, expect, test } from "vitest";
import { exactMap, exitTime, greensFunction, region, solveLaplace, stadium } from "../../../src";
import { abs, complex, polar } from "../../../src/numerics/complex";
import { circle, expectWithin } from "./support";

/** Points spread evenly over the ring between two radii, and dense enough for Taylor series. */
const spiral = (inner, outer, count = 20_000) =>
  Array.from({ length: count }, (_, k) =>
    polar(
      Math.sqrt(inner ** 2 + ((outer ** 2 - inner ** 2) * k) / (count - 1)),
      2.399963229728653 * k,
    ),
  );

function expectAllWithin(potential, points, exact) {
  const values = potential.evaluateAll(points);
  const misses = values.map(
    ({ value, error }, k) => (Math.abs(value - exact(points[k])) - 1e-15) / error,
  );
  expect(Math.max(...misses)).toBeLessThanOrEqual(1);
  expect(values.filter(({ warning }) => warning)).toEqual([]);
}

describe("a potential at many points", () => {
  const disk = region([circle(0, 0, 1)]);

  test("is right across the branch cut of a hole's logarithm", () => {
    const ring = region([circle(0, 0, 1), circle(0, 0, 0.25)]);
    const u = solveLaplace(ring, { conditions: [{ pieces: [2, 3], value: 1 }] });
    expectAllWithin(u, spiral(0.25, 1), (z) => Math.log(abs(z)) / Math.log(0.25));
  });

  test("has Green's pole, even at the pole itself", () => {
    const green = greensFunction(disk, { at: complex(0) });
    expectAllWithin(green, spiral(1e-9, 1), (z) => -Math.log(abs(z)));
    expect(green.evaluateAll(spiral(0, 0.1, 500))[0].value).toBe(Infinity);
  });

  test("has the exit time's quadratic", () => {
    expectAllWithin(exitTime(disk), spiral(0, 1), (z) => (1 - abs(z) ** 2) / 2);
  });
});

test.each([1e-5, 1e-10])(
  "the gradient holds up to a junction of the stadium, at %d",
  (tolerance) => {
    const green = greensFunction(stadium(1), { tolerance });
    const map = exactMap("stadium", 1);
    for (const gap of [0, 1e-14, 1e-9, 1e-6, 1e-4, 1e-2]) {
      // On the wall, the gradient's size is that of the map's derivative.
      const z = complex(1 - gap, 1);
      const [gradient, slope] = [green.gradient(z), map.derivative(z)];
      expectWithin(
        { value: abs(gradient), error: gradient.error },
        abs(slope),
        1e7 * tolerance,
        slope.error,
      );
    }
  },
);

test("values that jump across the cusps of a crescent are found, and are doubted only in their tips", () => {
  // 1/(z − i) takes this crescent to a strip, across which u is linear.
  const crescent = region([circle(0, 0, 1), circle(0, 0.5, 0.5)]);
  const u = solveLaplace(crescent, { conditions: [{ pieces: [2, 3], value: 1 }], tolerance: 1e-6 });
  const exact = ({ x, y }) => (2 * (1 - y)) / (x * x + (y - 1) ** 2) - 1;
  for (const z of [complex(0, -0.5), complex(0.5, 0.8)])
    expectWithin(u.evaluate(z), exact(z), 1e-6);
  const inTip = complex(1e-3, 1 - 7.5e-7);
  expectWithin(u.evaluate(inTip), exact(inTip));
  expect(u.evaluate(inTip).warning).toBeDefined();
});
