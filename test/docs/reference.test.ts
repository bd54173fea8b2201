// The reference pages miss nothing that the package offers.
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { stadium } from "../cli/support";
import { read, root, tokensOf } from "./pages";

/** Every word that these pages set as code. */
function codeWordsIn(...pages: string[]) {
  const spans = pages
    .flatMap((page) => tokensOf(read(`docs/reference/${page}.md`)))
    .filter((token) => token.type === "codespan");
  return new Set(spans.flatMap(({ raw }) => raw.match(/[\w-]+/g) ?? []));
}

const entryPoints = Object.values<any>(JSON.parse(read("package.json")).exports)
  .filter((entry) => entry.types)
  .map((entry) => join(root, entry.types));
const program = ts.createProgram(entryPoints, { types: [], module: ts.ModuleKind.Node16 });
const checker = program.getTypeChecker();
const exportsOf = (file: string) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!);

test("the API page names every export of every entry point, types included", () => {
  const names = entryPoints.flatMap(exportsOf).map((symbol) => symbol.name);
  expect(names).toEqual(expect.arrayContaining(["harmonicMeasure", "Figure", "Coordinates"]));
  const documented = codeWordsIn("api");
  expect(names.filter((name) => !documented.has(name))).toEqual([]);
});

test("the reference names every option and every member of a solver's result", () => {
  const members = exportsOf(entryPoints[0]).flatMap((symbol) => {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    const isInterface = type.isClassOrInterface() && !type.isClass();
    return isInterface ? type.getProperties().map(({ name }) => [symbol.name, name]) : [];
  });
  expect(members).toContainEqual(["LaplaceSolution", "conjugate"]);
  const documented = codeWordsIn("api", "maps");
  expect(members.filter(([, name]) => !documented.has(name))).toEqual([]);
});

test("the reference names every command, and every flag of each", async () => {
  const listed = (await stadium(["--help"])).stdout.split("Commands:")[1];
  const commands = listed.match(/(?<=^ {2})[a-z-]+/gm)!.filter((name) => name !== "help");
  expect(commands).toContain("measure");
  const inOverview = codeWordsIn("command-line");
  expect(commands.filter((name) => !inOverview.has(name))).toEqual([]);

  const pages = ["command-line", "file-formats", "export", "notebooks", "jupyter", "explorer"];
  const documented = codeWordsIn(...pages);
  for (const command of commands) {
    const flags = (await stadium([command, "--help"])).stdout.match(/(?<=^ {2})--[a-z-]+/gm) ?? [];
    const missed = flags.filter((flag) => !documented.has(flag));
    expect(missed, command).toEqual([]);
  }
});
