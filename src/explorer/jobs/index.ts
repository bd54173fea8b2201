// What the page may ask of a worker. Each job takes and gives plain data.

import { BoundaryError } from "../../geometry/regions/boundary";
import type { Complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { ConvergenceError, InputError } from "../../numerics/input";
import type { Scene } from "../scene";
import { inArcs, sceneOfFile, shapeFile } from "./files";
import type { Match, Pointer } from "./grid";
import { measuresOf } from "./measures";
import { type Outline, outlineOf } from "./outline";
import { type Batch, hitsOn, pathsOf } from "./particles";
import { geometryOf, roomIn } from "./scene-geometry";
import { type Sketch, sketchOf } from "./sketch";

/** With more pieces than this, the outline is worth showing before the solve is done. */
const SLOW = 150;

/** What a job says before it is done. */
export type News = { readonly progress: number } | { readonly outline: Outline };
type Tell = (news: News) => void;

export interface Fault {
  readonly message: string;
  /** Where the boundary crosses itself. */
  readonly places: readonly Complex[];
  /** Whether cutting the loops where they cross would mend it. */
  readonly crosses: boolean;
}

export function faultOf(error: unknown): Fault {
  const isKnown = error instanceof InputError || error instanceof ConvergenceError;
  const message = isKnown ? error.message : `Something went wrong: ${String(error)}`;
  const places = error instanceof BoundaryError ? error.places : [];
  return { message, places, crosses: /ask for a repair/.test(message) };
}

/** Tells of progress a few times a second, and not at all in a quick job. */
function reporting(tell: Tell): Control {
  let due = Date.now() + 400;
  return {
    onProgress(progress) {
      if (Date.now() < due) return;
      due = Date.now() + 200;
      tell({ progress });
    },
  };
}

/** The map of the last sketch. */
let match: ((pointer: Pointer) => Match | undefined) | undefined;

export const JOBS = {
  sketch({ scene, hasty }: { scene: Scene; hasty: boolean }, tell: Tell): Sketch {
    match = undefined;
    const problem = geometryOf(scene);
    const outline = outlineOf(problem);
    if (!hasty && outline.tones.length > SLOW) tell({ outline });
    const made = sketchOf(problem, outline, hasty ? "hasty" : "careful", reporting(tell));
    match = made.match;
    return made.sketch;
  },
  match: (pointer: Pointer) => match?.(pointer),
  measure: (scene: Scene, tell: Tell) => measuresOf(geometryOf(scene), reporting(tell)),
  trace: ({ scene, ...batch }: Batch & { scene: Scene }) => pathsOf(geometryOf(scene), batch),
  count: ({ scene, pieces, ...batch }: Batch & { scene: Scene; pieces: readonly number[] }) =>
    hitsOn(geometryOf(scene), pieces, batch),
  open: ({ name, bytes, repair }: { name: string; bytes: Uint8Array; repair: boolean }) =>
    sceneOfFile(name, bytes, { repair }),
  save: (scene: Scene) => shapeFile(geometryOf(scene)),
  room: (scene: Scene) => roomIn(geometryOf(scene)),
  inArcs: (scene: Scene) => inArcs(geometryOf(scene)),
};

export type Job = keyof typeof JOBS;
export type Input<Name extends Job> = Parameters<(typeof JOBS)[Name]>[0];
export type Output<Name extends Job> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

/** A worker's messages about one job: any news, and then its outcome. */
export type Outcome<Value> = { readonly value: Value } | { readonly fault: Fault };
