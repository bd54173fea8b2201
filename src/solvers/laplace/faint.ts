import { heading } from "../../geometry/curves/corner";
import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, angleBetween } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
import { measuresInStrip, stripEstimator } from "./strip";

/** A measure with fewer digits than this is looked at again, from a strip that runs towards it. */
const FAINT = 1e-3;
/** Each such look is a solve, which is slow if there are many corners. */
const [MOST_LOOKS, MOST_WALLS] = [4, 64];
/** With more than a few, six digits must do. */
const [FEW_WALLS, ROUGH] = [12, 1e-7];

/** Improves the faint measures of a simply connected region, and their errors, in place. */
export function sharpen(
  region: Region,
  at: Complex,
  pieces: number[],
  errors: number[],
  tolerance: number,
  control: Control,
): void {
  const [walls] = region.circuits;
  if (region.circuits.length > 1 || walls.length > MOST_WALLS) return;
  const before = (k: number): Wall => walls.at(k - 1)!;
  // A strip's end must be a true vertex, and no cusp.
  const ends = [...walls.keys()].filter(
    (k) =>
      before(k).piece !== walls[k].piece &&
      Math.abs(angleBetween(heading(before(k).curve, 1), heading(walls[k].curve, -1))) < 3,
  );
  const brightness = (k: number): number =>
    Math.min(pieces[before(k).piece], pieces[walls[k].piece]);
  const isFaint = ({ piece }: Wall): boolean =>
    errors[piece] > FAINT * pieces[piece] && errors[piece] > 1e-300;
  const [left] = ends.toSorted((a, b) => brightness(b) - brightness(a));
  const round = [...ends.filter((k) => k > left), ...ends.filter((k) => k < left)];
  const tried = new Set([left]);
  for (let look = 0; look < MOST_LOOKS; look++) {
    const faint = round.filter((k) => isFaint(walls[k]) && !tried.has(k));
    if (faint.length === 0) return;
    const right = faint[faint.length >> 1];
    tried.add(right);
    const part = stage(control, look / MOST_LOOKS, (look + 1) / MOST_LOOKS);
    const evaluator = stripEstimator(
      region,
      walls[left],
      walls[right],
      Math.max(tolerance / 8, walls.length > FEW_WALLS ? ROUGH : 1e-13),
      part,
    );
    const seen = measuresInStrip(evaluator, walls[left], walls[right], at);
    seen.errors.forEach((error, piece) => {
      if (error < errors[piece]) [pieces[piece], errors[piece]] = [seen.pieces[piece], error];
    });
  }
}
