import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { emptyFolder, FIGURE, IMPORTS, isRunning, PATIENCE, readJson } from "../notebook/support";
import { snapshot, stadium, writeNotebook } from "../notebook/support";
import { launchBrowser, openNotebook, privateHome, screenshot, startLab } from "./jupyter";

const project = emptyFolder();
const home = privateHome();
let lab: Awaited<ReturnType<typeof startLab>>;
let browser: Browser;
let page: Page;

const open = (name: string) =>
  openNotebook(page, `${lab.origin}/notebooks/notebooks/${name}.ipynb?token=${lab.token}`);

beforeAll(async () => {
  writeNotebook(join(project, "notebooks/long.ipynb"), [
    `${IMPORTS}\nprocess.pid`,
    `await withProgress("Walking", (control) =>
  walkOnCircles(stadium(1), { walks: 2e9, stop: 1e-5, ...control }));`,
    `await withProgress("Solving", async (control) => {
  await 0;
  for (let i = 0; ; i++) control.onProgress(i / (i + 1e8));
});`,
    // A second of rest would cost about a second of processor time for each thread still walking.
    `const before = process.cpuUsage();
await new Promise((resolve) => setTimeout(resolve, 1000));
process.cpuUsage(before).user < 400_000 ? "at rest" : "busy"`,
  ]);
  lab = await startLab(project, home);
  browser = await launchBrowser();
  page = await browser.newPage({ viewport: { width: 1100, height: 900 } });
  page.setDefaultTimeout(PATIENCE.timeout);
  page.on("dialog", (dialog) => dialog.accept());
});

afterAll(async () => {
  await browser?.close();
  lab?.child.kill();
  await lab?.done;
});

test("Jupyter asks for its token, and no kernel is installed for good", async () => {
  expect((await fetch(`${lab.origin}/api/contents`)).status).toBe(403);
  expect(existsSync(join(home.JUPYTER_DATA_DIR, "kernels"))).toBe(false);
});

