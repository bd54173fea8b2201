import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { linksOf, PAGES, read, root, tokensOf } from "./pages";

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  const headings = tokensOf(read(page)).filter((token) => token.type === "heading");
  return headings.map(({ text }: any) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function isBroken(link: string, from: string) {
  if (/^https?:/.test(link)) return false;
  const [path, anchor] = link.split("#");
  const file = path ? join(dirname(from), path) : from;
  if (!existsSync(join(root, file))) return true;
  return anchor !== undefined && !anchorsOf(file).includes(anchor);
}

const filesIn = (folder: string, name: RegExp) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((file) => name.test(file))
    .map((file) => join(folder, file));

test("a missing file and a missing heading both count as broken", () => {
  expect(isBroken("reference/api.md#which-function-do-i-call", "docs/README.md")).toBe(false);
  expect(isBroken("reference/api.md#no-such-heading", "docs/README.md")).toBe(true);
  expect(isBroken("api.md", "docs/README.md")).toBe(true);
});

test.each(PAGES)("every link in %s leads to a file and a heading", (page) => {
  expect(linksOf(read(page)).filter((link) => isBroken(link, page))).toEqual([]);
});

test("so does every link from a notebook", () => {
  const broken = filesIn("notebooks", /^[^.][^/\\]*\.ipynb$/).flatMap((notebook) => {
    const prose = JSON.parse(read(notebook)).cells.filter((it) => it.cell_type === "markdown");
    const links = prose.flatMap((cell) => linksOf([cell.source].flat().join("")));
    return links.filter((link) => isBroken(link, notebook));
  });
  expect(broken).toEqual([]);
});

test("every page that the sources name exists", () => {
  const named = filesIn("src", /\.tsx?$/).flatMap(
    (file) => read(file).match(/docs\/[\w/-]+\.md(#[\w-]+)?/g) ?? [],
  );
  expect(named).not.toEqual([]);
  expect(named.filter((link) => isBroken(link, "README.md"))).toEqual([]);
});

test("the contents list every page, and every picture is on some page", () => {
  const targetsOf = (page: string) =>
    linksOf(read(page)).map((link) => join(dirname(page), link.split("#")[0]));
  const contents = join("docs", "README.md");
  const listed = [contents, ...targetsOf(contents)];
  expect(filesIn("docs", /\.md$/).filter((page) => !listed.includes(page))).toEqual([]);
  const shown = PAGES.flatMap(targetsOf);
  expect(filesIn("docs", /\.(png|svg)$/).filter((file) => !shown.includes(file))).toEqual([]);
});

test("every source file and test that the manual names exists", () => {
  const named = PAGES.flatMap((page) => read(page).match(/(?<=`)(src|test)\/[\w./-]+(?=`)/g) ?? []);
  expect(named).toContain("src/index.ts");
  const isMadeByTests = (path: string) => path === "test/browser/screenshots";
  expect(named.filter((it) => !existsSync(join(root, it)) && !isMadeByTests(it))).toEqual([]);
});
