import fc from "fast-check";
import { expect, test } from "vitest";
import { parseOutline } from "../../src/outlines";
import { area, close, corners, dxf, expectRefusal, kinds, loopSizes, measures } from "./support";

const { PI, SQRT1_2 } = Math;
const read = (entities, options = {}) => parseOutline(dxf(entities), options);
const line = (a, b, c, d) => `0 LINE 10 ${a} 20 ${b} 11 ${c} 21 ${d}`;
const SQUARE = "0 LWPOLYLINE 8 Walls 90 4 70 1 10 0 20 0 91 1 10 8 20 0 91 2 10 8 20 8 10 0 20 8";

test.each([
  ["a circle", "0 CIRCLE 10 1 20 1 40 2", "aa", 4 * PI],
  ["an ellipse", "0 ELLIPSE 10 0 20 0 11 3 21 4 40 0.2 41 0 42 6.283185", "pp", 5 * PI],
  [
    "half an ellipse",
    `0 ELLIPSE 10 0 20 0 11 0 21 2 40 0.5 41 0 42 ${PI} ${line(0, 2, 0, -2)}`,
    "ps",
    PI,
  ],
  [
    "an old polyline",
    "0 POLYLINE 66 1 10 0 20 0 70 1 0 VERTEX 10 -1 20 0 0 VERTEX 10 1 20 0 42 1 0 SEQEND",
    "sa",
    PI / 2,
  ],
  [
    "a polyline that returns by itself",
    "0 LWPOLYLINE 10 0 20 0 10 2 20 0 10 0 20 1 10 0 20 0",
    "sss",
    1,
  ],
  [
    "a rational spline",
    `0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 2 40 2 40 2 41 1 41 ${SQRT1_2} 41 1 41 ${SQRT1_2} 41 1 ` +
      `10 1 20 0 10 1 20 1 10 0 20 1 10 -1 20 1 10 -1 20 0 ${line(1, 0, -1, 0)}`,
    "pps",
    PI / 2,
  ],
  [
    "a periodic spline",
    "0 SPLINE 70 3 71 2 40 0 40 1 40 2 40 3 40 4 40 5 40 6 40 7 40 8 " +
      "10 1 20 1 10 -1 20 1 10 -1 20 -1 10 1 20 -1 10 1 20 1 10 -1 20 1",
    "pppp",
    10 / 3,
  ],
  [
    "a plate with a hole",
    `0 CIRCLE 8 Walls 10 4 20 4 40 1 ${SQUARE} 0 TEXT 1 A`,
    "aassss",
    64 - PI,
  ],
])("%s", (_, entities, pieces, size) => {
  const outline = read(entities);
  expect([kinds(outline), outline.warnings]).toEqual([pieces, []]);
  expect(area(outline)).toBeCloseTo(size, 10);
});

test("loose lines and arcs join up in any order, even if one is drawn twice", () => {
  const parts = [
    line(-1, -1, 1, -1),
    line(1, -1, -1, -1),
    line(-1, 1, 1, 1),
    "0 ARC 10 1 20 0 40 1 50 270 51 90",
    // Mirrored: it faces down, so its own x is reversed.
    "0 ARC 10 1 20 0 40 1 50 -90 51 90 210 0 220 0 230 -1",
  ];
  fc.assert(
    fc.property(fc.shuffledSubarray(parts, { minLength: 5 }), (order) => {
      const outline = read(order.join(" "));
      const ends = measures(outline, 0, 0).filter((_, k) => kinds(outline)[k] === "a");
      expect(ends).toEqual(close([0.140914932453843, 0.140914932453843]));
    }),
    { seed: 12, numRuns: 4 },
  );
});

test("a small gap is closed and mentioned, and a wide one is not passed over", () => {
  const triangle = (gap) => `${line(0, 0, 1, 0)} ${line(1, gap, 0, 1)} ${line(0, 1, gap, 0)}`;
  expect(read(triangle(1e-6)).notes).toEqual([expect.stringMatching(/gaps of up to 0.000001/)]);
  expectRefusal(dxf(triangle(0.01)), /LINE on line \d+: the line from .* does not close/);
  const spur = read(`${triangle(0)} ${line(0, 0, -1, -1)}`);
  expect([area(spur), spur.warnings]).toEqual([0.5, [expect.stringMatching(/--open/)]]);
});

test("blocks are put in their places", () => {
  const blocks = "0 BLOCK 2 Peg 10 1 20 0 0 CIRCLE 10 1 20 0.5 40 1 0 ENDBLK";
  const pegs = "0 INSERT 2 PEG 10 6 20 2 41 0.5 42 0.5 50 90 70 2 71 2 44 3 45 4";
  const outline = parseOutline(dxf(`${SQUARE} ${pegs}`, { blocks }));
  expect(
    corners(outline)
      .filter((_, k) => k >= 4 && k % 2 === 0)
      .join(" "),
  ).toBe("5.75,2.5 5.75,5.5 1.75,2.5 1.75,5.5");
  expect(area(outline)).toBeCloseTo(64 - PI, 12);
});

test("hidden layers and paper space are not read, and a layer can be chosen", () => {
  const layers = "0 LAYER 2 Off 62 -7 0 LAYER 2 Cold 70 1";
  const circles = ["8 OFF", "8 Cold", "67 1", "60 1", "8 Holes"].map(
    (code, k) => `0 CIRCLE ${code} 10 ${k + 1} 20 4 40 0.25`,
  );
  const text = dxf(`${SQUARE} ${circles.join(" ")} 0 REGION`, { layers });
  expect(loopSizes(parseOutline(text))).toEqual([4, 2]);
  expect(parseOutline(text).warnings).toEqual([
    expect.stringMatching(/REGION.*--ignore REGION/),
    expect.stringMatching(/several layers.*--select Walls,Holes/),
  ]);
  expect(parseOutline(text, { select: "Walls,Holes" }).warnings).toEqual([]);
  expect(area(parseOutline(text, { select: "walls" }))).toBe(64);
});

test.each([
  [dxf("0 CIRCLE 10 0 20 O 40 1"), /Line 24: "O" is not a number/],
  [dxf("0 CIRCLE 10 0 20 0"), /lacks its group 40/],
  [dxf("0 CIRCLE 10 0 20 0 40 1 210 1 230 0"), /parallel to the xy plane/],
  [dxf("0 SPLINE 71 3 11 0 21 0"), /only fit points/],
  [dxf("0 3DSOLID"), /only 3DSOLID/],
  [dxf(SQUARE).slice(0, -40), /cut short|group code/],
  [dxf("0 INSERT 2 A", { blocks: "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK" }), /holds itself/],
  [
    dxf("0 INSERT 2 A 70 30000 71 30000", { blocks: `0 BLOCK 2 A ${SQUARE} 0 ENDBLK` }),
    /at most a million/,
  ],
])("fault %# is refused", (text, message) => expectRefusal(text, message));
