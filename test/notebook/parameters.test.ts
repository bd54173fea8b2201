// Other parameters, by hand and with --set: the paper's results stay, and labels tell the truth.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Kernel } from "../../dist/notebook/run/client";
import { withSettings } from "../../dist/notebook/run/settings";
import { variantName } from "../../src/notebook/variants";
import { emptyFolder, IMPORTS, readJson, root, snapshot, stadium } from "./support";
import { start, writeNotebook } from "./support";

const SOLVER = 'import { solveSymm } from "bunimovich-stadium";';
const parameters = (L: number) =>
  `const L = ${L}; const seed = 1; const save = results({ L, seed });`;
const SHAPE = "const shape = stadium(L);";
const TABLE = 'await save.table("table-a", [{ side: shape.pieces[0].length }]);';

describe("by hand", () => {
  async function session() {
    const project = emptyFolder();
    mkdirSync(join(project, "notebooks"));
    const kernel = new Kernel(join(project, "notebooks"), process.env);
    onTestFinished(() => kernel.stop());
    async function run(...cells: string[]) {
      let text = "";
      for (const cell of cells) {
        const ok = await kernel.execute(cell, ({ content }) => (text += content.text ?? ""));
        expect(ok, text).toBe(true);
      }
      return text;
    }
    const notes = (variant: string, name = "table-a") =>
      readJson(join(project, "data", variant && `variants/${variant}`, `results/${name}.json`));
    await run(IMPORTS + SOLVER, parameters(1), SHAPE, TABLE);
    return { run, notes, papers: () => snapshot(join(project, "data/results")) };
  }

  test("a stale variable keeps a result apart, but going back to the paper's parameters does not", async () => {
    const { run, notes, papers } = await session();
    const before = papers();
    expect(before["table-a.csv"]).toBe("side\n2\n");
    expect(notes("")).toMatchObject({ parameters: { L: 1 }, changed: [] });
    expect(notes("").parameters).not.toHaveProperty("seed"); // it played no part

    expect(await run(parameters(50), SHAPE, TABLE)).toContain(join("variants", "L-50"));
    expect(notes("L-50")).toMatchObject({ parameters: { L: 50 }, changed: ["L"] });
    expect(notes("L-50").warnings).toBeUndefined();

    expect(await run(parameters(1), TABLE)).toMatch(/mixed.*computed with L = 50\. Restart/);
    expect(notes("mixed").warnings).toEqual([expect.stringContaining("L = 50")]);
    expect(notes("mixed").parameters).not.toHaveProperty("L");

    expect(await run(SHAPE, TABLE)).toBe(`Saved table-a in ${join("data", "results")}.\n`);
    expect(papers()).toEqual(before);

    // Nor is a stale value passed off as another variant's, by way of a function or a shared array.
    await run("const all: number[] = []; const side = () => shape.pieces[0].length;");
    await run(parameters(2), 'await save.table("table-b", [{ side: side() }]);');
    expect(notes("mixed", "table-b").warnings).toEqual([expect.stringContaining("L = 1")]);
    await run("const pile: number[] = [];", "pile.push(L);", parameters(3));
    await run('await save.table("table-c", pile);');
    expect(notes("mixed", "table-c").warnings).toEqual([expect.stringContaining("L = 2")]);
  });

  test("a parameter changed in another cell is noticed, and warnings follow the numbers", async () => {
    const { run, notes, papers } = await session();
    await run("const rough = [solveSymm(shape, { nu: 2 }).p];");
    await run("rough.push(solveSymm(shape, { nu: 3 * seed }).p);");
    await run('await save.table("table-rough", rough);', TABLE);
    expect(notes("", "table-rough").warnings).toEqual(
      expect.arrayContaining([2, 3].map((nu) => expect.stringContaining(`ν = ${nu}: Below`))),
    );
    expect(notes("", "table-rough").parameters).toEqual({ L: 1, seed: 1 });
    await run('await save.table("table-known", rough, { expected: /Below/ });');
    expect(notes("", "table-known").warnings).toBeUndefined();
    expect(notes("").warnings).toBeUndefined();
    await run('await save.table("table-noted", rough, { noted: /Raise ν|Below/ });');
    expect(notes("", "table-noted").warnings).toBeUndefined();
    expect(notes("", "table-noted").notes).toContainEqual(expect.stringContaining("ν = 2: Below"));

    const before = papers();
    expect(await run("const L = 7;", SHAPE, TABLE)).toContain("computed with L = 7");
    expect(papers()).toEqual(before);
  });

  test("tslab as it comes has the same guard, also for the notebooks of version 0.1", async () => {
    const project = emptyFolder();
    // These two alone, or tslab would read all the types that our own build has installed.
    mkdirSync(join(project, "node_modules"));
    for (const name of ["tslab", "bunimovich-stadium"])
      symlinkSync(join(root, "node_modules", name), join(project, "node_modules", name));
    const released = (L: number) => `const L = ${L}; const save = results({ L });`;
    const cells = [IMPORTS, released(50), SHAPE, released(1), TABLE];
    const script = `const { createConverter } = require("tslab/dist/converter");
      const node = createConverter();
      const executor = require("tslab/dist/executor").createExecutor(process.cwd(), { node }, console);
      (async () => { for (const cell of ${JSON.stringify(cells)}) await executor.execute(cell); node.close(); })();`;
    const { stdout, stderr } = await start(process.execPath, ["-e", script], project).done;
    expect(stdout, stderr).toContain("computed with L = 50");
    expect(readdirSync(join(project, "data"))).toEqual(["variants"]);
  });
});

