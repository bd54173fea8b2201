import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const here = import.meta.dirname;
export const root = join(here, "../..");
export const scratch = mkdtempSync(join(tmpdir(), "stadium-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// Extra certificates can treble Node's start-up, which would flatter every ratio to a bare Node.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Runs a whole process, and returns its wall time and output. */
export function timeProcess(command, args) {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd: root,
    encoding: "utf8",
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0)
    throw new Error(`${command} ${args.join(" ")} failed: ${error?.message ?? stderr}`);
  return { seconds, stdout, stderr };
}

const MEASURE = [join(root, "dist/cli/main.js"), "measure", "--json"];

/** `stadium measure` as a whole process. */
export function measure(flags, nodeFlags = []) {
  const run = timeProcess(process.execPath, [...nodeFlags, ...MEASURE, ...flags.split(" ")]);
  return { ...run, ...JSON.parse(run.stdout) };
}

/** The same, with its peak memory. */
export function measureWithMemory(flags) {
  const run = measure(flags, ["--require", join(here, "peak-memory.cjs")]);
  // The process that computes ends first, and then the one that watches it.
  return { ...run, megabytes: Number(/peak kB (\d+)/.exec(run.stderr)[1]) / 1024 };
}

export async function timeCall(work) {
  const start = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - start) / 1000 };
}

/** Runs the contestants in turn, several times over, and keeps each one's median run. */
export async function sideBySide(rounds, contestants) {
  const runs = contestants.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [k, contestant] of contestants.entries()) runs[k].push(await contestant());
  }
  return runs.map((list) => list.sort((a, b) => a.seconds - b.seconds)[rounds >> 1]);
}

/** Two runs of the same code differ by up to a third, so a ratio above this is no slowdown. */
export const NO_SLOWER = 0.75;

export const rounded = (value) => Number(value.toPrecision(3));
export const time = (seconds) =>
  seconds < 1 ? `${rounded(1000 * seconds)} ms` : `${rounded(seconds)} s`;

/** Prints one line of results. A missed target makes the exit status 1. */
export function report(work, figures, target, met) {
  if (met === false) process.exitCode = 1;
  const verdict = target ? `  [${target}: ${met ? "met" : "MISSED"}]` : "";
  console.log(`${work.padEnd(38)} ${figures}${verdict}`);
}
