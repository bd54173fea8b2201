// Whatever a result gives can be given back.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { capacity, complex, conformalMap, greensFunction, harmonicMeasure } from "../../src";
import { rectangle, region, solveLaplace } from "../../src";
import { stadiumIn } from "../cli/support";
import { circle, expectWithin } from "./laplace/support";

const INFINITY = complex(Infinity, Infinity);
const square = rectangle(1);
const outside = region([circle(0, 0, 2)], { outside: true });
const tolerance = 1e-8;

test.each(["half-plane", "strip"] as const)("the corners come back from the %s", (onto) => {
  const map = conformalMap(square, { onto, corners: [0, 1, 2], tolerance });
  const corners = [0, 2].map((k) => square.pieces[k].start);
  const images = map.forwardAll(corners);
  expect(images[1].x).toBe(Infinity);
  expect(map.inverseAll(images)).toMatchObject(corners);
  expect(map.inverse(images[1])).toEqual({ ...corners[1], error: 0 });
});

test("outside a shape, infinity is a point like any other", () => {
  const { at } = harmonicMeasure(outside, { tolerance });
  expect(harmonicMeasure(outside, { at, tolerance }).at).toEqual(INFINITY);
  expect(greensFunction(outside, { tolerance }).evaluate(at).value).toBe(Infinity);
  expect(capacity(outside, { tolerance }).gradient(at)).toEqual({ x: 0, y: 0, error: 0 });

  // Green's function is symmetric, and the value at infinity is the mean round a circle.
  expectWithin(
    greensFunction(outside, { at: complex(6), tolerance }).evaluate(at),
    Math.log(3),
    tolerance,
  );
  const u = solveLaplace(outside, { data: (z) => z.x * z.x, tolerance });
  expectWithin(u.evaluateAll([complex(3), at])[1], 2, 4 * tolerance);

  const map = conformalMap(outside, { at, tolerance });
  expect(map.inverse(map.forward(at))).toMatchObject(INFINITY);
  expect(map.derivative(at).x).toBeCloseTo(0.5, 8);
  const strip = conformalMap(region([square], { outside: true }), {
    onto: "strip",
    corners: [2, 1, 0],
    tolerance,
  });
  expect(strip.forward(at).y).toBeCloseTo(0.5, 7);
  expect(strip.inverse(strip.forward(at))).toMatchObject(INFINITY);
  expect(strip.measure(at).pieces[0]).toBeCloseTo(0.25, 7);
});

test("inside a shape it is refused", () => {
  expect(() => greensFunction(square, { tolerance }).evaluate(INFINITY)).toThrow(/finite/);
  expect(() => conformalMap(square, { tolerance }).inverse(INFINITY)).toThrow(/finite/);
});

test("the command line writes infinity so that it can read it", async () => {
  const { json, run } = stadiumIn(mkdtempSync(join(tmpdir(), "infinity-")));
  const map = "map rectangle --onto half-plane --corners 1,2,3 --tolerance 1e-6";
  expect(await json(`${map} --point 1,1`)).toMatchObject(INFINITY);
  expect((await run(`${map} --point 1,1`)).stdout).toContain("(∞, ∞)");
  for (const point of ["(∞,∞)", "Infinity,Infinity", "1e999,1e999", "infinity"]) {
    expect(await json(`${map} --inverse --point ${point}`)).toMatchObject({ x: 1, y: 1 });
  }
  const { at, p } = await json("measure --outside --tolerance 1e-6");
  expect(await json(`measure --outside --tolerance 1e-6 --at ${at}`)).toMatchObject({ at, p });
});
