import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import * as library from "../../src";
import { largestGap } from "../fixtures/simple-shapes";

/** What a function of the library gives in a process that has no WebAssembly. */
function withoutKernels(solve) {
  const script = `
    delete globalThis.WebAssembly;
    console.log(JSON.stringify((${solve})(require("bunimovich-stadium"))));`;
  const { stdout, stderr } = spawnSync(process.execPath, ["-e", script], { encoding: "utf8" });
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("the multipole sums give the same measures", () => {
  // From the centre, the sides of a regular polygon are alike.
  const { pieces, error, converged } = withoutKernels(({ fromVertices, harmonicMeasure, polar }) =>
    harmonicMeasure(
      fromVertices(Array.from({ length: 120 }, (_, k) => polar(1, (Math.PI * k) / 60))),
      { at: { x: 0, y: 0 } },
    ),
  );
  expect(converged).toBe(true);
  for (const measure of pieces) expect(Math.abs(measure - 1 / 120)).toBeLessThan(error);
});

test.each([
  [
    "Schwarz–Christoffel off centre",
    ({ inscribedPolygon, solveSchwarzChristoffel }) =>
      solveSchwarzChristoffel(inscribedPolygon(1, 100), { at: { x: 0.3, y: 0.2 } }).logGaps,
  ],
  [
    "Schwarz–Christoffel down a channel",
    ({ rectangle, solveSchwarzChristoffel }) => solveSchwarzChristoffel(rectangle(30)).logGaps,
  ],
  [
    "a potential at many points",
    ({ greensFunction, polar, stadium }) =>
      greensFunction(stadium(1))
        .evaluateAll(Array.from({ length: 200 }, (_, k) => polar(0.5 + k / 500, k / 400)))
        .map(({ value }) => value),
  ],
  ["Symm's method", ({ solveSymm, stadium }) => solveSymm(stadium(1), { nu: 200 }).pieces],
])("the portable code of %s does as its kernel does", (_, solve) => {
  expect(largestGap(withoutKernels(solve), solve(library))).toBeLessThan(1e-11);
});
