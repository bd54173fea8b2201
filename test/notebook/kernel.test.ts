// One real kernel, used as a person at a notebook would use it.
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Kernel } from "../../dist/notebook/run/client";
import { emptyFolder, FIGURE, IMPORTS, snapshot } from "./support";

const project = emptyFolder();
const data = join(project, "data");
let kernel: Kernel;

async function run(code: string, { interrupt = false } = {}) {
  const messages: any[] = [];
  const ok = await kernel.execute(code, (message) => {
    messages.push(message);
    if (interrupt && String(message.content.text).includes("started")) kernel.interrupt();
  });
  const textOf = ({ type, content }: any) => {
    if (type === "error") return `${content.traceback.join("\n")}\n`;
    return type === "execute_result" ? `${content.data["text/plain"]}\n` : (content.text ?? "");
  };
  const displays = messages.filter(({ type }) => type.endsWith("display_data"));
  return { ok, text: messages.map(textOf).join(""), displays };
}

beforeAll(async () => {
  mkdirSync(join(project, "notebooks"));
  kernel = new Kernel(join(project, "notebooks"), { ...process.env, FORCE_COLOR: undefined });
  expect(await run(`${IMPORTS}\nconst kept = 42;`)).toMatchObject({ ok: true, text: "" });
});
afterAll(() => kernel.stop());

describe("cells", () => {
  test.each([
    ["const wrong: string = stadium(1);", "'Boundary' is not assignable to type 'string'"],
    ["await show(1);", "not assignable to parameter"],
    ['import { Matrix } from "ml-matrix"; Matrix.eye(2).nope', "does not exist on type 'Matrix'"],
  ])("are type-checked: %s", async (code, message) => {
    expect(await run(code)).toMatchObject({ ok: false, text: expect.stringContaining(message) });
  });

  test("import the libraries, and keep inferred types, with no node_modules in sight", async () => {
    const first = await run(`import { mean } from "simple-statistics";
      import { Matrix } from "ml-matrix";
      import { DataFrame } from "danfojs-node";
      const column = new DataFrame([{ a: 1 }, { a: 3 }]).column("a");
      const piece = stadium(1).pieces[0];
      console.log(mean(column.values as number[]), Matrix.eye(3).trace());`);
    expect(first).toMatchObject({ ok: true, text: "2 3\n" });
    expect((await run("column.nope")).text).toContain("on type 'Series'");
    expect((await run("piece.nope")).text).toContain("on type 'Curve'");
  });

  test("may name an earlier cell's variable or import in shorthand", async () => {
    const cell =
      "let own; ({ own = kept } = { own: undefined }); console.log({ kept, own }, { stadium }.stadium.name);";
    expect(await run(cell)).toMatchObject({ ok: true, text: "{ kept: 42, own: 42 } stadium\n" });
  });

  test("lose no output, however much there is", async () => {
    const { text } = await run("for (let i = 0; i < 3000; i++) console.log(i);");
    expect(text).toBe(Array.from({ length: 3000 }, (_, i) => `${i}\n`).join(""));
  });

  test("queued behind a failure are cancelled, but not the next one", async () => {
    const failing = run(
      'await new Promise((resolve) => setTimeout(resolve, 500)); throw Error("no");',
    );
    await new Promise(setImmediate);
    const queued = run("kept");
    expect(await Promise.all([failing, queued])).toMatchObject([
      { ok: false },
      { ok: false, text: "" },
    ]);
    expect(await run("kept")).toMatchObject({ ok: true, text: "42\n" });
  });

  test("fail on an error thrown in a timer, and give bad input only the lines of cells", async () => {
    const timer = await run('await new Promise(() => setTimeout(() => { throw Error("late"); }))');
    expect(timer.ok).toBe(false);
    expect(timer.text).toMatch(/^Error: late\n +at cell \[\d+\], line 1\b.*"late".*\n$/);
    const bad = await run('await mapWithProgress("", [-1],\n  (L) => stadium(L));\nkept');
    expect(bad.text.split("\n")).toEqual([
      expect.stringMatching(/^InputError: .*not -1\.$/),
      expect.stringMatching(/at cell \[\d+\], line 2: \(L\) => stadium/),
      expect.stringMatching(/at cell \[\d+\], line 1: await mapWithProgress/),
      "",
    ]);
  });
});

