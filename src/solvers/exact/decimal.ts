import { InputError } from "../../numerics/input";

/** The length L as the exact fraction that was typed, and the double nearest to it. */
export interface Length {
  readonly numerator: bigint;
  readonly denominator: bigint;
  readonly value: number;
}

const MAX_CHARACTERS = 10_000;

/** Reads L from 1e-6 to 100. A number stands for its shortest decimal, so 0.1 is one tenth. */
export function parseLength(length: string | number): Length {
  const text = String(length).trim();
  if (text.length > MAX_CHARACTERS) {
    throw new InputError(`The length L may have at most ${MAX_CHARACTERS} characters.`);
  }
  const parts = /^\+?(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  const value = Number(text);
  // The rough check comes first, so that 1e999999999 is never written out.
  if (parts && value >= 1e-6 && value <= 100) {
    const [, whole, fraction = "", exponent = "0"] = parts;
    const places = fraction.length - Number(exponent);
    const numerator = BigInt(whole + fraction) * 10n ** BigInt(Math.max(0, -places));
    const denominator = 10n ** BigInt(Math.max(0, places));
    if (numerator * 1_000_000n >= denominator && numerator <= 100n * denominator) {
      return { numerator, denominator, value };
    }
  }
  const given = Number.isNaN(value) || text === "" ? JSON.stringify(text) : text;
  const advice = value > 0 && value <= 1e6 ? " The adaptive method takes a wider range." : "";
  throw new InputError(
    `The length L must be a decimal number from 1e-6 to 100 for the exact method, not ${given}.${advice}`,
  );
}

/** A fraction between 0 and 10, rounded to so many significant digits, without an exponent. */
export function roundToDigits(numerator: bigint, denominator: bigint, digits: number): string {
  let places = digits - 1;
  for (let scaled = numerator; scaled < denominator; scaled *= 10n) places++;
  const twice = (2n * numerator * 10n ** BigInt(places)) / denominator;
  let text = String((twice + 1n) / 2n);
  if (text.length > digits) {
    // 0.0999… has carried to 0.100, which has one place fewer.
    text = text.slice(0, digits);
    places--;
  }
  text = text.padStart(places + 1, "0");
  return places === 0 ? text : `${text.slice(0, -places)}.${text.slice(-places)}`;
}
