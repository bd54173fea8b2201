// The names of the folders that keep other results apart from the paper's.
import { createHash } from "node:crypto";
import { InputError } from "../numerics/input";
import type { Parameter, Parameters } from "../report/compare/parameters";

/** For a result that has the name of one of the package's, and other content. */
export const EDITED = "edited";
/** For a result that may have been computed from more than one set of parameters. */
export const MIXED = "mixed";

const LONGEST = 60;

function spelt(value: Parameter, separator: string): string {
  if (typeof value === "object") return value.map((it) => spelt(it, separator)).join(separator);
  if (typeof value !== "number" || value < 1e7) return String(value);
  const scientific = value.toExponential().replace("+", "");
  return scientific.length < String(value).length ? scientific : String(value);
}

/** Such as "L = 50 and degrees = 16, 32". */
export const inWords = (parameters: Parameters): string =>
  Object.entries(parameters)
    .map(([name, value]) => `${name} = ${spelt(value, ", ")}`)
    .join(" and ");

/** Such as "L-0.3-degrees-16_32". Different values give different names; no values, the empty one. */
export function variantName(changed: Parameters, chosen?: string): string {
  if (chosen !== undefined && !/^[\p{L}\p{N}][\p{L}\p{N}_.=+ -]{0,99}$/u.test(chosen)) {
    const rule = "Use up to 100 letters, digits, spaces, dots and hyphens";
    throw new InputError(`${JSON.stringify(chosen)} cannot name a variant's folder. ${rule}.`);
  }
  const entries = Object.keys(changed)
    .sort()
    .map((name) => [name, name === "L" ? Number(changed.L) : changed[name]] as const);
  const whole = entries.map(([name, value]) => `${name}-${spelt(value, "_")}`).join("-");
  const safe = whole.replace(/[^\w.-]|\.$/g, "_").slice(0, LONGEST);
  const hash = createHash("sha256").update(JSON.stringify(entries)).digest("hex").slice(0, 8);
  return [chosen, safe, safe !== whole && hash].filter(Boolean).join("-");
}
