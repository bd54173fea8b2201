import { InputError } from "../../numerics/input";

/** With two shapes in a question, a refusal must say which it is about. */
export function ofTarget<Value>(check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      `In the target: ${error.message.replace(/^(The|This|A) /, (word) => word.toLowerCase())}`,
    );
  }
}
