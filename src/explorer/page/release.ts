// A release of particles. The first few are watched, the next are piled up, and the rest are counted.

import { useEffect, useState } from "preact/hooks";
import type { Complex } from "../../numerics/complex";
import type { Input, Job, Outcome, Output } from "../jobs";
import type { Hits, Walk, WalkKind } from "../jobs/particles";
import type { Image } from "../jobs/sketch";
import { type Piles, circleBins, noPiles, piledUp } from "../piles";
import type { Scene } from "../scene";
import type { Stretch } from "../stretches";
import type { PageState } from "./page-state";
import { sketcher } from "./solution";
import { WorkerQueue } from "./worker-queue";

export const MOST_WALKS = 1e7;
/** With this many, a pile on the disk is within a few per cent of its true height. */
const MOST_PILED = 40_000;
/** The plain kernel traces no more than this at once. */
const MOST_TRACED = 10_000;
/** In milliseconds: each walk that is watched, and the rest after it. */
const [WATCHED, REST] = [[5000, 3000, 1800, 1000, 600], 350];
/** In milliseconds: between batches, the most that one should take, and the most for all the piling. */
const [PER_BATCH, SLOW, PILING] = [140, 400, 12_000];

const walker = new WorkerQueue();

export interface Count {
  readonly walks: number;
  readonly hits: number;
}

export interface WatchedWalk extends Walk {
  /** The runs' images, if there is a map. */
  readonly images?: Complex[][];
  /** In the milliseconds of `performance.now`. */
  readonly began: number;
  readonly duration: number;
}

export interface Release {
  readonly walk?: WatchedWalk;
  readonly piles?: Piles;
  readonly imagePiles?: Piles;
  /** The running totals. */
  readonly counts: readonly Count[];
  readonly isOver: boolean;
  readonly fault?: string;
}

interface Order {
  readonly scene: Scene;
  readonly intervals: readonly Stretch[];
  readonly image?: Image;
  readonly kind: WalkKind;
}

class Ended extends Error {}

const pause = (time: number): Promise<void> => new Promise((done) => setTimeout(done, time));

/** Shows each stage of the release. Throws `Ended` if a job fails, or the signal ends it. */
async function run(
  { scene, intervals, image, kind }: Order,
  signal: AbortSignal,
  show: (release: Release) => void,
): Promise<void> {
  async function valueOf<Value>(job: () => Promise<Outcome<Value> | undefined>): Promise<Value> {
    const outcome = signal.aborted ? undefined : await job();
    if (outcome && "value" in outcome) return outcome.value;
    throw new Ended(outcome?.fault.message);
  }
  const ask = <Name extends Job>(job: Name, input: Input<Name>): Promise<Output<Name>> =>
    valueOf(() => walker.run(job, input));
  // The map lives with the worker that drew it.
  const imagesOf = async (runs: Complex[][]): Promise<Complex[][] | undefined> =>
    image && valueOf(() => sketcher.run("images", runs, { background: true }));

  const round = circleBins(image?.kind === "annulus" ? image.inner : undefined);
  let release: Release = {
    piles: noPiles(await ask("release", { scene, intervals })),
    imagePiles: image && noPiles(round.bins),
    counts: [],
    isOver: false,
  };
  let [seed, walks, hits] = [Math.floor(Math.random() * 2 ** 31), 0, 0];
  const update = (change: Partial<Release>): void => show((release = { ...release, ...change }));
  const counted = (more: number, found: number): Partial<Release> => ({
    counts: [...release.counts, { walks: (walks += more), hits: (hits += found) }],
    isOver: walks === MOST_WALKS,
  });
  async function pile({ points, bins, count }: Hits): Promise<void> {
    const images = (await imagesOf([points]))?.[0];
    update({
      ...counted(points.length, count.filter(Boolean).length),
      piles: piledUp(release.piles!, bins, count),
      imagePiles: images && piledUp(release.imagePiles!, images.map(round.indexOf), count),
    });
  }

  // For one who asks for less motion, one whole path appears, and the piles come in a few large steps.
  const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
  for (const duration of isStill ? [0] : WATCHED) {
    const walk = await ask("walk", { kind, seed: ++seed });
    const images = await imagesOf(walk.runs);
    update({ walk: { ...walk, images, began: performance.now(), duration } });
    await pause(duration);
    await pile(walk.hits);
    await pause(isStill ? 0 : REST);
  }

  const pilingEnds = performance.now() + PILING;
  for (let batch = isStill ? 1000 : 2; walks < MOST_WALKS;) {
    const began = performance.now();
    const isPiled = walks < MOST_PILED && began < pilingEnds;
    const more = Math.min(batch, isPiled ? MOST_TRACED : MOST_WALKS - walks);
    if (isPiled) await pile(await ask("hits", { walks: more, seed: ++seed }));
    else update(counted(more, await ask("count", { walks: more, seed: ++seed })));
    const took = performance.now() - began;
    // On a long boundary most of a count's time goes in setting up, so even a slow batch grows.
    const growth = took < SLOW ? (isStill ? 4 : 1.3) : !isPiled && batch < 1e5 ? 3 : 1;
    batch = Math.ceil(more * growth);
    await pause(PER_BATCH - took);
  }
}

export interface Particles {
  readonly release?: Release;
  readonly kind: WalkKind;
  /** Whether a release can begin. */
  readonly isReady: boolean;
  /** Starts a release, or stops the one that is going on. */
  toggle(): void;
  /** If particles have been released, they begin again in this way. */
  setKind(kind: WalkKind): void;
}

/** A change of the scene ends its particles. */
export function useParticles({ scene, subject, drawn, isFresh, held }: PageState): Particles {
  const [kind, setKind] = useState<WalkKind>("brownian");
  const [order, setOrder] = useState<Order & { stopper: AbortController }>();
  const [shown, setShown] = useState<{ order: Order; release: Release }>();
  const isCurrent = order?.scene === scene;
  useEffect(() => {
    if (!isCurrent) return setOrder(undefined);
    const { signal } = order.stopper;
    signal.onabort = () => walker.cancel();
    let last: Release = { counts: [], isOver: false };
    const show = (release: Release): void => {
      if (!signal.aborted) setShown({ order, release: (last = release) });
    };
    run(order, signal, show).catch((error) => {
      if (!(error instanceof Ended)) throw error;
      show({ ...last, isOver: true, fault: error.message || undefined });
    });
    return () => order.stopper.abort();
  }, [order, isCurrent]);

  const begun: Release = { counts: [], isOver: false };
  const release = isCurrent ? (shown?.order === order ? shown.release : begun) : undefined;
  const isReady = Boolean(isFresh && drawn!.grid && !held && scene.reflect.length === 0);
  const begin = (kind: WalkKind): void => {
    order?.stopper.abort();
    const stopper = new AbortController();
    setOrder({ scene, intervals: subject!.intervals, image: drawn!.image, kind, stopper });
  };
  return {
    release,
    kind,
    isReady,
    toggle() {
      if (!release || release.isOver) return begin(kind);
      order!.stopper.abort();
      setShown({ order: order!, release: { ...release, isOver: true } });
    },
    setKind(next) {
      setKind(next);
      if (release) begin(next);
    },
  };
}
