// tslab rewrites each use of an earlier cell's variable, but overlooks the shorthand { name }, which
// then throws a ReferenceError. Spelling it out as { name: name } before compiling avoids that.

interface SyntaxNode {
  readonly name: { readonly text: string; readonly end: number };
}

/** The part of TypeScript's parser that is needed here. */
export interface Parser {
  readonly ScriptTarget: { readonly Latest: number };
  createSourceFile(name: string, source: string, target: number): SyntaxNode;
  forEachChild(node: SyntaxNode, visit: (child: SyntaxNode) => void): void;
  isShorthandPropertyAssignment(node: SyntaxNode): boolean;
}

export function spellOutShorthand(parser: Parser, source: string): string {
  let spelt = "";
  let copied = 0;
  const visit = (node: SyntaxNode): void => {
    if (parser.isShorthandPropertyAssignment(node)) {
      spelt += `${source.slice(copied, node.name.end)}: ${node.name.text}`;
      copied = node.name.end;
    }
    parser.forEachChild(node, visit);
  };
  visit(parser.createSourceFile("cell.ts", source, parser.ScriptTarget.Latest));
  return spelt + source.slice(copied);
}
