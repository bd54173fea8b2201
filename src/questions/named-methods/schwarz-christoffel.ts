export { solveSchwarzChristoffel } from "../../solvers/schwarz-christoffel";
export { stadiumByPolygons } from "./inscribed-polygons";
