import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compareTable, exportFile, published, type Table } from "../../src/report";
import { excerptRemarks } from "../../src/report/table/excerpt";
import { folderWith } from "./samples";

const RELEASED = join(__dirname, "../releases/0.1.0-34e77ba/project");

async function exported(target, extension: string, options = {}) {
  const out = join(folderWith(), `table.${extension}`);
  await exportFile(target, { out, ...options });
  return readFileSync(out, "utf8");
}

const symm = (L = 1, shift = 1e-9) =>
  compareTable(
    "table-3",
    published("table-3").map(({ nu, p }) => ({ nu, p: p + shift })),
    { L },
  );

describe("some of a table's columns", () => {
  it.each([
    ["nu,p", false, false],
    ["nu,p,verdict", true, false],
    ["nu,p,published", false, true],
    ["nu,p,published,verdict", true, true],
  ])("%s have a caption about them alone", async (list, rule, bold) => {
    const text = await exported(await symm(), "md", { columns: list.split(",") });
    const has = ["A row agrees", "bold digits", "**"].map((words) => text.includes(words));
    expect(has).toEqual([rule, bold, bold]);
  });

  it("still say what σ is, also in a table that an earlier release stored", async () => {
    const text = await exported("table-1", "md", { from: RELEASED, columns: ["p", "sigmas"] });
    expect(text).toMatch(/^Table 1: Walks on circles\. σ is the combined standard error/);
  });
});

describe("a plain table", () => {
  it.each(["md", "tex", "csv"])("as %s has nothing of the paper's", async (extension) => {
    for (const L of [1, 2]) {
      const text = await exported(await symm(L), extension, { plain: true });
      expect(text).toContain("0.28176556");
      expect(text).not.toMatch(/agree|comparison|verdict|published|difference|bold|\*\*|textbf/);
    }
  });

  it("keeps the reader's own columns, and any warning", async () => {
    const own: Table = { rows: [{ difference: 1, verdict: "fine" }], warnings: ["Beware."] };
    expect(await exported(own, "md", { plain: true })).toBe(await exported(own, "md"));
  });

  it("does not hide a mismatch from whoever exports it", async () => {
    expect(excerptRemarks(await symm(), { plain: true })).toEqual([]);
    expect(excerptRemarks(await symm(1, 1e-3), { plain: true })).toEqual([
      expect.stringContaining("11 of them say MISMATCH"),
    ]);
  });
});

describe("a caption of the reader's", () => {
  it("replaces the table's, as text, and leaves its note", async () => {
    const table = { ...(await symm()), notes: ["Rounded."] };
    const latex = await exported(table, "tex", { caption: "100% \\sure" });
    expect(latex).toContain("\\caption{100\\% \\textbackslash{}sure}");
    expect(latex).toMatch(/\\end{tabular}\n.* Note: Rounded\.\n/);
  });

  it("is refused where it has no place", async () => {
    await expect(exported(await symm(), "csv", { caption: "A" })).rejects.toThrow(/markdown/);
    const both = exportFile(["table-2", "table-3"], {
      from: RELEASED,
      out: folderWith(),
      caption: "A",
    });
    await expect(both).rejects.toThrow(/for one table/);
  });
});

it("sets Table 1 in the same type as the others", async () => {
  const rows = published("table-1").map((row, seed) => ({
    ...row,
    p: row.p - 1.0123e-5,
    standard_error: 1.4223e-5,
    seed,
  }));
  expect(await exported(await compareTable("table-1", rows), "tex")).toContain(
    "\\centering\\small",
  );
});

it("gives each note a line in LaTeX, and a negative number its minus sign", async () => {
  const table = { rows: [{ a: 1 }], notes: ["Biased by -2e-4.", "A 30-gon."] };
  expect(await exported(table, "tex")).toContain(
    "Note: Biased by $-2\\times10^{-4}$.\n  \\par\\smallskip Note: A 30-gon.\n",
  );
});
