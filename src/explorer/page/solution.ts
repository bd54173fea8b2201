// What is known of the scene so far. Each result keeps the scene that it belongs to.

import { useEffect, useState } from "preact/hooks";
import type { Fault, News, Outcome } from "../jobs";
import type { Match, Pointer } from "../jobs/grid";
import type { Measures } from "../jobs/measures";
import type { Sketch } from "../jobs/sketch";
import type { Scene } from "../scene";
import { WorkerQueue } from "./worker-queue";

/** With a worker each, pointing and dragging never wait for a long solve. */
const [sketcher, measurer] = [new WorkerQueue(), new WorkerQueue()];
/** A drag must show something, however slow the machine. */
const GRACE_IN_A_DRAG = 2000;

export interface Drawn extends Sketch {
  readonly scene: Scene;
  /** The drag in which it was made. */
  readonly held?: Scene;
}

export interface Solution {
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

export function useSolution(scene: Scene, held: Scene | undefined): Solution {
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
    drawn,
    isFresh,
    measures: last && "value" in last ? last.value : isFresh ? drawn!.measures : undefined,
    fault,
    failure: last && "fault" in last ? last.fault.message : undefined,
    isSettled: !held && Boolean(fault ?? (last && drawn!.grid && !drawn!.held)),
    progress: work?.scene === scene ? work.progress : undefined,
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
