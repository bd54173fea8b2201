// Every example in the README and the manual is run, in order, in a fresh project for each page.
// UPDATE_PICTURES=1 replaces the manual's pictures by those that the examples draw.
import { createHash } from "node:crypto";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { Resvg } from "@resvg/resvg-js";
import { expect, test } from "vitest";
import { emptyFolder } from "../notebook/support";
import { runCode, typeErrorsIn } from "./code";
import { runConsole, runShell } from "./commands";
import { blocksOf, linksOf, PAGES, read, root } from "./pages";

const RUNNERS = { ts: runCode, js: runCode, sh: runShell, console: runConsole };
/** Blocks that only display something: a formula, a diagram, a message or a file. */
const NOT_CODE = ["", "text", "math", "csv", "json"];

/** What git tracks: all of the data and the notebooks, but for the folders of scratch results. */
function trackedFiles(project: string) {
  const files = ["data", "notebooks"]
    .flatMap((it) => readdirSync(join(project, it), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => relative(project, join(entry.parentPath, entry.name)))
    .filter((file) => !/^data.(variants|quick)\b/.test(file));
  const hashOf = (file: string) =>
    createHash("sha1")
      .update(readFileSync(join(project, file)))
      .digest("hex");
  return Object.fromEntries(files.map((file) => [file, hashOf(file)]));
}

const committed = trackedFiles(root);

function freshProject() {
  const project = emptyFolder();
  for (const file of Object.keys(committed)) cpSync(join(root, file), join(project, file));
  return project;
}

/** The mean difference of two pictures' colours, from 0 to 255, on a common coarse grid. */
function differenceOf(first: string, second: string) {
  const [a, b] = [first, second].map((file) => {
    const data = `data:image/png;base64,${readFileSync(file, "base64")}`;
    const image = `<image href="${data}" width="200" height="200" preserveAspectRatio="none"/>`;
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200">${image}</svg>`;
    return new Resvg(svg, { font: { loadSystemFonts: false } }).render().pixels;
  });
  return a.reduce((sum, value, k) => sum + Math.abs(value - b[k]), 0) / a.length;
}

/** Room for a level line to move by a pixel. Two different figures differ by ten times as much. */
const SAME_PICTURE = 0.5;

const withExamples = PAGES.filter((page) =>
  blocksOf(page).some(({ language }) => !NOT_CODE.includes(language)),
);

test.each(withExamples)("the examples in %s work, and leave data alone", async (page) => {
  const project = freshProject();
  for (const { language, file, text } of blocksOf(page)) {
    if (file) writeFileSync(join(project, file), `${text}\n`);
    if (NOT_CODE.includes(language)) continue;
    expect(Object.keys(RUNNERS)).toContain(language);
    await RUNNERS[language](text, project);
  }
  expect(trackedFiles(project)).toEqual(committed);
  expect(trackedFiles(root)).toEqual(committed);

  for (const link of linksOf(read(page)).filter((it) => it.startsWith("pictures/"))) {
    const [drawn, stored] = [join(project, basename(link)), join(root, dirname(page), link)];
    if (process.env.UPDATE_PICTURES) cpSync(drawn, stored);
    expect(differenceOf(drawn, stored), link).toBeLessThan(SAME_PICTURE);
  }
});

test("the examples type-check under strict", () => {
  const examples = PAGES.flatMap((page) =>
    blocksOf(page)
      .filter(({ language }) => language === "ts")
      .map(({ text }, k) => [`${page}-example-${k + 1}`, text] as const),
  );
  expect(examples.length).toBeGreaterThan(20);
  expect(typeErrorsIn(new Map(examples))).toBe("");
});

test("a wrong value, a wrong output, a changed file and another picture are all noticed", async () => {
  const project = freshProject();
  await runCode("Math.PI; // → 3.141…", project);
  await expect(runCode("Math.PI; // → 3.140…", project)).rejects.toThrow("is shown as");
  await expect(runCode("const z = { x: 1 }; // → { x: 2 }", project)).rejects.toThrow("shown as");
  await expect(runShell("npx stadium measure # → 0.29…", project)).rejects.toThrow("to match");
  await expect(runShell("npx stadium measure --no-such-flag", project)).rejects.toThrow("unknown");
  await expect(runConsole("$ npx stadium measure\np …", project)).rejects.toThrow("to match");

  const saving = `import { results } from "bunimovich-stadium/notebook";
    await results().table("table-mine", [{ p: 1 }]);`;
  await runCode(saving, project);
  expect(trackedFiles(project)).not.toEqual(committed);

  const picture = (name: string) => join(root, `docs/guides/pictures/${name}.png`);
  expect(differenceOf(picture("wing"), picture("channel"))).toBeGreaterThan(10 * SAME_PICTURE);
});