describe("progress", () => {
  test("is one throttled bar for the whole cell, which ends empty", async () => {
    const { displays, text } = await run(`
      const pause = () => new Promise((resolve) => setTimeout(resolve, 300));
      await withProgress("many", (c) => { for (let i = 0; i < 1e5; i++) c.onProgress(i / 1e5); });
      await mapWithProgress("<rows>", [1, 3], async (n, c) => {
        await withProgress("inner", pause);
        c.onProgress(0.5);
        return 2 * n;
      }, (n) => n)`);
    expect(text).toBe("[ 2, 6 ]\n");
    expect(new Set(displays.map(({ content }) => content.transient.display_id)).size).toBe(1);
    expect(displays.filter(({ type }) => type === "display_data")).toHaveLength(1);
    expect(displays.length).toBeLessThan(120);
    const shown = displays.map(({ content }) => content.data["text/plain"]);
    expect(shown).toEqual(expect.arrayContaining(["<rows> › inner: 25%", "<rows>: 62%"]));
    expect(shown.at(-1)).toBe("");
    expect(displays.map(({ content }) => content.data["text/html"]).join()).not.toContain("<rows>");
  });
});

describe("Interrupt stops, and leaves the kernel usable after", () => {
  const started = 'console.log("started");';
  test.each([
    ["a solver", `await withProgress("", (c) => { ${started} for (;;) c.onProgress(0); })`],
    [
      "a solver after an await",
      `await withProgress("", async (c) => { await 0; ${started} for (;;) c.onProgress(0); })`,
    ],
    ["a bare loop after an await", `await 0; ${started} for (;;);`],
    ["a wait", `${started} await new Promise(() => {})`],
  ])("%s", async (_, code) => {
    const stopped = await run(code, { interrupt: true });
    expect(stopped).toMatchObject({ ok: false, text: expect.stringContaining("Interrupted") });
    expect(await run('await withProgress("", () => kept)')).toMatchObject({ text: "42\n" });
  });

  test("walks on worker threads", async () => {
    await run("let walking: Promise<unknown>;");
    const walks = `await withProgress("", (c) => walking = walkOnCircles(stadium(1),
      { walks: 1e11, stop: 1e-5, threads: 2, signal: c.signal, onProgress: () => { ${started} } }))`;
    expect((await run(walks, { interrupt: true })).text).toContain("Interrupted");
    expect((await run('await walking.catch(() => "ended")')).text).toBe("ended\n");
  });
});

test.each([1, 2])("Interrupt stops walks that were given no control, on %i threads", async (n) => {
  await run("let unwatched: Promise<unknown>;");
  const walks = `unwatched = walkOnCircles(stadium(1), { walks: 1e11, stop: 1e-5, threads: ${n},
    onProgress: (fraction) => fraction > 0 && console.log("started") });
    await unwatched;`;
  expect((await run(walks, { interrupt: true })).text).toContain("Interrupted");
  expect((await run('await unwatched.catch(() => "ended")')).text).toBe("ended\n");
});

