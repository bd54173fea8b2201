// What cells and `stadium reproduce` tell each other, beyond Jupyter's own protocol.
import type { Parameters } from "../report/compare/parameters";

/** Set to 1 in a kernel's environment to leave out the slow rows. */
export const QUICK_VARIABLE = "STADIUM_QUICK";
/** Set to 1 by the runner, which writes a notebook's files itself once all its cells succeed. */
export const RUNNER_VARIABLE = "STADIUM_RUNNER";
/** Holds the `Settings` of a run with `--set`, as JSON. */
export const SET_VARIABLE = "STADIUM_SET";

/** True under `stadium reproduce --quick`, when a notebook leaves out its slow rows. */
export const quick: boolean = process.env[QUICK_VARIABLE] === "1";

/** Keys in a display's metadata. The runner acts on such displays and does not store them. */
export const PROGRESS_KEY = "stadium/progress";
export const SAVED_KEY = "stadium/saved";

export interface Settings {
  /** Every value of `--set`. They name the folder, which the notebooks of a run then share. */
  readonly all: Parameters;
  /** Those that this notebook has. */
  readonly own: Parameters;
}

export interface Progress {
  readonly label: string;
  readonly fraction: number;
}

/** Where a result goes. */
export interface Placement {
  /** Present when it must be kept apart from the paper's results: the name of its folder. */
  readonly variant?: string;
  /** Why it is kept apart, where its parameters do not say. */
  readonly reason?: string;
  /** Set when the stored result is the same, and so stays as it is. */
  readonly unchanged?: boolean;
}

/** One table or figure, as files. */
export interface Saved extends Placement {
  readonly name: string;
  /** For a result that is kept apart: what the terminal shows in place of a comparison. */
  readonly summary?: string;
  /** Base64 contents by relative path, such as results/table-3.csv. */
  readonly files: Readonly<Record<string, string>>;
}
