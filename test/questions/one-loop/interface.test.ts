import { describe, expect, test } from "vitest";
import * as geometry from "../../../src/geometry";
import { abs, complex, polar } from "../../../src/numerics/complex";
import { InputError } from "../../../src/numerics/input";
import { solveAdaptive } from "../../../src";
import { exactMeasure } from "../../../src/solvers/exact";
import { channel, lShape, notch } from "../../fixtures/hard-shapes.mjs";
import { expectCovered, polygon } from "./helpers";

const library = { ...geometry, polar };
const { shape, at } = lShape(library);
const map = solveAdaptive(shape, { at });

test("the map meets its tolerance at a vertex where the solve only just meets its own aim", () => {
  // prettier-ignore
  const elbow = polygon([[0, 0], [0, 3], [1, 3], [1, 1], [2.5, 1], [2.5, 0]]);
  const { toDisk } = solveAdaptive(elbow);
  for (const { start } of elbow.pieces) expect(toDisk(start).warning).toBeUndefined();
});

test("the map sends `at` to 0 with a positive derivative", () => {
  expect(abs(map.toDisk(at))).toBe(0);
  expect(map.fromDisk(complex(0))).toMatchObject(at);
  expectCovered(map.derivative(at), complex(1 / map.conformalRadius), 1e-10);
  expect(map.p).toBeNull();
});

describe("doubtful values say so", () => {
  test("the derivative is infinite at a re-entrant corner, and 0 at a convex one", () => {
    expect(map.derivative(complex(0))).toMatchObject({ x: Infinity, error: Infinity });
    expect(map.derivative(complex(0)).warning).toMatch(/infinite/);
    expect(map.derivative(complex(1, -1))).toEqual({ x: 0, y: 0, error: 0 });
    expect(map.toDisk(complex(0)).warning).toBeUndefined();
  });

  test("crowding spoils the inverse and the derivative at a channel's end, but not the map", () => {
    const long = channel(library, 50);
    const { toDisk, fromDisk, derivative } = solveAdaptive(long.shape, { at: long.at });
    const z = complex(0.4, 49);
    expectCovered(toDisk(z), complex(0, 1), 1e-10);
    expect(toDisk(z).warning).toBeUndefined();
    expectCovered(fromDisk(toDisk(z)), z);
    expect(fromDisk(toDisk(z)).warning).toMatch(/Crowding/);
    expect(derivative(z).warning).toMatch(/Crowding/);
    expect(fromDisk(complex(0, 0.9)).warning).toBeUndefined();
  });

  test("the ends of a very long stadium have digits, until they underflow", () => {
    const { p, pError, warnings } = solveAdaptive(geometry.stadium(100));
    expect(Math.abs(p - exactMeasure("stadium", 100).p)).toBeLessThan(pError);
    expect(pError / p).toBeLessThan(1e-8);
    expect(warnings).toEqual([]);
    expect(solveAdaptive(geometry.stadium(600)).warnings).toEqual([
      expect.stringMatching(/too small/),
    ]);
  });

  test("a tolerance below rounding error is missed, with a true estimate", () => {
    const result = solveAdaptive(geometry.stadium(1), { tolerance: 1e-16 });
    expect(result.converged).toBe(false);
    expect(result.warnings[0]).toMatch(/1e-16 was missed/);
    expect(result.error).toBeLessThan(1e-13);
    expect(Math.abs(result.p - exactMeasure("stadium", 1).p)).toBeLessThan(result.error);
    expect(result.toDisk(complex(0.5)).warning).toMatch(/missed/);
    expect(result.measure(complex(0.5)).converged).toBe(false);
  });
});

describe("bad input is refused", () => {
  const cut = notch(library);
  const lens = polygon([
    [0, 0, 1],
    [1, 0],
  ]);
  test.each([
    [() => solveAdaptive([at] as any), /must be a boundary/],
    [() => solveAdaptive(shape, { tolerance: 0 }), /tolerance/],
    [() => solveAdaptive(shape, { tolerance: NaN }), /tolerance/],
    [() => solveAdaptive(shape, { at: complex(0.5, 0.5) }), /outside/],
    [() => solveAdaptive(geometry.region([shape], { outside: true })), /is unbounded/],
    [() => map.toDisk(complex(1e-9, 1e-9)), /outside the region/],
    [() => map.toDisk(complex(1e90, 0)), /outside the region/],
    [() => map.toDisk(complex(NaN)), /must be a point/],
    [() => map.derivative(complex(2)), /outside the region/],
    [() => solveAdaptive(cut.shape, { tolerance: 1e-3 }).toDisk(complex(0, 0.5)), /outside/],
    [() => map.fromDisk(complex(1.000001)), /outside the unit disk/],
    [() => map.measure(complex(0)), /on the boundary/],
    [() => map.modulus([0, 1, 2]), /four corners/],
    [() => map.modulus([0, 1, 2, 6]), /from 0 to 5/],
    [() => map.modulus([0, 1, 2, 2]), /different/],
    [() => map.modulus([0, 2, 1, 3]), /cross/],
    [() => solveAdaptive(lens, { tolerance: 0.1 }).modulus([0, 1, 2, 3]), /four vertices/],
  ])("case %#", (call, message) => {
    expect(call).toThrow(InputError);
    expect(call).toThrow(message);
  });
});

test("progress rises to 1, and an abort stops the work", () => {
  const seen = [];
  solveAdaptive(shape, { onProgress: (fraction) => seen.push(fraction) });
  expect(seen.length).toBeGreaterThan(20);
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
  expect(seen.at(-1)).toBe(1);

  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0.2 && controller.abort(new Error("enough"));
  expect(() => solveAdaptive(shape, { onProgress, signal: controller.signal })).toThrow("enough");
});
