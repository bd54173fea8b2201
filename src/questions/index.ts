// The front door: one file for each thing that a user can ask. Only here is a method chosen, and a
// result put together and checked. The library, the command line and the explorer all come this way.
//
//     common/          checking the input, trying methods in turn, and judging an error
//     measures/        the choice of method for harmonic measure, and the checks on its result
//     maps/            the same for conformal maps
//     potentials/      the conditions of a general problem, checked for having just one answer
//     named-methods/   the paper's methods and the exact one, for a user who asks for one by name

export {
  type CapacitanceMatrix,
  type CapacitanceOptions,
  capacitanceMatrix,
} from "./capacitance-matrix";
export { type Capacity, type CapacityOptions, capacity } from "./capacity";
export type { Condition } from "./common/conditions";
export type { LaplaceOptions } from "./common/input";
export type { Potential } from "./common/potential";
export { type MapOptions, type RegionMap, conformalMap } from "./conformal-map";
export { type ExitTime, type MeanTime, exitTime } from "./exit-time";
export { greensFunction } from "./greens-function";
export { type RegionMeasure, harmonicMeasure } from "./harmonic-measure";
export { type Modulus, type ModulusOptions, modulus } from "./modulus";
export type { BoundaryData } from "./potentials/boundary-problem";
export {
  type Conjugate,
  type Fluxes,
  type LaplaceSolution,
  type SolveOptions,
  solveLaplace,
} from "./solve-laplace";
export type { MapTarget, PointMap } from "../solvers/map";
export type { HarmonicMeasure, MapValue, PotentialValue } from "../solvers/result";
