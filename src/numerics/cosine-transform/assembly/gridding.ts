export * from "../../assembly/parts/arrays";
export { cosineSums, cosineValues } from "../gridding";
