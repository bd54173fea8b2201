// An interrupt reaches a busy kernel through memory that its watchman thread shares with it.

/** Slots of the shared array. */
export const REQUESTED = 0; // 1 from an interrupt until the next cell starts
export const BREAKABLE = 1; // 1 while the cell's own code runs, and may be broken off

/** The kernel's end of the pipe to its parent: a byte interrupts, and end of file ends it. */
export const LIFELINE = 3;

export class Interrupted extends Error {
  override readonly name = "Interrupted";
  constructor() {
    super("The cell was stopped.");
  }
}

/** The running cell, as long work sees it. */
export interface RunningCell {
  readonly signal: AbortSignal;
  /** Unlike the signal alone, notices an interrupt in the middle of synchronous work. */
  throwIfInterrupted(): void;
}

/** Our launcher sets `cell`. On a stock tslab kernel, and outside any, it stays undefined. */
export const running: { cell?: RunningCell } = {};
