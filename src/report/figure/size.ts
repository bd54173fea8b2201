import { InputError, requireNumber } from "../../numerics/input";
import type { FigureSize } from "../types";

export const DEFAULT_WIDTH = 160;
const DEFAULT_DPI = 300;
const MOST_PIXELS_ACROSS = 12_000;

const MILLIMETRES: Record<string, number> = {
  mm: 1,
  cm: 10,
  in: 25.4,
  pt: 25.4 / 72,
  px: 25.4 / 96,
};

export const toPixels = (millimetres: number): number => millimetres / MILLIMETRES.px;

export function widthOf({ width = DEFAULT_WIDTH }: FigureSize): number {
  const match = /^(\d+(?:\.\d*)?|\.\d+)\s*(mm|cm|in|pt|px)?$/.exec(`${width}`.trim().toLowerCase());
  if (!match) {
    throw new InputError(`The width must be a length such as 85mm, 12cm or 3.4in, not "${width}".`);
  }
  return requireNumber(
    "The width in mm",
    Number(match[1]) * MILLIMETRES[match[2] ?? "mm"],
    50,
    1000,
  );
}

export function dpiOf(size: FigureSize, raster: boolean): number {
  const dpi = requireNumber("The dpi", size.dpi ?? DEFAULT_DPI, 30, 2400);
  const pixels = Math.round((widthOf(size) / 25.4) * dpi);
  if (raster && pixels > MOST_PIXELS_ACROSS) {
    throw new InputError(
      `That PNG would be ${pixels} pixels wide, and the limit is ${MOST_PIXELS_ACROSS}. Lower the dpi, or use SVG or PDF.`,
    );
  }
  return dpi;
}
