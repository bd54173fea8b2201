// "bunimovich-stadium/notebook": what a cell needs beside the solvers.

export { show } from "./show";
export { mapWithProgress, withProgress } from "./progress";
export { stage } from "../numerics/control";
export { quick } from "./protocol";
export { exportFile, type Results, results } from "./results";
export { samplePath } from "./folders";

// Not through the report's index, whose declarations would need Node's own types.
export { checkClaims } from "../report/compare/claims";
export { published } from "../report/compare/published";
export { compareTable } from "../report/compare/tables";
export { saved } from "../report/load";
export type { Axis, Cell, Field, Figure, Label, Series, Table, XY } from "../report/types";
export type { ExportOptions, PlotlyFigure, PlotlyTrace } from "../report/types";
export { densityFigure } from "../report/pictures/density";
export { fieldFigure } from "../report/pictures/field";
export { conformalGrid } from "../pictures/grid";
export { outline } from "../report/pictures/outline";
export { shapeFigure } from "../report/pictures/shape";
export { mapFigures } from "../report/pictures/target";
export { type Outline, formatTable, parseOutline, parseShape } from "../outlines";
export { readOutline, readShape } from "../outlines/disk";
