// Exports for a real report: several at once, panels, and the choice of size, font and columns.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { JSDOM } from "jsdom";
import { beforeAll, describe, expect, it } from "vitest";
import {
  exportFile,
  type ExportOptions,
  figureFiles,
  type Files,
  renderFigure,
  tableFiles,
} from "../../src/report";
import { frameFor } from "../../src/report/figure/frame";
import { circle, crowded, folderWith, labelsIn, ramp } from "./samples";

const table = {
  headings: { nu: "ν" },
  rows: [
    { nu: 64, p: 0.28176, published: "0.2817" },
    { nu: Infinity, p: 0.28183, published: "0.2818" },
  ],
};

let files: Files[];
beforeAll(async () => {
  files = [
    await figureFiles("figure-7a", circle),
    await figureFiles("figure-7b", ramp),
    tableFiles("table-7", table),
  ];
});

async function written(
  target: string | string[],
  out: string,
  options: Partial<ExportOptions> = {},
) {
  const from = folderWith(...files);
  await exportFile(target, { ...options, from, out: join(from, out) });
  return out.includes(".")
    ? readFileSync(join(from, out), "utf8")
    : readdirSync(join(from, out)).join(" ");
}

/** Each panel's left and top. */
const placesIn = (svg: string) =>
  [...JSDOM.fragment(svg).querySelectorAll("svg > svg")].map((panel) =>
    ["x", "y"].map((key) => Number(panel.getAttribute(key))),
  );

describe("several targets", () => {
  it("go into a folder, in the formats that suit each", async () => {
    expect(await written("all", "out", { format: "svg,latex" })).toBe(
      "figure-7.svg figure-7a.svg figure-7b.svg table-7.tex",
    );
    expect(await written(["figure-7a", "table-7"], "out", { dpi: 30 })).toBe(
      "figure-7a.pdf figure-7a.png figure-7a.svg table-7.csv table-7.md table-7.tex",
    );
    expect(await written("all", "out", { format: "markdown" })).toBe("table-7.md");
  });

  it("are panels in a file: a numbered figure's one above the other, and any others side by side", async () => {
    const [stacked, beside] = [
      await written("figure-7", "a.svg"),
      await written(["figure-7b", "figure-7a"], "a.svg"),
    ];
    const [[a, b], [left, right]] = [placesIn(stacked), placesIn(beside)];
    expect(a[0] === b[0] && b[1] > a[1] + 200).toBe(true);
    expect(right).toEqual([302, left[1]]);
    const order = (svg: string) => labelsIn(svg).filter((text) => /^(A|B|Re w|x)$/.test(text!));
    expect([order(stacked), order(beside)]).toEqual([
      ["Re w", "A", "x", "B"],
      ["x", "A", "Re w", "B"],
    ]);
    const ids = [...beside.matchAll(/ id="([^"]+)"/g)].map(([, id]) => id);
    expect(new Set(ids).size).toBe(ids.length);
    for (const [, id] of beside.matchAll(/url\(#([^)]+)\)/g)) expect(ids).toContain(id);
  });

  it.each([
    [["figure-7a", "table-7"], "a.pdf", {}, /table-7 is not one/],
    [["figure-7a", "table-7"], "out", { format: "pdf" }, /table-7 cannot be written as pdf/],
    [["table-7", "table-8"], "out", {}, /no "table-8"/],
    [["table-7", "figure-7"], "out", { height: "30mm" }, /figure-7: That height leaves no room/],
    ["all", "a.pdf", {}, /into a folder/],
    ["figure-7", "a.pdf", { across: 2, width: 85 }, /need a width of 100 mm/],
    ["figure-7a", "a.pdf", { font: "comic" }, /sans or serif/],
    ["figure-7a", "a.pdf", { columns: ["x"] }, /is for a table/],
    ["table-7", "a.tex", { columns: ["q"] }, /no column "q". There are: nu, p, published/],
    ["table-7", "a.tex", { label: "a}b" }, /A label is/],
  ])("are refused with nothing written: %#", async (target, out, options, message) => {
    const from = folderWith(...files);
    await expect(
      exportFile(target, { ...(options as object), from, out: join(from, out) }),
    ).rejects.toThrow(message);
    expect(readdirSync(from)).toEqual(["figures", "results"]);
  });
});

describe("a figure", () => {
  it("has the height and the font asked for, with its warning inside that height", async () => {
    const figure = { ...crowded, warnings: ["Too coarse."] };
    const size = { width: "85mm", height: "3in", font: "serif" } as const;
    expect(await renderFigure(figure, { ...size, format: "svg" })).toMatch(
      /^<svg [^>]*width="85mm" height="76.2mm"/,
    );
    const pdf = (await renderFigure(figure, { ...size, format: "pdf" })).toString("latin1");
    expect(Number(/MediaBox \[0 0 \S+ (\S+)\]/.exec(pdf)![1])).toBeCloseTo(216, 3);
    expect(pdf).toContain("DejaVuSerif");
    expect(pdf).not.toContain("DejaVuSans");
  });

  it("fills any height, and keeps equal scales equal", () => {
    const sizes = [fc.integer({ min: 250, max: 900 }), fc.integer({ min: 260, max: 900 })] as const;
    const property = fc.property(
      fc.constantFrom(circle, crowded, ramp),
      ...sizes,
      (figure, width, height) => {
        const { margin, x, y, bar } = frameFor(figure, width, height);
        if (!bar) expect(margin.t + y.pixels + margin.b).toBe(height);
        const [across, up] = [x, y].map(({ span, pixels }) => (span[1] - span[0]) / pixels);
        if (figure.equalAspect) expect(across / up).toBeCloseTo(1, 9);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 40 });
  });
});

it("writes the chosen columns of a table, with its label and its limit row", async () => {
  const columns = ["p", "ν"];
  expect(await written("table-7", "a.csv", { columns })).toBe(
    "p,nu\n0.28176,64\n0.28183,Infinity\n",
  );
  const latex = await written("table-7", "a.tex", { columns });
  expect(latex).toContain("\\label{tab:table-7}");
  expect(latex).toMatch(
    /\{@\{\}lr@\{\}\}[^]* \$p\$ & \$\\nu\$ \\\\[^]* 0\.28183 & \$\\infty\$ \\\\/,
  );
});
