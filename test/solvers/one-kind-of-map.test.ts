// Every solver's map has the same functions, with errors that hold, and all that draws a map takes it.
import { describe, expect, test } from "vitest";
import { type PointMap, complex, conformalMap, exactMap, fromVertices, polar } from "../../src";
import { rectangle, solveAdaptive, solveSchwarzChristoffel, solveSymm, stadium } from "../../src";
import { abs, add, distance } from "../../src/numerics/complex";
import { conformalGrid } from "../../src/pictures/grid";
import { shapeFigure } from "../../src/report/pictures/shape";

const through = (...vertices: number[][]) =>
  fromVertices(vertices.map(([x, y, bulge]) => ({ x, y, bulge })));

describe.each<[string, (at) => PointMap]>([
  ["solveSymm", (at) => solveSymm(rectangle(2), { nu: 64, at })],
  ["solveSchwarzChristoffel", (at) => solveSchwarzChristoffel(rectangle(2), { at })],
  ["exactMap", (at) => exactMap("rectangle", 2, { at })],
  ["conformalMap", (at) => conformalMap(rectangle(2), { at })],
  ["solveAdaptive", (at) => solveAdaptive(rectangle(2), { at })],
])("the map of %s", (_, solve) => {
  const at = complex(0.5, 0.2);
  const map = solve(at);
  const exact = exactMap("rectangle", 2, { at });
  const points = [at, complex(-1.5, 0.7), complex(1.9, -0.99), complex(0.3, 1)];

  test("goes onto the disk and back", () => {
    expect(map).toMatchObject({ onto: "disk", at });
    expect(map.conformalRadius).toBeCloseTo(exact.conformalRadius, 6);
    const images = map.forwardAll(points);
    const back = map.inverseAll(images);
    points.forEach((z, k) => {
      expect(distance(images[k], exact.forward(z))).toBeLessThan(1e-5);
      expect(images[k].error).toBeLessThan(1e-4);
      expect(distance(map.derivative(z), exact.derivative(z))).toBeLessThan(1e-3);
      expect(distance(back[k], z)).toBeLessThan(1e-4);
    });
  });

  test("names a point that it refuses", () => {
    expect(() => map.forwardAll([at, complex(3)])).toThrow(/index 1 .*outside/);
    expect(() => map.inverseAll([complex(2)])).toThrow(/index 0 .*outside the unit disk/);
    expect(() => map.derivative(complex(3))).toThrow(/outside/);
    expect(() => map.derivative(complex(NaN))).toThrow(/must be a point/);
  });

  test("is drawn whole, and in the right place", () => {
    const grid = conformalGrid(map, { circles: 1, rays: 3 });
    expect(grid).toHaveLength(4);
    for (const z of grid[0]) expect(abs(exact.forward(z))).toBeCloseTo(0.5, 5);
    for (const ray of grid.slice(1))
      expect(rectangle(2).nearest(ray.at(-1)!).distance).toBeLessThan(1e-4);
    const { series } = shapeFigure(rectangle(2), map);
    expect(series[0].points).toHaveLength(12 + 24);
    expect(distance(series.at(-1)!.points[0], at)).toBeLessThan(1e-12);
  });
});

const POLYGONS = {
  "an L": through([0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]),
  "a clockwise wedge": through([0, 0], [0, 1], [9, 0]),
  "a hairpin": through([0, 0], [5, 0], [5, 2.1], [0, 2.1], [0, 1.1], [4, 1.1], [4, 1], [0, 1]),
  "a channel": rectangle(15),
};
const CURVED = {
  "a stadium": stadium(1),
  "an arbelos": through([-1, 0, 1], [0, 0, 1], [1, 0, -1]),
};

/** Vertices, points of the pieces, and points at every depth beside both. */
function pointsIn(shape) {
  const onBoundary = shape.pieces.flatMap((piece) => [-1, 0.3, 0.999].map((t) => piece.point(t)));
  const beside = onBoundary.flatMap((z, k) =>
    [0.2, 1e-3, 1e-8].map((depth, j) => add(z, polar(depth, 2.4 * (3 * k + j)))),
  );
  return [...onBoundary, ...beside.filter((z) => shape.locate(z) === "inside")];
}

const IMAGES = [0.5, 0.9, 0.999, 1 - 1e-7, 1].flatMap((r) => [1, 3, 5].map((k) => polar(r, k * r)));

/** What `conformalMap` gives, which solves another equation. */
function referenceValues(shape, at) {
  const reference = conformalMap(shape, { at, tolerance: 1e-11 });
  return (["forward", "derivative", "inverse"] as const).flatMap((name) =>
    (name === "inverse" ? IMAGES : pointsIn(shape)).map((point) => ({
      name,
      point,
      truth: reference[name](point),
    })),
  );
}

/** Several maps of a shape have the same start, and so the same reference. */
const references = new Map<string, ReturnType<typeof referenceValues>>();

/** Returns the median error. */
function expectErrorsToHold(label: string, shape, map: PointMap): number {
  const key = `${label} from ${map.at.x}, ${map.at.y}`;
  if (!references.has(key)) references.set(key, referenceValues(shape, map.at));
  for (const { name, point, truth } of references.get(key)!) {
    const found = map[name](point);
    if (found.error === Infinity) expect(found.warning).toBeDefined();
    else {
      const where = `${name}(${point.x}, ${point.y})`;
      expect(distance(found, truth), where).toBeLessThanOrEqual(found.error + truth.error);
    }
  }
  const errors = map.forwardAll(pointsIn(shape)).map(({ error }) => error);
  return errors.sort((a, b) => a - b)[errors.length >> 1];
}

test.each(Object.entries(POLYGONS))("Schwarz–Christoffel's errors hold in %s", (label, shape) => {
  expect(expectErrorsToHold(label, shape, solveSchwarzChristoffel(shape))).toBeLessThan(1e-9);
});

test.each(Object.entries({ ...POLYGONS, ...CURVED }))(
  "Symm's errors hold in %s",
  (label, shape) => {
    const rough = expectErrorsToHold(label, shape, solveSymm(shape, { nu: 8 }));
    const fine = expectErrorsToHold(label, shape, solveSymm(shape, { nu: 96 }));
    expect(fine).toBeLessThan(rough / 10);
  },
);

test("Symm's map warns where ν is too small for it", () => {
  const { forward } = solveSymm(rectangle(8), { nu: 6, at: complex(7, 0.5) });
  expect(forward(complex(6)).warning).toMatch(/Raise ν/);
});

test("a dome's moments are found at its centre, even if rounding moves that a little", () => {
  const shape = through([-1, 0, -1], [0, 0, -1], [1, 0, -1]);
  const map = solveSymm(shape, { nu: 16, at: complex(0.13275206828963035, -0.9526575566851458) });
  expect(map.derivative(complex(0, -0.5)).error).not.toBeNaN();
});
