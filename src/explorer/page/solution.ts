// What is known of the scene so far. Each result keeps the scene that it belongs to.

import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Fault, News, Outcome } from "../jobs";
import type { Match, Pointer } from "../jobs/grid";
import type { Chance, Measures } from "../jobs/measures";
import type { Sketch } from "../jobs/sketch";
import { type Scene, isSameProblem } from "../scene";
import { totalOf } from "../digits";
import type { Subject } from "../subject";
import { WorkerQueue } from "./worker-queue";

/** With a worker each, pointing and dragging never wait for a long solve. */
export const sketcher = new WorkerQueue();
const [measurer, cutter] = [new WorkerQueue(), new WorkerQueue()];
/** A drag must show something, however slow the machine. */
const GRACE_IN_A_DRAG = 2000;

export interface Drawn extends Sketch {
  readonly scene: Scene;
  /** The drag in which it was made. */
  readonly held?: Scene;
}

export interface Solution {
  /** The scene, or an earlier one that differs only in what p measures. */
  readonly problem: Scene;
  /** The last good picture. */
  readonly drawn?: Drawn;
  /** Whether that is of the scene; or, in a drag, of where the hand was a moment ago. */
  readonly isFresh: boolean;
  /** Only those of a picture that is fresh. */
  readonly measures?: Measures;
  readonly fault?: Fault;
  /** Why the rough measures are the last word. */
  readonly failure?: string;
  readonly isSettled: boolean;
  readonly progress?: number;
}

type Of<Value> = { readonly scene: Scene; readonly held?: Scene } & Value;

export function useSolution(newest: Scene, dragged: Scene | undefined): Solution {
  // Choosing what p measures needs no new solve.
  const kept = useRef(newest);
  if (!isSameProblem(kept.current, newest)) kept.current = newest;
  const scene = kept.current;
  const held = dragged && !isSameProblem(dragged, scene) ? dragged : undefined;

  const [drawn, setDrawn] = useState<Drawn>();
  const [failed, setFailed] = useState<Of<{ fault: Fault }>>();
  const [full, setFull] = useState<Of<Outcome<Measures>>>();
  const [work, setWork] = useState<Of<{ progress: number }>>();

  useEffect(() => {
    const onNews = (news: News): void => {
      if ("progress" in news) return setWork({ scene, ...news });
      setDrawn((old) => (old?.scene === scene ? old : { scene, ...news }));
    };
    let isWanted = true;
    const solve = async (): Promise<void> => {
      const grace = held && GRACE_IN_A_DRAG;
      const made = await sketcher.run("sketch", { scene, hasty: Boolean(held) }, { onNews, grace });
      if (!made) return;
      setFailed("fault" in made ? { scene, held, ...made } : undefined);
      if ("fault" in made) return;
      setDrawn({ scene, held, ...made.value });
      setWork(undefined);
      // One after the other, since two solves of a large shape may not fit in memory.
      const measured = isWanted && !held && (await measurer.run("measure", scene, { onNews }));
      if (measured) setFull({ scene, ...measured });
    };
    void solve();
    return () => {
      isWanted = false;
      measurer.cancel();
    };
  }, [scene, held]);

  const isCurrent = (result?: Of<object>): boolean =>
    result?.scene === scene || (held !== undefined && result?.held === held);
  const fault = isCurrent(failed) ? failed!.fault : undefined;
  const isFresh = !fault && isCurrent(drawn);
  const last = isFresh && full?.scene === scene && drawn!.scene === scene ? full : undefined;
  return {
    problem: scene,
    drawn,
    isFresh,
    measures: last && "value" in last ? last.value : isFresh ? drawn!.measures : undefined,
    fault,
    failure: last && "fault" in last ? last.fault.message : undefined,
    isSettled: !held && Boolean(fault ?? (last && drawn!.grid && !drawn!.held)),
    progress: work?.scene === scene ? work.progress : undefined,
  };
}

/** p, once it is known: a sum of the pieces' measures, or else from a solve of its own. */
export function useChance(
  { problem, drawn, measures, isFresh }: Solution,
  subject: Subject | undefined,
  held: Scene | undefined,
): { chance?: Chance; failure?: string; isSettled: boolean } {
  const [found, setFound] = useState<Of<{ key?: string; outcome: Outcome<Chance> }>>();
  const key = subject && !subject.pieces && isFresh ? subject.intervals.join(" ") : undefined;
  // Outside a drag it waits for the picture, as the full answer does.
  const isDue = key !== undefined && Boolean(drawn!.grid);
  useEffect(() => {
    if (!isDue) return cutter.cancel();
    const input = { scene: problem, intervals: subject!.intervals, hasty: Boolean(held) };
    void cutter.run("chance", input, { grace: held && GRACE_IN_A_DRAG }).then((outcome) => {
      if (outcome) setFound({ scene: problem, held, key, outcome });
    });
  }, [problem, key, held, isDue]);
  const sum = useMemo(
    () =>
      subject?.pieces &&
      measures && { ...totalOf(subject.pieces, measures), method: measures.method },
    [subject, measures],
  );
  if (key === undefined) return { chance: sum, isSettled: true };
  const isExact = found?.scene === problem && found.key === key;
  const outcome = isExact || (held && found?.held === held) ? found!.outcome : undefined;
  return {
    chance: outcome && "value" in outcome ? outcome.value : undefined,
    failure: outcome && "fault" in outcome ? outcome.fault.message : undefined,
    isSettled: isExact && !found.held,
  };
}

/** The pair of points that a pointer picks out, in a picture that is fresh. */
export function useMatch(pointer?: Pointer, drawn?: Drawn): Match | undefined {
  const [found, setFound] = useState<{ drawn: Drawn; match?: Match }>();
  useEffect(() => {
    if (!pointer || !drawn?.image) return setFound(undefined);
    void sketcher.run("match", pointer, { background: true }).then((outcome) => {
      if (outcome) setFound({ drawn, match: "value" in outcome ? outcome.value : undefined });
    });
  }, [pointer, drawn]);
  return pointer && found && found.drawn === drawn ? found.match : undefined;
}
