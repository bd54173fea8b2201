import type { Complex } from "../../numerics/complex";
import type { Reading } from "../options";
import type { Sketch } from "../sketch";
import { quote } from "../text";

/** Whether a system's name or EPSG code is a usual one for degrees: WGS 84, NAD83, ETRS89, GDA … */
export const isGeographic = (system: string): boolean =>
  /(CRS:?(84|83|27)h?|WGS ?84|\b(4326|4979|4269|4267|4258|4283|7844|4674|4490|4612|6668|4167|4171|4617))$/i.test(
    system,
  );

/** Longitudes may run from 0 to 360, or on past the date line. */
export const isOnGlobe = ({ x, y }: Complex): boolean =>
  Math.abs(x) <= 360 && Math.abs(y) <= 90 + 1e-9;

export const fitsGlobe = ({ paths }: Sketch): boolean =>
  paths.every(({ edges }) => edges.every(({ start }) => isOnGlobe(start)));

/** There are hundreds more systems in degrees, so only the size of the numbers rules that out. */
export function tellOfFlatSystem(system: string, sketch: Sketch, reading: Reading): void {
  const said = `The file's system is ${quote(system)}, and was taken as flat (--flat).`;
  if (!fitsGlobe(sketch)) return reading.chose(said);
  reading.warn(`${said} Its numbers could be longitude and latitude; if they are, use --sphere.`);
}
