// What the notebooks promise a reader, read from their stored cells with no kernel.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parser } from "typescript-eslint";
import { expect, test } from "vitest";
import { namesIn } from "../../src/notebook/folders";
import { targetsOf } from "../../src/notebook/run/ipynb";
import { isCode, joined, type NotebookCell, readNotebook } from "../../src/report/ipynb";
import { readJson, root } from "./support";

const folder = join(root, "notebooks");
const names = namesIn(folder, ".ipynb");
const cellsOf = (name: string) => readNotebook(join(folder, `${name}.ipynb`)).cells;
const allCode = names.flatMap(cellsOf).filter(isCode);

/** The top-level names that a cell declares, and those that it takes from outside itself. */
function scopeOf(cell: NotebookCell) {
  const parse = parser.parseForESLint as (code: string, options: object) => any;
  const { globalScope } = parse(joined(cell.source), { sourceType: "module" }).scopeManager;
  return {
    declares: globalScope.childScopes[0].variables.map((it) => it.name) as string[],
    uses: globalScope.through.map((it) => it.identifier.name) as string[],
  };
}

test("the notebooks are in the order of their numbers, in the README as in a run", () => {
  const numbers = names.map(parseFloat);
  expect(numbers).toEqual(numbers.toSorted((a, b) => a - b));
  const rows = readFileSync(join(root, "README.md"), "utf8").matchAll(
    /^\| \[.*\]\(notebooks\/(.*)\.ipynb\)/gm,
  );
  expect([...rows].map((row) => row[1])).toEqual(names);
});

test("every picture is saved under a name, with a caption of its own", () => {
  const figures = allCode.flatMap((cell) => {
    const pictures = cell.outputs!.filter((it) => "data" in it && "image/png" in it.data);
    const saves = [...joined(cell.source).matchAll(/save\.figure\("([^"]+)"/g)].map((it) => it[1]);
    expect(saves, joined(cell.source)).toHaveLength(pictures.length);
    expect(targetsOf(cell)).toEqual(expect.arrayContaining(saves));
    return saves;
  });
  const captions = figures.map((name) => readJson(join(root, `data/figures/${name}.json`)).caption);
  expect(figures.length).toBeGreaterThan(30);
  expect(new Set(captions.filter(Boolean)).size).toBe(figures.length);
});

// `reproduce TARGET` leaves out the cells that are tagged for other targets only.
test.each(names)("each target of %s can be run alone", (name) => {
  const code = cellsOf(name).filter(isCode);
  const cells = code.map((cell) => ({ ...scopeOf(cell), targets: targetsOf(cell) }));
  const declared = cells.flatMap((cell) => cell.declares);
  for (const target of new Set(cells.flatMap((cell) => cell.targets))) {
    const last = cells.findLastIndex((cell) => cell.targets.includes(target));
    const run = cells
      .slice(0, last + 1)
      .filter(({ targets }) => targets.length === 0 || targets.includes(target));
    const known = run.flatMap((cell) => cell.declares);
    const used = run.flatMap((cell) => cell.uses);
    const lacking = used.filter((it) => declared.includes(it) && !known.includes(it));
    expect(lacking, target).toEqual([]);
  }
});

test("every link leads to a file", () => {
  const prose = names.flatMap(cellsOf).filter((cell) => !isCode(cell));
  const links = prose.flatMap((cell) => [...joined(cell.source).matchAll(/\]\(([^)#]+)/g)]);
  expect(links.length).toBeGreaterThan(20);
  expect(links.map((it) => it[1]).filter((it) => !existsSync(join(folder, it)))).toEqual([]);
});
