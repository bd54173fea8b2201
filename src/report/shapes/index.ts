export { conformalGrid, outline, shapeFigure } from "./drawing";
