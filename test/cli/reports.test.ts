import { spawnSync } from "node:child_process";
import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { figureFiles, type Files, tableFiles } from "../../src/report";
import { agreeingResults, agreeingRows, circle, folderWith } from "../report/samples";
import { MAIN, stadium as inProcess } from "./support";

const stadium = (cwd: string, ...args: string[]) => inProcess(args, cwd);

const underData = (files: Files): Files =>
  new Map([...files].map(([path, content]) => [`data/${path}`, content]));

describe("stadium compare", () => {
  it("exits 0 on the good results in ./data, and prints nothing but the comparison", async () => {
    const { status, stdout, stderr } = await stadium(
      folderWith(...agreeingResults().map(underData)),
      "compare",
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toMatch(/^Table 1[^]*\n24 of 24 table rows agree.*\n$/);
  });

  it("exits 1 when one last digit is wrong", async () => {
    const rows = agreeingRows("table-3").map((row) =>
      row.nu === 512 ? { ...row, p: 0.28182857 } : row,
    );
    const folder = folderWith(...agreeingResults(), tableFiles("table-3", { rows }));
    const { status, stdout } = await stadium(folder, "compare", ".");
    expect(status).toBe(1);
    expect(stdout).toMatch(/^ *512 .*MISMATCH$/m);
  });

  it("exits 2, with one line, on an empty folder", async () => {
    const { status, stderr } = await stadium(folderWith(), "compare", ".");
    expect(status).toBe(2);
    expect(stderr).toMatch(/^error: .* holds no results to compare.*\n$/);
  });
});

describe("stadium export", () => {
  it("redraws a saved figure byte for byte, in another process", async () => {
    const files = await figureFiles("figure-x", circle);
    // Working in notebooks/, the results are those beside it.
    const folder = join(
      folderWith(underData(files), new Map([["notebooks/a b", ""]])),
      "notebooks",
    );
    for (const format of ["svg", "pdf"]) {
      const args = [MAIN, "export", "figure-x", "--format", format, "--out", "a b"];
      expect(spawnSync(process.execPath, args, { cwd: folder }).status).toBe(0);
      const saved = Buffer.from(files.get(`figures/figure-x.${format}`)!);
      expect(readFileSync(join(folder, "a b")).equals(saved), format).toBe(true);
    }
  });

  it("takes a width, a dpi and a folder, and the format from the extension", async () => {
    const [from, cwd] = [folderWith(await figureFiles("figure-x", circle)), folderWith()];
    const flags = ["--width", "85mm", "--dpi", "127", "--from", from, "--out", "a.png"];
    expect((await stadium(cwd, "export", "figure-x", ...flags)).status).toBe(0);
    expect(readFileSync(join(cwd, "a.png")).readUInt32BE(16)).toBe(425);
  });

  it("writes several targets, and says where it read them and what they warn of", async () => {
    const rows = [{ nu: 64, p: -1 }];
    const warned = tableFiles("b", { rows, parameters: { L: 50 }, warnings: ["Too coarse."] });
    const cwd = folderWith(underData(tableFiles("a", { rows })), underData(warned));
    const { status, stderr } = await stadium(
      cwd,
      ..."export a b --format md --columns p --out o".split(" "),
    );
    expect(status).toBe(0);
    expect(stderr.trimEnd().split("\n")).toEqual([
      `Read ${join(realpathSync(cwd), "data", "results")}`,
      `Wrote ${join("o", "a.md")}`,
      `Wrote ${join("o", "b.md")}`,
      "  Computed with L = 50.",
      "  Warning: Too coarse.",
    ]);
    expect(readFileSync(join(cwd, "o", "a.md"), "utf8")).toBe("|   p |\n| --: |\n|  −1 |\n");
  });

  it("exits 2 on a dpi that is no number", async () => {
    const { status, stderr } = await stadium(
      folderWith(),
      "export",
      "x",
      "--dpi",
      "high",
      "--out",
      "a.png",
    );
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: 'error: --dpi must be a number, not "high".\n',
    });
  });
});
