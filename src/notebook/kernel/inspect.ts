// Help at the cursor. tslab describes the name under it; this adds the call that it stands in.
import type TypeScript from "typescript";
import type { Content } from "./pipes";
import type { Compiler } from "./rewrite";

/** Where the function's name starts, for the innermost call whose parentheses hold the cursor. */
function calleeAround(ts: Compiler, code: string, cursor: number): number | undefined {
  // Cut off at the cursor, a call that is open there is the same whether or not it is ever closed.
  const source = ts.createSourceFile(
    "cell.ts",
    code.slice(0, cursor),
    ts.ScriptTarget.Latest,
    true,
  );
  let position: number | undefined;
  const visit = (node: TypeScript.Node): void => {
    if ((ts.isCallExpression(node) || ts.isNewExpression(node)) && node.arguments) {
      // The call's own closing parenthesis comes after its arguments.
      const isOpen = !/\)$/.test(source.text.slice(node.arguments.end, node.end));
      const callee = ts.isPropertyAccessExpression(node.expression)
        ? node.expression.name
        : node.expression;
      const reachesCursor = node.end >= source.endOfFileToken.pos;
      if (isOpen && reachesCursor) position = callee.getStart();
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return position;
}

/** `describe` gives Jupyter's reply for the name at one position. */
export function inspectAt(
  ts: Compiler,
  code: string,
  cursor: number,
  describe: (position: number) => Content,
): Content {
  const positions = [cursor, calleeAround(ts, code, cursor)];
  const replies = positions.filter((it) => it !== undefined).map(describe);
  const found = replies.filter((reply) => reply.found);
  if (found.length === 0) return replies[0];
  const texts = new Set(found.map(({ data }) => (data as Content)["text/plain"]));
  return { ...found[0], data: { "text/plain": [...texts].join("\n\n") } };
}
