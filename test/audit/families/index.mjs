import {
  baffles,
  floatingConductors,
  kinks,
  mixedConditions,
  sieves,
  thinPlates,
  touchingConditions,
  windingCorridors,
} from "./conditions.mjs";
import { corridors, curvedCorridors, rooms } from "./corridors.mjs";
import { cusps, touchingLoops } from "./cusps.mjs";
import { HARD_CASES } from "./hard-cases.mjs";
import { necks, outside, windows } from "./lenses.mjs";
import { longPolygons, manyHoles } from "./many-pieces.mjs";
import { matrices } from "./matrices.mjs";
import { ontoShapes } from "./onto-shapes.mjs";
import { jumps, plainShapes } from "./plain.mjs";
import { rates } from "./rates.mjs";
import { faintPieces, longRectangles } from "./rectangles.mjs";
import { gaps, specks, thinRings } from "./rings.mjs";
import { corners, mixedCorners } from "./sectors.mjs";
import { slits } from "./slits.mjs";
import { smoothCurves } from "./smooth.mjs";

/** `draw(random, number)` makes a model. `count` is how many the full audit takes. */
export const FAMILIES = {
  plain: { draw: plainShapes, count: 200 },
  gaps: { draw: gaps, count: 150 },
  specks: { draw: specks, count: 80 },
  necks: { draw: necks, count: 120 },
  corridors: { draw: corridors, count: 100 },
  "curved-corridors": { draw: curvedCorridors, count: 60 },
  rooms: { draw: rooms, count: 40 },
  windows: { draw: windows, count: 120 },
  cusps: { draw: cusps, count: 80 },
  "touching-loops": { draw: touchingLoops, count: 80 },
  slits: { draw: slits, count: 150 },
  faint: { draw: faintPieces, count: 120 },
  jumps: { draw: jumps, count: 120 },
  "thin-rings": { draw: thinRings, count: 80 },
  "long-rectangles": { draw: longRectangles, count: 120 },
  corners: { draw: corners, count: 150 },
  "mixed-corners": { draw: mixedCorners, count: 150 },
  outside: { draw: outside, count: 120 },
  smooth: { draw: smoothCurves, count: 100 },
  "many-holes": { draw: manyHoles, count: 40 },
  "long-polygons": { draw: longPolygons, count: 40 },
  "onto-shapes": { draw: ontoShapes, count: 120 },
  conditions: { draw: mixedConditions, count: 80 },
  baffles: { draw: baffles, count: 40 },
  winding: { draw: windingCorridors, count: 40 },
  plates: { draw: thinPlates, count: 40 },
  "touching-conditions": { draw: touchingConditions, count: 30 },
  sieves: { draw: sieves, count: 20 },
  kinks: { draw: kinks, count: 40 },
  floating: { draw: floatingConductors, count: 40 },
  matrices: { draw: matrices, count: 60 },
  rates: { draw: rates, count: 150 },
  "hard-cases": {
    draw: (_, number) => HARD_CASES[number],
    count: HARD_CASES.length,
    isFixed: true,
  },
};
