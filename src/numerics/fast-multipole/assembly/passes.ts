export * from "../../assembly/parts/arrays";
export * from "../passes";
