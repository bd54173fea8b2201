// What the notebooks' own text must allow, whatever their outputs are.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { renderToString } from "katex";
import { expect, test } from "vitest";
import { emptyFolder, readJson, root, stadium, writeNotebook } from "./support";

const notebooks = readdirSync(join(root, "notebooks"))
  .filter((file) => file.endsWith(".ipynb"))
  .map((file) => readJson(join(root, "notebooks", file)).cells);
const text = (cell) => [cell.source].flat().join("");

// A cell is type-checked, and after `const seed = 2` the comparison `seed === 1` is an error.
test("every number in a parameters cell can be changed", async () => {
  const edited = notebooks
    .flat()
    .filter((cell) => cell.metadata.tags?.includes("parameters"))
    .map((cell) => text(cell).replace(/^(const \w+(?:: number)? =) (?:\d|quick)[^;]*;/gm, "$1 7;"));
  expect(edited.filter((source) => source.includes("= 7;"))).toHaveLength(notebooks.length);
  const folder = emptyFolder();
  const imports = 'import { published, quick, results } from "bunimovich-stadium/notebook";';
  writeNotebook(join(folder, "edited.ipynb"), [imports, ...edited]);
  const run = await stadium(folder, "reproduce", "edited.ipynb");
  expect(run.status, run.stderr).toBe(0);
});

// GitHub refuses \operatorname, and a bare < or > is at the mercy of its HTML filter.
test("every formula is valid TeX of the kind that GitHub shows", () => {
  const formulas = notebooks
    .flat()
    .filter((cell) => cell.cell_type === "markdown")
    .flatMap((cell) => [...text(cell).matchAll(/(\$\$?)([^$]+)\1/g)].map((match) => match[2]));
  expect(formulas.length).toBeGreaterThan(100);
  for (const tex of formulas) {
    expect(tex).not.toMatch(/\\operatorname|[<>]/);
    expect(() => renderToString(tex, { displayMode: true }), tex).not.toThrow();
  }
});

test("the README, the conclusions and the list of errata count the same misprints", () => {
  const read = (file: string) => readFileSync(join(root, file), "utf8").replace(/\s+/g, " ");
  const listed = read("data/published/claims.csv").match(/Misprint:/g)!.length;
  const word = "none one two three four five six seven eight nine ten".split(" ")[listed];
  for (const file of [
    "README.md",
    "notebooks/5-conclusions.ipynb",
    "docs/reference/comparison.md",
  ]) {
    expect(read(file), file).toContain(`${word} misprints`);
  }
});
