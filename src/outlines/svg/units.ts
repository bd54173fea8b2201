// SVG's lengths, transforms and viewports.

import { isDecimal } from "../../numerics/input";
import { type Affine, IDENTITY, composed, rotation, scaling, translation } from "../affine";
import { errorAt, quote } from "../text";

const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?/gi;
const PIXELS = new Map(
  Object.entries({ "": 1, px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 96 / 72, pc: 16 }),
);
const DEGREES = new Map(
  Object.entries({ "": 1, deg: 1, rad: 180 / Math.PI, grad: 0.9, turn: 360 }),
);

/** The size that percentages refer to, if the file gives one. */
export interface Viewport {
  readonly width?: number;
  readonly height?: number;
}

function withUnit(text: string, unitOf: (unit: string) => number | undefined): number {
  const [, number, unit] = /^([-+.\d]+(?:e[-+]?\d+)?)([a-z%]*)$/i.exec(text.trim()) ?? [];
  return number && isDecimal(number) ? Number(number) * (unitOf(unit.toLowerCase()) ?? NaN) : NaN;
}

/** In user units; NaN if it is no length, or one that depends on a font or an unknown size. */
export const lengthOf = (text: string, whole?: number): number =>
  isDecimal(text)
    ? Number(text)
    : withUnit(text, (unit) => (unit === "%" ? whole && whole / 100 : PIXELS.get(unit)));

export function numbersIn(text: string, origin: string): number[] {
  const rest = text.replace(NUMBER, "").replace(/[\s,]/g, "");
  if (rest) throw errorAt(origin, `${quote(rest)} is not a number.`);
  return (text.match(NUMBER) ?? []).map(Number);
}

function transformNamed(name: string, words: readonly string[]): Affine | undefined {
  const [a, b, c] = words.map((word) => lengthOf(word));
  const angle = withUnit(words[0] ?? "", (unit) => DEGREES.get(unit));
  const slope = Math.tan((angle * Math.PI) / 180);
  const forms: Record<string, () => Affine> = {
    "matrix 6": () => words.map((word) => lengthOf(word)) as unknown as Affine,
    "translate 1": () => translation(a, 0),
    "translate 2": () => translation(a, b),
    "translatex 1": () => translation(a, 0),
    "translatey 1": () => translation(0, a),
    "scale 1": () => scaling(a, a),
    "scale 2": () => scaling(a, b),
    "scalex 1": () => scaling(a, 1),
    "scaley 1": () => scaling(1, a),
    "rotate 1": () => rotation(angle),
    "rotate 3": () => composed(translation(b, c), rotation(angle), translation(-b, -c)),
    "skewx 1": () => [1, 0, slope, 1, 0, 0],
    "skewy 1": () => [1, slope, 0, 1, 0, 0],
  };
  return forms[`${name.toLowerCase()} ${words.length}`]?.();
}

export function transformOf(text: string | undefined, origin: string): Affine {
  if (!text || text.trim() === "none") return IDENTITY;
  const calls = text.split(")").filter((call, k, all) => k < all.length - 1 || call.trim());
  return calls.reduce((sofar, call) => {
    const [name, list = ""] = call.replace(/^[\s,]+/, "").split("(");
    const words = list
      .replace(new RegExp(NUMBER, "gi"), " $&")
      .split(/[\s,]+/)
      .filter(Boolean);
    const map = transformNamed(name.trim(), words);
    if (map?.every(Number.isFinite)) return composed(sofar, map);
    throw errorAt(origin, `the transform ${quote(text)} is not understood.`);
  }, IDENTITY);
}

/** What takes a viewBox into a viewport, as preserveAspectRatio says. */
export function fitted(
  [x, y, width, height]: readonly number[],
  port: Viewport,
  aspect = "",
): Affine {
  const [across, down] = [(port.width ?? width) / width, (port.height ?? height) / height];
  if (aspect.includes("none")) return composed(scaling(across, down), translation(-x, -y));
  const factor = aspect.includes("slice") ? Math.max(across, down) : Math.min(across, down);
  const share = (axis: string): number =>
    aspect.includes(`${axis}Min`) ? 0 : aspect.includes(`${axis}Max`) ? 1 : 0.5;
  return composed(
    translation(share("x") * (across - factor) * width, share("Y") * (down - factor) * height),
    scaling(factor, factor),
    translation(-x, -y),
  );
}
