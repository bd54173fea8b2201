// A thread inside the kernel. It hears the parent even while the main thread is computing.
import { Session } from "node:inspector";
import { Socket } from "node:net";
import { parentPort, workerData } from "node:worker_threads";
import { BREAKABLE, LIFELINE, REQUESTED } from "./interrupt";

/** How long a cell has to notice an interrupt by itself. */
const GRACE_MS = 1000;

const flags = workerData as Int32Array;

/** Stops a loop that neither reports progress nor awaits. */
function breakOff(): void {
  if (!Atomics.load(flags, REQUESTED) || !Atomics.exchange(flags, BREAKABLE, 0)) return;
  const session = new Session();
  session.connectToMainThread();
  session.post("Runtime.terminateExecution", () => session.disconnect());
}

let grace: NodeJS.Timeout | undefined;
const lifeline = new Socket({ fd: LIFELINE, readable: true, writable: false });
lifeline.on("data", () => {
  if (Atomics.exchange(flags, REQUESTED, 1)) return;
  parentPort?.postMessage("interrupt");
  clearTimeout(grace);
  grace = setTimeout(breakOff, GRACE_MS);
});
lifeline.on("error", () => lifeline.destroy());
lifeline.on("close", () => process.kill(process.pid, "SIGKILL"));
