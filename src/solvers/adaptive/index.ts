export { type AdaptiveOptions, type AdaptiveResult, type Modulus, solveAdaptive } from "./solve";
