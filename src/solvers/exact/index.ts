export { type ExactMap, exactMap } from "./map";
export { type ExactMeasure, type ExactOptions, type ExactShape, exactMeasure } from "./measure";
