// What a DXF's loops mean. Every closed line that is plotted is a boundary, and a loop within a
// shape is a hole in it. A hatch within those lines only shades them; any other is a shape itself.

import type { Drawing } from "../drawing/drawing";
import { boundsOf, isUprightRectangle, roughly } from "../drawing/rough";
import { withoutTwins } from "../drawing/twins";
import type { Reading } from "../options";
import { contains } from "../polygon";
import type { Selection } from "../select";
import type { Path } from "../sketch";
import { asWord, listed, quote } from "../text";

/** A4 to A0 in millimetres, and ANSI A to E in inches. */
const SHEETS = [
  [210, 297, 420, 594, 841, 1189],
  [8.5, 11, 17, 22, 34, 44],
].flatMap((sides) => sides.slice(1).map((long, k) => [sides[k], long]));

function isSheet(loop: Path): boolean {
  const { left, right, bottom, top } = roughly(loop).box;
  const sides = [right - left, top - bottom].sort((a, b) => a - b);
  const fits = (sheet: number[]): boolean => sheet.every((s, k) => Math.abs(s - sides[k]) < 1e-3);
  return isUprightRectangle(loop) && SHEETS.some(fits);
}

function withoutShading(loops: readonly Path[], reading: Reading): readonly Path[] {
  if (!loops.some(({ polygon }) => polygon)) return loops;
  const lines = loops.filter(({ polygon }) => !polygon).map(boundsOf);
  const shading = new Set(loops.filter(({ polygon }) => polygon).map(({ polygon }) => polygon));
  for (const loop of loops) {
    const { box } = roughly(loop);
    if (loop.polygon && !lines.some((line) => contains(line, box))) shading.delete(loop.polygon);
  }
  return loops.filter((loop) => {
    if (!shading.has(loop.polygon)) return true;
    reading.leaveOut(loop, "it is a hatch within the drawn lines");
    reading.passOver(
      "HATCH",
      "A HATCH with edges of its own lies within the drawn lines, and was taken for shading. " +
        "To take it for the shape, use --select HATCH.",
    );
    return false;
  });
}

function warnOfLayers(taken: readonly Path[], reading: Reading): void {
  if (reading.options.select !== undefined) return;
  const layers = [...new Set(taken.flatMap((loop) => loop.layers!))];
  if (layers.length > 1 && taken.length > 1) {
    const all = layers.length > 6 ? "" : ` (--select ${asWord(layers.join())})`;
    reading.warn(
      `The shape's loops lie on several layers, ${listed(layers.map(quote), 6)}${all}. ` +
        "If one holds only a frame or a note, --select the others.",
    );
  } else if (taken.length > 1 && taken.some(isSheet)) {
    reading.warn(
      "A loop of the shape has the size of a sheet of paper. " +
        "If it is only the sheet's frame, --select the other loops by their numbers.",
    );
  }
}

export function interpretDxf({ loops, byNumber }: Selection, reading: Reading): Drawing {
  // Where a line and a hatch have the same loop, the line is kept.
  const linesFirst = loops.toSorted(
    (a, b) => Number(Boolean(a.polygon)) - Number(Boolean(b.polygon)),
  );
  const once = new Set(withoutTwins(linesFirst, reading));
  const kept = loops.filter((loop) => once.has(loop));
  return {
    loops: byNumber ? kept : withoutShading(kept, reading),
    review: (taken) => warnOfLayers(taken, reading),
  };
}
