// The process that runs cells, as seen from outside. It is a process of its own so that requests
// are heard while a cell computes, and so that someone is left to say why it died.
import type { ChildProcess } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { diedOutOfMemory } from "../../runtime/memory";
import { ANSWERS, type Call, CALLS, type Content, failure, INTERRUPT } from "./pipes";
import type { Message, Publish } from "./pipes";
import { spawnKernel } from "./spawn";

export interface EngineOptions {
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  /** Receives what is written past `process.stdout` and `stderr`, as by a cell's own children. */
  readonly onLog?: (text: string) => void;
}

/** The name of the error with which every call is answered once the process has ended. */
export const KERNEL_DIED = "KernelDied";

const LOST = "Its variables are lost.";

function causeOfDeath(status: number | null, signal: string | null, log: string): string {
  if (diedOutOfMemory(log)) {
    const cure = "Try a smaller problem, or set NODE_OPTIONS=--max-old-space-size=MEGABYTES.";
    return `The kernel ran out of memory. ${LOST} ${cure}`;
  }
  if (signal === "SIGKILL") {
    return `The kernel died (SIGKILL), perhaps because the system ran out of memory. ${LOST}`;
  }
  return `The kernel died (${signal ?? `exit status ${status}`}). ${LOST}\n${log.slice(-2000)}`.trim();
}

export class Engine {
  private readonly child: ChildProcess;
  private readonly calls: Writable;
  private readonly ended: Promise<void>;
  private exitReply?: Content;
  private answer?: (reply: Content) => void;

  constructor({ cwd, env, onLog }: EngineOptions, onOutput: Publish) {
    const child = (this.child = spawnKernel(cwd, env));
    this.calls = child.stdio[CALLS] as Writable;
    const answers = child.stdio[ANSWERS] as Readable;
    this.calls.on("error", () => {}); // a dead process is reported by its exit
    let log = "";
    child.stderr!.setEncoding("utf8").on("data", (text) => (log = (log + text).slice(-20_000)));
    for (const stream of [child.stdout!, child.stderr!]) {
      stream.setEncoding("utf8").on("data", (text: string) => onLog?.(text));
    }
    createInterface(answers)
      .on("error", () => {})
      .on("line", (line) => {
        const message = parsed(line);
        if (message?.type === "reply") this.settle(message.content);
        else if (message) onOutput(message);
      });

    const closed = new Promise((resolve) => child.on("close", resolve));
    this.ended = once(child, "exit")
      .then(
        async ([status, signal]) => {
          // Its last words are still to be read, but a cell's own child may hold the pipes open.
          await Promise.race([closed, sleep(500, undefined, { ref: false })]);
          return causeOfDeath(status, signal, log);
        },
        (error: Error) => `No kernel started: ${error.message}`,
      )
      .then((cause) => {
        for (const stream of child.stdio) stream?.destroy();
        this.exitReply ??= failure(KERNEL_DIED, cause);
        this.settle(this.exitReply);
      });
  }

  /** Resolves to the reply. The next call must wait for that. */
  async call(call: Call): Promise<Content> {
    if (this.exitReply) return this.exitReply;
    this.calls.write(`${JSON.stringify(call)}\n`);
    return new Promise((resolve) => (this.answer = resolve));
  }

  interrupt(): void {
    if (this.answer) this.calls.write(`${JSON.stringify(INTERRUPT)}\n`);
  }

  stop(): Promise<void> {
    this.exitReply ??= failure(KERNEL_DIED, "The kernel was shut down.");
    this.child.kill("SIGKILL");
    return this.ended;
  }

  private settle(reply: Content): void {
    this.answer?.(reply);
    this.answer = undefined;
  }
}

/** A line may be empty, or cut short where a cell was broken off. */
function parsed(line: string): Message | undefined {
  try {
    return line ? (JSON.parse(line) as Message) : undefined;
  } catch {
    return undefined;
  }
}
