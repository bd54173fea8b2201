// The three kinds of curve. Each answers the same few questions, which curve.ts lists.

import type { Arc } from "./arc";
import type { Parametric } from "./parametric";
import type { Segment } from "./segment";

export type Curve = Segment | Arc | Parametric;

/** How far rounding may have moved a curve's ends. */
export const noiseOf = (curve: Curve): number => (curve.kind === "parametric" ? curve.noise : 0);
