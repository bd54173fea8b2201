import type { Vertex } from "../../geometry/regions/shapes";
import type { Reading } from "../options";

/** Says that an unnamed third number was read as a bulge; as a warning, if it looks like none. */
export function mentionBulges(vertices: readonly Vertex[], reading: Reading): void {
  const values = vertices.map(({ bulge }) => bulge ?? 0);
  const filled = values.filter(Boolean);
  if (filled.length === 0) return;
  const heights = values.length > 2 && filled.length > values.length / 2;
  const flags = values.length > 8 && filled.every(Number.isInteger);
  const message =
    "The third number of each vertex was read as a bulge, which makes an arc (--columns x,y,bulge). " +
    "If it is a height or a flag, use --columns x,y,z.";
  if (heights || flags || filled.some((value) => Math.abs(value) > 1)) reading.doubt(message);
  else reading.note(message);
}
