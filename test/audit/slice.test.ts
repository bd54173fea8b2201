import { expect, test } from "vitest";
import { FAMILIES } from "./families/index.mjs";
import { accountOf, summaryOf } from "./report.mjs";
import { runProblems } from "./run.mjs";

// The first problems of `npm run audit`. They are too few for a median to mean anything.
const NUMBERS = [0, 1];

test.each(Object.keys(FAMILIES))("the error estimates hold: %s", async (family) => {
  const problems = NUMBERS.map((number) => ({ family, number, seed: "1" }));
  const outcomes = await runProblems(problems, { timeLimit: 120 });
  const account = outcomes.map((outcome) => accountOf(outcome)).join("\n");
  const summary = summaryOf(outcomes);
  expect(summary, account).toMatchObject({ tooSmall: 0, falselyConverged: 0, crashes: 0 });
  expect(summary.values).toBeGreaterThan(0);
});
