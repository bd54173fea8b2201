// What cells and `stadium reproduce` tell each other, beyond Jupyter's own protocol.

/** Set to 1 in a kernel's environment to leave out the slow rows. */
export const QUICK_VARIABLE = "STADIUM_QUICK";
/** Set to 1 by the runner, which writes a notebook's files itself once all its cells succeed. */
export const RUNNER_VARIABLE = "STADIUM_RUNNER";

/** Keys in a display's metadata. The runner acts on such displays and does not store them. */
export const PROGRESS_KEY = "stadium/progress";
export const SAVED_KEY = "stadium/saved";

/** The variant for a notebook that has given one of the paper's tables other rows. */
export const EDITED = "edited";

export interface Progress {
  readonly label: string;
  readonly fraction: number;
}

/** One table or figure, as files. */
export interface Saved {
  readonly name: string;
  /** Present when it must be kept apart from the paper's results: the name of its folder. */
  readonly variant?: string;
  /** Base64 contents by relative path, such as results/table-3.csv. */
  readonly files: Readonly<Record<string, string>>;
}
