import { beforeAll, expect, test } from "vitest";
import { FAMILIES } from "./families/index.mjs";
import { accountOf, summaryOf } from "./report.mjs";
import { runProblems } from "./run.mjs";

// A few problems of `npm run audit`, too few for a median to mean anything. They are the first of
// each family, unless those are slow.
const FIRST = [0, 1, 2];
const QUICKER = {
  gaps: [3, 5, 15],
  specks: [1, 81, 250],
  "touching-loops": [2, 3],
  faint: [1, 3],
  smooth: [0, 3],
  "many-holes": [3, 4],
  "long-polygons": [3, 4],
  conditions: [3, 4, 5],
  baffles: [4, 6, 9],
  winding: [4, 5, 6],
  plates: [3, 4],
  "touching-conditions": [0],
  sieves: [5, 7],
  floating: [2, 3, 4],
  matrices: [0, 1, 2, 4, 7],
  rates: [0, 2, 3, 6, 7, 11, 122],
  "hard-cases": [...Array(FAMILIES["hard-cases"].count).keys()],
};

let outcomes;
beforeAll(async () => {
  const problems = Object.keys(FAMILIES).flatMap((family) =>
    (QUICKER[family] ?? FIRST).map((number) => ({ family, number, seed: "1" })),
  );
  outcomes = await runProblems(problems, { timeLimit: 120 });
});

test.each(Object.keys(FAMILIES))("the error estimates hold: %s", (name) => {
  const own = outcomes.filter(({ family }) => family === name);
  const account = own.map((outcome) => accountOf(outcome)).join("\n");
  const summary = summaryOf(own);
  expect(summary, account).toMatchObject({ tooSmall: 0, falselyConverged: 0, crashes: 0 });
  expect(summary.values).toBeGreaterThan(0);
});

test("a spiral of mirrors, which magnifies the errors of rough products, is solved to rounding", async () => {
  const [{ entries }] = await runProblems([{ family: "winding", number: 28, seed: "2" }], {
    timeLimit: 120,
  });
  const values = entries.filter(({ quantity }) => quantity.includes("value"));
  expect(Math.max(...values.map(({ estimate }) => estimate))).toBeLessThan(1e-9);
  expect(values).toHaveLength(9);
});

test("every hard case converges", () => {
  const own = outcomes.filter(({ family }) => family === "hard-cases");
  expect(own.flatMap(({ unconverged }) => unconverged)).toEqual([]);
});
