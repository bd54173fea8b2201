// How the value of a cell's last expression is displayed.
import { format } from "node:util";
import { InputError } from "../../numerics/input";
import type { MimeBundle } from "../../report/types";

/** A table, a matrix, a figure or a solver's result as `show` has it; anything else as text. */
export async function bundlesOfValue(value: unknown): Promise<MimeBundle[]> {
  if (typeof value === "object" && !Array.isArray(value)) {
    const { displayOf, isDisplayable } = await import("../../report/display/index.js");
    try {
      if (isDisplayable(value)) return await displayOf(value);
    } catch (error) {
      // The cell did not ask for a display, so it does not fail for want of one.
      if (!(error instanceof InputError)) throw error;
      console.error(`Shown as text. ${error.message}`);
    }
  }
  return [{ data: { "text/plain": format(value) }, metadata: {} }];
}
