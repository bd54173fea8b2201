import { spawnSync } from "node:child_process";
import { Console } from "node:console";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { expect, vi } from "vitest";

export const MAIN = resolve("dist/cli/main.js");
const PROGRAM = resolve("dist/cli/program.js");

/** Whether progress is shown depends on how busy the machine is. */
const withoutProgress = (text: string) => text.replace(/^.*: \d+%\n/gm, "");

/** Runs the built command line in this process. Await each call before making the next. */
export async function stadium(args: string[], folder = ".") {
  const { runCommandLine } = createRequire(MAIN)(PROGRAM);
  const printed = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((text) => {
      printed[name] += text;
      return true;
    }),
  );
  const before = { folder: process.cwd(), console };
  // Vitest's own console goes round the process's streams.
  globalThis.console = new Console({
    stdout: process.stdout,
    stderr: process.stderr,
    colorMode: false,
  });
  try {
    process.chdir(folder);
    const status: number = await runCommandLine(args);
    return { status, stdout: printed.stdout, stderr: withoutProgress(printed.stderr) };
  } finally {
    process.chdir(before.folder);
    globalThis.console = before.console;
    for (const spy of spies) spy.mockRestore();
  }
}

/** Ways to run a command line in a folder, in this process: `await json("measure --nu 8")`. */
export function stadiumIn(folder: string) {
  const run = (line: string) => stadium(line.split(" "), folder);
  async function json(line: string, status = 0) {
    const result = await run(`${line} --json`);
    expect(result.status, result.stderr).toBe(status);
    return JSON.parse(result.stdout);
  }
  return { run, json };
}

/** The same in a new process each time, for what only a process shows: signals, pipes, Node's flags. */
export function commandsIn(folder: string) {
  function run(line, nodeFlags: string[] = []) {
    const args = [...nodeFlags, MAIN, ...line.split(" ")];
    const result = spawnSync(process.execPath, args, { cwd: folder, encoding: "utf8" });
    return { ...result, stderr: withoutProgress(result.stderr) };
  }
  function json(line, status = 0) {
    const result = run(`${line} --json`);
    expect(result.status, result.stderr).toBe(status);
    return JSON.parse(result.stdout);
  }
  return { run, json };
}
