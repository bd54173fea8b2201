import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { cli, emptyFolder } from "../notebook/support";
import { launchFirefox } from "./firefox";
import { screenshotPath } from "./jupyter";

test("the explorer solves, follows a drag and releases particles in Firefox", async () => {
  const file = join(emptyFolder(), "explorer.html");
  execFileSync(process.execPath, [cli, "export", "explorer", "--out", file], { stdio: "pipe" });
  const firefox = await launchFirefox();
  onTestFinished(firefox.close);
  const read = (selector: string, what = "textContent") =>
    firefox.evaluate(`document.querySelector("${selector}")?.${what} ?? ""`);
  const until = (selector: string) => expect.poll(() => read(selector), { timeout: 120_000 });
  const into = async (selector: string, right = 13, down = 13) => ({
    type: "pointerMove",
    x: Math.round((await read(selector, "getBoundingClientRect().x")) + right),
    y: Math.round((await read(selector, "getBoundingClientRect().y")) + down),
  });
  const [press, lift] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));

  await firefox.goto(pathToFileURL(file).href);
  await until("#p").toBe("0.281829864908");

  await firefox.mouse(await into(".handle.start"), press, await into(".handle.start", 150, -40));
  await until("#status").toBe("rough");
  await firefox.mouse(lift);
  await until("#status").toBe("by the exact method");
  expect(await firefox.evaluate("location.hash")).toMatch(/^#stadium=1&at=0\.\d+,0\.\d+$/);

  await expect.poll(() => read(".headline", "ariaBusy"), { timeout: 120_000 }).toBe("false");
  await firefox.mouse(await into(".release button"), press, lift);
  // So many come only from the WebAssembly kernel.
  await until("#count").toMatch(/ of (\d{3}|\d+,\d{3}),\d{3}$/);
  const [estimate, error] = (await read("#estimate")).split("±").map(Number);
  expect(Math.abs(estimate - Number(await read("#p")))).toBeLessThan(6 * error);
  expect(await firefox.evaluate('document.querySelectorAll(".walk, .piles").length')).toBe(4);
  writeFileSync(screenshotPath("explorer-firefox"), await firefox.screenshot());
  expect(firefox.errors).toEqual([]);
});
