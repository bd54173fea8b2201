// SVG: what a viewer would see, in the user units of the outermost element.

import { InputError } from "../../numerics/input";
import type { DrawingSketch } from "../drawing/drawing";
import type { Reading } from "../options";
import { listed, quote } from "../text";
import { hidesAll } from "./clips";
import { Document, localName } from "./document";
import { type Drawn, Painter } from "./painter";
import { pageOf } from "./placement";
import { interpretSvg } from "./rule";

/** Without what a clip or the page hides altogether. If all is off the page, the page is wrong. */
function inSight(drawn: readonly Drawn[], reading: Reading): readonly Drawn[] {
  const hiderOf = (path: Drawn): string | undefined =>
    path.paint.clips.findLast((clip) => hidesAll(clip, path))?.word;
  const seen = drawn.filter((path) => !hiderOf(path));
  if (seen.length === 0 || seen.length === drawn.length) return seen;
  for (const path of drawn) {
    const word = hiderOf(path);
    if (!word) continue;
    const where = word === "page" ? "off the SVG's page" : "outside its clip";
    reading.leaveOut(path, `it lies ${where}`);
    reading.note(`What lies wholly ${where} was left out. To keep it, use --ignore ${word}.`);
  }
  return seen;
}

export function readSvg(text: string, reading: Reading): DrawingSketch | undefined {
  if (!/^\s*<(\?xml|!--|!DOCTYPE|(\w+:)?svg[\s>/])/.test(text)) return undefined;
  const document = new Document(text);
  const { root } = document;
  if (localName(root) !== "svg") {
    throw new InputError(
      `This is XML with the root ${quote(root.name)}. Of XML formats, only SVG is read.`,
    );
  }
  if (text.includes("<?xml-stylesheet")) {
    reading.passOver("style", "The SVG links to a style sheet, which was not opened.");
  }
  const page = pageOf(root, document.originOf(root));
  let painter = new Painter(document, reading);
  painter.paintPage(page);
  let paths = inSight(painter.drawn, reading);
  if (paths.length === 0 && painter.drawn.length > 0) {
    painter = new Painter(document, reading);
    painter.paintPage({ ...page, window: undefined });
    paths = inSight(painter.drawn, reading);
    reading.passOver("page", "All that the SVG draws lies off its page, and was read nonetheless.");
  }
  const { omissions, faults } = painter;
  if (paths.length === 0) {
    if (faults.length > 0) throw faults[0].error;
    if (painter.drawn.length > 0) {
      throw new InputError(
        "All that the SVG draws is clipped away. Try --ignore clip-path,overflow.",
      );
    }
    const skipped = [...new Set(omissions.map(({ origin }) => origin.replace(/[ >].*/s, ">")))];
    const only = skipped.length > 0 ? `, only ${listed(skipped)}. Convert that to paths` : "";
    throw new InputError(`The SVG shows no path or shape${only}.`);
  }
  const stretch = page.map[3];
  if (stretch !== 1) reading.note(`The SVG is shown stretched, so y was multiplied by ${stretch}.`);
  reading.note(
    "Coordinates are the SVG's own. Its y runs down the page, so a drawing here is its mirror image.",
  );
  return {
    format: "SVG",
    paths,
    omissions,
    faults,
    interpret: (selection, listener) => interpretSvg(selection, page.sheet, listener),
  };
}
