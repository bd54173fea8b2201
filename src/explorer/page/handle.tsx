import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Complex, add, complex, distance, sub } from "../../numerics/complex";
import { SLOP, stepFor } from "./board";
import type { Frame } from "./frame";

export interface Move {
  /** Where the handle goes, given where the newest scene has it. */
  readonly to: (from: Complex) => Complex;
  /** Whether it is one of a series that makes one step: a drag, or a key that is held down. */
  readonly isDrag: boolean;
  readonly isByKey: boolean;
}

/** A button, so that it takes the keyboard's focus, and a touch on it does not scroll the page. */
export function Handle(props: {
  kind: "start" | "vertex" | "side" | "loop" | "end";
  label: string;
  at: Complex;
  frame: Frame;
  isChosen?: boolean;
  onMove: (move: Move) => void;
  onRelease: () => void;
  onChoose?: () => void;
  onAdd?: () => void;
  onRemove?: () => void;
}): JSX.Element {
  const { at, frame, onMove, isChosen } = props;
  const element = useRef<HTMLButtonElement>(null);
  const grip = useRef<{ pointer: Complex; at: Complex; isDrag: boolean }>();
  // When an edit chooses another handle, the keys go with it.
  useLayoutEffect(() => {
    if (isChosen && document.activeElement?.matches(".handle"))
      element.current!.focus({ preventScroll: true });
  }, [isChosen]);
  const pointerOf = ({ pageX, pageY }: PointerEvent): Complex => complex(pageX, pageY);
  const { x, y } = frame.toScreen(frame.nearestHeld(at));
  return (
    <button
      type="button"
      ref={element}
      class={`handle ${props.kind}${isChosen ? " chosen" : ""}${frame.holds(at) ? "" : " beyond"}`}
      style={{ left: `${x}px`, top: `${y}px` }}
      aria-label={props.label}
      title={props.label}
      onClick={props.onChoose}
      onDblClick={props.onAdd}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        event.currentTarget.focus({ preventScroll: true });
        props.onChoose?.();
        grip.current = { pointer: pointerOf(event), at, isDrag: false };
      }}
      onPointerMove={(event) => {
        const held = grip.current;
        if (!held || !(held.isDrag ||= distance(pointerOf(event), held.pointer) > SLOP)) return;
        const z = frame.tidy(add(held.at, frame.step(sub(pointerOf(event), held.pointer))));
        onMove({ to: () => z, isDrag: true, isByKey: false });
      }}
      onLostPointerCapture={() => {
        grip.current = undefined;
        props.onRelease();
      }}
      onKeyUp={() => grip.current ?? props.onRelease()}
      onBlur={() => grip.current ?? props.onRelease()}
      onKeyDown={(event) => {
        const step = stepFor(event, frame);
        if (step) {
          props.onChoose?.();
          const to = (from: Complex): Complex => {
            const { x, y } = frame.tidy(add(from, step));
            return { x: step.x ? x : from.x, y: step.y ? y : from.y };
          };
          onMove({ to, isDrag: event.repeat, isByKey: true });
        }
        if (event.key === "Delete" || event.key === "Backspace") props.onRemove?.();
        if (event.key === "+" || event.key === "Insert") props.onAdd?.();
      }}
    />
  );
}
