// The suite's one run of the real notebooks.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { staleness } from "./staleness";
import { emptyFolder, root, stadium } from "./support";

const out = emptyFolder();
let run: Awaited<ReturnType<typeof stadium>>;

beforeAll(async () => {
  run = await stadium(root, "reproduce", "--quick", "--out", out);
});

test("every notebook runs, and agrees with the paper", () => {
  expect(run.status, run.stderr + run.stdout).toBe(0);
  const tables = ["1", "2", "3"].map((it) => `results/table-${it}.csv`);
  const figures = ["1", "2a", "2b", "3a", "3b"].map((it) => `figures/figure-${it}.pdf`);
  expect([...tables, ...figures].filter((file) => !existsSync(join(out, file)))).toEqual([]);
});

test("the committed outputs and results are those of today's code", () => {
  expect(staleness(root, out), "Run `npm start`, and commit what changes").toEqual([]);
});
