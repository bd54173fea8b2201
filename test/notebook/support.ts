// Notebooks and folders made up for a test, and the built command line to run on them.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync } from "node:fs";
import { rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import { afterAll } from "vitest";

export const root = resolve(__dirname, "../..");
export const cli = join(root, "dist/cli/main.js");

export const IMPORTS = `import { stadium, walkOnCircles } from "bunimovich-stadium";
import { show, withProgress, mapWithProgress, results, quick, published, compareTable } from "bunimovich-stadium/notebook";`;

export const FIGURE = `{ caption: "A parabola", x: { label: "x" }, y: { label: "y" },
  series: [{ points: [0, 1, 2].map((x) => ({ x, y: x * x })) }] }`;

const made: string[] = [];
afterAll(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** An empty folder with a space in its path, and no node_modules above it. */
export function emptyFolder() {
  made.push(realpathSync(mkdtempSync(join(tmpdir(), "stadium test "))));
  return made.at(-1)!;
}

/** A cell is its source, or its source followed by its tags. */
export function writeNotebook(path: string, cells: (string | string[])[]) {
  const notebook = {
    cells: cells.map((cell, k) => {
      const [source, ...tags] = [cell].flat();
      const unrun = { execution_count: null, outputs: [] };
      return { id: `cell-${k}`, cell_type: "code", metadata: { tags }, source, ...unrun };
    }),
    metadata: { kernelspec: { name: "tslab", display_name: "TypeScript", language: "typescript" } },
    nbformat: 4,
    nbformat_minor: 5,
  };
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(notebook));
}

export const readJson = (path: string) => JSON.parse(readFileSync(path, "utf8"));

/** Every file under a folder, by relative path. */
export function snapshot(folder: string): Record<string, string> {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
  return Object.fromEntries(files.map((it) => [relative(folder, it), readFileSync(it, "latin1")]));
}

export function start(program: string, args: string[], cwd: string, env: object = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  const done = new Promise<typeof output & { status: number | null }>((resolve, reject) => {
    child.on("error", reject).on("close", (status) => resolve({ ...output, status }));
  });
  return { child, output, done };
}

export const stadium = (cwd: string, ...args: string[]) =>
  start(process.execPath, [cli, ...args], cwd).done;

export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may collect an orphan that has ended.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}

/** For `expect.poll`: long enough that only a hang fails. */
export const PATIENCE = { timeout: 120_000, interval: 50 };
