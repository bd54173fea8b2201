import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { JSDOM } from "jsdom";
import { marked } from "marked";
import { describe, expect, it } from "vitest";
import { bundlesOf, exportFile, figureFiles, type Files, tableFiles } from "../../src/report";
import { foldersIn } from "../../src/report/locations";
import { readSaved } from "../../src/report/saved";
import { tableToCsv, tableToMarkdown, tableToText } from "../../src/report/table/text";
import { circle, folderWith, labelsIn } from "./samples";

const WARNING = "The residual is too large, so this is no probability.";
const metadata = { parameters: { L: 50, seed: 7 }, changed: ["L"], warnings: [WARNING] };
const table = { caption: "Measures.", rows: [{ p: -0.25 }, { p: 0.5 }], ...metadata };
const figure = { ...circle, ...metadata };

async function exported(files: Files, name: string, extension: string) {
  const from = folderWith(files);
  await exportFile(name, { from, out: join(from, `out.${extension}`) });
  return readFileSync(join(from, `out.${extension}`), "latin1");
}

describe("parameters and warnings", () => {
  it("are in a table's caption, and in full in a comment", async () => {
    const files = tableFiles("mine", table);
    const [markdown, latex] = [
      await exported(files, "mine", "md"),
      await exported(files, "mine", "tex"),
    ];
    expect(markdown).toContain(`Measures. Computed with L = 50.\n\n**Warning: ${WARNING}**\n`);
    expect(latex).toContain(
      `\\caption{Measures. Computed with $L = 50$. \\textbf{Warning: ${WARNING}}}`,
    );
    for (const text of [markdown, latex]) expect(text).toContain('Parameters: {"L":50,"seed":7}');
  });

  it("are said once, and stay text", () => {
    expect(tableToText({ ...table, caption: "For L = 50." })).toMatch(/^For L = 50\.\nWarning/);
    expect(tableToText({ ...table, caption: "For L = 50.5." })).toContain("Computed with L = 50.");
    const odd = "--><b>a_{b}";
    const page = JSDOM.fragment(
      marked.parse(tableToMarkdown({ rows: [{ p: 1 }], parameters: { odd } })) as string,
    );
    expect(page.querySelector("b, sub")).toBeNull();
    expect(page.querySelector("p")!.textContent).toBe(`Computed with odd = ${odd}.`);
  });

  it("follow a CSV's own columns, which the paper's run leaves alone", () => {
    expect(parse(tableToCsv(table))).toEqual([
      ["p", "parameters", "warnings"],
      ["-0.25", '{"L":50}', WARNING],
      ["0.5", '{"L":50}', WARNING],
    ]);
    expect(tableToCsv({ ...table, changed: [], warnings: [] })).toBe("p\n-0.25\n0.5\n");
  });

  it("are read back apart from the rows, even beside a column of the same name", () => {
    const mine = { ...table, rows: [{ p: 1, warnings: "mine" }] };
    expect(readSaved(foldersIn(folderWith(tableFiles("mine", mine))), "mine")).toEqual(mine);
  });

  it("are in every file of a figure, with the warning drawn", async () => {
    const files = await figureFiles("mine", figure);
    const svg = String(files.get("figures/mine.svg"));
    expect(labelsIn(svg)).toContain(`Warning: ${WARNING}`);
    const written = ["svg", "png", "pdf"].map((kind) =>
      files.get(`figures/mine.${kind}`)!.toString("latin1"),
    );
    for (const content of [...written, await exported(files, "mine", "html")]) {
      expect(content.includes(WARNING)).toBe(true);
      expect(/Parameters: \{("|&quot;)L\1:50,/.test(content)).toBe(true);
    }
    expect(parse(files.get("results/mine.csv")!)[1].slice(-2)).toEqual(['{"L":50}', WARNING]);
  });

  it("are shown with a figure of either kind", async () => {
    for (const result of [figure, { data: [{ y: [1] }], ...metadata }]) {
      const text = (await bundlesOf(result)).at(-1)!.data["text/plain"];
      expect(text).toContain(`Computed with L = 50.\nWarning: ${WARNING}`);
    }
  });

  it("open the report of a variant, which needs no notebook", async () => {
    const files = [...tableFiles("mine", table)].map(
      ([path, content]) => [`variants/L-50/${path}`, content] as const,
    );
    const folder = folderWith(new Map(files));
    await exportFile("report", {
      from: join(folder, "variants/L-50"),
      out: join(folder, "r.html"),
    });
    const { document } = new JSDOM(readFileSync(join(folder, "r.html"))).window;
    const texts = (selector: string) =>
      [...document.querySelectorAll(selector)].map((it) => it.textContent);
    expect(texts(".headline")).toEqual([
      "Computed with L = 50. (mine)",
      `Warning: ${WARNING} (mine)`,
      expect.stringContaining("the variant L-50"),
    ]);
    expect(texts("td")).toEqual(["−0.25", "0.5"]);
  });
});
