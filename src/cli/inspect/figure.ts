// The picture of `stadium inspect`, in the file's own coordinates, so that --at can be read off it.

import type { Curve } from "../../geometry/curves";
import { regionOf } from "../../geometry/regions/region";
import { type Complex, abs, add, complex, distance, scale } from "../../numerics/complex";
import { InputError } from "../../numerics/input";
import type { Outline } from "../../outlines";
import type { Contents } from "../../outlines/contents";
import { boxOf, sizeOf } from "../../outlines/polygon";
import { sideTowards } from "../../report/pictures/outline";
import type { Figure, Label, Series } from "../../report/types";
import { inFile } from "./report";

const STEPS_ALONG_A_CURVE = 48;
/** Numbers that are closer than this fraction of the picture's diagonal would overlap. */
const LABEL_SPACING = 1 / 24;
/** A number stands off its piece by this part of that spacing, to clear a gentle slope. */
const LABEL_GAP = 0.2;
/** With more, the dots at the vertices would hide the outline. */
const MOST_DOTS = 200;
const MARGIN = 0.06;

function pointsAlong(curve: Curve, outline: Outline): Complex[] {
  const steps = curve.kind === "segment" || outline.coordinates ? 1 : STEPS_ALONG_A_CURVE;
  return Array.from({ length: steps + 1 }, (_, k) =>
    inFile(outline, curve.point((2 * k) / steps - 1)),
  );
}

/** Each piece's number beyond its middle. Where there is no room for all, the longest come first. */
function pieceNumbers(outline: Outline, spacing: number, yDown: boolean): Label[] {
  const labels: Label[] = [];
  for (const { curve, piece, twin } of regionOf(outline.shape).walls.toSorted(
    (a, b) => b.curve.length - a.curve.length,
  )) {
    // Each side of a slit has its own number, on that side.
    const z = inFile(outline, curve.point(twin ? 0.3 : 0));
    const { x, y } = curve.derivative(0);
    const outward = scale(complex(y, yDown ? x : -x), (twin ? -1 : 1) / abs({ x, y }));
    const away = scale(complex(outward.x, yDown ? -outward.y : outward.y), LABEL_GAP * spacing);
    const place = add(z, away);
    if (labels.some((label) => distance(label, place) < spacing)) continue;
    labels.push({ ...place, text: String(piece + 1), side: sideTowards(outward) });
  }
  return labels;
}

export function contentsFigure({ format, outline: read, lines }: Contents): Figure {
  const outline = read instanceof InputError ? undefined : read;
  const walls = outline ? regionOf(outline.shape).walls : [];
  const runs = walls
    .map(({ curve }) => pointsAlong(curve, outline!))
    .filter(([start, next]) => !outline!.coordinates || Math.abs(next.x - start.x) < 180);
  const box = boxOf([...runs.flat(), ...lines.flat()]);
  const room = MARGIN * sizeOf(box);
  const yDown = format === "SVG";
  const vertices = walls.length <= MOST_DOTS ? runs.map(([start]) => start) : [];
  const series: Series[] = [
    { points: lines, draw: "grid" },
    { points: runs, draw: "outline" },
    { points: vertices, draw: "markers", style: 0 },
  ];
  const [low, high] = [box.bottom - room, box.top + room];
  return {
    caption:
      "The shape that was taken, and in grey the rest of the file. Piece k runs from vertex k to vertex k + 1.",
    x: {
      label: outline?.coordinates ? "longitude" : "x",
      range: [box.left - room, box.right + room],
    },
    y: { label: outline?.coordinates ? "latitude" : "y", range: yDown ? [high, low] : [low, high] },
    equalAspect: true,
    series: series.filter(({ points }) => points.length > 0),
    labels: outline && pieceNumbers(outline, LABEL_SPACING * sizeOf(box), yDown),
  };
}
