import ts from "typescript";
import { expect, test } from "vitest";
import { inspectAt } from "../../src/notebook/kernel/inspect";

/** With the cursor at the bar, and a compiler that describes a name as itself. */
function described(marked: string) {
  const code = marked.replace("|", "");
  const reply = inspectAt(ts, code, marked.indexOf("|"), (position) => {
    const name = [...code.matchAll(/[a-z]+/gi)].find(
      (it) => it.index <= position && position <= it.index + it[0].length,
    );
    return { found: Boolean(name), data: { "text/plain": name?.[0] } };
  });
  return (reply.data as any)["text/plain"];
}

test.each([
  ["f(|", "f"],
  ["f(|)", "f"],
  ["f(1, |", "f"],
  ["f(g(1), |)", "f"],
  ["f(g(1)|)", "f"],
  ["f(g(|1))", "g"],
  ["f((1 + 2)|", "f"],
  ['f(")|")', "f"],
  ["f(1, {\n  |\n})", "f"],
  ["await a.b.f(|)", "f"],
  ["new F(|2)", "F"],
  ["f(x|)", "x\n\nf"],
  ["f|(1)", "f"],
  ["f(1); |", undefined],
  ["if (1|", undefined],
])("inspecting %j describes %j", (marked, text) => expect(described(marked)).toBe(text));
