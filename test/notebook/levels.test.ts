// The stored results of notebook 10, against values that were computed independently in NumPy, with
// a larger basis. The method of fundamental solutions, which uses no map, gave the same levels.
// That the stored results are those of today's code is the business of committed.test.ts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { root } from "./support";

const stored = (name: string): Record<string, number>[] =>
  parse(readFileSync(join(root, "data/results", `${name}.csv`)), {
    columns: true,
    bom: true,
    cast: true,
  });

test.each([
  [1, 3.189184657],
  [2, 5.32124278],
  [3, 8.77763764],
  [4, 10.72826636],
  [5, 13.25298079],
  [6, 13.45456352],
  [26, 53.7612889],
])("level %i has seven digits, and no more error than its last change", (level, known) => {
  const { lambda, last_change } = stored("table-levels")[level - 1];
  const error = Math.abs(lambda / known - 1);
  expect(error).toBeLessThan(5e-8);
  // The known values are rounded to within a relative 1e-9.
  expect(error).toBeLessThan(last_change + 1e-9);
});

test("the table has 26 levels, all settled to seven digits as the notebook says", () => {
  const changes = stored("table-levels").map((row) => row.last_change);
  expect(changes).toHaveLength(26);
  expect(Math.max(...changes)).toBeLessThan(1e-7);
});

test.each([
  [0.5, 0.67133241],
  [1, 0.32170188],
  [2, 0.06651529],
  [4, 0.00274404],
])("the chance of being alive at time %f", (time, known) => {
  const { alive } = stored("table-survival").find(({ t }) => t === time)!;
  expect(alive).toBeCloseTo(known, 7);
});

test("its integral is the mean exit time, here and in notebook 9", () => {
  expect(stored("table-lifetime").at(-1)!.integral).toBeCloseTo(0.88535018, 7);
  expect(stored("table-exit-time")[0].time).toBeCloseTo(0.88535018, 7);
});
