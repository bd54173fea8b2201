// The command, on small notebooks in a folder of the user's.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { cli, emptyFolder, IMPORTS, isRunning, PATIENCE, readJson } from "./support";
import { snapshot, stadium, start, writeNotebook } from "./support";

const saving = (name: string, value: string) =>
  `await results().table("${name}", { rows: [{ value: ${value} }] });`;

describe("a notebook of the user's", () => {
  const project = emptyFolder();
  const notebook = join(project, "notebooks/90-mine.ipynb");
  const value = (path: string) => readFileSync(join(project, path), "utf8").split("\n")[1];
  const setInput = (text: string) => writeFileSync(join(project, "notebooks/input.txt"), text);
  let first: Record<string, string>;

  beforeAll(async () => {
    writeNotebook(notebook, [
      `${IMPORTS}\nconst input = Number(require("fs").readFileSync("input.txt"));`,
      'await withProgress("work", (c) => c.onProgress(Math.random())); console.log("plain");',
      [saving("table-a", "quick ? -input : input"), "table-a"],
      [saving("table-b", "10 * input"), "table-b"],
    ]);
    setInput("1");
    expect(await stadium(project, "reproduce", "90")).toMatchObject({ status: 0 });
    first = snapshot(project);
  });

  test("is stored with its outputs, without the bar, beside its results", () => {
    expect(Object.keys(first)).toEqual([
      ...["a.csv", "a.json", "b.csv", "b.json"].map((it) => `data/results/table-${it}`),
      "notebooks/90-mine.ipynb",
      "notebooks/input.txt",
    ]);
    const { cells } = readJson(notebook);
    expect(cells.map((cell) => cell.execution_count)).toEqual([1, 2, 3, 4]);
    expect(cells[1].outputs).toEqual([
      { output_type: "stream", name: "stdout", text: ["plain\n"] },
    ]);
    expect(cells[2].outputs).toHaveLength(1);
  });

  test("redoes one table alone, and is the same bytes when the numbers are", async () => {
    setInput("2");
    await stadium(project, "reproduce", "TABLE-B");
    expect(["a", "b"].map((it) => value(`data/results/table-${it}.csv`))).toEqual(["1", "20"]);
    setInput("1");
    await stadium(project, "reproduce", "table-b");
    expect(snapshot(project)).toEqual(first);
  });

  test("--quick keeps full results, wherever it is pointed", async () => {
    const { stderr } = await stadium(project, "reproduce", "90-mine", "--quick", "--out", "data");
    expect(stderr).toContain("full results");
    await stadium(project, "reproduce", "90-mine.ipynb", "--quick");
    expect(snapshot(project)).toMatchObject(first);
    expect(value("data/quick/results/table-a.csv")).toBe("-1");
  });

  test("--out writes only there; a quick run may replace a quick run, but not edits", async () => {
    const out = emptyFolder();
    const again = () => stadium(project, "reproduce", "90", "--quick", "--out", out);
    await again();
    setInput("3");
    const before = snapshot(project);
    await again();
    expect(snapshot(project)).toEqual(before);
    expect(snapshot(out)).toMatchObject({
      "notebooks/90-mine.ipynb": expect.any(String),
      "results/table-a.csv": "value\n-3\n",
      "results/table-b.csv": "value\n30\n",
    });

    const copy = join(out, "notebooks/90-mine.ipynb");
    writeFileSync(copy, readFileSync(copy, "utf8").replace("10 * input", "11 * input"));
    expect(await again()).toMatchObject({ status: 2, stderr: expect.stringMatching(/edited/) });
  });

  test.each([
    [["table-nine"], /no target "table-nine"[^]*90-mine: table-a, table-b/],
    [["90", "--out", "notebooks/input.txt"], /input\.txt is not a folder/],
  ])("refuses %j", async (args, message) => {
    const { status, stderr } = await stadium(project, "reproduce", ...args);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  });
});

