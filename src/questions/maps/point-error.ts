// A face names a refused point by its line in the user's file, and so needs its index.

export { PointError } from "../../solvers/map";
