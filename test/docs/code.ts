// Running an example of code, and holding it to the values that its comments show.
import { createRequire } from "node:module";
import { join } from "node:path";
import ts from "typescript";
import { expect } from "vitest";
import { root } from "./pages";

const SHOWN = /^ *\/\/ → (.*)/;
const STRING_OR_NUMBER = /"[^"]*"|-?\d+(\.\d+)?…?(e-?\d+)?/g;
/** A number that is shown without dots is exact, but for the solvers' default tolerance. */
const NEARLY_EXACT = 1e-9;

/** "0.281…" stands for any number that gives those digits when it is cut short or rounded. */
function numberLike(shown: string) {
  const [, decimals = "", exponent = "0"] = /(?:\.(\d+))?…?(?:e(-?\d+))?$/.exec(shown)!;
  const lastPlace = 10 ** (Number(exponent) - decimals.length);
  const value = Number(shown.replace("…", ""));
  return expect.toSatisfy((actual) => {
    const excess = (actual - value) * (value < 0 ? -1 : 1);
    if (!shown.includes("…")) return Math.abs(excess) < NEARLY_EXACT;
    return -lastPlace / 2 <= excess && excess < lastPlace;
  }, shown);
}

/** `shown` is a JavaScript literal. An object in it need not list every member. */
function expectShown(actual: unknown, shown: string) {
  const literal = shown.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') ? token : `numberLike("${token}")`,
  );
  const expected = new Function("numberLike", `return ${literal};`)(numberLike);
  expect([actual], `${JSON.stringify(actual)} is shown as ${shown}`).toMatchObject([expected]);
}

/** The same code, in which each statement that ends in `// → VALUE` checks that value. */
function withChecks(code: string) {
  const { statements } = ts.createSourceFile("example.ts", code, ts.ScriptTarget.Latest, true);
  const parts = statements.map((statement) => {
    const shown = JSON.stringify(SHOWN.exec(code.slice(statement.end))?.[1]);
    const text = statement.getText();
    if (!shown) return text;
    if (ts.isExpressionStatement(statement))
      return `expectShown(${statement.expression.getText()}, ${shown});`;
    const [{ name }] = (statement as ts.VariableStatement).declarationList.declarations;
    return `${text} expectShown(${name.getText()}, ${shown});`;
  });
  const checked = parts.join("\n");
  expect(checked, "An arrow must follow a whole statement").not.toContain("// →");
  expect(checked.split("expectShown(").length).toBe(code.split("// →").length);
  return checked;
}

/** Runs in this process, where the build is loaded just once. What the code prints is dropped. */
export async function runCode(code: string, folder: string) {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const { outputText } = ts.transpileModule(withChecks(code), { compilerOptions });
  const body = `return (async () => { ${outputText} })();`;
  const run = new Function("require", "exports", "expectShown", body);
  const before = { folder: process.cwd(), log: console.log };
  try {
    process.chdir(folder);
    console.log = () => {};
    await run(createRequire(join(root, "package.json")), {}, expectShown);
  } finally {
    process.chdir(before.folder);
    console.log = before.log;
  }
}

/** What a strict compiler says of these examples, by name, as if each were a module in a checkout. */
export function typeErrorsIn(examples: Map<string, string>) {
  const options: ts.CompilerOptions = {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.Node16,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2023.d.ts"],
    types: ["node"],
  };
  const files = new Map([...examples].map(([name, code]) => [join(root, `${name}.mts`), code]));
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (file) => files.get(join(file)) ?? readFile(file);
  const program = ts.createProgram([...files.keys()], options, host);
  return ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
}
