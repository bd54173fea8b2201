// The explorer in Firefox, as a system supplies it. Playwright drives it over WebDriver BiDi.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { cli, emptyFolder } from "../notebook/support";
import { launchFirefox, screenshot } from "./jupyter";

test("the explorer solves, follows a drag and releases particles in Firefox", async () => {
  const file = join(emptyFolder(), "explorer.html");
  execFileSync(process.execPath, [cli, "export", "explorer", "--out", file], { stdio: "pipe" });
  const browser = await launchFirefox();
  onTestFinished(() => browser.close());
  // Firefox ESR cannot emulate these, so they are left as the system has them.
  const media = { colorScheme: null, contrast: null, forcedColors: null, reducedMotion: null };
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, ...media });
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(error.message));
  const until = (selector: string) =>
    expect.poll(() => page.locator(selector).allInnerTexts().then(String), { timeout: 120_000 });

  await page.goto(pathToFileURL(file).href);
  await until("#p").toBe("0.281829864908");

  const { x, y, width } = (await page.locator(".handle.start").boundingBox())!;
  await page.mouse.move(x + width / 2, y + width / 2);
  await page.mouse.down();
  await page.mouse.move(x + 150, y - 40, { steps: 5 });
  await until("#status").toBe("rough");
  await page.mouse.up();
  await until("#status").toBe("by the exact method");
  expect(await page.evaluate(() => location.hash)).toMatch(/^#stadium=1&at=0\.\d+,0\.\d+$/);

  await page.getByRole("button", { name: "Release particles" }).click();
  // So many come only from the WebAssembly kernel.
  await until("#count").toMatch(/ of \d{3},\d{3}|of \d+,\d{3},\d{3}/);
  const [estimate, error] = (await page.locator("#estimate").innerText()).split("±").map(Number);
  const p = Number(await page.locator("#p").innerText());
  expect(Math.abs(estimate - p)).toBeLessThan(6 * error);
  expect([await page.locator(".walk").count(), await page.locator(".piles").count()]).toEqual([
    2, 2,
  ]);
  await screenshot(page, "explorer-firefox");
  expect(errors).toEqual([]);
});
