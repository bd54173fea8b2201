// A thread beside the cells. It hears the session even while the main thread is computing.
import { Session } from "node:inspector";
import { Socket } from "node:net";
import { createInterface } from "node:readline";
import { parentPort, workerData } from "node:worker_threads";
import { BREAKABLE, BREAKING, DONE, REQUESTED, STATE } from "./interrupt";
import { type Call, CALLS, INTERRUPT } from "./pipes";

/** What the main thread is told. After "broken", any of its code may have been cut short. */
export type Notice = Call | typeof INTERRUPT | "broken";

/** How long a cell has to notice an interrupt by itself. */
const GRACE_MS = 1000;
const RETRY_MS = 100;

const flags = workerData as Int32Array;
const tell = (notice: Notice): void => parentPort!.postMessage(notice);
let timer: NodeJS.Timeout | undefined;

/** Stops a loop that neither reports progress nor awaits. */
function breakOff(): void {
  const state = Atomics.compareExchange(flags, STATE, BREAKABLE, BREAKING);
  if (state === DONE) return;
  timer = setTimeout(breakOff, RETRY_MS);
  // V8 ends the current script or else the next. If the cell has just finished, let it be this.
  if (state === BREAKING) tell(INTERRUPT);
  if (state !== BREAKABLE) return;
  const inspector = new Session();
  inspector.connectToMainThread();
  inspector.post("Runtime.terminateExecution", () => {
    inspector.disconnect();
    clearTimeout(timer);
    tell("broken");
  });
}

const calls = new Socket({ fd: CALLS, readable: true, writable: false });
calls.on("close", () => process.kill(process.pid, "SIGKILL"));
createInterface(calls)
  .on("error", () => calls.destroy())
  .on("line", (line) => {
    const call = JSON.parse(line) as Call | typeof INTERRUPT;
    if (call === INTERRUPT) {
      if (Atomics.exchange(flags, REQUESTED, 1)) return;
      timer = setTimeout(breakOff, GRACE_MS);
    } else {
      clearTimeout(timer);
      Atomics.store(flags, REQUESTED, 0);
      // Already, since an earlier cell's timer may be what holds the main thread.
      Atomics.compareExchange(flags, STATE, DONE, BREAKABLE);
    }
    tell(call);
  });
