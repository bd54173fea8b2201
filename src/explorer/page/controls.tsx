// Choosing a shape, its length and its start.

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { requirePoint } from "../../geometry/curves/curve";
import { requireNumber } from "../../numerics/input";
import { parseLength } from "../../questions/named-methods/exact-length";
import { type PaperSource, type Scene, isPaper, paperScene, sceneOf } from "../scene";
import type { PageState } from "./page-state";
import { NumberBox } from "./fields";

const PAPER = ["stadium", "rectangle"] as const;
const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
].map(([x, y]) => ({ x, y }));

export function ShapeMenu(props: {
  scene: Scene;
  onScene: (scene: Scene, isToEdit?: boolean) => void;
  onFile: (file: File) => void;
}): JSX.Element {
  const { scene, onScene, onFile } = props;
  const picker = useRef<HTMLInputElement>(null);
  const names = [...PAPER, ...Object.keys(SAMPLES)];
  const isListed = isPaper(scene.source) || Object.hasOwn(SAMPLES, scene.name);
  const pick = (name: string): void => {
    const kind = PAPER.find((it) => it === name);
    if (kind) onScene(paperScene(kind));
    else if (name === "new") onScene(sceneOf("shape", { kind: "drawn", loops: [SQUARE] }), true);
    else if (name) onFile(new File([SAMPLES[name]], name));
  };
  return (
    <>
      <select
        aria-label="Shape"
        value={isListed ? scene.name : ""}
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
  const { scene, act } = state;
  const withLength = (length: string): Scene => ({ ...scene, source: { ...source, length } });
  const release = (): void => act("release");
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
          act({ set: withLength(text) });
        }}
      />
      <input
        type="range"
        aria-label="L"
        min={0.05}
        max={4}
        step={0.05}
        value={source.length}
        onInput={({ currentTarget }) => act({ drag: withLength(currentTarget.value) })}
        onChange={release}
        // A slider that comes back to where it began reports no change.
        onPointerUp={release}
        onBlur={release}
      />
    </div>
  );
}

function Start({ state }: { state: PageState }): JSX.Element {
  const { scene, drawn, act, ask } = state;
  const at = drawn?.outline.at;
  const comeNear = async (): Promise<void> => {
    const room = await ask("room", scene);
    if (room) act({ set: { ...scene, at: room.centre } });
  };
  const coordinate = (axis: "x" | "y"): JSX.Element => (
    <NumberBox
      name={<i>{axis}</i>}
      label={`The start's ${axis}`}
      value={at![axis]}
      onEnter={(value) =>
        act({ set: { ...scene, at: requirePoint("The start", { ...at!, [axis]: value }) } })
      }
    />
  );
  return (
    <div class="row">
      {at ? (
        <>
          <span>Start</span>
          {coordinate("x")}
          {coordinate("y")}
          <button disabled={!scene.at} onClick={() => act({ set: { ...scene, at: undefined } })}>
            Reset
          </button>
        </>
      ) : (
        drawn && <button onClick={comeNear}>Start nearby</button>
      )}
    </div>
  );
}

export function Settings({ state }: { state: PageState }): JSX.Element {
  const { source } = state.scene;
  return (
    <div class="settings">
      {isPaper(source) && <Length state={state} source={source} />}
      <Start state={state} />
    </div>
  );
}
