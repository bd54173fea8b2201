// The handles on a shape, and the controls for the part that is chosen.

import type { JSX } from "preact";
import type { Curve } from "../../geometry/curves";
import { MAX_BULGE } from "../../geometry/curves/arc";
import { requirePoint } from "../../geometry/curves/curve";
import { type Complex, ZERO, add, scale, sub } from "../../numerics/complex";
import { requireNumber } from "../../numerics/input";
import { addHole, bendSide, curvesThrough, moveLoop, moveVertex, placeOf } from "../edits";
import { removeLoop, removeVertex, setBulge, setOutside, setReflecting, splitSide } from "../edits";
import { MAX_EDITED, type Scene, loopsOf } from "../scene";
import type { PageState } from "./page-state";
import { NumberBox, Switch } from "./fields";
import type { Frame } from "./frame";
import { Handle } from "./handle";

/** A side shorter than this, in pixels, has a handle only when it is chosen. */
const SHORTEST_SIDE = 36;
/** More vertices than this get small handles. */
const MANY = 40;

function split({ edit, choose }: PageState, piece: number): void {
  edit((scene) => splitSide(scene, piece));
  choose({ part: "vertex", index: piece + 1 });
}

/** The vertex before it is chosen next, so that the keys can go on from there. */
function dropVertex({ edit, choose, scene }: PageState, vertex: number): void {
  const loops = loopsOf(scene);
  const [loop, k] = placeOf(loops, vertex);
  edit((old) => removeVertex(old, vertex));
  const index = loops[loop].length > 2 ? (k > 0 ? vertex - 1 : vertex) : 0;
  choose({ part: "vertex", index });
}

function dropLoop({ edit, choose }: PageState, loop: number): void {
  edit((old) => removeLoop(old, loop));
  choose({ part: "vertex", index: 0 });
}

const sideOf = (scene: Scene, piece: number): Curve => loopsOf(scene).flatMap(curvesThrough)[piece];

const centreOf = (loop: readonly Complex[]): Complex =>
  scale(loop.reduce(add, ZERO), 1 / loop.length);

/** Wherever there may be a handle. */
export function handlePlaces(scene: Scene): Complex[] {
  const loops = loopsOf(scene);
  const sides = loops.flatMap(curvesThrough);
  return [...sides.flatMap((side) => [side.start, side.point(0)]), ...loops.slice(1).map(centreOf)];
}

export function Handles({ state, frame }: { state: PageState; frame: Frame }): JSX.Element {
  const { scene, edit, choice, choose } = state;
  const loops = loopsOf(scene);
  const common = { frame, onRelease: state.letGo };
  const sides = loops.flatMap(curvesThrough).flatMap((side, index) => {
    const chosen = choice?.index === index ? choice.part : undefined;
    const vertex = (
      <Handle
        {...common}
        key={`vertex ${index}`}
        kind="vertex"
        label={`Vertex ${index + 1}`}
        at={side.start}
        isChosen={chosen === "vertex"}
        onChoose={() => choose({ part: "vertex", index })}
        onMove={({ to, isDrag }) =>
          edit((old) => moveVertex(old, index, to(sideOf(old, index).start)), isDrag)
        }
        onRemove={() => dropVertex(state, index)}
      />
    );
    if (!chosen && side.length < SHORTEST_SIDE * frame.pixel) return [vertex];
    return [
      vertex,
      <Handle
        {...common}
        key={`side ${index}`}
        kind="side"
        label={`Side ${index + 1}`}
        at={side.point(0)}
        isChosen={chosen === "side"}
        onChoose={() => choose({ part: "side", index })}
        onMove={({ to, isDrag, isByKey }) => {
          const slack = (isByKey ? 1 : 4) * frame.pixel;
          edit((old) => bendSide(old, index, to(sideOf(old, index).point(0)), slack), isDrag);
        }}
        onAdd={() => split(state, index)}
      />,
    ];
  });
  const holes = loops.slice(1).map((loop, k) => (
    <Handle
      {...common}
      key={`loop ${k}`}
      kind="loop"
      label={`Loop ${k + 2}, as a whole`}
      at={centreOf(loop)}
      onMove={({ to, isDrag }) =>
        edit((old) => {
          const from = centreOf(loopsOf(old)[k + 1]);
          return moveLoop(old, k + 1, frame.tidy(sub(to(from), from)));
        }, isDrag)
      }
      onRemove={() => dropLoop(state, k + 1)}
    />
  ));
  return <div class={loops.flat().length > MANY ? "many" : undefined}>{[...sides, ...holes]}</div>;
}

