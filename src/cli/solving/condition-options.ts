import { Option } from "commander";
import type { ConditionFlag } from "./flags";

/** An option that may be repeated, and keeps all its values. */
export const condition = (flag: ConditionFlag, form: string, meaning: string): Option =>
  new Option(`--${flag} <${form}>`, `${meaning} (repeatable)`).argParser(
    (text, earlier: string[] = []) => [...earlier, text],
  );

export const REFLECT = condition(
  "reflect",
  "pieces",
  "those that turn the particle back, such as 1,3,5-8",
);
