// A new shape, drawn a click at a time.

import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { type Complex, distance } from "../../numerics/complex";
import { MAX_EDITED } from "../scene";
import { Board } from "./board";
import { Frame } from "./frame";
import { useEvent, useSize } from "./hooks";
import { GREY, INK, Mark } from "./pictures";
import { useZoom } from "./zoom";

/** A click within this many pixels of a vertex is on it. */
const REACH = 12;

export function Drawing(props: {
  onDone: (loop: Complex[]) => void;
  onCancel: () => void;
}): JSX.Element {
  const [element, size] = useSize();
  const zoom = useZoom(Frame.around({ x: [-1, 1], y: [-1, 1] }, size), "drawing");
  const { frame } = zoom;
  const [loop, setLoop] = useState<Complex[]>([]);
  const [pointed, setPointed] = useState<Complex>();
  const takeBack = (): void => setLoop((old) => old.slice(0, -1));
  useLayoutEffect(() => element.current!.querySelector("svg")!.focus({ preventScroll: true }), []);
  useEvent("keydown", ({ key }) => {
    if (key === "Escape") props.onCancel();
    if (key === "Backspace" || key === "Delete") takeBack();
  });

  function place(z: Complex): void {
    const isOn = (vertex?: Complex): boolean =>
      vertex !== undefined && distance(vertex, z) < REACH * frame.pixel;
    // So a double click ends the shape too.
    if (isOn(loop[0]) || isOn(loop.at(-1))) {
      if (loop.length >= 3) props.onDone(loop);
    } else setLoop((old) => [...old, frame.tidy(z)].slice(0, MAX_EDITED));
  }

  return (
    <div class="drawing">
      <Board
        name="region"
        label="A blank sheet."
        element={element}
        zoom={zoom}
        isStale={false}
        pointed={pointed}
        onPoint={setPointed}
        onPick={place}
      >
        <g fill="none" stroke={INK} stroke-width={2} stroke-linejoin="round">
          <path d={frame.path(loop)} />
          {pointed && loop.length > 0 && (
            <path d={frame.path([loop.at(-1)!, pointed])} stroke={GREY} stroke-dasharray="4 4" />
          )}
          {loop.map((z, k) => {
            const { x, y } = frame.toScreen(z);
            return <circle cx={x} cy={y} r={k === 0 ? 8 : 3} fill={k === 0 ? "#fff" : INK} />;
          })}
        </g>
        <Mark at={pointed} frame={frame} />
      </Board>
      <div class="row editor">
        <span class="hint">Click at each vertex in turn, and then at the first again.</span>
        <span class="row">
          <button class="primary" disabled={loop.length < 3} onClick={() => props.onDone(loop)}>
            Close the shape
          </button>
          <button disabled={loop.length === 0} onClick={takeBack}>
            Take one back
          </button>
          <button onClick={props.onCancel}>Cancel</button>
        </span>
      </div>
    </div>
  );
}
