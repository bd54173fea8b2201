// Enlarging a picture, and moving about in it.

import { useState } from "preact/hooks";
import { type Complex, add, scale, sub } from "../../numerics/complex";
import { Frame } from "./frame";

/** Beyond this, the lines would show the corners of the points that they are drawn through. */
const MOST_ZOOM = 32;

export interface Zoom {
  readonly frame: Frame;
  readonly isZoomed: boolean;
  /** Enlarges by `factor` about a point of the screen, and then shifts the picture by so many pixels. */
  adjust(factor: number, about: Complex, shift?: Complex): void;
  reset(): void;
}

/** `whole` shows everything. A zoom lasts for as long as `key` stays the same. */
export function useZoom(whole: Frame, key: string): Zoom {
  type View = { centre: Complex; pixel: number; key: string };
  const [view, setView] = useState<View>();
  const frameOf = (it?: View): Frame =>
    it?.key === key && it.pixel < 0.999 * whole.pixel
      ? new Frame(whole.width, whole.height, it.centre, it.pixel, whole.up)
      : whole;
  const frame = frameOf(view);
  if (view && view.key !== key) setView(undefined);
  return {
    frame,
    isZoomed: frame !== whole,
    reset: () => setView(undefined),
    adjust: (factor, about, shift = { x: 0, y: 0 }) =>
      setView((old) => {
        const from = frameOf(old);
        const pixel = Math.max(whole.pixel / MOST_ZOOM, from.pixel / factor);
        const fixed = from.fromScreen(about);
        const offset = sub(sub(from.centre, fixed), from.step(shift));
        // The middle stays within the whole picture, so that the shape cannot be lost.
        const centre = whole.nearestHeld(add(fixed, scale(offset, pixel / from.pixel)));
        return { centre, pixel, key };
      }),
  };
}
