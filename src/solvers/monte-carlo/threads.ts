import { setImmediate as breathe } from "node:timers/promises";
import { type Control, checkpoint } from "../../numerics/control";
import { type Job, type Tally, blockCount, blockRunner, builtFile } from "./blocks";

/** Up to this many blocks are done sooner than threads would start. */
const FEW_BLOCKS = 3;

/** Runs every block of the job and adds up the counts, in memory that does not grow with it. */
export async function runJob(job: Job, threads: number, control: Control): Promise<Tally> {
  const blocks = blockCount(job);
  const sum: Tally = { hits: job.pieces.map(() => 0), steps: 0 };
  let started = 0;
  let finished = 0;

  async function drain(run: (block: number) => Promise<Tally>): Promise<void> {
    while (started < blocks) {
      const { hits, steps } = await run(started++);
      hits.forEach((count, piece) => (sum.hits[piece] += count));
      sum.steps += steps;
      checkpoint(control, ++finished / blocks);
    }
  }

  checkpoint(control, 0);
  if (threads === 1 || blocks <= FEW_BLOCKS) {
    const run = blockRunner(job);
    // Pausing between blocks lets an interrupt through.
    await drain((block) => breathe().then(() => run(block)));
    return sum;
  }

  const { Piscina } = await import("piscina");
  const size = Math.min(threads, blocks);
  const pool = new Piscina<number, Tally>({
    filename: builtFile("worker.js"),
    name: "runBlock",
    workerData: job,
    minThreads: size,
    maxThreads: size,
    // A second block in hand keeps a thread busy while its last counts are on their way.
    concurrentTasksPerWorker: 2,
  });
  try {
    await Promise.all(Array.from({ length: 2 * size }, () => drain((block) => pool.run(block))));
    return sum;
  } finally {
    started = blocks;
    // The pool reports a result that arrives after this as an error, which unheard would be fatal.
    await pool.on("error", () => {}).destroy();
  }
}
