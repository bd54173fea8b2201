// `stadium reproduce`: run notebooks side by side, store what they save, compare it with the paper.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { compareResults, type Comparison } from "../../report";
import { requiredOf } from "../../report/compare/published";
import { byNumber } from "../../report/locations";
import { commandFolder, isInstalled } from "../folders";
import type { Saved } from "../protocol";
import { destinationFor, requireNoEdits, type Stored, storeExecution } from "./destination";
import { CellFailure, executeNotebook } from "./execute";
import { type Job, longestFirst, planJobs } from "./plan";
import { withSettings } from "./settings";
import { StatusLines } from "./status";

/** A kernel takes some 600 MB, and the walks use every core by themselves. */
const MAX_KERNELS = 4;

export interface ReproduceOptions {
  readonly quick?: boolean;
  readonly out?: string;
  /** Values for the parameters cells, each as NAME=VALUE. */
  readonly set?: readonly string[];
  /** Stops the kernels. The notebooks that had finished are stored; the others leave no trace. */
  readonly signal?: AbortSignal;
}

/** Compares this run's results with the paper, whether or not they were stored. */
async function compare(
  saved: readonly Saved[],
  storedIn?: string,
): Promise<Comparison | undefined> {
  const only = saved.map(({ name }) => name);
  if (only.length === 0) return undefined;
  if (storedIn) return compareResults(storedIn, { only });
  const folder = mkdtempSync(join(tmpdir(), "stadium-"));
  try {
    for (const [file, content] of saved.flatMap(({ files }) => Object.entries(files))) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), content, "base64");
    }
    return await compareResults(folder, { only });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A sentence on what a whole notebook should have saved for the paper, and did not. */
function omissions({ name, only }: Job, saved: readonly Saved[]): string[] {
  const lacking = (only ? [] : requiredOf(name)).filter(
    (required) => !saved.some((it) => it.name === required),
  );
  if (lacking.length === 0) return [];
  return [`${name}.ipynb did not save ${lacking.join(", ")}. Any earlier file is left as it was.`];
}

function whereStored(stores: readonly Stored[]): string {
  const [data, notebooks] = (["data", "notebooks"] as const).map((kind) =>
    [...new Set(stores.flatMap((stored) => stored[kind]))].sort().join(" and "),
  );
  if (!data) return notebooks && `Notebooks are in ${notebooks}.`;
  return `Results and figures are in ${data}${notebooks && `, notebooks in ${notebooks}`}.`;
}

/** Prints progress and then the comparison. Returns whether every cell ran and every value agreed. */
export async function reproduce(
  targets: readonly string[],
  { quick = false, out, set = [], signal }: ReproduceOptions,
): Promise<boolean> {
  const project = commandFolder();
  const jobs = withSettings(planJobs(targets, join(project, "notebooks")), set);
  const destination = destinationFor(project, quick, set.length > 0, out);
  for (const job of jobs) requireNoEdits(job, destination);

  const status = new StatusLines(process.stderr);
  const stop = new AbortController();
  signal?.addEventListener("abort", () => stop.abort(signal.reason));
  const saved: Saved[] = [];
  const failed: string[] = [];
  const unsaved: string[] = [];
  const stores: Stored[] = [];

  async function run(job: Job): Promise<void> {
    const start = performance.now();
    try {
      const execution = await executeNotebook(job.notebook, {
        cwd: isInstalled(job.path) ? project : dirname(job.path),
        quick,
        only: job.only,
        settings: job.settings,
        signal: stop.signal,
        onStatus: (now) => status.update(job.name, now),
      });
      const stored = storeExecution(job, execution, destination, quick);
      stores.push(stored);
      unsaved.push(...omissions(job, execution.saved));
      saved.push(...execution.saved);
      const seconds = ((performance.now() - start) / 1000).toFixed(1);
      const done = `${job.name}: ${job.only?.join(", ") ?? "done"} in ${seconds} s`;
      status.finish(job.name, [done, ...stored.remarks].join("\n  "));
    } catch (error) {
      if (error instanceof CellFailure) {
        failed.push(job.name);
        const message = error.message.replace(/^/gm, "  ");
        return status.finish(job.name, `${job.name}.ipynb: cell ${error.cell} failed:\n${message}`);
      }
      status.finish(job.name);
      stop.abort(error); // such as a full disk, which the other notebooks would meet too
    }
  }

  const queue = longestFirst(jobs);
  const worker = async (): Promise<void> => {
    while (queue.length > 0 && !stop.signal.aborted) await run(queue.shift()!);
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), MAX_KERNELS) }, worker));
  stop.signal.throwIfAborted();

  for (const { summary } of saved) if (summary) console.log(`${summary}\n`);
  const apart = saved.filter(({ variant }) => variant).map(({ name }) => name);
  if (apart.length > 0)
    console.log(`Saved apart, and not compared with the paper: ${apart.join(", ")}.\n`);
  const papers = saved.filter(({ variant }) => !variant);
  const keptFull = stores.some((stored) => stored.keptFull);
  const comparison = await compare(papers, keptFull ? undefined : destination.data);
  if (comparison) console.log(comparison.text);
  if (whereStored(stores)) console.error(whereStored(stores));
  for (const sentence of unsaved.sort(byNumber)) console.error(`error: ${sentence}`);
  if (failed.length > 0)
    console.error(
      `error: nothing was stored for ${failed.sort(byNumber).join(", ")}: see the failed cell above.`,
    );
  return failed.length === 0 && unsaved.length === 0 && !comparison?.failed;
}
