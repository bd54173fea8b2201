// Choosing what p measures: by a click on a wall, and by the handles at the ends of a stretch.

import type { JSX } from "preact";
import { type Complex, distance } from "../../numerics/complex";
import { type Stretch, loopAt, simplified, toggled, withEndAt } from "../stretches";
import { type Stroke, endsOf, linesWithin, nearestOn } from "../strokes";
import { stretchesAbout } from "../subject";
import type { Frame } from "./frame";
import { Handle, type Move } from "./handle";
import type { PageState } from "./page-state";

/** In pixels: how near a click must be to a wall, and a dragged end to a vertex to settle on it. */
const [REACH, SNAP] = [14, 6];
/** With more stretches than this, their handles would be clutter. */
const MOST_HANDLED = 4;

/** Changes what p measures. A change that would leave nothing is not made. */
export function changeSubject(
  { change, drawn }: PageState,
  to: (stretches: readonly Stretch[]) => readonly Stretch[],
  isDrag?: boolean,
): void {
  change((scene) => {
    const of = to(scene.of ?? drawn!.outline.usual);
    return of.length > 0 ? { ...scene, of } : scene;
  }, isDrag);
}

/** A click on a wall of either picture. While editing, it chooses a side to edit. */
export function pickWall(
  state: PageState,
  strokes: readonly Stroke[],
  { pixel }: Frame,
  z: Complex,
  isAdding: boolean,
): void {
  if (!state.isFresh) return;
  const { outline } = state.drawn!;
  const lines = strokes.map(({ points }) => points);
  const foot = nearestOn(lines, z);
  const isNear = foot && distance(foot, z) <= REACH * pixel;
  const piece = isNear ? Math.min(Math.floor(foot.place), outline.labels.length - 1) : undefined;
  if (state.isEditing)
    return state.choose(piece === undefined ? undefined : { part: "side", index: piece });
  if (piece === undefined) return;
  const about = stretchesAbout(outline, piece);
  changeSubject(state, (old) => {
    if (!isAdding) return about;
    const { isLong, loopEnds } = outline;
    return isLong ? simplified([...old, ...about], loopEnds) : toggled(old, piece, loopEnds);
  });
}

export function StretchHandles(props: { state: PageState; frame: Frame }): JSX.Element | null {
  const { state, frame } = props;
  const { strokes, loopEnds } = state.drawn!.outline;
  const { stretches } = state.subject!;
  if (stretches.length > MOST_HANDLED) return null;
  const pointsOf = (stretch: Stretch): ReturnType<typeof endsOf> =>
    endsOf(strokes, stretch, loopAt(stretch[0], loopEnds));

  function moved(stretch: Stretch, end: 0 | 1, { to, isByKey }: Move): Stretch {
    const loop = loopAt(stretch[0], loopEnds);
    const foot = nearestOn(linesWithin(strokes, [loop]), to(pointsOf(stretch)[end]!))!;
    const vertex = Math.round(foot.place);
    const corner = endsOf(strokes, [vertex, vertex], loop).find(Boolean);
    // A key's step is short, and must be able to leave the vertex.
    const isSnapped = corner && distance(corner, foot) <= (isByKey ? SNAP / 3 : SNAP) * frame.pixel;
    return withEndAt(stretch, end, isSnapped ? vertex : Number(foot.place.toFixed(4)), loopEnds);
  }

  const handles = stretches.flatMap((stretch, k) =>
    ([0, 1] as const).map((end) => {
      const at = pointsOf(stretch)[end];
      const onMove = (move: Move): void =>
        changeSubject(state, (old) => old.with(k, moved(old[k], end, move)), move.isDrag);
      const label = `The ${end ? "end" : "beginning"} of stretch ${k + 1}`;
      const common = { frame, label, onMove, onRelease: state.letGo };
      return at && <Handle {...common} key={label} kind="end" at={at} />;
    }),
  );
  return <>{handles}</>;
}