function ChosenPart({ state }: { state: PageState }): JSX.Element {
  const { scene, choice, edit } = state;
  const loops = loopsOf(scene);
  const vertex = choice && loops.flat()[choice.index];
  if (!choice || !vertex) {
    return (
      <span class="hint">
        Drag a square to move a vertex, or a ring to bend a side. Choose either for more.
      </span>
    );
  }
  const { index, part } = choice;
  const [loop] = placeOf(loops, index);
  const coordinate = (axis: "x" | "y"): JSX.Element => (
    <NumberBox
      name={<i>{axis}</i>}
      label={`The vertex's ${axis}`}
      value={vertex[axis]}
      onEnter={(value) => {
        requirePoint("A vertex", { ...vertex, [axis]: value });
        edit((old) => moveVertex(old, index, { ...sideOf(old, index).start, [axis]: value }));
      }}
    />
  );
  return (
    <>
      <b>{`${part === "vertex" ? "Vertex" : "Side"} ${index + 1}`}</b>
      {part === "vertex" ? (
        <>
          {coordinate("x")}
          {coordinate("y")}
          <button onClick={() => dropVertex(state, index)}>Remove vertex</button>
        </>
      ) : (
        <>
          <NumberBox
            name="bulge"
            label="Bulge: 0 is straight, and 1 a half circle"
            value={vertex.bulge ?? 0}
            onEnter={(value) => {
              requireNumber("The bulge", value, -MAX_BULGE, MAX_BULGE);
              edit((old) => setBulge(old, index, value));
            }}
          />
          <Switch
            isOn={scene.reflect.includes(index)}
            onChange={(isOn) => edit((old) => setReflecting(old, index, isOn))}
          >
            Reflects
          </Switch>
          <button onClick={() => split(state, index)}>Add a vertex</button>
        </>
      )}
      {loop > 0 && <button onClick={() => dropLoop(state, loop)}>Remove hole</button>}
    </>
  );
}

export function Editor({ state }: { state: PageState }): JSX.Element {
  const { scene, change, ask, edit, drawn } = state;
  const isFile = scene.source.kind === "file";
  const hole = async (): Promise<void> => {
    const room = await ask("room", scene);
    if (room) edit((old) => addHole(old, room.centre, room.radius));
  };
  const convert = async (): Promise<void> => {
    const converted = await ask("inArcs", scene);
    if (converted) change(() => converted);
  };
  return (
    <div class="editor" role="group" aria-label="Edit the shape">
      <div class="row">
        {!isFile ? (
          <ChosenPart state={state} />
        ) : (drawn?.outline.tones.length ?? 0) > MAX_EDITED ? (
          <span class="hint">
            A shape of more than {MAX_EDITED} vertices has no handles. Its pieces can be made to
            reflect in the table.
          </span>
        ) : (
          <>
            <span class="hint">Only segments and arcs have handles.</span>
            <button onClick={convert}>Turn the curves into arcs</button>
          </>
        )}
      </div>
      <div class="row">
        {!isFile && <button onClick={hole}>Add a hole</button>}
        <Switch isOn={scene.outside} onChange={(isOn) => change((old) => setOutside(old, isOn))}>
          Outside
        </Switch>
        {scene.repair && (
          <Switch isOn onChange={() => change((old) => ({ ...old, repair: false }))}>
            Repair crossings
          </Switch>
        )}
      </div>
    </div>
  );
}
