// Drawings set beside one another, and text set under a drawing.

import { FONT_SIZE, LINE_HEIGHT, runsOfLine, textHeight, wrap } from "./font";
import type { Drawing } from "./headless";
import { letterOf } from "./panels";
import { INK } from "./traces";
import type { Typeface } from "./typeface";

export const INSET = 6;
/** Dark enough to read in grey print. */
export const WARNING_INK = "#b03000";
/** The strip above a panel that holds its letter. */
export const LETTER_HEIGHT = 18;

// Short of the full width, in case a browser's font is wider than ours.
export const wrapped = (text: string, width: number, face: Typeface): string =>
  wrap(text, 0.95 * width - 2 * INSET, face);
export const footDepth = (lines: string): number =>
  lines ? Math.ceil(textHeight(lines)) + 2 * INSET : 0;

/** Deepens the drawing to hold the text along its foot. */
export function withFoot(
  drawing: Drawing,
  text: string,
  face: Typeface,
  fill: string = INK,
): Drawing {
  const { width, height } = drawing;
  const lines = wrapped(text, width, face);
  if (!lines) return drawing;
  const runs = lines.split("\n").flatMap((line, i) => {
    let pen = INSET;
    return runsOfLine(line).map(({ text, size, drop }) => {
      const [x, y] = [pen, height + INSET + FONT_SIZE + i * LINE_HEIGHT + drop];
      pen += face.advance(text, size);
      return { text, size, x, y, face: face.for(text), fill };
    });
  });
  const paper = `<rect y="${height}" width="${width}" height="${footDepth(lines)}" fill="#fff"/>`;
  return {
    width,
    height: height + footDepth(lines),
    body: `${drawing.body}${paper}<g data-text="${drawing.texts.length}"/>`,
    texts: [
      ...drawing.texts,
      {
        transform: "",
        runs,
        label: lines
          .split("\n")
          .map((line) =>
            runsOfLine(line)
              .map((run) => run.text)
              .join(""),
          )
          .join(" "),
      },
    ],
  };
}

/** Rows of drawings, each under its letter, in a whole of the given width. */
export function inPanels(
  rows: readonly (readonly Drawing[])[],
  width: number,
  face: Typeface,
): Drawing {
  const texts: Drawing["texts"][number][] = [];
  const parts: string[] = [];
  let top = 0;
  for (const row of rows) {
    row.forEach((panel, column) => {
      const [letter, first, left] = [letterOf(parts.length), texts.length, column * panel.width];
      // Each panel has numbered its texts and named its clip paths as if it were alone.
      const body = panel.body
        .replace(/data-text="(\d+)"/g, (_, index: string) => `data-text="${first + Number(index)}"`)
        .replace(/ id="|url\((?:'|&quot;)?#/g, `$&${letter}`);
      const run = { text: letter, size: 14, x: left + 4, y: top + 15, face, fill: INK };
      texts.push(...panel.texts, { transform: "", runs: [run] });
      const frame = `x="${left}" y="${top + LETTER_HEIGHT}" width="${panel.width}" height="${panel.height}"`;
      // Not clipped: resvg aborts on a clip within a clip whose content reaches far off the page.
      parts.push(
        `<svg ${frame} overflow="visible">${body}</svg><g data-text="${texts.length - 1}"/>`,
      );
    });
    top += LETTER_HEIGHT + Math.max(...row.map(({ height }) => height));
  }
  const paper = `<rect width="${width}" height="${top}" fill="#fff"/>`;
  return { width, height: top, body: paper + parts.join("\n"), texts };
}
