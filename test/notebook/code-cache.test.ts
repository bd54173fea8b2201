import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cachedScript } from "../../src/runtime/code-cache";
import { emptyFolder, snapshot } from "./support";

function run(source: string, folder: string) {
  const { script, keep } = cachedScript(source, "sum.js", folder);
  const value = script.runInThisContext();
  keep();
  return { value, rejected: script.cachedDataRejected };
}

test("compiled code is used again, but never for another source of the same length", () => {
  const folder = emptyFolder();
  expect(run("1 + 2", folder)).toEqual({ value: 3, rejected: undefined });
  expect(run("1 + 2", folder)).toEqual({ value: 3, rejected: false });
  expect(run("1 + 3", folder)).toEqual({ value: 4, rejected: undefined });
});

test("a cache that is spoilt, or cannot be written, changes no result", () => {
  const folder = emptyFolder();
  run("2 + 2", folder);
  const [name] = readdirSync(folder);
  writeFileSync(join(folder, name), "spoilt");
  expect(run("2 + 2", folder).value).toBe(4);
  expect(run("2 + 2", join(folder, name, "under a file")).value).toBe(4);
  expect(Object.keys(snapshot(folder))).toEqual([name]);
});
