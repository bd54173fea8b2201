// The three kinds of curve. Each answers the same few questions, which curve.ts lists.

import type { Arc } from "./arc";
import type { Parametric } from "./parametric";
import type { Segment } from "./segment";

export type Curve = Segment | Arc | Parametric;
