/** How a caller watches and stops long work. Every solver's options include these two. */
export interface Control {
  /** Receives the fraction done, from 0 to 1, often. An exception from it ends the work. */
  readonly onProgress?: (fraction: number) => void;
  /** Once it is aborted, the solver throws its reason. */
  readonly signal?: AbortSignal;
}

/**
 * A notebook's kernel keeps the running cell's signal here. Work that yields to the event loop
 * outlives an interrupted cell, so it heeds this signal as well as its caller's.
 */
export const ambient: { signal?: AbortSignal } = {};

/** Reports progress, and stops here if the caller has asked to. */
export function checkpoint(control: Control, fraction: number): void {
  control.signal?.throwIfAborted();
  control.onProgress?.(fraction);
}

/** The control for a stage that fills the part `from` to `to` of the whole job. */
export function stage(control: Control, from: number, to: number): Control {
  return {
    signal: control.signal,
    onProgress: (fraction) => control.onProgress?.(from + (to - from) * fraction),
  };
}
