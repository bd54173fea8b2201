// Which loops make the shape, and what is said of the rest. Every area here is worked out by hand.
import { describe, expect, test } from "vitest";
import { parseOutline } from "../../src/outlines";
import { area, dxf, expectRefusal, loopSizes, svg } from "./support";

const { PI } = Math;
const page = (body) => svg(body, 'viewBox="0 0 100 100"');
const BOX = '<rect x="10" y="10" width="40" height="20"/>';
const DISK = '<circle cx="50" cy="50" r="20"/>';
const LINE = 'fill="none" stroke="red"';

function expectReading(source, expected: number, options = {}) {
  const outline = parseOutline(source, options);
  expect(area(outline)).toBeCloseTo(expected, 9);
  expect(outline.warnings).toEqual([]);
}

/** The reading has one warning, which names the option that silences it. */
function expectDoubt(source, expected: number, warning: RegExp, settled: object) {
  const outline = parseOutline(source);
  expect(area(outline)).toBeCloseTo(expected, 9);
  expect(outline.warnings).toEqual([expect.stringMatching(warning)]);
  expectReading(source, expected, settled);
}

describe("an SVG's region is what its fills paint", () => {
  const ring = 'd="M20 20h60v60h-60zM40 40v20h20v-20z"';

  test.each([
    [
      "a hole, beside a thin frame of larger extent",
      '<path d="M0 0h50v50H0zM1 1v48h48V1z"/><path d="M51 10h44v30H51zM75 20v10h10V20z"/>',
      1220,
    ],
    ["a shape that is filled, and stroked again", `<path ${ring}/><path ${ring} ${LINE}/>`, 3200],
    [
      "a stroke just inside its fill",
      `${BOX}<rect x="10.5" y="10.5" width="39" height="19" ${LINE}/>`,
      800,
    ],
    [
      "a white sheet that overhangs the page",
      `<rect x="-10" y="-10" width="120" height="120" fill="rgb(100%, 100%, 100%)"/>${DISK}`,
      400 * PI,
    ],
    [
      "a plot on white axes",
      '<path d="M0 0H100V100H0Z" fill="#fff"/><path d="M10 10H90V90H10Z" fill="#fff"/>' +
        '<path d="M20 20H80L20 80Z" fill="#1f77b4"/>',
      1800,
    ],
    ["a white bite", `${BOX}<circle cx="50" cy="20" r="5" fill="white"/>`, 800 - 12.5 * PI],
    ["an inner viewport", '<svg width="50" height="50"><circle cy="20" r="15"/></svg>', 112.5 * PI],
    ["the page's edge", '<circle cx="100" cy="50" r="40"/>', 800 * PI],
    [
      "a clip path",
      `<clipPath id="c"><rect width="50" height="99"/></clipPath><g clip-path="url(#c)">${DISK}</g>`,
      200 * PI,
    ],
    ["rounding by CSS", `<style>rect { rx: 5px }</style>${BOX}`, 700 + 25 * PI],
    ["scaling by CSS", `<g style="scale: 2 1">${BOX}</g>`, 1600],
    ["a keyword for the origin", `<g transform="scale(.5)" transform-origin="top">${BOX}</g>`, 200],
    ["zeros before a number", '<path d="M010 010h030v030h-030z"/>', 900],
  ])("%s", (_, body, expected) => expectReading(page(body), expected));

  test("a background of 100% needs no page size", () => {
    expectReading(svg(`<rect width="100%" height="100%" fill="white"/>${DISK}`), 400 * PI);
  });

  test("a cut is announced, and can be undone", () => {
    const source = page('<circle cx="100" cy="50" r="40"/>');
    expect(parseOutline(source).notes.join()).toMatch(/edge of the page.*--ignore page/);
    expectReading(source, 1600 * PI, { ignore: "page" });
  });

  test("a subpath that encloses nothing is a slit only if it shows, or is asked for", () => {
    const path = (paint = "") => page(`<path d="M10 10h40v20H10zM20 20h9z" ${paint}/>`);
    expect(loopSizes(parseOutline(path()))).toEqual([4]);
    expect(loopSizes(parseOutline(path('stroke="red"')))).toEqual([4, 2]);
    expect(loopSizes(parseOutline(path(), { open: "slit" }))).toEqual([4, 2]);
  });

  test("in a line drawing, every loop is a boundary", () => {
    expectReading(page(`<g ${LINE}>${BOX}<circle cx="30" cy="20" r="5"/></g>`), 800 - 25 * PI);
  });
});

