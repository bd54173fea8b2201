import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { type Complex, distance } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { sceneAt } from "../address";
import { EXAMPLES } from "../examples";
import type { Input, Job, Output } from "../jobs";
import type { Outline } from "../jobs/outline";
import { type Scene, isPaper, sceneOf } from "../scene";
import { subjectOf } from "../subject";
import { Settings, ShapeMenu } from "./controls";
import { Drawing } from "./drawing";
import { Editor } from "./editor";
import { Figures } from "./figures";
import { type Action, useHistory } from "./history";
import { useEvent, useKeptFocus } from "./hooks";
import { type Opening, adviceOn, openingOf, reopening } from "./opening";
import type { Choice, PageState } from "./page-state";
import { Convergence, ReleaseControls } from "./particles";
import { useParticles } from "./release";
import { Headline, Table } from "./results";
import { Save } from "./save";
import { type Drawn, useChance, useSolution } from "./solution";
import { WorkerQueue } from "./worker-queue";

const errands = new WorkerQueue();

/** Something that went wrong or is under way, and perhaps a way to go on. */
interface Notice {
  readonly text: string;
  readonly isCalm?: boolean;
  readonly remedy?: () => void;
}

/** The scene in the page's address, or why there is none. */
function linked(usual: Scene): [Scene, Notice?] {
  try {
    return [location.hash.length > 1 ? sceneAt(location.hash.slice(1)) : usual];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return [usual, { text: `The link could not be read. ${error.message}` }];
  }
}

/** The outline that is drawn, if it is this scene's shape. A change of L keeps its pieces and centre. */
function outlineFor({ source, outside }: Scene, drawn?: Drawn): Outline | undefined {
  if (drawn?.scene.outside !== outside) return undefined;
  const old = drawn.scene.source;
  return old === source || (isPaper(old) && isPaper(source)) ? drawn.outline : undefined;
}

/** A scene's start. The usual one is found by a worker, and is remembered for Reset and Undo. */
function useStarts(drawn?: Drawn): PageState["startOf"] {
  const usual = useMemo(
    () => new WeakMap<Scene["source"], { outside: boolean; at?: Complex }>(),
    [],
  );
  if (drawn && !drawn.scene.at)
    usual.set(drawn.scene.source, { outside: drawn.scene.outside, at: drawn.outline.at });
  const latest = drawn?.scene.at ? undefined : drawn;
  return (scene) => {
    const known = usual.get(scene.source);
    return scene.at ?? (known?.outside === scene.outside ? known : outlineFor(scene, latest))?.at;
  };
}

function remarksOn({ problem: scene, drawn, measures, failure, held }: PageState): string[] {
  const used = drawn?.scene === scene && !held ? drawn.outline.at : undefined;
  const isMoved = used && scene.at && distance(used, scene.at) > 0;
  const remarks = [
    ...(isMoved ? ["The start was not inside the region, and has been brought in."] : []),
    ...(failure ? [`The full answer could not be found. ${failure}`] : []),
    ...(held ? [] : (measures?.warnings ?? [])),
    ...(scene.remarks ?? []),
  ];
  return [...remarks, ...adviceOn(remarks.join())];
}

