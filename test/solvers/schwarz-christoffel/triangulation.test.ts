import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../../src";
import { angleBetween, cross, mul, sub } from "../../../src/numerics/complex";
import { polygonOf } from "../../../src/solvers/schwarz-christoffel/polygon";
import {
  Triangulation,
  following,
  preceding,
} from "../../../src/solvers/schwarz-christoffel/triangulation";
import { comb, jaggedStar, outline } from "../../fixtures/hard-shapes.mjs";

const { fromVertices, polar } = library;

function meshOf({ shape, at }) {
  const { vertices, exponents } = polygonOf(shape, at, false);
  return new Triangulation(vertices, exponents);
}

/** Anticlockwise triangles that fill the polygon's area, with no diagonal that should be flipped. */
function expectDelaunay(given) {
  const mesh = meshOf(given);
  const outer = [...mesh.points];
  expect([mesh.fill(() => {}), mesh.refine(1e5, () => {})]).toEqual([true, true]);
  const { points, starts, twins } = mesh;
  const arms = (edge) =>
    [edge, following(edge)].map((e) => sub(points[starts[e]], points[starts[preceding(edge)]]));
  const angles = starts.map((_, edge) => angleBetween(...arms(edge)));
  const area = starts.reduce((sum, _, edge) => sum + cross(...arms(edge)) / 3, 0);
  const enclosed = outer.reduce((sum, z, k) => sum + cross(outer.at(k - 1), z), 0);
  expect(starts).toHaveLength(3 * (points.length - 2));
  expect(Math.min(...angles)).toBeGreaterThan(0);
  expect(area / enclosed).toBeCloseTo(1, 10);
  const sums = twins.map((twin, edge) => (twin < 0 ? 0 : angles[edge] + angles[twin]));
  expect(Math.max(...sums)).toBeLessThan(Math.PI + 1e-8);
}

test.each([comb, jaggedStar])("it is Delaunay's on a hard shape", (make) => {
  expectDelaunay(make(library));
});

test("it is Delaunay's on random coasts", () => {
  const coasts = fc.tuple(fc.integer({ min: 20, max: 400 }), fc.integer({ min: 1, max: 1e6 }));
  fc.assert(
    fc.property(coasts, ([vertices, seed]) => expectDelaunay(outline(library, vertices, seed))),
    { seed: 1, numRuns: 20 },
  );
});

test("it is Delaunay's on a grid, where many vertices lie in line", () => {
  const turns = fc.integer({ min: 0, max: 6 });
  const heights = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 30 });
  fc.assert(
    fc.property(heights, turns, (columns, angle) => {
      const top = columns.flatMap((y, x) => [
        ...(y === columns[x - 1] ? [] : [{ x, y }]),
        { x: x + 1, y },
      ]);
      const bottom = Array.from({ length: columns.length + 1 }, (_, x) => ({ x, y: 0 }));
      const turned = (z) => mul(z, polar(1, angle));
      const shape = fromVertices([...bottom, ...top.reverse()].map(turned));
      expectDelaunay({ shape, at: turned({ x: 1, y: 0.5 }) });
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("on smooth petals the flips grow nearly in step with the vertices", () => {
  const flipsFor = (count) => {
    const angles = Array.from({ length: count }, (_, k) => (2 * Math.PI * k) / count);
    const shape = fromVertices(angles.map((angle) => polar(1 + 0.3 * Math.cos(7 * angle), angle)));
    const mesh: any = meshOf({ shape, at: { x: 0, y: 0 } });
    const [flip, calls] = [mesh.flip.bind(mesh), []];
    mesh.flip = (...given) => calls.push(flip(...given));
    mesh.fill(() => {});
    return calls.length;
  };
  expect(flipsFor(8000) / flipsFor(1000)).toBeLessThan(24);
});
