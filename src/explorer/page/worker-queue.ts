// A worker that runs one job at a time, where only the newest request matters.

import type { Input, Job, News, Outcome, Output } from "../jobs";

interface Request {
  readonly job: Job;
  readonly input: unknown;
  readonly onNews?: (news: News) => void;
  /** For how many milliseconds it may go on, once it is no longer wanted. */
  readonly grace?: number;
  readonly settle: (outcome: Outcome<unknown> | undefined) => void;
}

type Options = Pick<Request, "onNews" | "grace"> & {
  /** Waits for all other work, and cancels none but a like job that is waiting. */
  readonly background?: boolean;
};

const GRACE = 300;
let address: string | undefined;

/**
 * A solver cannot be interrupted, since a page from a file shares no memory with its workers. So a
 * job that outstays its grace is ended with its worker. A quick one is let finish, since the next
 * worker would start with code that is not yet compiled.
 */
export class WorkerQueue {
  private worker?: Worker;
  private running?: Request;
  private waiting?: Request;
  private readonly background = new Map<Job, Request>();
  private timer?: number;

  /** Resolves to nothing if the job is cancelled first. */
  run<Name extends Job>(
    job: Name,
    input: Input<Name>,
    { background, ...options }: Options = {},
  ): Promise<Outcome<Output<Name>> | undefined> {
    return new Promise((settle) => {
      const request = { job, input, ...options, settle } as Request;
      if (background) {
        this.background.get(job)?.settle(undefined);
        this.background.set(job, request);
      } else {
        this.cancel();
        this.waiting = request;
      }
      this.next();
    });
  }

  cancel(): void {
    this.waiting?.settle(undefined);
    this.waiting = undefined;
    if (this.running) this.timer ??= window.setTimeout(this.replace, this.running.grace ?? GRACE);
  }

  private readonly replace = (outcome?: Outcome<unknown>): void => {
    this.worker?.terminate();
    this.worker = undefined;
    this.finish(outcome);
  };

  private finish(outcome: Outcome<unknown> | undefined): void {
    clearTimeout(this.timer);
    this.running?.settle(outcome);
    this.running = this.timer = undefined;
    this.next();
  }

  private next(): void {
    if (this.running) return;
    const [oldest] = this.background.values();
    [this.running, this.waiting] = [this.waiting ?? oldest, undefined];
    if (!this.running) return;
    if (this.running === oldest) this.background.delete(oldest.job);
    const { job, input } = this.running;
    (this.worker ??= this.start()).postMessage({ job, input });
  }

  private start(): Worker {
    address ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
    const worker = new Worker(address);
    worker.onmessage = ({ data }: MessageEvent<Outcome<unknown> | { news: News }>) => {
      if (worker !== this.worker) return;
      if ("news" in data) this.running?.onNews?.(data.news);
      else this.finish(data);
    };
    worker.onerror = (event) => {
      const message = `The solver stopped: ${event.message ?? "this browser would not run it"}.`;
      if (worker === this.worker) this.replace({ fault: { message, places: [], crosses: false } });
    };
    return worker;
  }
}
