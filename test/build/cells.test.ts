import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fingerprint } from "../../src/notebook/run/ipynb";
import { emptyFolder, readJson, root, start, writeNotebook } from "../notebook/support";

const cells = (...args: string[]) =>
  start(process.execPath, [join(root, "dist/build/cells.js"), ...args], root).done;

function notebookOf(...sources: string[]) {
  const path = join(emptyFolder(), "mine.ipynb");
  writeNotebook(path, sources);
  return path;
}

test("the check names each cell at fault, and changes nothing", async () => {
  const path = notebookOf("await f();", "f( 1 )", `f();\n// ${"long ".repeat(18)}.`, "f(");
  const before = readFileSync(path, "utf8");
  const { status, stderr } = await cells(path);
  expect(status).toBe(1);
  expect(stderr.trim().split("\n")).toEqual([
    expect.stringContaining("cell 2: not formatted"),
    expect.stringContaining("cell 3: line 2 has over 88 characters"),
    expect.stringContaining("cell 4: ')' expected"),
  ]);
  expect(readFileSync(path, "utf8")).toBe(before);
});

test("--write formats the cells, and one that was edited after it ran still says so", async () => {
  const path = notebookOf("f( 1 )", "f( 2 )");
  const notebook = readJson(path);
  const ran = fingerprint(notebook.cells[0]);
  for (const cell of notebook.cells) cell.metadata.fingerprint = ran;
  writeFileSync(path, JSON.stringify(notebook));

  expect((await cells("--write", path)).status).toBe(0);
  const [current, edited] = readJson(path).cells;
  expect([current.source, edited.source]).toEqual([["f(1);"], ["f(2);"]]);
  expect(current.metadata.fingerprint).toBe(fingerprint(current));
  expect(edited.metadata.fingerprint).toBe(ran);
});
