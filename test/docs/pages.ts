// The README and the manual, as parsed Markdown.
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { marked, type Token } from "marked";

export const root = resolve(__dirname, "../..");

export const PAGES = [
  "README.md",
  "environment.md",
  ...readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".md"))
    .map((file) => join("docs", file))
    .sort(),
];

export const read = (file: string) => readFileSync(join(root, file), "utf8");

/** Every token of a text, nested ones included, in order. */
export function tokensOf(markdown: string) {
  const tokens: Token[] = [];
  marked.walkTokens(marked.lexer(markdown), (token) => void tokens.push(token));
  return tokens;
}

/** A page's fenced blocks. A fence may name a file after its language: ```csv plate.csv */
export function blocksOf(page: string) {
  return tokensOf(read(page)).flatMap((token) => {
    if (token.type !== "code") return [];
    const [language, file] = (token.lang ?? "").split(" ");
    return [{ language, file: file as string | undefined, text: token.text as string }];
  });
}

/** Where a text's links and pictures point. */
export function linksOf(markdown: string): string[] {
  return tokensOf(markdown).flatMap((token) => {
    if (token.type === "link" || token.type === "image") return [token.href];
    if (token.type !== "html") return [];
    return [...token.raw.matchAll(/(?:src|href)="([^"]+)"/g)].map(([, link]) => link);
  });
}
