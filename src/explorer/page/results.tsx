// The numbers: one large, and all of them in a table.

import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { written } from "../digits";
import { setReflecting } from "../edits";
import type { Chance } from "../jobs/measures";
import { holdsPiece, toggled } from "../stretches";
import { changeSubject } from "./choosing";
import type { PageState } from "./page-state";
import { GREY, colourOf } from "./pictures";

const MOST_ROWS = 100;
const METHODS = {
  exact: "by the exact method",
  adaptive: "by the adaptive solver",
  rough: "rough",
};

function statusOf({ fault, held, isSettled, progress }: PageState, chance?: Chance): string {
  if (fault) return "no answer for this shape";
  const done = progress === undefined ? "…" : `, ${Math.floor(100 * progress)}%`;
  if (!chance) return isSettled ? "no answer" : `solving${done}`;
  return chance.method !== "rough" || held || isSettled
    ? METHODS[chance.method]
    : `rough; refining${done}`;
}

export function Headline({ state, chance }: { state: PageState; chance?: Chance }): JSX.Element {
  const { subject } = state;
  const { value, error } = chance ? written(chance) : { value: "…", error: undefined };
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
        <span id="status">{statusOf(state, chance)}</span>
      </p>
    </div>
  );
}

export function Table({ state }: { state: PageState }): JSX.Element {
  const { drawn, measures, scene, subject, isEditing, isFresh, edit } = state;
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
              <th>
                Piece, ticked if it counts for <i>p</i>
              </th>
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
              return (
                <tr key={piece}>
                  <td>
                    <label>
                      <input
                        type="checkbox"
                        aria-label={`Piece ${piece + 1} counts for p`}
                        checked={holdsPiece(subject!.intervals, piece)}
                        disabled={!isLive}
                        onChange={() =>
                          changeSubject(state, (old) => toggled(old, piece, outline!.loopEnds))
                        }
                      />
                      {!outline!.isLong && (
                        <span
                          class="swatch"
                          style={{ background: reflects ? GREY : colourOf(outline!, piece) }}
                        />
                      )}
                      {piece + 1} <bdi>{outline!.labels[piece]}</bdi>
                    </label>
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