test("it opens on the notebooks, with the data and every linked page in reach", async () => {
  await page.goto(`${lab.origin}/?token=${lab.token}`);
  await page.getByText("4.2-symm.ipynb").waitFor();
  const links = Object.values(snapshot(join(project, "notebooks"))).flatMap((text) =>
    [...text.matchAll(/\]\((\.\.\/[^)#]+)/g)].map(([, link]) => link),
  );
  expect(links).toContain("../docs/reference/file-formats.md");
  const urls = links.map((link) => new URL(link, `${lab.origin}/notebooks/notebooks/`).href);
  for (const url of [...urls, `${lab.origin}/tree/data`]) {
    expect(await page.evaluate(async (it) => (await fetch(it)).status, url), url).toBe(200);
  }
});

test("a notebook from the runner is saved unchanged, even after running it again", async () => {
  const path = join(project, "notebooks/saved.ipynb");
  writeNotebook(path, [
    IMPORTS,
    `await withProgress("first", () => 0); await show(${FIGURE.replace("x * x", "x * 1e-5")});`,
    'console.log("ν\\fbefore"); await withProgress("between", () => 0); console.log("after"); 6 * 7',
    'await withProgress("alone", () => {});',
  ]);
  expect(await stadium(project, "reproduce", path)).toMatchObject({ status: 0 });
  const written = readFileSync(path, "utf8");
  const notebook = await open("saved");
  async function saved() {
    await page.evaluate("Jupyter.notebook.save_notebook()");
    return readFileSync(path, "utf8");
  }
  // A stored picture shows although the notebook is not yet trusted.
  const picture = notebook.cell(1).getByAltText("A parabola");
  expect(await picture.evaluate((image: any) => image.naturalWidth)).toBeGreaterThan(300);
  expect(await page.evaluate("Jupyter.notebook.dirty")).toBe(false);
  expect(await saved()).toBe(written);

  await page.evaluate("Jupyter.notebook.clear_all_output()");
  expect(await saved()).not.toBe(written);
  for (let k = 0; k < 4; k++) await notebook.run(k);
  await page.evaluate("Jupyter.notebook.delete_cell(4)"); // added by Shift+Enter
  expect(await saved()).toBe(written);
});

describe("stepping through Symm's method", () => {
  let notebook: Awaited<ReturnType<typeof open>>;
  let cells: any[];
  const tagged = (tag: string) => cells.findIndex((cell) => cell.metadata.tags?.includes(tag));
  async function runThrough(last: number) {
    for (let k = 0; k <= last; k++) {
      const output = await notebook.run(k);
      expect(await output.locator(".output_stderr, .output_error").allInnerTexts()).toEqual([]);
    }
  }

  beforeAll(async () => {
    const stored = readJson(join(project, "notebooks/4.2-symm.ipynb"));
    cells = stored.cells.filter((cell) => cell.cell_type === "code");
    notebook = await open("4.2-symm");
    // Otherwise the stored outputs would pass for new ones.
    await page.evaluate("Jupyter.notebook.clear_all_output()");
  });

  test("shows the table with its agreeing digits in bold, and the figures", async () => {
    await runThrough(cells.length - 1);
    const table = notebook.cell(tagged("table-3")).locator("table").first();
    expect(await table.locator("b, strong").allInnerTexts()).toContain("0.28176556");
    await table.scrollIntoViewIfNeeded();
    await screenshot(page, "table");

    const picture = page.locator(".output img").last();
    expect(await picture.getAttribute("alt")).toMatch(/\w+ \w+/);
    expect(await picture.evaluate((image: any) => image.naturalWidth)).toBeGreaterThan(300);
    await picture.scrollIntoViewIfNeeded();
    await screenshot(page, "figure");
    expect(readFileSync(join(project, "data/results/table-3.csv"), "utf8")).toContain("agrees");
  });

  test("with another L compares nothing, and spares the paper's results", async () => {
    const before = snapshot(join(project, "data/results"));
    const source = [cells[tagged("parameters")].source].flat().join("");
    await notebook.retype(tagged("parameters"), source.replace("L = 1", "L = 0.5"));
    await runThrough(cells.length - 1);
    const output = notebook.cell(tagged("table-3")).locator(".output");
    expect(await output.innerText()).toContain("variants/L-0.5");
    expect(await output.innerText()).not.toMatch(/0\.2818|agrees|MISMATCH/);
    await output.scrollIntoViewIfNeeded();
    await screenshot(page, "another-length");
    expect(snapshot(join(project, "data/results"))).toEqual(before);
  });
});

describe("long work", () => {
  let notebook: Awaited<ReturnType<typeof open>>;
  let pid: number;

  beforeAll(async () => {
    notebook = await open("long");
    pid = Number(await (await notebook.run(0)).locator(".output_result").innerText());
  });

  test.each([
    ["walks", 1],
    ["solver", 2],
  ])("has one moving bar, and Interrupt stops the %s", async (name, k) => {
    await notebook.begin(k);
    const bar = notebook.cell(k).locator("progress");
    await expect
      .poll(async () => Number(await bar.getAttribute("value")), PATIENCE)
      .toBeGreaterThan(1);
    expect(await bar.count()).toBe(1);
    await screenshot(page, `progress-${name}`);
    await notebook.interrupt();
    await notebook.finished(k);
    await notebook.cell(k).getByText("Interrupted").waitFor();
    await bar.waitFor({ state: "detached" });
    await screenshot(page, `interrupted-${name}`);
    expect(await (await notebook.run(3)).innerText()).toContain("at rest");
  });

  test("stopping the command stops Jupyter and its kernels", async () => {
    expect(isRunning(pid)).toBe(true);
    lab.child.kill("SIGINT");
    await lab.done;
    await expect.poll(() => isRunning(pid), PATIENCE).toBe(false);
  });
});
