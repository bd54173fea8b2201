// Tables, figures, their comparison with the paper and their export. danfo, plotly and the other
// heavy libraries load on first use.

export type * from "./types";

export { type CompareOptions, published, type TableId } from "./compare/published";
export { compareTable } from "./compare/tables";
export { checkClaims } from "./compare/claims";
export { compareResults, type Comparison, type ComparisonOptions } from "./compare/results";

export { bundlesOf, figureBundle, tableBundle } from "./bundles";
export { toResult } from "./result";
export { checkName, figureFiles, type Files, resultFiles, tableFiles } from "./saved";
export { exportFile, exportTargets } from "./export";
export { renderFigure } from "./figure/render";
export { packageRoot } from "./locations";
