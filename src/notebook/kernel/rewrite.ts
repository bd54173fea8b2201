// Small insertions into a cell, before and after tslab compiles it. None adds a line.
import type TypeScript from "typescript";

export type Compiler = typeof TypeScript;

/** The global that holds what a rewritten cell calls. */
export const HELPERS = "__stadium__";

type Insert = (position: number, text: string) => void;

/** A line and a column, each counted from 0. */
export type Position = readonly [line: number, column: number];

export interface Rewritten {
  readonly text: string;
  /** Where a position in the text was before the insertions. */
  original(position: Position): Position;
}

function undoing(
  insertions: readonly { line: number; character: number; length: number }[],
): Rewritten["original"] {
  return ([line, shifted]) => {
    let column = shifted;
    for (const { character, length } of insertions.filter((it) => it.line === line)) {
      if (column > character) column = Math.max(character, column - length);
    }
    return [line, column];
  };
}

/** Visits each node before and after its children, so that nested insertions nest. */
function withInsertions(
  ts: Compiler,
  source: string,
  visit: (node: TypeScript.Node, insert: Insert) => (() => void) | void,
): Rewritten {
  const insertions: { position: number; text: string }[] = [];
  const walk = (node: TypeScript.Node): void => {
    const leave = visit(node, (position, text) => insertions.push({ position, text }));
    ts.forEachChild(node, walk);
    leave?.();
  };
  const file = ts.createSourceFile("cell.ts", source, ts.ScriptTarget.Latest, true);
  walk(file);
  let [result, copied] = ["", 0];
  for (const { position, text } of insertions.sort((a, b) => a.position - b.position)) {
    result += source.slice(copied, position) + text;
    copied = position;
  }
  const placed = insertions.map(({ position, text }) => ({
    ...file.getLineAndCharacterOfPosition(position),
    length: text.length,
  }));
  return { text: result + source.slice(copied), original: undoing(placed) };
}

/**
 * tslab rewrites each use of an earlier cell's variable, but overlooks the shorthand { name }, which
 * then throws a ReferenceError. Spelling it out as { name: name } before compiling avoids that.
 */
export function spellOutShorthand(ts: Compiler, source: string): string {
  return withInsertions(ts, source, (node, insert) => {
    if (ts.isShorthandPropertyAssignment(node)) insert(node.name.end, `: ${node.name.text}`);
  }).text;
}

/** The function whose body a node is in; for a cell's top level, the one wrapped around it. */
const functionAround = (ts: Compiler, node: TypeScript.Node): TypeScript.Node =>
  ts.findAncestor(node.parent, ts.isFunctionLike)!;

/**
 * Makes a compiled cell the body of an async function, in which
 * - an `await` does not resume once the cell has been interrupted, and
 * - an import, which tslab turns into `require`, may be of a module that has to be awaited.
 */
export function rewriteScript(ts: Compiler, script: string): Rewritten {
  const head = "async function cell() {";
  const rewritten = withInsertions(ts, `${head}${script}\n}`, (node, insert) => {
    const wrap = (before: string, after: string): (() => void) => {
      insert(node.getStart(), before);
      return () => insert(node.end, after);
    };
    if (ts.isAwaitExpression(node)) return wrap(`${HELPERS}.resume(${HELPERS}.job(), `, ")");
    if (!ts.isCallExpression(node) || node.expression.getText() !== "require") return;

    const around = functionAround(ts, node);
    const isStatic = ts.isSourceFile(around.parent) && !ts.findAncestor(node, ts.isClassLike);
    // import(name) has become Promise.resolve(...).then((...) => __importStar(require(name))).
    const isDynamic =
      ts.isArrowFunction(around) &&
      around.body === node.parent &&
      node.parent.getText().startsWith("__importStar(");
    if (!isStatic && !isDynamic) return;
    if (isDynamic) insert(around.getStart(), "async ");
    insert(node.expression.end, ")");
    return wrap(`(await ${HELPERS}.awaiting(`, ")");
  });
  return { ...rewritten, text: rewritten.text.slice(head.length, -2) };
}
