import { expect, test } from "vitest";
import { capacity, greensFunction, polar, region, solveLaplace, stadium } from "../../../src";

// Solves share the kernels' memory, and a user's function may start one in the middle of another.

const circle = (radius) => [1, -1].map((side) => ({ x: side * radius, y: 0, bulge: 1 }));
const ring = region([circle(1), circle(0.5)]);
const ringCapacity = (options) => capacity(ring, { plate: [2, 3], ...options });

test("a solve that is started by a report of progress disturbs neither answer", () => {
  const inner = [];
  let next = 0;
  const outer = ringCapacity({
    onProgress(fraction) {
      if (fraction < next) return;
      next = fraction + 0.03;
      inner.push(greensFunction(region([circle(1)]), { tolerance: 1e-6 }).evaluate(polar(0.5, 1)));
    },
  });
  expect(inner.length).toBeGreaterThan(3);
  for (const { value } of inner) expect(value).toBeCloseTo(Math.LN2, 6);
  expect(outer.capacity).toBe(ringCapacity().capacity);
});

test("one solution can be the data of another", () => {
  const green = greensFunction(region([circle(4)]), { at: { x: 3, y: 0 }, tolerance: 1e-12 });
  const inside = solveLaplace(stadium(1), {
    data: (z) => green.evaluate(z).value,
    tolerance: 1e-8,
  });
  // By reflection in the circle, Green's function at the centre is log(4/3).
  const { value, error } = inside.evaluate({ x: 0, y: 0 });
  expect(Math.abs(value - Math.log(4 / 3))).toBeLessThan(error + 1e-11);
  expect(inside.converged).toBe(true);
});
