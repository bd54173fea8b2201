// What the parts of the interface share.

import type { Input, Job, Output } from "../jobs";
import type { Scene } from "../scene";
import type { Action } from "./history";
import type { Solution } from "./solution";

/** A side, or the vertex that starts it. */
export interface Choice {
  readonly part: "vertex" | "side";
  readonly index: number;
}

export interface PageState extends Solution {
  readonly scene: Scene;
  /** While something is dragged, the scene from which that began. */
  readonly held?: Scene;
  readonly act: (action: Action) => void;
  /** Changes the shape, and keeps the start where it is. If the change is refused, says why. */
  readonly edit: (change: (scene: Scene) => Scene, isDrag?: boolean) => void;
  /** Runs a job that the user waits for. If it fails, says why and gives nothing. */
  readonly ask: <Name extends Job>(
    job: Name,
    input: Input<Name>,
  ) => Promise<Output<Name> | undefined>;
  readonly isEditing: boolean;
  readonly choice?: Choice;
  readonly choose: (choice: Choice | undefined) => void;
}
