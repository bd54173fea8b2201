// Turns the targets on the command line into the notebooks to run.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { InputError } from "../../numerics/input";
import { byNumber, packageRoot } from "../../report/locations";
import { namesIn } from "../folders";
import type { Settings } from "../protocol";
import { type Notebook, readNotebook } from "../../report/ipynb";
import { targetsOf } from "./ipynb";

const OURS = join(packageRoot, "notebooks");

export interface Job {
  readonly name: string;
  readonly path: string;
  readonly notebook: Notebook;
  /** One of the package's own files, as opposed to the user's. */
  readonly shipped: boolean;
  /** The tables and figures to redo, or undefined for the whole notebook. */
  readonly only?: readonly string[];
  /** With `--set`, when `notebook` is no longer what the file holds. */
  readonly settings?: Settings;
}

const targetsIn = (job: Job): string[] => [...new Set(job.notebook.cells.flatMap(targetsOf))];

const jobFor = (path: string): Job => ({
  name: basename(path, ".ipynb"),
  path,
  notebook: readNotebook(path),
  shipped: dirname(path) === OURS,
});

const hasSlowCell = (job: Job): boolean =>
  job.notebook.cells.some((cell) => cell.metadata.tags?.includes("slow"));

/** Long notebooks start first, so that no core waits for one at the end. */
export function longestFirst(jobs: readonly Job[]): Job[] {
  const length = (job: Job): number => (hasSlowCell(job) ? 100 : 0) + targetsIn(job).length;
  return jobs.toSorted((a, b) => length(b) - length(a));
}

/**
 * A target is a notebook, by name, file or number (4 means 4.1 and 4.2), or a table or figure.
 * With none, all the package's notebooks run. The user's copy in `folder` goes before ours.
 */
export function planJobs(targets: readonly string[], folder: string): Job[] {
  const standard = namesIn(OURS, ".ipynb");
  const pathOf = (name: string): string =>
    join(existsSync(join(folder, `${name}.ipynb`)) ? folder : OURS, `${name}.ipynb`);
  if (targets.length === 0) return standard.map(pathOf).map(jobFor);

  const names = [...new Set([...standard, ...namesIn(folder, ".ipynb")])].sort(byNumber);
  const jobs = new Map<string, Job>();
  for (const target of targets) {
    const found = wholeNotebooks(target, names, pathOf).map(jobFor);
    for (const job of found.length > 0 ? found : [partOf(target, standard, names, pathOf)]) {
      const earlier = jobs.get(job.name);
      if (earlier && earlier.path !== job.path) {
        throw new InputError(`${earlier.path} and ${job.path} have one name. Run them in turn.`);
      }
      const only = earlier ? earlier.only && job.only && [...earlier.only, ...job.only] : job.only;
      jobs.set(job.name, { ...job, only });
    }
  }
  return [...jobs.values()];
}

function wholeNotebooks(
  target: string,
  names: readonly string[],
  pathOf: (name: string) => string,
): string[] {
  const isFile = statSync(target, { throwIfNoEntry: false })?.isFile();
  if (isFile && target.endsWith(".ipynb")) return [resolve(target)];
  const wanted = target.replace(/^(\.\/)?notebooks\/|\.ipynb$/g, "").toLowerCase();
  const matching = (test: (name: string) => boolean): string[] =>
    names.filter((name) => test(name.toLowerCase())).map(pathOf);
  const exact = matching((name) => name === wanted);
  if (exact.length > 0) return exact;
  if (!/^[\d.]+$/.test(wanted)) return matching((name) => name.replace(/^[\d.]+-/, "") === wanted);
  // Jupyter's "Make a Copy" of 4.2-symm is not what 4.2 means.
  return matching(
    (name) =>
      /^[-.]/.test(name.slice(wanted.length)) && name.startsWith(wanted) && !/-copy\d+$/.test(name),
  );
}

function partOf(
  target: string,
  standard: readonly string[],
  names: readonly string[],
  pathOf: (name: string) => string,
): Job {
  const wanted = target.toLowerCase();
  const known: string[] = [];
  for (const name of new Set([...standard, ...names])) {
    const job = jobFor(pathOf(name));
    // figure-2 means its panels, figure-2a and figure-2b.
    const only = targetsIn(job).filter(
      (it) => it.toLowerCase() === wanted || it.replace(/(?<=\d)[a-z]$/, "") === wanted,
    );
    if (only.length > 0) return { ...job, only };
    known.push(`  ${name}${targetsIn(job).length > 0 ? ": " : ""}${targetsIn(job).join(", ")}`);
  }
  const heading = `There is no target "${target}". The notebooks, with their tables and figures:`;
  throw new InputError([heading, ...known].join("\n"));
}
