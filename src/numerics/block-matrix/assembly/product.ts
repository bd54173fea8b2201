export * from "../../assembly/parts/arrays";
export * from "../product";
