export { conformalGrid, outline, shapeFigure } from "./drawing";
export { parseShape, readShape } from "./reader";
