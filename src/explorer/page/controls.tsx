// Choosing a shape, its length and its start.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { requirePoint } from "../../geometry/curves/curve";
import { InputError, requireNumber } from "../../numerics/input";
import { parseLength } from "../../questions/named-methods/exact-length";
import { type PaperSource, type Scene, isPaper, paperScene } from "../scene";
import type { PageState } from "./page-state";
import { NumberBox, Switch } from "./fields";

const PAPER = ["stadium", "rectangle"] as const;
const DIMENSIONS = {
  stadium: "The sides are 2L long; the ends have radius 1.",
  rectangle: "The rectangle is 2L wide and 2 high.",
};

export function ShapeMenu(props: {
  scene: Scene;
  isDrawing: boolean;
  onScene: (scene: Scene) => void;
  onDraw: () => void;
  onFile: (file: File) => void;
}): JSX.Element {
  const { scene, onScene, onFile } = props;
  const picker = useRef<HTMLInputElement>(null);
  const names = [...PAPER, ...Object.keys(SAMPLES)];
  const isListed = isPaper(scene.source) || Object.hasOwn(SAMPLES, scene.name);
  const pick = (name: string): void => {
    const kind = PAPER.find((it) => it === name);
    if (kind) onScene(paperScene(kind));
    else if (name === "new") props.onDraw();
    else if (name) onFile(new File([SAMPLES[name]], name));
  };
  return (
    <>
      <select
        aria-label="Shape"
        value={props.isDrawing ? "new" : isListed ? scene.name : ""}
        onChange={({ currentTarget }) => pick(currentTarget.value)}
      >
        {!isListed && <option value="">{scene.name}</option>}
        {names.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
        <option value="new">draw your own…</option>
      </select>
      <button
        title="Or drop one on the page: a table, JSON, GeoJSON, WKT, SVG, DXF or an airfoil"
        onClick={() => picker.current!.click()}
      >
        Open…
      </button>
      <input
        type="file"
        hidden
        ref={picker}
        onChange={({ currentTarget }) => {
          const [file] = currentTarget.files!;
          if (file) onFile(file);
          // So that the same file, once mended, can be chosen again.
          currentTarget.value = "";
        }}
      />
    </>
  );
}

function Length({ state, source }: { state: PageState; source: PaperSource }): JSX.Element {
  const { change, letGo } = state;
  const setLength = (length: string, isDrag?: boolean): void =>
    change((scene) => ({ ...scene, source: { kind: source.kind, length } }), isDrag);
  return (
    <div class="row length">
      <NumberBox
        name={
          <>
            <i>L</i> =
          </>
        }
        label="L, half the length of the straight sides"
        value={source.length}
        onEnter={(value, text) => {
          requireNumber("L", value, 1e-6, 100);
          parseLength(text);
          setLength(text);
        }}
      />
      <input
        type="range"
        aria-label="L"
        min={0.05}
        max={4}
        step={0.05}
        value={source.length}
        onInput={({ currentTarget }) => setLength(currentTarget.value, true)}
        onChange={letGo}
        // A slider that comes back to where it began reports no change.
        onPointerUp={letGo}
        onBlur={letGo}
      />
      <p class="hint">{DIMENSIONS[source.kind]}</p>
    </div>
  );
}

function Start({ state }: { state: PageState }): JSX.Element {
  const { scene, drawn, change, ask, startOf } = state;
  const at = startOf(scene);
  const comeNear = async (): Promise<void> => {
    const room = await ask("room", scene);
    if (room) change((old) => ({ ...old, at: room.centre }));
  };
  const coordinate = (axis: "x" | "y"): JSX.Element => (
    <NumberBox
      name={<i>{axis}</i>}
      label={`The start's ${axis}`}
      value={at?.[axis] ?? ""}
      onEnter={(value) =>
        change((old) => {
          const from = startOf(old);
          if (!from) throw new InputError("The usual start is still being found.");
          return { ...old, at: requirePoint("The start", { ...from, [axis]: value }) };
        })
      }
    />
  );
  return (
    <div class="row start">
      {(at ?? drawn?.outline.at) ? (
        <>
          <span>Start</span>
          {coordinate("x")}
          {coordinate("y")}
          <button disabled={!scene.at} onClick={() => change((old) => ({ ...old, at: undefined }))}>
            Reset
          </button>
        </>
      ) : (
        drawn && <button onClick={comeNear}>Start nearby</button>
      )}
    </div>
  );
}

export function Settings(props: {
  state: PageState;
  onSphere: (isOn: boolean) => void;
}): JSX.Element {
  const { state, onSphere } = props;
  const { source, sphere } = state.scene;
  return (
    <div class="settings">
      {isPaper(source) && <Length state={state} source={source} />}
      <Start state={state} />
      {sphere !== undefined && (
        <Switch isOn={sphere} onChange={onSphere}>
          Longitude and latitude
        </Switch>
      )}
    </div>
  );
}
