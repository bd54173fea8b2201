import { type ChildProcess, type IOType, spawn } from "node:child_process";
import { join } from "node:path";
import type { Writable } from "node:stream";
import { LIFELINE } from "./interrupt";

/**
 * Most of a kernel's code, the compiler's above all, runs too briefly to repay optimising. These
 * save about a fifth of a short notebook's time. Other versions of V8 name their flags differently.
 */
const TUNING = process.versions.node.startsWith("20.")
  ? ["--interrupt-budget=1000000", "--initial-heap-size=256"]
  : [];

export interface KernelProcess {
  readonly child: ChildProcess;
  interrupt(): void;
}

/** Starts a kernel that exits by itself when this process ends, however it ends. */
export function spawnKernel(
  args: string[],
  options: { stdio: IOType; cwd?: string; env?: NodeJS.ProcessEnv },
): KernelProcess {
  const { stdio, cwd, env } = options;
  // Breaking off a cell skips Node's own bookkeeping, which it would take for corruption.
  const script = ["--no-force-async-hooks-checks", join(__dirname, "main.js")];
  const child = spawn(process.execPath, [...TUNING, ...script, ...args], {
    cwd,
    env,
    stdio: [stdio, stdio, stdio, "pipe"],
    // Signals meant for our process group are ours to pass on.
    detached: true,
    windowsHide: true,
  });
  const lifeline = child.stdio[LIFELINE] as Writable;
  lifeline.on("error", () => lifeline.destroy()); // a dead kernel is reported by its exit
  return { child, interrupt: () => void lifeline.write("!") };
}
