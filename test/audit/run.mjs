// Runs problems on worker threads. One that passes its time limit costs its thread, and no more.

import { fileURLToPath } from "node:url";
import { Worker } from "node:worker_threads";

export const OWN_LIBRARY = fileURLToPath(new URL("../../dist/index.js", import.meta.url));

function runOn(worker, problem, seconds) {
  const started = performance.now();
  const outcome = { ...problem, description: "", entries: [], unconverged: [] };
  return new Promise((resolve) => {
    const finish = (last) => {
      clearTimeout(timer);
      worker.off("message", hear).off("error", lose);
      resolve({ ...outcome, ...last, seconds: (performance.now() - started) / 1000 });
    };
    const hear = (message) => (message.isDone ? finish(message) : Object.assign(outcome, message));
    const lose = ({ message }) => finish({ crash: message });
    const timer = setTimeout(lose, 1000 * seconds, { message: `Unfinished after ${seconds} s.` });
    worker.on("message", hear).on("error", lose).postMessage(problem);
  });
}

/** The outcome of each `{ family, number, seed }`, in the order in which they finish. */
export async function runProblems(problems, options = {}) {
  const { library = OWN_LIBRARY, workers = 1, timeLimit = 30, onOutcome } = options;
  const waiting = problems.values();
  const outcomes = [];
  const work = async () => {
    let worker;
    for (const problem of waiting) {
      worker ??= new Worker(new URL("./worker.mjs", import.meta.url), { workerData: { library } });
      const outcome = await runOn(worker, problem, timeLimit);
      if (!outcome.isDone) {
        await worker.terminate();
        worker = undefined;
      }
      outcomes.push(outcome);
      onOutcome?.(outcome);
    }
    await worker?.terminate();
  };
  await Promise.all(Array.from({ length: workers }, work));
  return outcomes;
}
