import type { Curve } from "../../geometry/curves";
import { requireShape } from "../../geometry/regions/boundary";
import type { Shape } from "../../geometry/regions/region";
import { textCell } from "../../numerics/csv-cell";
import { InputError } from "../../numerics/input";
import { returnsToStart } from "../sketch";

function rowOf(piece: Curve, loop: number): string {
  if (piece.kind === "parametric") {
    throw new InputError("A table holds segments and circular arcs, but not other curves.");
  }
  const bulge = piece.kind === "arc" ? piece.bulge : 0;
  const label = textCell(piece.label?.replace(/\s+/g, " ").trim());
  return [piece.start.x, piece.start.y, bulge, label, loop].join(",");
}

/**
 * A shape of segments and arcs as CSV, which `parseOutline` reads back to the same numbers.
 * The table holds the loops only: whether their outside is meant is an option of the reader.
 */
export function formatTable(shape: Shape): string {
  requireShape(shape);
  const loops = "loops" in shape ? shape.loops : [shape.pieces];
  const rows = loops.flatMap((pieces, k) => {
    // The reader drops one last row that repeats the first, so such a row needs another after it.
    const closing = returnsToStart(pieces.map(({ start }) => start)) ? [pieces[0]] : [];
    return [...pieces, ...closing].map((piece) => rowOf(piece, k + 1));
  });
  return `${["x,y,bulge,label,loop", ...rows].join("\n")}\n`;
}
