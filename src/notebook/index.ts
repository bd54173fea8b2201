// "bunimovich-stadium/notebook": what a cell needs beside the solvers.

export { show } from "./show";
export { mapWithProgress, withProgress } from "./progress";
export { stage } from "../numerics/control";
export { exportFile, quick, type Results, results } from "./results";
export { samplePath } from "./folders";

export { checkClaims, compareTable, type ExportOptions, published } from "../report";
export type { Axis, Cell, Field, Figure, Label, Series, Table, XY } from "../report/types";
export * from "../report/shapes";
