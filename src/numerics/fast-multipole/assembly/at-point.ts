export * from "../../assembly/parts/arrays";
export * from "../at-point";
