import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { distance } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import { MAX_BYTES } from "../../outlines/text";
import { sceneAt } from "../address";
import type { Input, Job, Output } from "../jobs";
import type { Scene } from "../scene";
import { subjectOf, totalOf } from "../subject";
import { Settings, ShapeMenu } from "./controls";
import type { Choice, PageState } from "./page-state";
import { Editor } from "./editor";
import { Figures } from "./figures";
import { useHistory } from "./history";
import { WorkerQueue } from "./worker-queue";
import { Particles, useRelease } from "./particles";
import { Headline, Table } from "./results";
import { Save } from "./save";
import { useSolution } from "./solution";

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

/** Listens on the window, always with the newest listener. */
function useEvent<Name extends keyof WindowEventMap>(
  name: Name,
  listener: (event: WindowEventMap[Name]) => void,
): void {
  const newest = useRef(listener);
  newest.current = listener;
  useEffect(() => addEventListener(name, (event) => newest.current(event)), []);
}

/** The readers' messages speak of flags, which a page has not. */
const adviceOn = (text: string): string[] =>
  / --[a-z]/.test(text) ? ["Such an option is given to the command: stadium explore FILE."] : [];

function remarksOn({ scene, drawn, measures, failure, held }: PageState): string[] {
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
  const { drawn, measures, fault } = solution;
  const [notice, setNotice] = useState(complaint);
  const [isEditing, setEditing] = useState(false);
  const [choice, choose] = useState<Choice>();

  /** Whatever changes the scene also ends the errands of the one before. */
  const errand = useRef(0);
  const act: PageState["act"] = (action) => {
    record(action);
    if (action === "release") return;
    errand.current++;
    errands.cancel();
    setNotice(undefined);
  };
  const show = (next: Scene, isToEdit = isEditing): void => {
    act({ set: next });
    choose(undefined);
    setEditing(isToEdit);
  };
  const state: PageState = {
    ...solution,
    ...{ scene, held, act, isEditing, choice, choose },
    edit(change, isDrag) {
      try {
        const at = solution.isFresh && !held ? drawn!.outline.at : scene.at;
        const next = change({ ...scene, at });
        act(isDrag ? { drag: next } : { set: next });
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

  async function open(file: File, repair = false): Promise<void> {
    const [mine, { name }] = [++errand.current, file];
    const slow = setTimeout(
      () => mine === errand.current && setNotice({ text: `Reading ${name}…`, isCalm: true }),
      500,
    );
    // The reader refuses what is too long, and needs to see only that it is.
    const buffer = await file
      .slice(0, MAX_BYTES + 1)
      .arrayBuffer()
      .catch(() => undefined);
    const isWanted = (): boolean => mine === errand.current;
    const outcome =
      buffer &&
      isWanted() &&
      (await errands.run("open", { name, bytes: new Uint8Array(buffer), repair }));
    clearTimeout(slow);
    if (!isWanted()) return;
    if (!outcome) return setNotice({ text: `${name} is a folder, or cannot be read.` });
    if ("value" in outcome) return show(outcome.value);
    const { message, crosses } = outcome.fault;
    setNotice({
      text: [`${name}: ${message}`, ...adviceOn(message)].join(" "),
      remedy: crosses ? () => open(file, true) : undefined,
    });
  }

  useEvent("dragover", (event) => event.preventDefault());
  useEvent("drop", (event) => {
    const [file, ...others] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    if (others.length > 0) setNotice({ text: "Drop one file at a time." });
    else void open(file);
  });
  useEvent("hashchange", () => {
    const [next, trouble] = linked(usual);
    if (trouble) setNotice(trouble);
    else show(next);
  });
  useEvent("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if ((key !== "z" && key !== "y") || (event.target as Element).matches?.("input.number")) return;
    event.preventDefault();
    act(key === "y" || event.shiftKey ? "redo" : "undo");
  });

  const chosen = choice?.part === "side" ? choice.index : undefined;
  const subject = useMemo(() => drawn && subjectOf(drawn.outline, chosen), [drawn, chosen]);
  const total = useMemo(
    () => subject && measures && totalOf(subject, measures),
    [subject, measures],
  );
  const [release, toggleRelease] = useRelease(scene, subject);
  const cut = (): void => act({ set: { ...scene, repair: true } });
  const shown: Notice | undefined =
    notice ?? (fault && { text: fault.message, remedy: fault.crosses && !held ? cut : undefined });

  return (
    <main>
      <header>
        <h1>Where does the particle stop?</h1>
        <p>
          It wanders at random from the dot until it meets the wall. The chance that it stops on a
          piece is that piece's <em>harmonic measure</em>.
        </p>
      </header>
      <div class="row toolbar">
        <ShapeMenu scene={scene} onScene={show} onFile={open} />
        <button aria-pressed={isEditing} onClick={() => setEditing(!isEditing)}>
          Edit
        </button>
        <span class="row undoing">
          <button disabled={past.length === 0} onClick={() => act("undo")}>
            Undo
          </button>
          <button disabled={future.length === 0} onClick={() => act("redo")}>
            Redo
          </button>
        </span>
      </div>
      <Figures state={state} release={release} marked={chosen ?? subject?.unnamed}>
        {isEditing && <Editor state={state} />}
        {shown && (
          <p id="notice" class={shown.isCalm ? "notice calm" : "notice"} role="alert">
            {shown.text} {shown.remedy && <button onClick={shown.remedy}>Repair it</button>}
          </p>
        )}
      </Figures>
      <div class="answer">
        <Headline state={state} subject={subject} total={total} />
        <Settings state={state} />
      </div>
      <ul id="remarks">
        {[...new Set(remarksOn(state))].map((text) => (
          <li>{text}</li>
        ))}
      </ul>
      <div class="columns">
        <Particles state={state} release={release} exact={total} onToggle={toggleRelease} />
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