export function App({ usual }: { usual: Scene }): JSX.Element {
  const [first, complaint] = useMemo(() => linked(usual), []);
  const [{ scene, held, past, future }, record] = useHistory(first, usual);
  const solution = useSolution(scene, held);
  const { drawn, fault } = solution;
  const [notice, setNotice] = useState(complaint);
  const [isEditing, setEditing] = useState(false);
  const [isDrawing, setDrawing] = useState(false);
  const [choice, choose] = useState<Choice>();

  /** Whatever changes the scene also ends the errands of the one before. */
  const errand = useRef(0);
  const act = (action: Action): void => {
    record(action);
    if (action === "release") return;
    errand.current++;
    errands.cancel();
    setNotice(undefined);
  };
  const show = (action: Action): void => {
    act(action);
    choose(undefined);
    setDrawing(false);
  };

  // A picture that is behind the scene may number its pieces otherwise, and keeps its own subject.
  const of = solution.isFresh || outlineFor(scene, drawn) ? scene.of : drawn?.scene.of;
  const subject = useMemo(() => drawn && subjectOf(drawn.outline, of), [drawn, of]);
  const { chance, ...cut } = useChance(solution, subject, held);
  const startOf = useStarts(drawn);
  const change: PageState["change"] = (to, isDrag) => act(isDrag ? { drag: to } : { set: to });
  const state: PageState = {
    ...solution,
    isSettled: solution.isSettled && cut.isSettled && !held,
    failure: solution.failure ?? cut.failure,
    ...{ scene, held, subject, startOf, change, isEditing, choice, choose },
    letGo: () => act("release"),
    edit(to, isDrag) {
      const pinned = (it: Scene): Scene => ({
        ...it,
        at: startOf(it),
        of: it.of ?? outlineFor(it, drawn)?.usual,
      });
      try {
        change((old) => to(pinned(old)), isDrag);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        setNotice({ text: error.message });
      }
    },
    async ask<Name extends Job>(job: Name, input: Input<Name>): Promise<Output<Name> | undefined> {
      const mine = ++errand.current;
      const outcome = await errands.run(job, input);
      if (!outcome || mine !== errand.current) return undefined;
      if ("value" in outcome) return outcome.value;
      setNotice({ text: outcome.fault.message });
      return undefined;
    },
  };

  async function open(
    name: string,
    pending: Opening | Promise<Opening | undefined>,
  ): Promise<void> {
    const mine = ++errand.current;
    const isWanted = (): boolean => mine === errand.current;
    const slow = setTimeout(
      () => isWanted() && setNotice({ text: `Reading ${name}…`, isCalm: true }),
      500,
    );
    const opening = await pending;
    const outcome = opening && isWanted() && (await errands.run("open", opening));
    clearTimeout(slow);
    if (!isWanted()) return;
    if (!outcome) return setNotice({ text: `${name} is a folder, or cannot be read.` });
    if ("value" in outcome) return show({ set: () => outcome.value });
    const { message, crosses } = outcome.fault;
    setNotice({
      text: [`${name}: ${message}`, ...adviceOn(message)].join(" "),
      remedy: crosses ? () => open(name, { ...opening, repair: true }) : undefined,
    });
  }
  const openFile = (file: File): void => void open(file.name, openingOf(file));

  useEvent("dragover", (event) => event.preventDefault());
  useEvent("drop", (event) => {
    const [file, ...others] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    if (others.length > 0) setNotice({ text: "Drop one file at a time." });
    else openFile(file);
  });
  useEvent("hashchange", () => {
    const [next, trouble] = linked(usual);
    if (trouble) setNotice(trouble);
    else show({ link: next });
  });
  useEvent("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (
      isDrawing ||
      (key !== "z" && key !== "y") ||
      (event.target as Element).matches?.("input.number")
    )
      return;
    event.preventDefault();
    act(key === "y" || event.shiftKey ? "redo" : "undo");
  });

  useKeptFocus(".handle.chosen", "#region svg");
  const particles = useParticles(state);
  const repair = (): void => change((old) => ({ ...old, repair: true }));
  const shown: Notice | undefined =
    notice ??
    (fault && { text: fault.message, remedy: fault.crosses && !held ? repair : undefined });

  const top = (
    <div class="top">
      <header>
        <h1>Where does the particle stop?</h1>
        <p>
          It wanders at random from the dot until it meets the wall. The chance that it stops on a
          part of the wall is that part's <em>harmonic measure</em>.
        </p>
      </header>
      <div class="row toolbar">
        <ShapeMenu
          scene={scene}
          isDrawing={isDrawing}
          onScene={(next) => show({ set: () => next })}
          onDraw={() => setDrawing(true)}
          onFile={openFile}
        />
        <button
          disabled={isDrawing}
          aria-pressed={isEditing}
          onClick={() => setEditing(!isEditing)}
        >
          Edit
        </button>
        <button disabled={isDrawing || past.length === 0} onClick={() => act("undo")}>
          Undo
        </button>
        <button disabled={isDrawing || future.length === 0} onClick={() => act("redo")}>
          Redo
        </button>
      </div>
    </div>
  );
  if (isDrawing) {
    return (
      <main>
        {top}
        <Drawing
          onDone={(loop) => {
            show({ set: () => sceneOf("shape", { kind: "drawn", loops: [loop] }) });
            setEditing(true);
          }}
          onCancel={() => setDrawing(false)}
        />
      </main>
    );
  }
  return (
    <main>
      {top}
      <Figures state={state} release={particles.release}>
        {isEditing && <Editor state={state} />}
        {shown && (
          <p id="notice" class={shown.isCalm ? "notice calm" : "notice"} role="alert">
            {shown.text} {shown.remedy && <button onClick={shown.remedy}>Repair it</button>}
          </p>
        )}
      </Figures>
      <div class="answer">
        <ReleaseControls particles={particles} reflects={scene.reflect.length > 0} />
        <Headline state={state} chance={chance} />
        <Settings state={state} onSphere={(isOn) => open(scene.name, reopening(scene, isOn))} />
      </div>
      <ul id="remarks">
        {[...new Set(remarksOn(state))].map((text) => (
          <li>{text}</li>
        ))}
      </ul>
      <div class="columns">
        <section id="examples">
          <h2>Try these</h2>
          {EXAMPLES.map(({ address, title, point }) => (
            <p>
              <a href={`#${address}`} onClick={() => scrollTo(0, 0)}>
                {title}
              </a>
              . {point}
            </p>
          ))}
        </section>
        <Convergence particles={particles} exact={chance} />
        <Table state={state} />
      </div>
      <Save state={state} />
      <footer>
        After Varma's “Conformal map and harmonic measure of the Bunimovich stadium”. Every number
        is computed in this page, and nothing leaves it.
        <details>
          <summary>Licences</summary>
          <pre>{LICENCES}</pre>
        </details>
      </footer>
    </main>
  );
}
