/** The caller's input cannot be used. The message names the cause; the command line exits 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A solver has no answer that it can stand behind. The command line exits 1. */
export class ConvergenceError extends Error {
  override readonly name: string = "ConvergenceError";
}

/** Writes a limit as people type it: 1e12 and 1e-6, but 12000. */
function short(value: number): string {
  const size = Math.abs(value);
  const scientific = value.toExponential().replace("e+", "e");
  const useScientific = size >= 1e6 || (size > 0 && size < 1e-3);
  return useScientific && scientific.length < 7 ? scientific : String(value);
}

function refuse(name: string, kind: string, value: unknown, min: number, max: number): never {
  const text = typeof value === "bigint" ? `${value}n` : JSON.stringify(value);
  const given = typeof value === "number" ? short(value) : text;
  throw new InputError(
    `${name} must be ${kind} from ${short(min)} to ${short(max)}, not ${given}.`,
  );
}

export function requireNumber(name: string, value: number, min: number, max: number): number {
  if (typeof value === "number" && value >= min && value <= max) return value;
  return refuse(name, "a number", value, min, max);
}

export function requireInteger(name: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  return refuse(name, "a whole number", value, min, max);
}

/** Whether the text is a plain number such as -1.5e-7: no spaces, hexadecimal or "Infinity". */
export const isDecimal = (text: string): boolean =>
  /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text);

/** A plain number, or infinity as programs and people write it. NaN for any other text. */
export function extendedNumber(text: string): number {
  const infinite = /^([+-]?)(inf|infinity|∞)$/i.exec(text);
  if (infinite) return infinite[1] === "-" ? -Infinity : Infinity;
  return isDecimal(text) ? Number(text) : NaN;
}
