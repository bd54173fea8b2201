// The library: shapes, and the questions that can be asked of them.
// Display, comparison and export are in "bunimovich-stadium/notebook", which this never loads.

// Points, shapes and errors.
export { type Complex, complex, polar } from "./numerics/complex";
export type { Control } from "./numerics/control";
export { ConvergenceError, InputError } from "./numerics/input";
export * from "./geometry";
export type { SolverOptions } from "./solvers/result";

// The questions: harmonicMeasure, conformalMap, modulus, capacity, capacitanceMatrix, exitTime,
// greensFunction and solveLaplace.
export * from "./questions";

// The paper's three methods, and the exact one, by name.
export * from "./solvers/monte-carlo";
export * from "./solvers/schwarz-christoffel";
export * from "./solvers/symm";
export * from "./solvers/exact";

// Names from earlier releases.
export * from "./old-names";