describe("--set", () => {
  const source = `const L = 1; // a comment
const degrees = [
  8, 16,
];
const [low, high] = [0, 1], label: string = "plain", exact = true, twice = (x: number) => 2 * x;
const save = results({ L, degrees });`;
  const job = {
    name: "mine",
    notebook: { cells: [{ cell_type: "code", source, metadata: { tags: ["parameters"] } }] },
  } as any;
  const valuesWith = (...assignments: string[]) => {
    const [{ source }] = withSettings([job], assignments)[0].notebook.cells;
    const body = `${String(source).replace(": string", "").replace(": number", "")}
      return { L, degrees, low, high, label, exact };`;
    return new Function("results", body)(() => {});
  };

  test.each([
    [["L=.3", "high=-1e3"], { L: 0.3, low: 0, high: -1000, degrees: [8, 16] }],
    [["degrees=[16, 32]"], { degrees: [16, 32] }],
    [["degrees=16,32", "L=2", "L=3"], { degrees: [16, 32], L: 3 }],
    [["degrees=64"], { degrees: [64] }],
    [["label=1,2=3", "exact=false"], { label: "1,2=3", exact: false }],
  ])("reads %j", (assignments, values) => expect(valuesWith(...assignments)).toMatchObject(values));

  test("keeps any text as text", () => {
    const text = fc.string({ unit: "binary", minLength: 1 }).map((it) => `${it}"; throw 1; //`);
    const property = fc.property(text, (it) => valuesWith(`label=x${it}`).label === `x${it}`);
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test.each([
    ["L=1/3", /L takes one number/],
    ["L=1e999", /L takes one number/],
    ["L=0,3", /L takes one number/],
    ["degrees=16,,32", /degrees takes numbers/],
    ["degrees=[]", /degrees takes numbers/],
    ["exact=1", /true or false/],
    ["L", /NAME=VALUE/],
    ["save=1", /no parameter "save"[^]*mine: L, degrees, low, high, label, exact$/],
  ])("refuses %s", (assignment, message) => expect(() => valuesWith(assignment)).toThrow(message));

  test("gives different values different folders, with safe names", () => {
    const value = fc.oneof(fc.double({ noNaN: true }), fc.array(fc.nat(), { minLength: 2 }));
    const path = fc.string({ unit: "binary" });
    const property = fc.property(fc.oneof(fc.tuple(value, value), fc.tuple(path, path)), (pair) => {
      const [a, b] = pair.map((x) => variantName({ x }));
      expect(a).toMatch(/^x-[\w.-]{0,70}$/);
      expect(a === b).toBe(String(pair[0]) === String(pair[1]));
    });
    fc.assert(property, { seed: 1 });
    expect(variantName({ degrees: [16, 32], L: 0.3, N: 1e9 })).toBe("L-0.3-N-1e9-degrees-16_32");
  });

  describe("on the paper's Table 3", () => {
    const project = emptyFolder();
    const variant = join(project, "data/variants/L-50-degrees-16_32");
    let run: Awaited<ReturnType<typeof stadium>>;
    beforeAll(async () => {
      run = await stadium(project, "reproduce", "table-3", "--set", "L=50", "--set=degrees=16,32");
    });

    test("writes in the variant's folder alone, and says so", () => {
      expect(run.status, run.stderr).toBe(0);
      expect(run.stderr).toContain(
        `Results and figures are in ${variant}, notebooks in ${variant}`,
      );
      expect(Object.keys(snapshot(project))).toEqual(
        Object.keys(snapshot(variant)).map((file) =>
          join("data/variants/L-50-degrees-16_32", file),
        ),
      );
      expect(readFileSync(join(variant, "notebooks/4.2-symm.ipynb"), "utf8")).toContain("L = 50;");
    });

    test("carries its parameters and warnings to the terminal and into the report", async () => {
      expect(readJson(join(variant, "results/table-3.json"))).toMatchObject({
        parameters: { L: 50 },
        warnings: expect.arrayContaining([expect.stringMatching(/^ν = 16, 32: .*Raise ν/)]),
      });
      expect(run.stdout).toContain("Raise ν");
      const exported = await stadium(
        project,
        "export",
        "report",
        "--from",
        variant,
        "--out",
        "r.html",
      );
      expect(exported.status, exported.stderr).toBe(0);
      const page = readFileSync(join(project, "r.html"), "utf8");
      expect(page).toContain("for other parameters, and not compared");
      expect(page).toContain("Raise ν");
    });
  });
});

test("a whole run fails if a notebook has stopped saving what the paper has", async () => {
  const project = emptyFolder();
  writeNotebook(join(project, "notebooks/2-brownian-motion.ipynb"), [
    IMPORTS,
    parameters(1),
    SHAPE,
    TABLE,
  ]);
  const { status, stderr } = await stadium(project, "reproduce", "2");
  expect(stderr).toContain("did not save figure-1, claims-2-brownian-motion");
  expect(status).toBe(1);
  expect(existsSync(join(project, "data/results/table-a.csv"))).toBe(true);
});
