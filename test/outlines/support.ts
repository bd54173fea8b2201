import { expect } from "vitest";
import { harmonicMeasure } from "../../src";
import { areaOf } from "../../src/geometry/regions/boundary";
import { regionOf } from "../../src/geometry/regions/region";
import { InputError } from "../../src/numerics/input";
import { parseOutline } from "../../src/outlines";

/** Each piece's harmonic measure, from a point in the file's own coordinates. */
export function measures({ shape, coordinates }, x: number, y: number): number[] {
  const at = coordinates?.toPlane({ x, y }) ?? { x, y };
  return harmonicMeasure(shape, { at, tolerance: 1e-11 }).pieces;
}

export const close = (values: number[], digits = 10) =>
  values.map((value) => expect.closeTo(value, digits));

/** Without what its holes take. */
export const area = ({ shape }): number =>
  regionOf(shape).circuits.reduce((sum, walls) => sum + areaOf(walls.map(({ curve }) => curve)), 0);

export const kinds = ({ shape }): string => shape.pieces.map(({ kind }) => kind[0]).join("");
export const corners = ({ shape }): number[][] =>
  shape.pieces.map(({ start }) => [start.x, start.y]);
export const loopSizes = ({ shape }): number[] => regionOf(shape).loops.map(({ length }) => length);

export function expectRefusal(source, message: RegExp, options = {}) {
  let caught;
  try {
    parseOutline(source, options);
  } catch (error) {
    caught = error;
  }
  expect(caught).toBeInstanceOf(InputError);
  expect(caught.message).toMatch(message);
}

/** The 2 × 1 rectangle from its centre, starting with a long side. */
export const [LONG, SHORT] = [0.4451151002929, 0.0548848997071];
export const RECTANGLE = [LONG, SHORT, LONG, SHORT];

/** Codes and values are written here between spaces, and in a file one to a line. */
export const dxf = (entities, { blocks = "", layers = "" } = {}) =>
  `999 test 0 SECTION 2 TABLES ${layers} 0 ENDSEC 0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`
    .split(/\s+/)
    .join("\r\n");

export const svg = (body, attributes = "") =>
  `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ${attributes}>${body}</svg>`;
