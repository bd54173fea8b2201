// The scene, with undo and redo, and kept in the page's address.

import { useRef, useState } from "preact/hooks";
import { addressOf } from "../address";
import type { Scene } from "../scene";

const MOST_UNDONE = 200;
/** Milliseconds until an address that the browser would not take is offered again. */
const RETRY = 1000;

interface History {
  readonly past: readonly Scene[];
  readonly scene: Scene;
  readonly future: readonly Scene[];
  /** While a hand holds something, the scene from which it began. */
  readonly held?: Scene;
}

/**
 * Input says how to change the scene, and is applied at once to the newest one. What is on the
 * screen may be older, so no input builds on that.
 */
export type Change = (scene: Scene) => Scene;

/** All the changes of one drag make one step. `link` is a scene that the address already names. */
export type Action =
  { set: Change } | { drag: Change } | { link: Scene } | "release" | "undo" | "redo";

function after(history: History, action: Action): History {
  const { past, scene, future, held } = history;
  if (action === "release") return held ? { past, scene, future } : history;
  if (action === "undo") {
    if (past.length === 0) return history;
    return { past: past.slice(0, -1), scene: past.at(-1)!, future: [scene, ...future] };
  }
  if (action === "redo") {
    if (future.length === 0) return history;
    return { past: [...past, scene], scene: future[0], future: future.slice(1) };
  }
  const next = "link" in action ? action.link : ("set" in action ? action.set : action.drag)(scene);
  const longer = next === scene ? past : [...past.slice(1 - MOST_UNDONE), scene];
  return "drag" in action
    ? { past: held ? past : longer, scene: next, future: [], held: held ?? scene }
    : { past: longer, scene: next, future: [] };
}

/** The page's own address for a scene; without one, if the scene does not fit. */
export function linkTo(scene: Scene | undefined): string {
  const address = scene && addressOf(scene);
  return new URL(address ? `#${address}` : "", location.href).href;
}

let retry: number | undefined;

/** At once: a later write could undo a navigation that came in between. */
function writeAddress(link: string): void {
  try {
    window.history.replaceState(null, "", link);
  } catch {
    // After many quick changes Safari throws, where Chromium passes over them in silence.
  }
  const seen = location.href;
  if (seen === link) return;
  retry = window.setTimeout(() => location.href === seen && writeAddress(link), RETRY);
}

/** `usual` is the scene that the page shows when its address names none. */
export function useHistory(first: Scene, usual: Scene): [History, (action: Action) => void] {
  const [shown, show] = useState<History>({ past: [], scene: first, future: [] });
  const newest = useRef(shown);
  const act = (action: Action): void => {
    const next = after(newest.current, action);
    if (next === newest.current) return;
    show((newest.current = next));
    clearTimeout(retry);
    const isLink = typeof action === "object" && "link" in action;
    if (!next.held && !isLink) writeAddress(linkTo(next.scene === usual ? undefined : next.scene));
  };
  return [shown, act];
}
