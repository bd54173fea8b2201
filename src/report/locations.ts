import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve, sep } from "node:path";
import { InputError } from "../numerics/input";

export const packageRoot: string = resolve(__dirname, "..", "..");

/** Where one run's output lies. Only `results` is sure to exist. */
export interface Folders {
  readonly results: string;
  readonly figures: string;
  readonly notebooks: string;
}

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** The user's own data/ (here, or beside notebooks/) if it has results, or else the package's. */
function defaultDataFolder(): string {
  const own = resolve(basename(process.cwd()) === "notebooks" ? ".." : ".", "data");
  if (isFolder(join(own, "results"))) return own;
  const quick = join(own, "quick");
  if (isFolder(join(quick, "results"))) {
    console.error(
      `There are no full results in ${own}, so these are the quick run's, in ${quick}.`,
    );
    return quick;
  }
  const packaged = join(packageRoot, "data");
  if (!isFolder(join(packaged, "results"))) {
    throw new InputError(
      `There are no results in ${own} yet. Make them with \`stadium reproduce\`.`,
    );
  }
  // Anywhere inside a checkout, its results are the user's own.
  if (!existsSync(join(packageRoot, "src")) || !own.startsWith(packageRoot + sep)) {
    console.error(
      `There are no results in ${own}, so these are the ones shipped in the package, in ${packaged}.`,
    );
  }
  return packaged;
}

/** `dir` holds results/ or data/results/, or is itself the folder of results. */
export function foldersIn(dir: string = defaultDataFolder()): Folders {
  if (!isFolder(dir)) {
    throw new InputError(`${dir} ${existsSync(dir) ? "is not a folder" : "does not exist"}.`);
  }
  const results = [resolve(dir, "results"), resolve(dir, "data", "results")].find(isFolder);
  const data = results ? dirname(results) : resolve(dir, "..");
  const inside = join(data, "notebooks");
  const beside = basename(data) === "data" && !isFolder(inside);
  return {
    results: results ?? resolve(dir),
    figures: join(data, "figures"),
    notebooks: beside ? resolve(data, "..", "notebooks") : inside,
  };
}

/** Whether the results are one of those that are kept apart from the paper's, under variants/. */
export const isVariant = ({ results }: Folders): boolean =>
  basename(resolve(results, "..", "..")) === "variants";

/** Orders names so that notebook 10 comes after notebook 9. */
export const byNumber = (a: string, b: string): number =>
  a.localeCompare(b, "en", { numeric: true });

export const notebookNames = ({ notebooks }: Folders): string[] =>
  (isFolder(notebooks) ? readdirSync(notebooks) : [])
    .filter((file) => file.endsWith(".ipynb") && !file.startsWith("."))
    .map((file) => basename(file, ".ipynb"))
    .sort(byNumber);

/** A report is made of notebooks, or else of a variant's results. */
export const hasReport = (folders: Folders): boolean =>
  isVariant(folders) || notebookNames(folders).length > 0;
