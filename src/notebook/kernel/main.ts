// The kernel process: tslab, made interruptible, with the package in reach of its cells.
// Its argument is Jupyter's connection file; without one it reads that from standard input.
import { writeSync } from "node:fs";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { ConvergenceError, InputError } from "../../numerics/input";
import { BREAKABLE, Interrupted, REQUESTED, running } from "./interrupt";
import { lendLibraries } from "./libraries";
import { startTslab } from "./tslab";

const flags = new Int32Array(new SharedArrayBuffer(8));
const connectionFile: string | undefined = process.argv[2];

/** Ends the running cell with an error. Undefined between cells. */
let failCell: ((error: unknown) => void) | undefined;

function throwIfInterrupted(): void {
  if (Atomics.load(flags, REQUESTED)) throw new Interrupted();
}

function printError(...parts: unknown[]): void {
  const [error] = parts;
  const expected = [Interrupted, InputError, ConvergenceError].some((it) => error instanceof it);
  if (expected) console.error(String(error));
  else if (error instanceof Error && error.stack) {
    // The frames of the kernel itself say nothing about the cell.
    const kernelFrame = /^\s+at .*(node:|evalmachine|tslab[\\/]dist|notebook[\\/]kernel)/;
    const lines = error.stack.split("\n").filter((line) => !kernelFrame.test(line));
    console.error(lines.join("\n").replace(/^evalmachine[^]*?\n\n/, ""));
  } else console.error(...parts);
}

/** A cell broken off inside `require` leaves half-loaded modules, which must load afresh. */
function forgetUnfinishedModules(): void {
  for (const [path, loaded] of Object.entries(require.cache)) {
    if (!loaded?.loaded) delete require.cache[path];
  }
}

async function aroundCell(execute: () => Promise<boolean>): Promise<boolean> {
  const work = new AbortController();
  running.cell = { signal: work.signal, throwIfInterrupted };
  Atomics.store(flags, REQUESTED, 0);
  // A solver that was given no signal must not leave its threads running either.
  const workers = new Set<Worker>();
  const track = (worker: Worker): void => {
    workers.add(worker.once("exit", () => workers.delete(worker)));
  };
  process.on("worker", track);
  let succeeded = false;
  try {
    succeeded = await new Promise<boolean>((resolve, reject) => {
      failCell = reject;
      // On a stack of its own, so that breaking the cell off does not unwind the reply to it.
      setImmediate(() => execute().then(resolve, reject));
    });
  } catch (error) {
    printError(error);
  }
  Atomics.store(flags, BREAKABLE, 0);
  failCell = undefined;
  process.off("worker", track);
  if (!succeeded) {
    work.abort(new Interrupted());
    for (const worker of workers) void worker.terminate();
    forgetUnfinishedModules();
  }
  return succeeded;
}

const interrupt = (): void => failCell?.(new Interrupted());
const failOrPrint = (error: unknown): void => {
  if (failCell) failCell(error);
  else if (!(error instanceof Interrupted)) printError(error);
};

new Worker(join(__dirname, "watchman.js"), { workerData: flags }).on("message", () => {
  if (Atomics.load(flags, REQUESTED)) interrupt();
});

startTslab({
  connection: connectionFile ?? 0,
  compilerOptions: lendLibraries(),
  aroundCell,
  onCompiled() {
    throwIfInterrupted();
    Atomics.store(flags, BREAKABLE, 1);
  },
  printError: (...parts) => failCell && printError(...parts),
  onListening(addresses) {
    if (!connectionFile) writeSync(1, `${JSON.stringify(addresses)}\n`);
  },
});

process.on("SIGINT", interrupt);
// Stock tslab prints these and calls the cell a success, or waits on it for ever.
process.on("uncaughtException", failOrPrint);
process.on("unhandledRejection", failOrPrint);
