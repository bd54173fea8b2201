import { compiled } from "../portable";
import * as plain from "./gridding";
import { binary } from "./gridding.wasm";

export const { cosineSums, cosineValues } = compiled(binary, {
  cosineSums: plain.cosineSums,
  cosineValues: plain.cosineValues,
});
