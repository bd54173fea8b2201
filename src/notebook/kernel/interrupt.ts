// An interrupt reaches a busy kernel through memory that its watchdog thread shares with it.

/** Slots of the shared array. */
export const REQUESTED = 0; // 1 from an interrupt until the next call arrives
export const STATE = 1;

/** Values of STATE. Each thread changes it by compare-and-exchange, so they cannot cross. */
export const DONE = 0;
export const BREAKABLE = 1; // only users' code can be keeping the main thread busy
export const SHIELDED = 2; // the compiler is at work, and would not survive being broken off
export const BREAKING = 3; // the watchdog is breaking off, and will say when that is over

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
