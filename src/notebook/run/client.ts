// A small Jupyter client: enough of the wire protocol to run cells on our kernel.
import { createHmac, randomBytes, randomUUID } from "node:crypto";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import { type KernelProcess, spawnKernel } from "../kernel/spawn";

const DELIMITER = "<IDS|MSG>";
const CHANNELS = ["shell", "iopub", "control", "stdin", "hb"];

export interface Message {
  readonly type: string;
  readonly content: Record<string, unknown>;
}

/** The kernel process ended before it answered. */
export class KernelDied extends Error {}

export class Kernel {
  private readonly key = randomBytes(32).toString("hex");
  private readonly session = randomUUID();
  private readonly shell = new Dealer({ linger: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly listeners = new Map<string, (message: Message) => void>();
  private readonly process: KernelProcess;
  /** Rejects when the process ends. Every wait races against it. */
  private readonly death: Promise<never>;
  private readonly ready: Promise<void>;

  constructor(cwd: string, env: NodeJS.ProcessEnv) {
    this.process = spawnKernel([], { stdio: "pipe", cwd, env });
    const { child } = this.process;
    let log = "";
    child.stderr!.on("data", (chunk) => (log = (log + chunk).slice(-2000)));
    this.death = new Promise((_, reject) => {
      child.on("error", (error) => reject(new KernelDied(`No kernel started: ${error.message}`)));
      // Not "close": a process started by a cell might hold the pipes open.
      child.on("exit", (status, signal) => {
        const cause = signal ?? `exit status ${status}`;
        setTimeout(() => reject(new KernelDied(`The kernel died (${cause}).\n${log}`.trim())), 20);
      });
    });
    this.ready = Promise.race([this.connect(), this.death]);
    this.ready.catch(() => {}); // reported by execute
  }

  /** Runs a cell, passing on what it outputs, and tells whether it succeeded. */
  async execute(code: string, onOutput: (message: Message) => void): Promise<boolean> {
    await this.ready;
    const content = { code, silent: false, store_history: true, allow_stdin: false };
    const reply = await this.request("execute_request", content, onOutput);
    return reply.content.status === "ok";
  }

  interrupt(): void {
    this.process.interrupt();
  }

  async stop(): Promise<void> {
    this.process.child.kill("SIGKILL");
    await this.death.catch(() => {});
    for (const stream of this.process.child.stdio) stream?.destroy();
    this.shell.close();
    this.iopub.close();
  }

  private async connect(): Promise<void> {
    // With port 0 the system picks a free one, and the kernel tells us which.
    const ports = Object.fromEntries(CHANNELS.map((channel) => [`${channel}_port`, 0]));
    const connection = { transport: "tcp", ip: "127.0.0.1", key: this.key, ...ports };
    const { stdin, stdout } = this.process.child;
    stdin!.on("error", () => {}).end(JSON.stringify(connection));
    const addresses = await new Promise<{ shell: string; iopub: string }>((resolve) =>
      createInterface(stdout!).on("line", (line) => {
        if (line.startsWith('{"shell":')) resolve(JSON.parse(line));
      }),
    );
    this.shell.connect(addresses.shell);
    this.iopub.connect(addresses.iopub);
    this.iopub.subscribe();
    void this.listen(this.shell);
    void this.listen(this.iopub);

    // What is published before the subscription takes hold is lost, so ask until we hear it.
    while (!(await Promise.race([this.request("kernel_info_request", {}), sleep(50)])));
  }

  private sign(parts: readonly (string | Buffer)[]): string {
    const hmac = createHmac("sha256", this.key);
    for (const part of parts) hmac.update(part);
    return hmac.digest("hex");
  }

  private async listen(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const start = frames.findIndex((frame) => frame.equals(Buffer.from(DELIMITER)));
      const [signature, ...parts] = frames.slice(start + 1, start + 6);
      if (String(signature) !== this.sign(parts)) continue;
      const [header, parent, , content] = parts.map((part) => JSON.parse(String(part)));
      this.listeners.get(parent.msg_id)?.({ type: header.msg_type, content });
    }
  }

  /** Resolves to the reply once the kernel is idle too, when all its output has arrived. */
  private async request(
    type: string,
    content: object,
    onOutput?: (message: Message) => void,
  ): Promise<Message> {
    const id = randomUUID();
    const answered = new Promise<Message>((resolve) => {
      let reply: Message | undefined;
      let idle = false;
      this.listeners.set(id, (message) => {
        if (message.type.endsWith("_reply")) reply = message;
        else if (message.type === "status") idle = message.content.execution_state === "idle";
        else onOutput?.(message);
        if (!reply || !idle) return;
        this.listeners.delete(id);
        resolve(reply);
      });
    });
    const date = new Date().toISOString();
    const sender = { session: this.session, username: "stadium", version: "5.3" };
    const header = { msg_id: id, msg_type: type, date, ...sender };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    const sent = this.shell.send([DELIMITER, this.sign(parts), ...parts]);
    return Promise.race([sent.then(() => answered), this.death]);
  }
}
