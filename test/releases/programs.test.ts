// Programs that were written against a release, beside what that release gave them.
import { rmSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { expect, onTestFinished, test } from "vitest";
import { RELEASES, differences, projectOf, recorded, runProgram, storedPath } from "./support.mjs";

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

/** Release bfe6e91 was too timid here, and said that it had missed the tolerance. */
const CORRECTED = [
  "solveLaplace: verdict.converged: was false, is true",
  "solveLaplace: verdict.warns: was true, is false",
  'solveLaplace: evaluate: warning: was "string", is "undefined"',
  'solveLaplace: gradient: warning: was "string", is "undefined"',
];

test.each(RELEASES)("the program of release %s sees what it saw", (release) => {
  const folder = projectOf(release, resolve("."));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { seen, crashes } = runProgram(release, folder);
  expect(crashes).toEqual([]);
  const found = differences(recorded(release, "program.json"), seen);
  expect(found.filter((it) => !CORRECTED.includes(it))).toEqual([]);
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
