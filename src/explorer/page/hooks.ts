import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Size } from "./frame";

/** Listens on the window, always with the newest listener. */
export function useEvent<Name extends keyof WindowEventMap>(
  name: Name,
  listener: (event: WindowEventMap[Name]) => void,
): void {
  const newest = useRef(listener);
  newest.current = listener;
  useLayoutEffect(() => {
    const listen = (event: WindowEventMap[Name]): void => newest.current(event);
    addEventListener(name, listen);
    return () => removeEventListener(name, listen);
  }, []);
}

/** An element's size, which the style sheet decides. */
export function useSize(): [RefObject<HTMLDivElement>, Size] {
  const element = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 300, height: 200 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) =>
      setSize({ width: contentRect.width, height: contentRect.height }),
    );
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, []);
  return [element, size];
}

/** If the control that has the focus goes, or is disabled, the first of these that exists takes it. */
export function useKeptFocus(...heirs: string[]): void {
  const focused = document.activeElement as HTMLButtonElement | null;
  useLayoutEffect(() => {
    if (!focused || (focused.isConnected && !focused.disabled)) return;
    const heir = heirs.map((it) => document.querySelector<HTMLElement>(it)).find(Boolean);
    heir?.focus({ preventScroll: true });
  });
}

/** How much of `duration` milliseconds has passed since `began`, from 0 to 1, frame by frame. */
export function useProgress(began: number, duration: number): number {
  const [, redraw] = useState(0);
  const progress = duration > 0 ? Math.min(1, (performance.now() - began) / duration) : 1;
  useEffect(() => {
    if (progress === 1) return;
    let frame = requestAnimationFrame(function tick(time) {
      redraw(time);
      frame = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(frame);
  }, [began, progress === 1]);
  return progress;
}
