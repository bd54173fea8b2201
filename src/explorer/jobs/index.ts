// What the page may ask of a worker. Each job takes and gives plain data.

import { BoundaryError } from "../../geometry/regions/boundary";
import type { Region } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import type { Control } from "../../numerics/control";
import { ConvergenceError, InputError } from "../../numerics/input";
import type { RoundMap } from "../../questions/preview";
import type { FileSource, Scene } from "../scene";
import type { Stretch } from "../stretches";
import { inArcs, sceneOfFile, shapeFile } from "./files";
import { type Pointer, matcher } from "./grid";
import { chanceOf, measuresOf } from "./measures";
import { type Outline, outlineOf } from "./outline";
import { type Batch, type Particles, type WalkKind, particlesOf } from "./particles";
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

/** The map of the last sketch, and the particles of the last release, for the jobs that follow those. */
let sketched: { region: Region; map: RoundMap } | undefined;
let particles: Particles;

interface Question {
  readonly scene: Scene;
  readonly intervals: readonly Stretch[];
}

interface Opening {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly repair: boolean;
  readonly options?: FileSource["options"] & { readonly outside?: boolean };
}

export const JOBS = {
  sketch({ scene, hasty }: { scene: Scene; hasty: boolean }, tell: Tell): Sketch {
    sketched = undefined;
    const problem = geometryOf(scene);
    const outline = outlineOf(problem);
    if (!hasty && outline.tones.length > SLOW) tell({ outline });
    const made = sketchOf(problem, outline, hasty, reporting(tell));
    sketched = made.map && { region: problem.region, map: made.map };
    return made.sketch;
  },
  match: (pointer: Pointer) => sketched && matcher(sketched.region, sketched.map)(pointer),
  /** Of runs of points that are known to be inside. */
  images: (runs: readonly (readonly Complex[])[]): Complex[][] | undefined =>
    sketched && runs.map((run) => run.map(sketched!.map.forward).map(({ x, y }) => ({ x, y }))),
  measure: (scene: Scene, tell: Tell) => measuresOf(geometryOf(scene), reporting(tell)),
  chance: ({ scene, intervals, hasty }: Question & { hasty: boolean }) =>
    chanceOf(geometryOf(scene), intervals, hasty),
  release: ({ scene, intervals }: Question) =>
    (particles = particlesOf(geometryOf(scene), intervals)).bins,
  walk: ({ kind, seed }: { kind: WalkKind; seed: number }) => particles.walk(kind, seed),
  hits: (batch: Batch) => particles.hits(batch),
  count: (batch: Batch) => particles.count(batch),
  open: ({ name, bytes, repair, options }: Opening) =>
    sceneOfFile(name, bytes, { ...options, repair }),
  save: (scene: Scene) => shapeFile(geometryOf(scene)),
  room: (scene: Scene) => roomIn(geometryOf(scene)),
  inArcs: (scene: Scene) => inArcs(geometryOf(scene)),
};

export type Job = keyof typeof JOBS;
export type Input<Name extends Job> = Parameters<(typeof JOBS)[Name]>[0];
export type Output<Name extends Job> = Awaited<ReturnType<(typeof JOBS)[Name]>>;

/** A worker's messages about one job: any news, and then its outcome. */
export type Outcome<Value> = { readonly value: Value } | { readonly fault: Fault };
