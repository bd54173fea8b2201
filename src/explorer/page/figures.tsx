// The region and its image, side by side.

import type { ComponentChildren, JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { type Complex, complex } from "../../numerics/complex";
import { LINE_COLOURS } from "../../pictures/colours";
import { pointText } from "../digits";
import { curvesThrough, editedName } from "../edits";
import type { Pointer } from "../jobs/grid";
import { type Outline, pointsAlong } from "../jobs/outline";
import type { Sketch } from "../jobs/sketch";
import { type Scene, isPaper, isSameProblem, loopsOf } from "../scene";
import { Board } from "./board";
import { StretchHandles, pickWall } from "./choosing";
import { Handles, handlePlaces } from "./editor";
import { Frame, type Size } from "./frame";
import { Handle, type Move } from "./handle";
import { useSize } from "./hooks";
import type { PageState } from "./page-state";
import { ALARM, INK, ImagePicture, Mark, RegionPicture, imageFrame } from "./pictures";
import type { Release } from "./release";
import { useMatch } from "./solution";
import { Walks } from "./walks";
import { useZoom } from "./zoom";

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
  return Frame.around(boxRound([...corners, ...(at ? [at] : []), ...more]), size, {
    yDown,
    margins: outside
      ? { width: 0.3, height: 0.3 }
      : { width: size.width < 450 ? 2 : 1.5, height: 1 },
  });
}

/** The frame holds still under a hand, and through edits for as long as it suits the shape. */
function useFrame({ drawn, held, scene, isEditing, fault }: PageState, size: Size): Frame {
  const last = useRef<{ frame: Frame; key: string }>();
  if (!drawn) return imageFrame(undefined, size);
  const { outline } = drawn;
  const isDrawn = isSameProblem(drawn.scene, scene);
  const vertices = isEditing && (fault || isDrawn) ? loopsOf(scene).flat() : [];
  const fitted = regionFrame(outline, size, vertices);
  const key = JSON.stringify([size, editedName(drawn.scene.name), outline.outside]);
  const old = last.current?.key === key ? last.current.frame : undefined;
  const isSliding = held && isPaper(scene.source) && scene.source !== held.source;
  const shown = [...outline.rims.flat(), ...vertices, ...(outline.at ? [outline.at] : [])];
  const suits = (frame: Frame): boolean =>
    isEditing && frame.pixel < 1.6 * fitted.pixel && shown.every((z) => frame.holds(z, 20));
  const isKept = held ? !isSliding : (!isDrawn && !fault) || (old && suits(old));
  const frame = (held ? last.current?.frame : old) ?? fitted;
  last.current = { frame: isKept ? frame : fitted, key };
  return last.current.frame;
}

