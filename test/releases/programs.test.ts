// Programs and scripts that were written against a release, beside what that release gave them.
import { readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { afterAll, describe, expect, test } from "vitest";
import { stadiumIn } from "../cli/support";
import { RELEASES, commandLines, differences, observeCommand } from "./support.mjs";
import { projectOf, runProgram, storedPath } from "./support.mjs";

test("the programs type-check against today's declarations", () => {
  const program = ts.createProgram(
    RELEASES.map((release) => storedPath(release, "program.ts")),
    {
      strict: true,
      skipLibCheck: true,
      module: ts.ModuleKind.Node16,
      lib: ["lib.es2023.d.ts"],
      types: ["node"],
    },
  );
  const host = ts.createCompilerHost({});
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe("");
});

describe.each(RELEASES)("release %s", (release) => {
  const stored = (file: string) => readFileSync(storedPath(release, file), "utf8");
  const folder = projectOf(release, resolve("."));
  afterAll(() => rmSync(folder, { recursive: true }));

  test("its program sees what it saw", () => {
    const { seen, crashes } = runProgram(release, folder);
    expect(crashes).toEqual([]);
    expect(differences(JSON.parse(stored("program.json")), seen)).toEqual([]);
  });

  test("its commands give what they gave", async () => {
    const seen = {};
    for (const line of commandLines(stored("commands.txt"))) {
      Object.assign(seen, observeCommand(line, await stadiumIn(folder).run(line), folder));
    }
    expect(differences(JSON.parse(stored("commands.json")), seen)).toEqual([]);
  });
});

test.each([
  ["a number beyond both errors", { value: { p: 0.5 + 3e-9, list: [1] }, error: 1e-9 }],
  ["an error that would excuse anything", { value: { p: 0.5, list: [1] }, error: 1 }],
  ["an error that is gone", { value: { p: 0.5, list: [1] } }],
  ["a field that is gone", { value: { list: [1] }, error: 1e-9 }],
  ["a longer list", { value: { p: 0.5, list: [1, 1] }, error: 1e-9 }],
])("the comparison notices %s", (_name, now) => {
  const then = { value: { p: 0.5, list: [1] }, error: 1e-9 };
  expect(differences({ it: then }, { it: then })).toEqual([]);
  expect(differences({ it: then }, { it: now })).toHaveLength(1);
});
