// `stadium lab` and a real browser. Needs Jupyter Notebook 6 and Chromium (or CHROMIUM=path).
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { expect, vi } from "vitest";
import { cli, emptyFolder, PATIENCE, start } from "../notebook/support";

/** Keeps a test's Jupyter away from the user's own settings and kernels. */
export function privateHome() {
  const HOME = emptyFolder();
  return { HOME, JUPYTER_DATA_DIR: join(HOME, "data"), JUPYTER_CONFIG_DIR: join(HOME, "config") };
}

/** The Python that Jupyter runs on, which need not be the first on the path. */
export async function jupytersPython() {
  const { stdout } = await start("sh", ["-c", "command -v jupyter-nbconvert"], ".").done;
  return /^#!\s*(.*)/.exec(readFileSync(stdout.trim(), "utf8"))![1].split(" ");
}

export async function startLab(project: string, env: object, command = [process.execPath, cli]) {
  const lab = start(command[0], [...command.slice(1), "lab", "--no-browser"], project, env);
  const address = () => /(http:\/\/127\.0\.0\.1:\d+)\S*token=(\w+)/.exec(lab.output.stderr);
  await vi.waitUntil(() => address() || lab.child.exitCode !== null, PATIENCE);
  expect(lab.child.exitCode, lab.output.stderr).toBeNull();
  const [, origin, token] = address()!;
  return { ...lab, origin, token };
}

export function programFor(browser: string, names: string[]) {
  const variable = browser.toUpperCase();
  const onPath = names
    .flatMap((name) => process.env.PATH!.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  const path = process.env[variable] ?? onPath;
  if (!path) throw new Error(`Install ${browser}, or set ${variable} to its path.`);
  return path;
}

export const launchBrowser = () =>
  chromium.launch({
    executablePath: programFor("Chromium", ["chromium", "chromium-browser", "google-chrome"]),
    args: ["--disable-gpu", "--disable-quic"],
  });

/** Screenshots are left for a person to look at. */
export function screenshotPath(name: string) {
  mkdirSync(join(__dirname, "screenshots"), { recursive: true });
  return join(__dirname, "screenshots", `${name}.png`);
}

export const screenshot = (page: Page, name: string) =>
  page.screenshot({ path: screenshotPath(name) });

/** A notebook in the classic page, worked by keyboard. Cells count from 0, code cells only. */
export async function openNotebook(page: Page, url: string) {
  await page.goto(url);
  const idle = () => page.waitForSelector("#kernel_indicator_icon.kernel_idle_icon");
  await idle();
  const cell = (k: number) => page.locator(".code_cell").nth(k);
  const prompt = (k: number) => cell(k).locator(".input_prompt").innerText();
  const finished = (k: number) => vi.waitUntil(async () => /\d/.test(await prompt(k)), PATIENCE);
  async function begin(k: number) {
    await cell(k)
      .locator(".input_prompt")
      .click({ position: { x: 2, y: 2 } });
    await page.keyboard.press("Shift+Enter");
  }
  return {
    cell,
    begin,
    finished,
    async run(k: number) {
      await begin(k);
      await finished(k);
      await idle();
      return cell(k).locator(".output");
    },
    async retype(k: number, source: string) {
      await cell(k).locator(".CodeMirror").click();
      await page.keyboard.press("ControlOrMeta+A");
      await page.keyboard.insertText(source);
    },
    async interrupt() {
      for (const key of ["Escape", "i", "i"]) await page.keyboard.press(key);
    },
  };
}