describe("what could change an SVG's region gets a warning, and an option that settles it", () => {
  test.each([
    ["mask", `<mask id="m">${DISK}</mask><g mask="url(#m)">${BOX}</g>`],
    ["filter", `<g style="filter: blur(3px)">${BOX}</g>`],
    ["clip-path", `<g style="clip-path: circle(30%)">${BOX}</g>`],
    ["offset-path", `<g style="offset-path: ray(45deg)">${BOX}</g>`],
    ["style", `<style>@media (min-width: 1px) { rect { width: 9px } }</style>${BOX}`],
    ["style", `<style>rect:first-of-type { display: none }</style>${BOX}`],
    ["background", `<style>svg { background: black }</style>${BOX}`],
    ["opacity", `${BOX}<circle cx="30" cy="20" r="5" fill="white" opacity=".5"/>`],
    ["text", `${BOX}<text x="20" y="25" fill="white">A</text>`],
    ["set", BOX.replace("/>", '><set attributeName="width" to="9"/></rect>')],
    ["systemLanguage", `<switch><g systemLanguage="xx">${DISK}</g>${BOX}</switch>`],
  ])("%s in %s", (word, body) => {
    expectDoubt(page(body), 800, new RegExp(`--ignore ${word}\\.`), { ignore: word });
  });

  test("a line within a fill", () => {
    const source = page(`${BOX}<circle cx="30" cy="20" r="5" ${LINE}/>`);
    expectDoubt(source, 800, /--fills no/, { fills: true });
    expectReading(source, 800 - 25 * PI, { fills: false });
  });

  test("a coloured background", () => {
    const source = page(`<rect width="100" height="100" fill="#eee"/>${BOX}`);
    expectDoubt(source, 800, /--ignore background/, { ignore: "background" });
  });

  test("an editor's harmless properties get none", () => {
    const style = "font-size:9px;stroke-linecap:round;-inkscape-stroke:none;paint-order:normal";
    const sheet = "<style>svg { background-color: rgb(255, 255, 255) }</style>";
    expectReading(page(`<title>A</title>${sheet}<g style="${style}">${BOX}</g>`), 800);
  });
});

const corners = (x, y, width, height) =>
  `10 ${x} 20 ${y} 10 ${x + width} 20 ${y} 10 ${x + width} 20 ${y + height} 10 ${x} 20 ${y + height}`;
const box = (layer, x, y, width, height) =>
  `0 LWPOLYLINE 8 ${layer} 70 1 ${corners(x, y, width, height)}`;
const PART = box("PART", 100, 100, 40, 20);

