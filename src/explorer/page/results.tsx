// The numbers: one large, and all of them in a table.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { type Measured, written } from "../digits";
import { setReflecting } from "../edits";
import type { Subject } from "../subject";
import type { PageState } from "./page-state";
import { GREY, colourOf } from "./pictures";

const MOST_ROWS = 100;
const METHODS = {
  exact: "by the exact method",
  adaptive: "by the adaptive solver",
  rough: "rough",
};

function statusOf({ measures, fault, held, isSettled, progress }: PageState): string {
  if (fault) return "no answer for this shape";
  const done = progress === undefined ? "…" : `, ${Math.floor(100 * progress)}%`;
  if (!measures) return `solving${done}`;
  return measures.method !== "rough" || held || isSettled
    ? METHODS[measures.method]
    : `rough; refining${done}`;
}

export function Headline(props: {
  state: PageState;
  subject?: Subject;
  total?: Measured;
}): JSX.Element {
  const { state, subject, total } = props;
  const { value, error } = total ? written(total) : { value: "…", error: undefined };
  return (
    <div class="headline" role="status" aria-busy={!state.isSettled}>
      <p class="value">
        <i>p</i> {value.startsWith("<") ? "" : "= "}
        <span id="p">{value}</span> <span id="error">{error && `± ${error}`}</span>
      </p>
      <p class="hint">
        {subject && !state.fault && (
          <>
            the chance of stopping on <span id="subject">{subject.name}</span> ·{" "}
          </>
        )}
        <span id="status">{statusOf(state)}</span>
      </p>
    </div>
  );
}

export function Table({ state }: { state: PageState }): JSX.Element {
  const { drawn, measures, scene, choice, choose, isEditing, isFresh, edit } = state;
  const outline = drawn?.outline;
  const count = outline?.tones.length ?? 0;
  const rows = useMemo(() => {
    const all = Array.from({ length: count }, (_, k) => k);
    if (count <= MOST_ROWS) return all;
    // A piece that reflects has no measure, and must still be there to be switched back.
    const reflecting = new Set(outline!.reflect);
    const rank = (k: number): number => (reflecting.has(k) ? 2 : (measures?.pieces[k].value ?? 0));
    return all.sort((a, b) => rank(b) - rank(a)).slice(0, MOST_ROWS);
  }, [outline, measures]);
  // The rows are those of the picture, whose pieces an edit may have numbered afresh.
  const isLive = isFresh || drawn?.scene.source === scene.source;
  return (
    <section>
      <h2>Each piece's measure</h2>
      <div class="scroll">
        <table id="measures">
          <thead>
            <tr>
              <th>Piece</th>
              <th>Measure</th>
              <th>Error</th>
              {isEditing && <th>Reflects</th>}
            </tr>
          </thead>
          <tbody>
            {rows.map((piece) => {
              const reflects = (isLive ? scene : outline!).reflect.includes(piece);
              const { value, error } = measures
                ? written(measures.pieces[piece])
                : { value: "…", error: "" };
              const isChosen = choice?.part === "side" && choice.index === piece;
              return (
                <tr key={piece}>
                  <td>
                    <button
                      aria-pressed={isChosen}
                      onClick={() => choose(isChosen ? undefined : { part: "side", index: piece })}
                    >
                      <span
                        class="swatch"
                        style={{ background: reflects ? GREY : colourOf(outline!, piece) }}
                      />
                      {piece + 1} <bdi>{outline!.labels[piece]}</bdi>
                    </button>
                  </td>
                  <td>{value}</td>
                  <td class="hint">{error}</td>
                  {isEditing && (
                    <td>
                      <input
                        type="checkbox"
                        aria-label={`Piece ${piece + 1} reflects`}
                        checked={reflects}
                        disabled={!isLive}
                        onChange={() => edit((old) => setReflecting(old, piece, !reflects))}
                      />
                    </td>
                  )}
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      {count > MOST_ROWS && (
        <p class="hint">{`The likeliest ${MOST_ROWS} of ${count.toLocaleString("en")}. The saved measures have them all.`}</p>
      )}
    </section>
  );
}
