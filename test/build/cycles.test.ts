import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

type Graph = Map<string, string[]>;

/** Each source file with those that it names: by import, export or require, for values or types. */
function importGraph(): Graph {
  const files = new Set(ts.sys.readDirectory("src", [".ts", ".tsx"]).map((it) => join(it)));
  const importsOf = (file: string) =>
    ts
      .preProcessFile(readFileSync(file, "utf8"), true, true)
      .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
      .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, "")))
      .flatMap((it) => [`${it}.ts`, `${it}.tsx`, `${it}.browser.ts`, join(it, "index.ts")])
      // A browser's version of a file takes its types from the original, which is no cycle.
      .filter((it) => files.has(it) && it !== file);
  return new Map([...files].map((file) => [file, [...new Set(importsOf(file))]]));
}

/** One cycle for each import that leads back to a file on the path of a depth-first search. */
function cyclesIn(graph: Graph): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  function visit(file: string, path: string[]) {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" → "));
    else if (!finished.has(file)) {
      for (const next of graph.get(file)!) visit(next, [...path, file]);
      finished.add(file);
    }
  }
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

test("a cycle is found, and two ways to one file are none", () => {
  const diamond = { a: ["b", "c"], b: ["d"], c: ["d"], d: [] };
  expect(cyclesIn(new Map(Object.entries(diamond)))).toEqual([]);
  expect(cyclesIn(new Map(Object.entries({ ...diamond, d: ["b"] })))).toEqual(["b → d → b"]);
});

test("no source file imports itself by way of others, even for a type", () => {
  const graph = importGraph();
  // The entry point takes nothing but a type from this file.
  expect(graph.get(join("src/index.ts"))).toContain(join("src/numerics/control.ts"));
  expect(cyclesIn(graph)).toEqual([]);
});