describe("a DXF's region is what its plotted lines enclose", () => {
  test("a hole, beside a thin frame of larger extent", () => {
    const frame = `${box(0, 0, 0, 50, 50)} ${box(0, 1, 1, 48, 48)}`;
    expectReading(dxf(`${frame} ${box(0, 51, 10, 44, 30)} ${box(0, 75, 20, 10, 10)}`), 1220);
  });

  test.each([
    ["Defpoints", ""],
    ["GUIDE", "0 LAYER 2 GUIDE 70 0 290 0"],
  ])("the layer %s is never plotted", (layer, layers) => {
    expectReading(dxf(`${box(layer, 90, 90, 99, 99)} ${PART}`, { layers }), 800);
  });

  test.each([
    ["off", "70 0 62 -7", 800 - 25 * PI],
    ["frozen", "70 1 62 7", 800],
  ])("a block on a layer that is %s", (_, state, expected) => {
    const blocks = "0 BLOCK 2 BORE 0 CIRCLE 8 PART 10 0 20 0 40 5 0 ENDBLK";
    const insert = "0 INSERT 8 EXTRA 2 BORE 10 120 20 110";
    expectReading(
      dxf(`${PART} ${insert}`, { blocks, layers: `0 LAYER 2 EXTRA ${state}` }),
      expected,
    );
  });

  test("a centre line is no hole", () => {
    const source = dxf(`${PART} 0 CIRCLE 8 PART 6 CENTER 10 120 20 110 40 5`);
    expectDoubt(source, 800, /--ignore centre-lines/, { ignore: "centre-lines" });
  });

  test("loops from several layers are named", () => {
    const source = dxf(`${box("BORDER", 0, 0, 297, 210)} ${PART}`);
    expectDoubt(source, 61570, /"BORDER" and "PART".*--select/, { select: "BORDER,PART" });
    expectReading(source, 800, { select: "PART" });
  });

  test("a frame on the part's own layer is known by its size", () => {
    const source = dxf(`${box("PART", 0, 0, 297, 210)} ${PART}`);
    expectDoubt(source, 61570, /sheet of paper.*--select/, { select: "1-2" });
  });

  test("an entity that is not read", () => {
    expectDoubt(dxf(`${PART} 0 REGION 8 PART`), 800, /--ignore REGION/, { ignore: "REGION" });
  });

  test("what cannot be read refuses only a selection that has it", () => {
    const source = dxf(`${PART} 0 CIRCLE 8 SIDE 10 0 20 0 40 5 210 1 220 0 230 0`);
    expectRefusal(source, /parallel to the xy plane.*--select/);
    expectReading(source, 800, { select: "PART" });
    expectReading(source, 800, { ignore: "unreadable" });
  });
});

describe("a HATCH", () => {
  // The seed point after the loops has the codes of a vertex.
  const hatch = (...loops) =>
    `0 HATCH 8 0 10 0 20 0 2 SOLID 70 1 91 ${loops.length} ${loops.join(" ")} 75 0 76 1 98 1 10 9 20 9`;
  const polyline = (...sides: Parameters<typeof corners>) =>
    `92 2 72 0 73 1 93 4 ${corners(...sides)} 97 0`;
  const edges = (...parts) => `92 1 93 ${parts.length} ${parts.join(" ")} 97 0`;
  const line = (a, b, c, d) => `72 1 10 ${a} 20 ${b} 11 ${c} 21 ${d}`;
  const parabola =
    "72 4 94 2 73 0 74 0 95 6 96 3 40 0 40 0 40 0 40 1 40 1 40 1 10 -1 20 0 10 0 20 2 10 1 20 0";

  test.each([
    ["a polygon, as GDAL writes it", [polyline(0, 0, 4, 4)], 16],
    ["with a hole", [polyline(0, 0, 4, 4), polyline(1, 1, 1, 1)], 15],
    ["an arc", [edges("72 2 10 0 20 0 40 1 50 0 51 90 73 1", line(0, 1, 1, 0))], PI / 4 - 0.5],
    [
      "a clockwise arc",
      [edges("72 2 10 0 20 0 40 1 50 0 51 90 73 0", line(0, -1, 1, 0))],
      PI / 4 - 0.5,
    ],
    ["an ellipse", [edges("72 3 10 0 20 0 11 3 21 4 40 0.2 50 0 51 360 73 1")], 5 * PI],
    ["a spline", [edges(parabola, line(1, 0, -1, 0))], 4 / 3],
  ])("%s", (_, loops, expected) => expectReading(dxf(hatch(...loops)), expected));

  test("along the drawn lines adds nothing", () => {
    expectReading(dxf(`${hatch(polyline(100, 100, 40, 20))} ${PART}`), 800);
  });

  test("within the drawn lines is shading, and no hole", () => {
    const source = dxf(`${PART} ${hatch(polyline(105, 105, 4, 4))}`);
    expectDoubt(source, 800, /--select HATCH/, { ignore: "HATCH" });
    expectReading(source, 16, { select: "HATCH" });
  });

  test("whose edges do not meet is refused", () => {
    const gapped = edges(line(0, 0, 4, 0), line(4, 1, 0, 4), line(0, 4, 0, 0));
    expectRefusal(dxf(hatch(gapped)), /line \d+: the edges of this loop do not meet/);
  });
});

