// The exported pages and SVG, as a browser with no network shows them.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { exportFile, figureBundle } from "../../src/report";
import { agreeingResults, circle, crowded, folderWith, HOSTILE, ramp } from "../report/samples";
import { launchBrowser, screenshot } from "./jupyter";

let browser: Browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

/** `troubles` gathers errors, and requests for anything but the page itself. */
async function open(path: string, javaScriptEnabled = true) {
  const page = await browser.newPage({ offline: true, javaScriptEnabled });
  const url = pathToFileURL(path).href;
  const troubles: string[] = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => message.type() === "error" && troubles.push(message.text()));
  page.on("request", (request) => request.url() !== url && troubles.push(request.url()));
  await page.goto(url);
  return { page, troubles };
}

it("shows the report's formulas in their fonts, and figures that zoom", async () => {
  const outputs = [];
  for (const figure of [crowded, circle, ramp]) outputs.push(await figureBundle(figure));
  const cells = [
    { cell_type: "markdown", source: "# Sample\n\n$$p = \\frac{2}{\\pi} \\arcsin k$$" },
    { cell_type: "code", source: "await show(figure);", outputs },
  ];
  const notebook = new Map([["notebooks/sample.ipynb", JSON.stringify({ cells })]]);
  const from = folderWith(...agreeingResults(), notebook);
  const out = join(from, "report.html");
  await exportFile("report", { from, out });

  const { page, troubles } = await open(out);
  await screenshot(page, "report");
  expect(await page.locator(".js-plotly-plot").count()).toBe(3);
  const fonts = await page.evaluate(async () =>
    [...(await document.fonts.ready)].filter((f) => f.status === "loaded").map((f) => f.family),
  );
  expect(fonts).toContain("KaTeX_Math");

  const plot = page.locator(".js-plotly-plot").first();
  const range = () => plot.evaluate((element: any) => [...element.layout.xaxis.range]);
  const [from0, to0] = await range();
  await plot.hover({ position: { x: 200, y: 120 } });
  await page.mouse.down();
  await plot.hover({ position: { x: 350, y: 250 }, force: true });
  await page.mouse.up();
  await expect.poll(async () => (await range())[0]).toBeGreaterThan(from0);
  expect((await range())[1]).toBeLessThan(to0);

  await page.getByLabel("Show the code").uncheck();
  expect(await page.locator("pre.code").isVisible()).toBe(false);
  expect(troubles).toEqual([]);

  const still = await open(out, false);
  expect(await still.page.locator("figure img:visible").count()).toBe(3);
});

it("shows a figure's page at its width, with its text as text", async () => {
  const out = join(folderWith(), "figure.html");
  await exportFile({ ...circle, caption: HOSTILE, x: { label: HOSTILE } }, { out, width: "254mm" });
  const { page, troubles } = await open(out);
  expect(await page.locator(".xtitle").textContent()).toBe(HOSTILE);
  expect((await page.locator(".main-svg").first().boundingBox())!.width).toBe(960);
  expect(await page.evaluate("window.ran")).toBeUndefined();
  expect(troubles).toEqual([]);
});
