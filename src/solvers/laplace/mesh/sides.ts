// A panel runs from its root to its tip, which may be with or against the walk along a face.

import type { Face } from "../problem/face";
import type { LaplacePanel } from "./panel";

/** 1 if the face is on the left of the panel, going from its root to its tip; else −1. */
export const sideOf = ({ subcurve }: LaplacePanel, { forward }: Face): number =>
  forward ? subcurve.direction : -subcurve.direction;

/** If the panel's root is a vertex, the face that starts there on this side. It holds the angle. */
export const cornerOf = (panel: LaplacePanel, face: Face): Face | undefined =>
  panel.corner && (sideOf(panel, face) > 0 ? face : face.next);
