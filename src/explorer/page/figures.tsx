// The region and its image, side by side.

import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { type Complex, complex, distance } from "../../numerics/complex";
import { segment } from "../../geometry/curves/segment";
import { pointText } from "../digits";
import { curvesThrough, editedName } from "../edits";
import type { Pointer } from "../jobs/grid";
import { type Outline, type Stroke, pointsAlong } from "../jobs/outline";
import type { Sketch } from "../jobs/sketch";
import { MAX_EDITED, isPaper, loopsOf } from "../scene";
import { Board, Handle } from "./board";
import type { PageState } from "./page-state";
import { Handles } from "./editor";
import { Frame, type Size, useSize } from "./frame";
import { type Release, Walks } from "./particles";
import { ALARM, INK, ImagePicture, Mark, RegionPicture, imageFrame } from "./pictures";
import { useMatch } from "./solution";

const IMAGES = {
  disk: "Its conformal image: each arc's share is its measure.",
  outside: "Its conformal image. From infinity, each arc's share is its measure.",
  annulus: "Its conformal image is an annulus.",
};

function boxRound(points: readonly Complex[]): Pick<Outline["box"], "x" | "y"> {
  const range = (axis: "x" | "y"): [number, number] => {
    const values = points.map((z) => z[axis]);
    return [Math.min(...values), Math.max(...values)];
  };
  return { x: range("x"), y: range("y") };
}

export function regionFrame(
  { box, at, outside, yDown }: Outline,
  size: Size,
  more: Complex[] = [],
): Frame {
  const corners = [complex(box.x[0], box.y[0]), complex(box.x[1], box.y[1])];
  // The box of an outside has room to spare already.
  const margin = outside
    ? { width: 12, height: 12 }
    : { width: size.width < 450 ? 54 : 64, height: 26 };
  return Frame.around(boxRound([...corners, ...(at ? [at] : []), ...more]), size, margin, yDown);
}

/** The frame holds still under a hand, and through edits for as long as it suits the shape. */
function useFrame({ drawn, held, scene, isEditing, fault }: PageState, size: Size): Frame {
  const last = useRef<{ frame: Frame; key: string }>();
  if (!drawn) return imageFrame(undefined, size);
  const { outline } = drawn;
  const vertices = isEditing && (fault || drawn.scene === scene) ? loopsOf(scene).flat() : [];
  const fitted = regionFrame(outline, size, vertices);
  const key = JSON.stringify([size, editedName(drawn.scene.name), outline.outside]);
  const old = last.current?.key === key ? last.current.frame : undefined;
  const isSliding = held && isPaper(scene.source) && scene.source !== held.source;
  const shown = [...outline.rims.flat(), ...vertices, ...(outline.at ? [outline.at] : [])];
  const suits = (frame: Frame): boolean =>
    isEditing && frame.pixel < 1.6 * fitted.pixel && shown.every((z) => frame.holds(z, 20));
  const isKept = held ? !isSliding : (drawn.scene !== scene && !fault) || (old && suits(old));
  const frame = (held ? last.current?.frame : old) ?? fitted;
  last.current = { frame: isKept ? frame : fitted, key };
  return last.current.frame;
}

/** The piece whose line passes within reach of z. */
function pieceNear(strokes: readonly Stroke[], z: Complex, reach: number): number | undefined {
  let best = { piece: undefined as number | undefined, gap: reach };
  for (const { piece, points } of strokes) {
    points.slice(1).forEach((end, k) => {
      const gap =
        distance(points[k], end) > 0 ? segment(points[k], end).nearest(z).distance : reach;
      if (gap < best.gap) best = { piece, gap };
    });
  }
  return best.piece;
}

/** The shape as it is now, over a picture of how it was; and where it crosses itself. */
function Draft({ state, frame }: { state: PageState; frame: Frame }): JSX.Element {
  const { scene, fault, drawn, isEditing } = state;
  const isAhead = drawn?.scene.source !== scene.source && (fault || isEditing);
  const sides = isAhead ? loopsOf(scene).flatMap(curvesThrough) : [];
  const lines = sides.map((side) => frame.path(pointsAlong(side, frame.width * frame.pixel)));
  return (
    <g fill="none">
      <path d={lines.join("")} stroke={INK} stroke-width={1.2} />
      {fault?.places.slice(0, 200).map((place) => {
        const { x, y } = frame.toScreen(place);
        return <circle class="crossing" cx={x} cy={y} r={10} stroke={ALARM} stroke-width={3} />;
      })}
    </g>
  );
}