/** The shape as it is now, over a picture of how it was; and where it crosses itself. */
function Draft({ state, frame }: { state: PageState; frame: Frame }): JSX.Element {
  const { scene, fault, drawn, isEditing } = state;
  const isAhead = drawn?.scene.source !== scene.source && (fault || isEditing);
  const sides = isAhead ? loopsOf(scene).flatMap(curvesThrough) : [];
  const lines = sides.map((side) =>
    frame.path(pointsAlong(side, frame.width * frame.pixel, (share) => side.point(2 * share - 1))),
  );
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

function imageCaption({ image }: Sketch, isReleased: boolean): string | undefined {
  if (!image) return undefined;
  // Hits are even on a circle only from its centre, or from infinity.
  const isEven = image.kind === "disk" || (image.kind === "outside" && !image.at);
  if (isReleased) {
    const hits = isEven ? "Here the hits fall evenly." : "Only its pace is changed.";
    return `The map takes a Brownian path to a Brownian path. ${hits}`;
  }
  const grid = "A conformal map takes the grid to these rays and circles.";
  return isEven ? `${grid} An arc's share of the circle is its measure.` : grid;
}

function RegionCaption({ state }: { state: PageState }): JSX.Element {
  const { drawn, isEditing } = state;
  const ramp = `linear-gradient(to right, ${LINE_COLOURS.join()})`;
  return (
    <>
      {drawn && !drawn.outline.at ? (
        "The particle comes from infinity. "
      ) : (
        <span class="advice">Drag the dot to move the start. </span>
      )}
      {!isEditing && (
        <span class="advice">
          Click a wall, or drag the ends of the yellow, to choose what <i>p</i> measures.{" "}
        </span>
      )}
      {drawn?.densities && (
        <span class="legend">
          Few hits <span style={{ background: ramp }} /> many
        </span>
      )}
    </>
  );
}

function StartHandle({ state, frame }: { state: PageState; frame: Frame }): JSX.Element | null {
  const { drawn, held, startOf } = state;
  // A start beyond the wall is brought in, which only its own picture can tell.
  const placeIn = (scene: Scene): Complex | undefined =>
    !held && isSameProblem(drawn!.scene, scene) ? drawn!.outline.at : startOf(scene);
  const onMove = ({ to, isDrag }: Move): void =>
    state.change((scene) => {
      const from = placeIn(scene);
      return from ? { ...scene, at: to(from) } : scene;
    }, isDrag);
  // It stays while a usual start is being found, so as to keep the focus.
  const at = placeIn(state.scene) ?? drawn!.outline.at;
  if (!at) return null;
  return (
    <Handle kind="start" label="The start" {...{ at, frame, onMove }} onRelease={state.letGo} />
  );
}

/** The children stand below both pictures; on a narrow screen, between them. */
export function Figures(props: {
  state: PageState;
  release?: Release;
  children: ComponentChildren;
}): JSX.Element {
  const { state, release } = props;
  const { drawn, isFresh, measures, scene, held, subject, isEditing } = state;
  const { outline, image } = drawn ?? {};
  const [[left, leftSize], [right, rightSize]] = [useSize(), useSize()];
  const [pointer, setPointer] = useState<Pointer>();
  const match = useMatch(pointer, isFresh && !held ? drawn : undefined);
  const shape = drawn ? `${editedName(drawn.scene.name)} ${outline!.outside} ${scene.sphere}` : "";
  const regionZoom = useZoom(useFrame(state, leftSize), shape);
  const imageZoom = useZoom(imageFrame(drawn, rightSize), shape);
  const [frame, round] = [regionZoom.frame, imageZoom.frame];
  // The piles take the captions' room.
  const captioned = release ? undefined : measures;

  // Pointing redraws only the marks.
  const region = useMemo(
    () =>
      drawn && (
        <RegionPicture
          sketch={drawn}
          measures={captioned}
          frame={frame}
          intervals={subject!.intervals}
          handles={isEditing ? handlePlaces(drawn.scene) : []}
        />
      ),
    [drawn, captioned, frame.key, subject, isEditing],
  );
  const disk = useMemo(
    () =>
      image && (
        <ImagePicture
          image={image}
          outline={outline!}
          frame={round}
          intervals={subject!.intervals}
        />
      ),
    [image, round.key, subject],
  );
  // Until another shape is drawn, the frame is not its own, and a handle would mislead.
  const isHandled = drawn && editedName(drawn.scene.name) === editedName(scene.name);
  const isSameShape = isFresh || (!state.fault && drawn?.scene.source === scene.source);
  const hasNoImage = drawn?.grid && !image;

  return (
    <div class="figures">
      <figure>
        <Board
          name="region"
          label="The region, with its grid."
          element={left}
          zoom={regionZoom}
          isStale={!isFresh}
          pointed={pointer && "z" in pointer ? pointer.z : match?.z}
          onPoint={(z) => setPointer(z && { z })}
          onPick={(z, isAdding) => pickWall(state, outline?.strokes ?? [], frame, z, isAdding)}
          handles={
            isHandled && (
              <>
                <StartHandle state={state} frame={frame} />
                {isEditing ? (
                  <Handles state={state} frame={frame} />
                ) : (
                  isSameShape && <StretchHandles state={state} frame={frame} />
                )}
              </>
            )
          }
        >
          <g class="picture">{region}</g>
          {release && <Walks release={release} frame={frame} />}
          <Draft state={state} frame={frame} />
          <Mark at={pointer && "z" in pointer ? pointer.z : match?.z} frame={frame} />
        </Board>
        <figcaption>
          <RegionCaption state={state} />
        </figcaption>
        {match && (
          <span class="reading" id="z">
            <i>z</i> = {pointText(match.z, match.zError, outline!.box.size)}
          </span>
        )}
      </figure>
      <div class="below">{props.children}</div>
      <figure class={hasNoImage ? "empty" : undefined}>
        <Board
          name="image"
          label="The region's conformal image."
          element={right}
          zoom={imageZoom}
          isStale={!isFresh}
          pointed={pointer && "w" in pointer ? pointer.w : match?.w}
          onPoint={(w) => setPointer(w && { w })}
          onPick={(w, isAdding) => pickWall(state, image?.strokes ?? [], round, w, isAdding)}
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
          {release && <Walks release={release} isImage frame={round} />}
          <Mark at={pointer && "w" in pointer ? pointer.w : match?.w} frame={round} />
        </Board>
        <figcaption>{drawn && imageCaption(drawn, Boolean(release))}</figcaption>
        {match && (
          <span class="reading" id="w">
            <i>w</i> = {pointText(match.w, match.wError, 1)}
          </span>
        )}
      </figure>
    </div>
  );
}