describe("lists of points", () => {
  const SQUARE = "[[0, 0], [4, 0], [4, 4], [0, 4]]";
  const RING = "((0 0, 4 0, 4 4, 0 4, 0 0))";

  test.each([
    ["holes", "[[[1, 1], [2, 1], [2, 2]]]"],
    ["bulges", "[0, 1, 0, 1]"],
  ])("the key %s beside the points", (key, value) => {
    const source = `{"points": ${SQUARE}, "${key}": ${value}}`;
    expectDoubt(source, 16, new RegExp(`--ignore ${key}`), { ignore: key });
  });

  test("an unknown system whose numbers may be degrees", () => {
    expectDoubt(`SRID=4619;POLYGON ${RING}`, 16, /--flat.*--sphere/, { sphere: false });
    expectReading("SRID=3006;POLYGON ((0 0, 4000 0, 0 4000, 0 0))", 8e6);
  });

  test("a feature's id comes before its position", () => {
    const feature = (id, side) => ({
      type: "Feature",
      id,
      geometry: { type: "Polygon", coordinates: [JSON.parse(`[[0,0],[${side},0],[0,2],[0,0]]`)] },
    });
    const features = [feature(2, 1), feature(1, 3)];
    const source = JSON.stringify({ type: "FeatureCollection", features });
    expectReading(source, 1, { select: "2", sphere: false });
    expectReading(source, 3, { select: "2-2", sphere: false });
  });

  test("a count with a flag, as Surfer writes it, is no vertex", () => {
    expect(loopSizes(parseOutline("5,1\n0,0\n9,0\n9,9\n0,9\n0,0"))).toEqual([4]);
  });

  test("an empty geometry is passed over", () => {
    expectReading(`POLYGON EMPTY\nPOLYGON ${RING}`, 16);
  });

  test.each([
    ["POLYGON ((0 0, 4 0 4 4, 0 4, 0 0))", /Line 1: .*needs a comma/],
    [`id,wkt\na,"POLYGON ${RING}"\nb,"POLYGON ((1O 0, 9 0, 9 9))"`, /Line 3: .*"1O".*--select/],
    [
      "CURVEPOLYGON (COMPOUNDCURVE ((0 0, 4 0), CIRCULARSTRING (4 1, 2 3, 0 0)))",
      /ends at \(4, 0\), but the next starts at \(4, 1\)/,
    ],
  ])("spoilt WKT is refused with its place: %s", (source, message) => {
    expectRefusal(source, message);
  });
});

test.each([
  ["4 2 0 1\n1 0 0 1\n2 1 0 1\n3 1 1 1\n4 0 1 1\n4 0\n1 1 2\n", /Triangle's.*as CSV/],
  ["lc = 0.1;\nPoint(1) = {0, 0, 0, lc};\n", /Gmsh \.geo.*as CSV/],
  ["3 1 3\n0 0 1\n1 0 1\n0 1 1\n1 2 3 0\n1 2 1\n", /FreeFem.*as CSV/],
  ["OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n", /OFF mesh.*as CSV/],
  ["Iout\0\xe4\0\0", /ImageJ.*XY Coordinates/],
  ["fgb\x03fgb\0", /FlatGeobuf.*ogr2ogr/],
  ["P2\n3 2\n255\n0 0 0\n0 255 0\n", /PGM.*Trace/],
  ["P5\n3 1\n255\n\0\xff\0", /PGM.*Trace/],
  [`PK\x03\x04${"\0".repeat(26)}coast.shp`, /zipped shapefile.*GeoJSON/],
  [`PK\x03\x04${"\0".repeat(9000)}PK\x01\x02${"\0".repeat(42)}coast.shp`, /zipped shapefile/],
  ["[[[0, 0]], [[4, 0]], [[4, 4]]]", /OpenCV.*reshape/],
])("a format that is not read is named, with a remedy: %#", (bytes, message) => {
  expectRefusal(Buffer.from(bytes, "latin1"), message);
});
