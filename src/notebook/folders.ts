// Where notebooks come from, and where their results go.
import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { InputError } from "../numerics/input";
import { byNumber, packageRoot } from "../report/locations";

export const isInstalled = (path: string): boolean => path.split(sep).includes("node_modules");

/** The folder that holds `notebooks` and `data`, for someone working in `cwd`. */
export function projectFolder(cwd: string = process.cwd()): string {
  const parts = cwd.split(sep);
  if (isInstalled(cwd)) return parts.slice(0, parts.indexOf("node_modules")).join(sep) || sep;
  return basename(cwd) === "notebooks" ? dirname(cwd) : cwd;
}

/** As `projectFolder`, but anywhere inside a checkout counts as its root. */
export function commandFolder(cwd: string = process.cwd()): string {
  const inCheckout = !isInstalled(packageRoot) && (cwd + sep).startsWith(packageRoot + sep);
  return inCheckout ? packageRoot : projectFolder(cwd);
}

/** The names, without the extension, of a folder's files of one kind. */
export function namesIn(folder: string, extension: string): string[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((file) => file.endsWith(extension) && !file.startsWith("."))
    .map((file) => basename(file, extension))
    .sort(byNumber);
}

/** The path of a sample shape that comes with the package, such as "mushroom". */
export function samplePath(name: string): string {
  const folder = join(packageRoot, "data", "shapes");
  const samples = namesIn(folder, ".csv");
  if (samples.includes(basename(name, ".csv")))
    return join(folder, `${basename(name, ".csv")}.csv`);
  throw new InputError(`There is no sample shape "${name}". There are: ${samples.join(", ")}.`);
}
