export { type Capacity, type CapacityOptions, capacity } from "./capacity";
export type { BoundaryData } from "./problem/data";
export { type ExitTime, exitTime } from "./exit-time";
export { type RegionMeasure, harmonicMeasure } from "./measure";
export type { LaplaceOptions } from "./options";
export { type Potential, type PotentialValue, greensFunction, solveLaplace } from "./potential";
