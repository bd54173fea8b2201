// Small files as people bring them, each with the value that it must give.

import { join } from "node:path";
import { expect, test } from "vitest";
import { Boundary } from "../../src/geometry/regions/boundary";
import { readOutline, readShape } from "../../src/outlines/disk";
import {
  LONG,
  RECTANGLE,
  SHORT,
  area,
  close,
  corners,
  kinds,
  loopSizes,
  measures,
} from "./support";

const pathOf = (name) => join("test/outlines/fixtures", name);
const read = (name, options = {}) => readOutline(pathOf(name), options);

test.each([
  ["pandas-default.csv", "table"],
  ["count-line.txt", "table"],
  ["complex-numpy.txt", "table"],
  ["array.json", "JSON"],
  ["polygon.wkt", "WKT"],
  ["path.svg", "SVG"],
])("%s is the rectangle", (name, format) => {
  const outline = read(name);
  expect(outline).toMatchObject({ format, warnings: [] });
  expect(measures(outline, 1, 0.5)).toEqual(close(RECTANGLE));
  expect(readShape(pathOf(name), { onWarning: expect.fail })).toBeInstanceOf(Boundary);
});

test.each([
  ["title-code.dat", "Selig"],
  ["title-word-number.dat", "Selig"],
  ["footer-note.dat", "Selig"],
  ["lednicer.dat", "Lednicer"],
  ["mses-box-line.dat", "MSES"],
])("%s is the diamond", (name, layout) => {
  const outline = read(name);
  expect(outline).toMatchObject({ format: `airfoil (${layout})`, warnings: [] });
  expect(String(corners(outline))).toBe("1,0,0.5,0.1,0,0,0.5,-0.1");
  expect(measures(outline, 0.5, 0)).toEqual(close([0.25, 0.25, 0.25, 0.25]));
});

test("a constant height stays a bulge, but not silently", () => {
  const bulging = read("xyz-constant-height.txt");
  expect(kinds(bulging)).toBe("aaaa");
  expect(bulging.warnings).toEqual([expect.stringMatching(/bulge.*--columns x,y,z/)]);
  expect(read("xyz-constant-height.txt", { columns: "x,y,bulge" }).warnings).toEqual([]);
  const level = read("xyz-constant-height.txt", { columns: "x,y,z" });
  expect(level.warnings).toEqual([]);
  expect(measures(level, 1, 0.5)).toEqual(close(RECTANGLE));
});

test("pandas' header is no vertex", () => {
  const outline = read("pandas-no-index.csv");
  expect(outline.warnings).toEqual([expect.stringMatching(/Line 1.*--header no/)]);
  expect(measures(outline, 2, 0.5)).toEqual(close(RECTANGLE));
  expect(kinds(read("pandas-no-index.csv", { header: false }))).toBe("sssss");
});

test("rings parted by a blank line are two loops if they close, and in doubt if they do not", () => {
  const open = read("hole-blank-line.txt");
  expect(loopSizes(open)).toEqual([8]);
  expect(open.warnings).toEqual([expect.stringMatching(/Line 6.*--loops split/)]);
  expect(read("hole-blank-line.txt", { loops: "join" }).warnings).toEqual([]);
  for (const holed of [
    read("hole-blank-line.txt", { loops: "split" }),
    read("hole-closed-rings.txt"),
  ]) {
    expect([loopSizes(holed), area(holed), holed.warnings]).toEqual([[4, 4], 12, []]);
  }
  expect(() => readShape(pathOf("hole-closed-rings.txt"))).toThrow(/2 loops.*readOutline/);
});

test("longitude and latitude are on the sphere", () => {
  const outline = read("lon-lat.csv");
  expect(measures(outline, 11, 60.5)).toEqual(close([0.245, 0.255, 0.245, 0.255], 2));
  expect(outline.notes).toEqual([expect.stringMatching(/on the sphere.*--flat/)]);
  expect(measures(read("lon-lat.csv", { sphere: false }), 11, 60.5)).toEqual(close(RECTANGLE));
  expect(measures(read("polygon.geojson"), 1, 0.5)).toEqual(close(RECTANGLE, 4));
});

test("untidy outlines keep the file's numbering", () => {
  const repeated = read("repeated-vertex.txt");
  expect(measures(repeated, 1, 0.5)).toEqual(close([LONG, 0, SHORT, LONG, SHORT]));
  expect(repeated.origins).toEqual([1, 2, 3, 4, 5].map((line) => `line ${line}`));
  expect(repeated.notes).toEqual([expect.stringMatching(/Piece 2/)]);
  expect(measures(read("outward-whisker.txt"), 1, 0.5)).toEqual(
    close([LONG, SHORT / 2, 0, 0, SHORT / 2, LONG, SHORT]),
  );
  const pinched = (x) => measures(read("pixel-pinch.txt", { at: { x, y: x } }), x, x);
  expect(pinched(0.5)).toEqual(close([0.25, 0.25, 0, 0, 0, 0, 0.25, 0.25]));
  expect(pinched(1.5)).toEqual(close([0, 0, 0.25, 0.25, 0.25, 0.25, 0, 0]));
});

test("a slit has two sides", () => {
  const { shape } = read("slit.txt");
  const [below, above] = [-0.01, 0.01].map((y) => shape.nearest({ x: 0.75, y }).piece);
  expect([shape.pieces.length, below, above]).toEqual([7, 2, 3]);
});

test("the samples with a hole and a slit have their known measures", () => {
  const annulus = measures(readOutline("data/shapes/annulus.csv"), 0.75, 0);
  expect(annulus[2] + annulus[3]).toBeCloseTo(Math.log(0.75) / Math.log(0.5), 10);
  // Beurling's formula for a radial slit from r to 1: (2/π) asin((1 − r)/(1 + r)).
  const side = Math.asin(1 / 3) / Math.PI;
  expect(measures(readOutline("data/shapes/slit-disk.csv"), 0, 0)).toEqual(
    close([0.5 - side, 0.5 - side, side, side]),
  );
});

test("two rows are x and y", () => {
  expect(corners(read("matlab-2xN.csv")).join(" ")).toBe("0,0 2,0 2,1 1,2 0,1");
});

test("the stadium comes through DXF", () => {
  const outline = read("stadium.dxf");
  const [, right, , left] = measures(outline, 0, 0);
  expect(kinds(outline)).toBe("sasa");
  expect(right + left).toBeCloseTo(0.281829864907685, 11);
});