describe("a cell's last value", () => {
  beforeAll(() =>
    run('import { DataFrame } from "danfojs-node"; import { Matrix } from "ml-matrix";'),
  );

  test.each([
    ["new DataFrame([{ a: 1, b: 'x' }, { a: 2, b: 'y' }]).head(1)", /^a +b\n.*\n1 +x\n$/],
    ["new DataFrame([{ a: 1 }, { a: 2 }]).column('a')", /^a\n-\n1\n2\n$/],
    ["Matrix.eye(2)", /^Matrix, 2 × 2/],
    [`(${FIGURE})`, /^A parabola\n$/],
    ["await walkOnCircles(stadium(1), { walks: 1000, stop: 1e-5 })", /\np +0\.\d+\n[^]*hits/],
    ["({ rows: [1, 2], size: 2 })", /^{ rows: \[ 1, 2 \], size: 2 }\n$/],
    ["({ rows: [{ z: {} }] })", /^Shown as text\. "z" in row 1.*\n{ rows/],
  ])("is displayed: %s", async (code, shown) => {
    expect(await run(code)).toMatchObject({ ok: true, text: expect.stringMatching(shown) });
  });
});

describe("saving", () => {
  const saveTable = (options: string, rows: string) =>
    run(`const save = results(${options});
      await save.table("table-3", await compareTable("table-3", ${rows}, ${options}));`);

  test("goes to the data folder beside the notebooks, and can be repeated", async () => {
    for (const line of [
      /^Saved table-3 in data.results\.\n$/,
      /^table-3 is the same.*results\.\n$/,
    ]) {
      const { ok, text, displays } = await saveTable("{ L: 1 }", 'published("table-3")');
      expect({ ok, text }).toEqual({ ok: true, text: expect.stringMatching(line) });
      expect(displays[0].content.data["text/html"]).toMatch(/<(b|strong)>/);
    }
    const { displays } = await run(`await save.figure("figure-x", ${FIGURE})`);
    expect(displays[0].content.data).toHaveProperty(["application/vnd.plotly.v1+json"]);
    expect(Object.keys(displays[0].content.data).join()).toContain("image/");
    expect(Object.keys(snapshot(data))).toEqual(
      expect.arrayContaining([
        "figures/figure-x.pdf",
        "results/figure-x.csv",
        "results/table-3.csv",
      ]),
    );
  });

  test.each([
    ["{ L: 2 }", 'published("table-3").map(({ nu }) => ({ nu, p: 0.01 }))', "L-2"],
    ["{ L: 1 }", 'published("table-3").slice(1)', "edited"],
    ["{ L: 1 }", 'published("table-3").map(({ nu }) => ({ nu, p: null }))', "edited"],
    ["{ L: 1 }", 'published("table-3").map(({ nu, p }) => ({ nu, p: p + 1e-9 }))', "edited"],
  ])("with %s and %s spares the paper's results", async (options, rows, variant) => {
    const before = snapshot(join(data, "results"));
    const { text } = await saveTable(options, rows);
    expect(text).toContain(join("data", "variants", variant));
    expect(snapshot(join(data, "results"))).toEqual(before);
    const table = readFileSync(join(data, "variants", variant, "results/table-3.csv"), "utf8");
    expect(table).not.toMatch(/mismatch|differs/i);
  });

  test("judges a shipped result by its content, whatever the kernel has seen", async () => {
    await run("const L = 2; const rows = published('table-3').filter(() => L > 0);");
    await run("const L = 1;");
    expect((await saveTable("{ L }", "rows")).text).toMatch(/^table-3 is the same/);

    const figure = (changes: string) =>
      run(`await save.figure("figure-3b", { ...${FIGURE}, ${changes} })`);
    expect((await figure("")).text).toContain(join("data", "figures"));
    const before = snapshot(join(data, "figures"));
    rmSync(join(data, "figures/figure-3b.png"));
    expect((await figure("")).text).toContain("is the same");
    expect((await figure("x: { label: 'L' }")).text).toMatch(/^.*edited.*stadium reproduce.*\n$/);
    expect(snapshot(join(data, "figures"))).toEqual(before);
  });

  test("replaces a result that has a name of the reader's", async () => {
    await run('for (const a of [1, 2]) await results().table("table-mine", [{ a }]);');
    expect(readFileSync(join(data, "results/table-mine.csv"), "utf8")).toBe("a\n2\n");
  });

  test("lets a cell export by name what it has just saved, or what is in the data folder", async () => {
    const { ok, text } = await run(`import { exportFile } from "bunimovich-stadium/notebook";
      await results({ L: 3 }).table("table-new", { rows: [{ fresh: 7 }] });
      await exportFile("table-new", { out: "new.md" });
      require("fs").writeFileSync("../data/results/table-old.csv", "stored\\n8\\n");
      await exportFile("table-old", { out: "old.md" });`);
    expect(ok, text).toBe(true);
    expect(snapshot(join(project, "notebooks"))).toEqual({
      "new.md": expect.stringMatching(/fresh[^]*7/),
      "old.md": expect.stringMatching(/stored[^]*8/),
    });
  });

  test("refuses a name that is a path", async () => {
    const { ok, text } = await run('await results().table("../../x", { rows: [{ a: 1 }] })');
    expect({ ok, text }).toEqual({ ok: false, text: expect.stringContaining("cannot name") });
    expect(existsSync(join(project, "x.csv"))).toBe(false);
  });
});
