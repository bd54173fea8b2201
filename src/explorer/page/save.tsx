import { type JSX, render } from "preact";
import { useMemo, useState } from "preact/hooks";
import { addressOf } from "../address";
import { stemOf } from "../jobs/files";
import type { Measures } from "../jobs/measures";
import { isPaper } from "../scene";
import type { Subject } from "../subject";
import { measuresCsv } from "../table";
import type { PageState } from "./page-state";
import { regionFrame } from "./figures";
import { linkTo } from "./history";
import { ImagePicture, RegionPicture, imageFrame } from "./pictures";
import type { Drawn } from "./solution";

const [REGION, IMAGE] = [
  { width: 640, height: 400 },
  { width: 400, height: 400 },
];

function download(name: string, content: BlobPart, type: string): void {
  const href = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Both pictures, at one size whatever the screen. */
function svgOf(drawn: Drawn, measures: Measures, { intervals }: Subject): string {
  const { outline, image } = drawn;
  const [width, height] = [REGION.width + (image ? IMAGE.width : 0), REGION.height];
  const holder = document.createElement("div");
  render(
    <svg width={width} height={height} viewBox={`0 0 ${width} ${height}`}>
      <title>{outline.command}</title>
      <rect width={width} height={height} fill="#fff" />
      <svg {...REGION}>
        <RegionPicture
          sketch={drawn}
          measures={measures}
          intervals={intervals}
          frame={regionFrame(outline, REGION)}
        />
      </svg>
      {image && (
        <svg x={REGION.width} {...IMAGE}>
          <ImagePicture
            image={image}
            outline={outline}
            intervals={intervals}
            frame={imageFrame(drawn, IMAGE)}
          />
        </svg>
      )}
    </svg>,
    holder,
  );
  return `${new XMLSerializer().serializeToString(holder.firstChild!)}\n`;
}

export function Save({ state }: { state: PageState }): JSX.Element {
  const { scene, drawn, measures, isSettled, isFresh, ask, held } = state;
  const isReady = isSettled && measures;
  const stem = stemOf(scene);
  const isLinked = useMemo(() => addressOf(held ?? scene) !== undefined, [held ?? scene]);
  const saveShape = async (): Promise<void> => {
    const file = await ask("save", scene);
    if (file) download(file.name, file.content, "application/octet-stream");
  };
  const [copied, setCopied] = useState<{ scene: object; isDone: boolean }>();
  const copyLink = async (): Promise<void> => {
    // A page that is served without https has no clipboard.
    const isDone = await Promise.resolve()
      .then(() => navigator.clipboard.writeText(linkTo(scene)))
      .then(
        () => true,
        () => false,
      );
    setCopied({ scene, isDone });
  };
  const aboutLink = (): JSX.Element | string => {
    if (!isLinked) return "A link cannot hold this shape, and a reload loses it.";
    if (copied?.scene !== scene) return "";
    return copied.isDone ? (
      "Copied."
    ) : (
      <>
        The browser would not copy it: <code>{linkTo(scene)}</code>
      </>
    );
  };
  return (
    <section id="save">
      <h2>Take it with you</h2>
      <div class="row">
        <button disabled={!isLinked} onClick={copyLink}>
          Copy link
        </button>
        <button
          disabled={!isReady}
          onClick={() =>
            download(`${stem}-map.svg`, svgOf(drawn!, measures!, state.subject!), "image/svg+xml")
          }
        >
          Save picture
        </button>
        <button
          disabled={!isReady}
          onClick={() =>
            download(`${stem}-measures.csv`, measuresCsv(drawn!.outline, measures!), "text/csv")
          }
        >
          Save measures
        </button>
        <button disabled={!isFresh} onClick={saveShape}>
          Save shape
        </button>
        <span class="hint" id="link" role="status">
          {aboutLink()}
        </span>
      </div>
      <p class="hint">
        {isPaper(scene.source)
          ? "The table comes from "
          : "Once the shape is saved, the table comes from "}
        <code id="command">{isFresh ? drawn!.outline.command : "…"}</code>
      </p>
    </section>
  );
}