test("a value that differs from the paper's is stored, and exits 1", async () => {
  const project = emptyFolder();
  writeNotebook(join(project, "wrong.ipynb"), [
    `${IMPORTS}\nconst rows = published("table-3").map(({ nu, p }) => ({ nu, p: p + 1e-7 }));
    await results().table("table-3", await compareTable("table-3", rows, { L: 1 }));`,
  ]);
  const stored = join(project, "data/results/table-3.csv");
  writeNotebook(stored, []); // any earlier content will do
  const { status, stdout } = await stadium(project, "reproduce", "wrong.ipynb");
  expect(readFileSync(stored, "utf8")).toContain("MISMATCH");
  expect(stdout).toContain("0.28176556");
  expect(status).toBe(1);
  expect(readJson(join(project, "wrong.ipynb")).cells[0].outputs).toHaveLength(1);
});

test("a notebook that changes a table's rows saves everything apart", async () => {
  const project = emptyFolder();
  writeNotebook(join(project, "fewer.ipynb"), [
    `${IMPORTS}\n${saving("table-a", "1")}
    await results().table("table-3", { rows: published("table-3").slice(1) });`,
  ]);
  const { status, stdout } = await stadium(project, "reproduce", "fewer.ipynb");
  expect(stdout).toContain("not compared with the paper: table-a, table-3");
  expect(status).toBe(0);
  const outside = (file: string) => !file.startsWith("variants/edited/");
  expect(Object.keys(snapshot(join(project, "data"))).filter(outside)).toEqual([]);
});

describe("earlier results stay whole", () => {
  /** A notebook that saves a new table-a, notes its kernel's pid, and then runs `ending`. */
  function setUp(ending: string) {
    const project = emptyFolder();
    const pidFile = join(emptyFolder(), "pid");
    writeNotebook(join(project, "notebooks/90-mine.ipynb"), [
      `${IMPORTS}\n${saving("table-a", "2")}`,
      `require("fs").writeFileSync(${JSON.stringify(pidFile)}, String(process.pid));\n${ending}`,
    ]);
    writeNotebook(join(project, "data/results/table-a.csv"), []); // any earlier content will do
    const pid = () => (existsSync(pidFile) ? Number(readFileSync(pidFile, "utf8")) : 0);
    return { project, pid, before: snapshot(project) };
  }

  test.each([
    ["a cell fails", 'throw new RangeError("too far");', "RangeError: too far"],
    ["the kernel dies", 'process.kill(process.pid, "SIGKILL");', "The kernel died (SIGKILL)"],
  ])("when %s", async (_, ending, message) => {
    const { project, before } = setUp(ending);
    const { status, stderr } = await stadium(project, "reproduce", "90");
    expect(stderr).toContain(`90-mine.ipynb: cell 2 failed:\n  ${message}`);
    expect(status).toBe(1);
    expect(snapshot(project)).toEqual(before);
  });

  test.each([
    ["SIGINT", 130],
    ["SIGKILL", null],
  ] as const)("after %s, which ends a busy kernel too", async (signal, status) => {
    const { project, pid, before } = setUp("for (;;);");
    const { child, done } = start(process.execPath, [cli, "reproduce", "90"], project);
    await expect.poll(pid, PATIENCE).toBeGreaterThan(0);
    child.kill(signal);
    expect(await done).toMatchObject({ status });
    await expect.poll(() => isRunning(pid()), PATIENCE).toBe(false);
    expect(snapshot(project)).toEqual(before);
  });

  // A limit on the size of files stands in for a full disk: the table fits, the notebook does not.
  test.skipIf(process.platform === "win32")("when there is no room", async () => {
    const { project, before } = setUp('console.log("x".repeat(1e5));');
    const limited = ["-c", 'ulimit -f 16; exec "$@"', "sh", process.execPath, cli];
    const { status, stderr } = await start("sh", [...limited, "reproduce", "90"], project).done;
    expect(stderr).toMatch(/error: .*90-mine.ipynb was left as it was: EFBIG.*\n$/);
    expect(status).toBe(1);
    expect(snapshot(project)).toEqual(before);
  });
});
