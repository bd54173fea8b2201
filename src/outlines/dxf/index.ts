// DXF in its text form: the lines and hatches of the model space, seen from above.

import { InputError } from "../../numerics/input";
import type { DrawingSketch } from "../drawing/drawing";
import type { Reading } from "../options";
import { listed } from "../text";
import { Plotter } from "./plotter";
import { sectionsOf } from "./records";
import { interpretDxf } from "./rule";

export function readDxf(text: string, reading: Reading): DrawingSketch | undefined {
  if (!/^\s*(999 *\n.*\n\s*)*0\s*\n\s*SECTION\s*\n/.test(text.slice(0, 10_000))) return undefined;
  const plotter = new Plotter(sectionsOf(text), reading);
  plotter.plot();
  const { paths, omissions, faults } = plotter;
  if (paths.length === 0) {
    if (faults.length > 0) throw faults[0].error;
    const others = [...new Set(omissions.map(({ word }) => word))];
    const only = others.length > 0 ? `, only ${listed(others, 6)}` : "";
    throw new InputError(
      `The DXF shows no line, arc, circle, ellipse, spline, polyline or hatch${only}.`,
    );
  }
  return {
    format: "DXF",
    paths,
    layers: [...plotter.layersMet],
    omissions,
    faults,
    interpret: interpretDxf,
  };
}
