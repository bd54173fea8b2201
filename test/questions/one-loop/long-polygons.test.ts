// Polygons of many sides, whose measures are sought from the Schwarz–Christoffel formula first.
import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../../src";
import { regionOf } from "../../../src/geometry/regions/region";
import { checkedInput } from "../../../src/questions/common/input";
import { longPolygon, measuresOfPolygon } from "../../../src/questions/measures/methods";
import { measuresByLaplace } from "../../../src/solvers/laplace";
import { jaggedStar, outline } from "../../fixtures/hard-shapes.mjs";
import { between, check } from "../laplace/support";
import { expectCovered, largestGap, polygon } from "./helpers";

const { harmonicMeasure, polar, solveAdaptive } = library;
const corners = (count) =>
  Array.from({ length: count }, (_, k) => polar(1, (2 * Math.PI * k) / count));

const byIntegralEquation = (shape, at, tolerance) =>
  measuresByLaplace(regionOf(shape), new Map(), at, tolerance, {}).pieces;

const asPolygon = (shape, at, tolerance) =>
  measuresOfPolygon(checkedInput(shape, { tolerance }, []), longPolygon(regionOf(shape)), at, {});

test("at any tolerance, the estimate covers the distance from the integral equation's answer", () => {
  const coasts = fc.tuple(fc.integer({ min: 130, max: 260 }), fc.integer({ min: 1, max: 1e6 }));
  check(
    fc.property(coasts, between(2, 10), ([vertices, seed], digits) => {
      const { shape, at } = outline(library, vertices, seed);
      const found = asPolygon(shape, at, 10 ** -digits);
      const other = byIntegralEquation(shape, at, 1e-12);
      expect(found.error).toBeLessThanOrEqual(10 ** -digits);
      expect(largestGap(found.pieces, other)).toBeLessThan(found.error);
    }),
    4,
  );
});

test("the order of the vertices does not matter, and the map agrees with the measures", () => {
  const { shape, at } = jaggedStar(library, 130);
  const result = solveAdaptive(shape, { at, tolerance: 1e-8 });
  const backwards = solveAdaptive(shape.reversed(), { at, tolerance: 1e-8 });
  expect(largestGap(result.pieces, backwards.pieces.toReversed())).toBeLessThan(2e-8);

  const brightest = result.pieces.indexOf(Math.max(...result.pieces));
  const { start, end } = shape.pieces[brightest];
  const [from, to] = [start, end].map((z) => result.toDisk(z));
  const chord = Math.hypot(from.x - to.x, from.y - to.y);
  expect(Math.asin(chord / 2) / Math.PI).toBeCloseTo(result.pieces[brightest], 7);
  expectCovered(result.derivative(at), { x: 1 / result.conformalRadius, y: 0, error: 1e-7 });
});

test("a tolerance out of the formula's reach goes on to the Laplace solver, and progress never falls", () => {
  const teeth = Array.from({ length: 40 }, (_, k) => 39 - k).flatMap((k) => [
    [k + 0.9, 3],
    [k, 3],
    [k, 0],
    [k - 0.1, 0],
  ]);
  const comb = polygon([[39.9, -1], ...teeth, [-0.1, -1]]);
  const [at, tolerance] = [{ x: 20, y: -0.5 }, 1e-11];
  expect(() => asPolygon(comb, at, tolerance)).toThrow(library.ConvergenceError);

  const seen = [];
  const result = solveAdaptive(comb, { at, tolerance, onProgress: (done) => seen.push(done) });
  expect(result.converged).toBe(true);
  expect(largestGap(result.pieces, asPolygon(comb, at, 1e-8).pieces)).toBeLessThan(1e-8);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.at(-1)).toBe(1);
});

test("it stops when it is told to", () => {
  const stop = new AbortController();
  const options = { at: { x: 0.5, y: 0 }, signal: stop.signal, onProgress: () => stop.abort() };
  expect(() => solveAdaptive(library.fromVertices(corners(200)), options)).toThrow(/abort/i);
});

test("harmonicMeasure takes the same way, for a region too, and still gives densities", () => {
  const { shape, at } = outline(library, 200);
  const truth = byIntegralEquation(shape, at, 1e-11);
  for (const given of [shape, library.region([shape]), library.region([shape.reversed()])]) {
    const result = harmonicMeasure(given, { at, tolerance: 1e-8 });
    const isReversed = given.pieces[0].end.x !== shape.pieces[0].end.x;
    const pieces = isReversed ? result.pieces.toReversed() : result.pieces;
    expect(largestGap(pieces, truth)).toBeLessThan(result.error);
    expect(result.error).toBe(solveAdaptive(given, { at, tolerance: 1e-8 }).error);
  }
  // From its centre, a regular polygon is all but a circle.
  const regular = harmonicMeasure(library.fromVertices(corners(400)), { at: { x: 0, y: 0 } });
  expect(regular.density(7, 0).value * 2 * Math.PI).toBeCloseTo(1, 1);
});

test("thousands of walls round a hole meet the tolerance, within the estimate", () => {
  const { shape, at } = outline(library, 2500);
  const hole = [1, -1].map((side) => ({ x: at.x + 2000 + 500 * side, y: at.y, bulge: 1 }));
  const [rough, fine] = [1e-5, 1e-8].map((tolerance) =>
    harmonicMeasure(library.region([shape, hole]), { at, tolerance }),
  );
  expect([rough.converged, fine.converged]).toEqual([true, true]);
  expect(Math.max(...rough.pieces.map((m, k) => Math.abs(m - fine.pieces[k])))).toBeLessThan(
    rough.error,
  );
});
