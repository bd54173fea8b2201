export * from "../../../numerics/assembly/parts/arrays";
export { sweepOver } from "../sweep/index";
