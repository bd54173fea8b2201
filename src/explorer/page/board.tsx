// A picture that can be pointed at, enlarged and moved about.

import type { ComponentChildren, JSX, RefObject } from "preact";
import { useRef } from "preact/hooks";
import { type Complex, add, complex, distance, scale, sub } from "../../numerics/complex";
import type { Frame } from "./frame";
import type { Zoom } from "./zoom";

const ARROWS: Readonly<Record<string, Complex>> = {
  ArrowLeft: complex(-1),
  ArrowRight: complex(1),
  ArrowUp: complex(0, -1),
  ArrowDown: complex(0, 1),
};
/** In pixels: an arrow key's step, with Shift, and how far a press must move to be a drag. */
export const [STEP, LEAP, SLOP] = [6, 30, 3];
/** A wheel's turn of this many pixels doubles the size. */
const DOUBLING_TURN = 150;

/** An arrow key's step in the plane. */
export function stepFor(event: KeyboardEvent, frame: Frame): Complex | undefined {
  if (!Object.hasOwn(ARROWS, event.key) || event.altKey) return undefined;
  event.preventDefault();
  return frame.step(scale(ARROWS[event.key], event.shiftKey ? LEAP : STEP));
}

export function Board(props: {
  name: string;
  label: string;
  element: RefObject<HTMLDivElement>;
  zoom: Zoom;
  isStale: boolean;
  /** Where the arrow keys go on from. */
  pointed?: Complex;
  onPoint: (z: Complex | undefined) => void;
  /** For a click, or Enter. `isAdding` is for Shift. */
  onPick?: (z: Complex, isAdding: boolean) => void;
  children: ComponentChildren;
  handles?: ComponentChildren;
}): JSX.Element {
  const { zoom, element, onPoint, pointed } = props;
  const { frame } = zoom;
  const middle = complex(frame.width / 2, frame.height / 2);
  /** Where each finger, or the mouse, was when it last moved the picture. */
  const pressed = useRef(new Map<number, Complex>()).current;
  const hasMoved = useRef(false);
  const onScreen = ({ clientX, clientY }: MouseEvent): Complex => {
    const { left, top } = element.current!.getBoundingClientRect();
    return complex(clientX - left, clientY - top);
  };
  const point = (event: PointerEvent): void =>
    onPoint(frame.tidy(frame.fromScreen(onScreen(event))));

  function move(event: PointerEvent): void {
    const [from, to] = [pressed.get(event.pointerId), onScreen(event)];
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    if (!from || !(other || zoom.isZoomed)) return point(event);
    if (!(hasMoved.current ||= distance(from, to) > SLOP)) return;
    pressed.set(event.pointerId, to);
    if (other) zoom.adjust(distance(to, other) / distance(from, other) || 1, other);
    else zoom.adjust(1, from, sub(to, from));
  }

  function press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey) return;
    const from = pointed ?? frame.centre;
    const step = stepFor(event, frame);
    if (step) onPoint(frame.tidy(add(from, step)));
    if (step && !frame.holds(add(from, step), LEAP))
      zoom.adjust(1, middle, sub(frame.toScreen(from), frame.toScreen(add(from, step))));
    if (event.key === "Escape") onPoint(undefined);
    if (event.key === "Enter") props.onPick?.(from, event.shiftKey);
    if (event.key === "+" || event.key === "=") zoom.adjust(2, frame.toScreen(from));
    if (event.key === "-") zoom.adjust(1 / 2, frame.toScreen(from));
  }

  return (
    <div
      class={`board${props.isStale ? " stale" : ""}${zoom.isZoomed ? " zoomed" : ""}`}
      id={props.name}
      ref={element}
      style={{ "--ratio": frame.width / frame.height }}
      // A trackpad's pinch comes as a wheel with Ctrl. A plain wheel is left to scroll the page.
      onWheel={(event) => {
        if (!event.ctrlKey && !event.metaKey) return;
        event.preventDefault();
        const turn = event.deltaMode === 0 ? event.deltaY : 40 * event.deltaY;
        zoom.adjust(2 ** (-turn / DOUBLING_TURN), onScreen(event));
      }}
    >
      <svg
        // So that it shrinks to a printed page, for which no script is run.
        viewBox={`0 0 ${frame.width} ${frame.height}`}
        role="application"
        aria-label={`${props.label} Arrow keys move a point on it, Enter picks, and + and − zoom.`}
        tabindex={0}
        onPointerMove={move}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          if (pressed.size === 0) hasMoved.current = false;
          pressed.set(event.pointerId, onScreen(event));
          point(event);
        }}
        onLostPointerCapture={(event) => pressed.delete(event.pointerId)}
        // A finger leaves when it lifts, and would have hidden the point until then.
        onPointerLeave={(event) => event.pointerType === "mouse" && onPoint(undefined)}
        onClick={(event) =>
          hasMoved.current || props.onPick?.(frame.fromScreen(onScreen(event)), event.shiftKey)
        }
        onKeyDown={press}
      >
        {props.children}
      </svg>
      {props.handles}
      <div class="zoom">
        {zoom.isZoomed && <button onClick={zoom.reset}>Show all</button>}
        <button
          aria-label="Zoom in"
          title="Zoom in. Or pinch, or turn the wheel with Ctrl. Then drag to move about."
          onClick={() => zoom.adjust(2, middle)}
        >
          +
        </button>
      </div>
    </div>
  );
}
