import fc from "fast-check";
import { expect, test } from "vitest";
import { boundary, fromVertices, interiorPoint, stadium } from "../../src/geometry";
import { complex, polar } from "../../src/numerics/complex";
import { closed, diamond, shape, spiral } from "./examples";

const depth = (region, z = interiorPoint(region)) =>
  region.locate(z) === "inside" ? region.nearest(z).distance : 0;

test.each([
  ["a stadium", () => boundary(stadium(3).pieces), 0, 0],
  ["a long channel", () => shape([0, 0], [1e4, 0], [1e4, 0.25], [0, 0.25]), 5000, 0.125],
  ["a far square", () => shape([1e9, 7], [1e9 + 1, 7], [1e9 + 1, 8], [1e9, 8]), 1e9 + 0.5, 7.5],
  ["a tiny square", () => shape([0, 0], [1e-6, 0], [1e-6, 1e-6], [0, 1e-6]), 5e-7, 5e-7],
  ["an ellipse", () => closed((s) => complex(3 + 2 * Math.cos(s), Math.sin(s) - 1), 0.4), 3, -1],
  ["a half-disk", () => shape([-1, 0], [1, 0, 1]), 0, 0.5],
  ["a horseshoe", () => shape([0.96, 0.28, 7], [0.96, -0.28], [0, -0.28, -1], [0, 0.28]), -0.64, 0],
  ["four cusps", () => diamond(Math.tan(Math.PI / 8)), 0, 0],
  [
    "a star",
    () =>
      fromVertices(
        Array.from({ length: 400 }, (_, k) => polar(k % 2 ? 1 : 0.1, (k * Math.PI) / 200)),
      ),
    0,
    0,
  ],
])("%s gets its natural centre", (_, build, x, y) => {
  expect(interiorPoint(build())).toEqual({ x, y });
});

test("the point is nearly as deep as the known largest disk", () => {
  const teeth = Array.from({ length: 4000 }, (_, k) => [1 + (4000 - k) / 1000, k % 2 ? 0.02 : 5]);
  const cases = [
    [shape([0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]), 2 - Math.SQRT2],
    [shape([0, 0], [4, 0], [0, 3]), 1],
    [shape([0, 0], [1000, 0], [0, 1]), 1000 / (1001 + Math.hypot(1000, 1))],
    [shape([-1, 0, 1], [1, 0, -0.999]), 0.0005],
    [shape([0, 0], [5, 0], ...teeth, [1, 1], [0, 1]), 0.5],
    [fromVertices(spiral(4000, 10)), 0.25],
  ] as const;
  for (const [region, radius] of cases) expect(depth(region) / radius).toBeGreaterThan(0.93);
});

test("on random shapes it beats a grid search, is short, and ignores order and orientation", () => {
  const radii = fc.array(fc.integer({ min: 10, max: 100 }), { minLength: 5, maxLength: 14 });
  fc.assert(
    fc.property(radii, fc.nat(4), fc.constantFrom(0, 0.03, -0.03), (sizes, first, bulge) => {
      const vertices = sizes.map((r, k) => ({
        ...polar(r / 100, (2 * Math.PI * k) / sizes.length),
        bulge: k % 2 ? bulge / 2 : 0,
      }));
      const region = fromVertices(vertices);
      const grid = Array.from({ length: 41 * 41 }, (_, k) =>
        complex((k % 41) / 20 - 1, Math.floor(k / 41) / 20 - 1),
      );
      const point = interiorPoint(region);
      expect(depth(region)).toBeGreaterThan(0.92 * Math.max(...grid.map((z) => depth(region, z))));
      expect(Math.max(String(point.x).length, String(point.y).length)).toBeLessThan(10);
      const turned = fromVertices([...vertices.slice(first), ...vertices.slice(0, first)]);
      expect(interiorPoint(turned)).toEqual(point);
      expect(interiorPoint(turned.reversed())).toEqual(point);
    }),
    { seed: 1, numRuns: 60 },
  );
});
