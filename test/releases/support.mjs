// Running a stored program against some build of the package, and judging what it saw.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";

/** Each release's folder here: the version that it called itself, and its commit. */
export const RELEASES = ["0.1.0-34e77ba", "0.1.0-bfe6e91"];

export const storedPath = (release, ...path) => join(import.meta.dirname, release, ...path);

/** What the release itself gave, as record.mjs wrote it. */
export const recorded = (release, file) =>
  JSON.parse(readFileSync(storedPath(release, file), "utf8"));

/** A new folder with the release's stored project in it, and the package at `root` installed. */
export function projectOf(release, root) {
  const folder = mkdtempSync(join(tmpdir(), "stadium-release-"));
  cpSync(storedPath(release, "project"), folder, { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(root, join(folder, "node_modules/bunimovich-stadium"));
  return folder;
}

/** What the release's program reports in that project. */
export function runProgram(release, folder) {
  buildSync({
    entryPoints: [storedPath(release, "program.ts")],
    outfile: join(folder, "program.cjs"),
    bundle: true,
    packages: "external",
    platform: "node",
  });
  const options = { cwd: folder, encoding: "utf8", stdio: "pipe" };
  const printed = execFileSync(process.execPath, ["program.cjs"], options);
  return JSON.parse(printed.trimEnd().split("\n").at(-1));
}

/** What another order of operations, or another processor, may do to a number. */
const ROUNDING = 1e-12;
/** A newer estimate of an error may be this many times the older, or else the default tolerance. */
const ESTIMATES_VARY = 100;
const DEFAULT_TOLERANCE = 1e-10;

/** Where `now` departs from `then`, in words. It may have fields that `then` had not. */
function departures(then, now, allowed, path) {
  const complaint = [`${path}: was ${JSON.stringify(then)}, is ${JSON.stringify(now)}`];
  if (typeof then === "number" && typeof now === "number") {
    // A number with an error of its own may be faint, and its digits still count.
    const scale = allowed > 0 ? Math.abs(then) : Math.max(1, Math.abs(then));
    return Math.abs(now - then) <= allowed + ROUNDING * scale ? [] : complaint;
  }
  if (then === null || typeof then !== "object") return now === then ? [] : complaint;
  if (now === null || typeof now !== "object") return complaint;
  if (Array.isArray(then) && then.length !== now.length) return complaint;
  return Object.keys(then).flatMap((key) =>
    departures(then[key], now[key], allowed, `${path}.${key}`),
  );
}

/** These were asked for to 1e-8, and so may use all of that. The program allows a radius ten times as much. */
const LOOSER = { "solveAdaptive L": 1e-8, "solveAdaptive L: conformalRadius": 1e-7 };

/**
 * Compares two records of `{ value, error }` by name. Numbers must agree within the sum of their
 * errors, and an error may not grow so far that anything would agree.
 */
export function differences(recorded, seen) {
  return Object.entries(recorded).flatMap(([name, then]) => {
    const now = seen[name];
    if (now === undefined) return [`${name}: is missing`];
    if (then.error === undefined) return departures(then.value, now.value, 0, name);
    const most = Math.max(ESTIMATES_VARY * then.error, LOOSER[name] ?? DEFAULT_TOLERANCE);
    if (typeof now.error !== "number" || now.error > most) {
      return [`${name}: its error was ${then.error}, and is ${now.error}`];
    }
    return departures(then.value, now.value, then.error + now.error, name);
  });
}