const whyNoImage = ({ outline }: Sketch): string =>
  outline.reflect.length > 0
    ? "With a wall that reflects, no disk shows the measures."
    : "With a boundary in this many parts, the region has no map onto a disk.";

/** The children stand below both pictures; on a narrow screen, between them. */
export function Figures(props: {
  state: PageState;
  release?: Release;
  /** The piece to draw thick. */
  marked?: number;
  children: ComponentChildren;
}): JSX.Element {
  const { state, release } = props;
  const { drawn, isFresh, measures, scene, held, act } = state;
  const [[left, leftSize], [right, rightSize]] = [useSize(), useSize()];
  const [pointer, setPointer] = useState<Pointer>();
  const match = useMatch(pointer, isFresh && !held ? drawn : undefined);
  const frame = useFrame(state, leftSize);
  const { outline, image } = drawn ?? {};
  const round = useMemo(
    () => imageFrame(drawn, rightSize),
    [image?.kind, outline?.yDown, rightSize],
  );
  const chosen = isFresh ? props.marked : undefined;
  // Pointing redraws only the marks.
  const region = useMemo(
    () =>
      drawn && <RegionPicture sketch={drawn} measures={measures} frame={frame} chosen={chosen} />,
    [drawn, measures, JSON.stringify(frame), chosen],
  );
  const disk = useMemo(
    () => image && <ImagePicture image={image} outline={outline!} frame={round} chosen={chosen} />,
    [image, round, chosen],
  );
  const picker =
    (strokes: readonly Stroke[] = [], { pixel }: Frame) =>
    (z: Complex) => {
      if (!isFresh || outline!.tones.length > MAX_EDITED) return;
      const index = pieceNear(strokes, z, 14 * pixel);
      state.choose(index === undefined ? undefined : { part: "side", index });
    };
  const start =
    held && held.at !== scene.at && held.source === scene.source ? scene.at : outline?.at;
  // Until another shape is drawn, the frame is not its own, and a handle would mislead.
  const isHandled = drawn && editedName(drawn.scene.name) === editedName(scene.name);
  const hasNoImage = drawn?.grid && !image;

  return (
    <div class="figures">
      <figure>
        <Board
          name="region"
          label="The region, with its grid."
          element={left}
          frame={frame}
          isStale={!isFresh}
          pointed={pointer && "z" in pointer ? pointer.z : match?.z}
          onPoint={(z) => setPointer(z && { z })}
          onPick={picker(outline?.strokes, frame)}
          handles={
            <>
              {isHandled && start && (
                <Handle
                  kind="start"
                  label="The start"
                  at={start}
                  frame={frame}
                  onMove={(at, isDrag) =>
                    act(isDrag ? { drag: { ...scene, at } } : { set: { ...scene, at } })
                  }
                  onRelease={() => act("release")}
                />
              )}
              {isHandled && state.isEditing && <Handles state={state} frame={frame} />}
            </>
          }
        >
          <g class="picture">{region}</g>
          {release && <Walks release={release} outline={outline!} frame={frame} />}
          <Draft state={state} frame={frame} />
          <Mark at={match?.z} frame={frame} />
        </Board>
        <figcaption>
          {match ? (
            <span id="z">
              <i>z</i> = {pointText(match.z, match.zError, outline!.box.size)}
            </span>
          ) : outline && !outline.at ? (
            "The particle comes from infinity."
          ) : (
            <>
              <b>Drag the dot</b> to move the particle's start.
            </>
          )}
        </figcaption>
      </figure>
      <div class="below">{props.children}</div>
      <figure class={hasNoImage ? "empty" : undefined}>
        <Board
          name="image"
          label="The region's conformal image."
          element={right}
          frame={round}
          isStale={!isFresh}
          pointed={pointer && "w" in pointer ? pointer.w : match?.w}
          onPoint={(w) => setPointer(w && { w })}
          onPick={picker(image?.strokes, round)}
          handles={
            hasNoImage && (
              <p class="instead">
                {whyNoImage(drawn)} The grid shows the level lines of Green's function, and 24 lines
                of flow that part the measure into equal shares.
              </p>
            )
          }
        >
          <g class="picture">{disk}</g>
          <Mark at={match?.w} frame={round} />
        </Board>
        <figcaption>
          {match ? (
            <span id="w">
              <i>w</i> = {pointText(match.w, match.wError, 1)}
            </span>
          ) : (
            image && IMAGES[image.kind]
          )}
        </figcaption>
      </figure>
    </div>
  );
}
