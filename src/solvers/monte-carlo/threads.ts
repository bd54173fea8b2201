import { type Control, ambient, checkpoint } from "../../numerics/control";
import { type BlockRunner, blockCount } from "./blocks";
import { type Pool, host } from "./host";
import type { Job } from "./jobs";
import { type Tally, addTally, emptyTally } from "./tally";

export const MAX_THREADS = 256;
/** Up to this many blocks are done sooner than threads would start. */
const FEW_BLOCKS = { plain: 3, region: 16, stadium: 3 };
/** How many blocks are handed out ahead, for each thread. */
const AHEAD = 4;

/** A thread that fails says why. One that just exits was ended on purpose, as by an interrupt. */
const wasEnded = (reason: Error): boolean => reason.message.startsWith("worker exited");

/** Gives `take` the tallies in order. Returns the reason, if the threads failed before the end. */
async function shareOut(
  blocks: number,
  size: number,
  start: () => Promise<Pool>,
  take: (tally: Tally) => void,
): Promise<Error | undefined> {
  const failure = (reason: unknown): Error => new Error((reason as Error)?.message);
  const pool = await start().catch(failure);
  if (pool instanceof Error) return pool;
  const waiting: Promise<Tally | Error>[] = [];
  try {
    for (let next = 0; next < blocks || waiting.length > 0;) {
      while (next < blocks && waiting.length < AHEAD * size) {
        waiting.push(pool.run(next++).catch(failure));
      }
      const outcome = await waiting.shift()!;
      if (outcome instanceof Error && wasEnded(outcome)) throw outcome;
      if (outcome instanceof Error) return outcome;
      take(outcome);
    }
    return undefined;
  } finally {
    await pool.close();
  }
}

/**
 * Runs every block of the job, in memory that does not grow with it. Tallies are added in order,
 * so that not even the rounding of a time depends on the threads. `run` is for this thread.
 */
export async function runJob(
  job: Job,
  run: BlockRunner,
  threads: number | undefined,
  control: Control,
): Promise<{ tally: Tally; threadFailure?: Error }> {
  const blocks = blockCount(job);
  const tally = emptyTally(job.pieces);
  const cellSignal = ambient.signal;
  let finished = 0;
  const take = (part: Tally): void => {
    cellSignal?.throwIfAborted();
    addTally(tally, part);
    checkpoint(control, ++finished / blocks);
  };

  checkpoint(control, 0);
  let threadFailure: Error | undefined;
  if (host.threads && blocks > FEW_BLOCKS[job.kernel]) {
    const { available, start } = host.threads;
    const size = Math.min(threads ?? (await available(job)), MAX_THREADS, blocks);
    if (size > 1) threadFailure = await shareOut(blocks, size, () => start(job, size), take);
  }
  while (finished < blocks) {
    await host.breathe();
    take(run(finished));
  }
  return { tally, threadFailure };
}
