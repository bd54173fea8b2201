// For a face that keeps a solver's warnings even where its user drops them.

export { onWarning } from "../../solvers/warnings";
