// What the parts of the interface share.

import type { Complex } from "../../numerics/complex";
import type { Input, Job, Output } from "../jobs";
import type { Scene } from "../scene";
import type { Subject } from "../subject";
import type { Change } from "./history";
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
  /** What p measures, on the outline that is drawn. */
  readonly subject?: Subject;
  /** A scene's start. Nothing for infinity, or for a usual start that has not been found yet. */
  readonly startOf: (scene: Scene) => Complex | undefined;
  readonly change: (change: Change, isDrag?: boolean) => void;
  /** Changes the shape, and keeps the start and what p measures. If that is refused, says why. */
  readonly edit: (change: Change, isDrag?: boolean) => void;
  /** Ends a drag. */
  readonly letGo: () => void;
  /** Runs a job that the user waits for. If it fails, says why and gives nothing. */
  readonly ask: <Name extends Job>(
    job: Name,
    input: Input<Name>,
  ) => Promise<Output<Name> | undefined>;
  readonly isEditing: boolean;
  readonly choice?: Choice;
  readonly choose: (choice: Choice | undefined) => void;
}
