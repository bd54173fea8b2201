// The process that runs cells: tslab, made interruptible, with the package in reach of its cells.
import { writeSync } from "node:fs";
import { join } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { Worker } from "node:worker_threads";
import { ambient } from "../../numerics/control";
import { holdArithmetic } from "../../runtime/arithmetic";
import { allowImportOnlyPackages, awaiting } from "./imports";
import { Interrupted, running, SHIELDED, STATE } from "./interrupt";
import { Job } from "./job";
import { lendLibraries } from "./libraries";
import { ANSWERS, type Call, type Content, INTERRUPT } from "./pipes";
import { HELPERS } from "./rewrite";
import { failureOf } from "./traceback";
import { startTslab } from "./tslab";
import type { Notice } from "./watchdog";

holdArithmetic();

// With the usual ten frames, an error from deep in a solver would not reach back to its cell.
Error.stackTraceLimit = 100;

// The session passes interrupts on. VS Code signals this process too, perhaps a cell too late.
process.on("SIGINT", () => {});

const flags = new Int32Array(new SharedArrayBuffer(8));
flags[STATE] = SHIELDED; // starting up, until the first call is answered
const watchdog = new Worker(join(__dirname, "watchdog.js"), { workerData: flags });
/** Undefined between calls. */
let job: Job | undefined;

/** Synchronous, so that output leaves in the middle of a computation, and before a crash. */
function send(type: string, content: object): void {
  // The first newline ends a line that was cut short by breaking off a cell.
  const bytes = Buffer.from(`\n${JSON.stringify({ type, content })}\n`);
  for (let sent = 0; sent < bytes.length;) sent += writeSync(ANSWERS, bytes, sent);
}

function capture(name: "stdout" | "stderr"): void {
  const decoder = new StringDecoder();
  process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
    const text = typeof chunk === "string" ? chunk : decoder.write(chunk);
    if (text) send("stream", { name, text });
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
}

const compilerOptions = lendLibraries();
allowImportOnlyPackages();
const tslab = startTslab({
  compilerOptions,
  mayRun: () => job!.unshield(),
  display: (content, update) => send(update ? "update_display_data" : "display_data", content),
});
capture("stdout");
capture("stderr");

// What `rewrite` has cells call.
Object.defineProperty(globalThis, HELPERS, {
  value: {
    awaiting,
    job: () => job,
    resume<T>(waiting: Job | undefined, value: T): T {
      if (waiting?.interrupted) throw new Interrupted();
      return value;
    },
  },
});

function begin(call?: Call): Job {
  const reply = (content: Content): void => {
    job = ambient.signal = undefined;
    tslab.abandon();
    send("reply", content);
  };
  job = new Job(flags, reply);
  ambient.signal = job.signal;
  if (call?.method === "execute") running.cell = job;
  return job;
}

watchdog.on("message", (notice: Notice) => {
  if (notice === INTERRUPT) job?.fail(new Interrupted());
  else if (notice === "broken") {
    Atomics.store(flags, STATE, SHIELDED);
    // The break may have cut short the very arrival of the call, which still needs its reply.
    (job ?? begin()).fail(new Interrupted());
  } else begin(notice).start(() => tslab.answer(notice));
});

/** Stock tslab prints these and calls the cell a success, or waits on it for ever. */
function onStrayError(error: unknown): void {
  // Work that was given up may take a while to say so.
  if (error instanceof Interrupted || (error as Error)?.cause instanceof Interrupted) return;
  if (job) job.fail(error);
  else console.error((failureOf(error).traceback as string[]).join("\n"));
}
process.on("uncaughtException", onStrayError);
process.on("unhandledRejection", onStrayError);
