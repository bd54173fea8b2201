// The reader projects stereographically. These tests use Mercator's projection, which is conformal
// too, and takes an edge that is straight in degrees to a simple formula.

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { boundary, complex, solveAdaptive } from "../../src";
import { knownCurve } from "../../src/geometry/curves/parametric";
import { parseOutline, parseShape } from "../../src/outlines";
import { area, close, expectRefusal, kinds, loopSizes, measures } from "./support";

const DEGREE = Math.PI / 180;
const mercator = (lon, lat) => complex(lon * DEGREE, Math.asinh(Math.tan(lat * DEGREE)));

function byMercator(ring: number[][], lon: number, lat: number): number[] {
  const edges = ring.map(([a, b], k) => {
    const [c, d] = ring[(k + 1) % ring.length];
    return knownCurve((s) => mercator(a * (1 - s) + c * s - lon, b * (1 - s) + d * s), 0, 1);
  });
  return solveAdaptive(boundary(edges), { at: mercator(0, lat), tolerance: 1e-11 }).pieces;
}

const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];
const closedRings = (rings) => rings.map((ring) => [...ring, ring[0]]);
const geojson = (...polygons) =>
  JSON.stringify({ type: "MultiPolygon", coordinates: polygons.map(closedRings) });
const wrap = (lon) => ((lon + 540) % 360) - 180;
const inside = ({ shape, coordinates }: any, x, y) =>
  shape.locate(coordinates.toPlane({ x, y })) === "inside";

test("measures are those on the sphere, anywhere and at any size", () => {
  const place = fc.tuple(
    fc.constantFrom(-179.999, -70, 3, 178),
    fc.integer({ min: -60, max: 60 }),
    fc.constantFrom(1e-3, 0.3, 4, 20),
  );
  fc.assert(
    fc.property(place, fc.boolean(), ([lon, lat, size], latitudeFirst) => {
      const ring = [
        [-1, -1],
        [1.5, -0.5],
        [1.5, 1],
        [-0.5, 0.7],
      ].map(([x, y]) => [lon + size * x, lat + size * y]);
      const rows = ring.map(([x, y]) => (latitudeFirst ? [y, wrap(x)] : [wrap(x), y]));
      const outline = parseOutline(
        [latitudeFirst ? "Latitude (°N),Longitude (°E)" : "lng,lat", ...rows].join("\n"),
      );
      expect(outline.warnings).toEqual([]);
      expect(measures(outline, lon, lat)).toEqual(close(byMercator(ring, lon, lat), 8));
    }),
    { seed: 12, numRuns: 8 },
  );
});

test("meridians and parallels are arcs, and so are short edges", () => {
  expect(kinds(parseOutline(geojson([box(10, 60, 12, 61)])))).toBe("aaaa");
  const ring = Array.from({ length: 2000 }, (_, k) => [
    Math.cos(k * 0.00314) * 2,
    60 + Math.sin(k * 0.00314),
  ]);
  expect(kinds(parseOutline(geojson([ring])))).not.toContain("p");
});

test("the plane is in kilometres, and points come back from it", () => {
  const { coordinates } = parseOutline(geojson([box(10, 60, 12, 61)]));
  const [a, b] = [20, 20.0001].map((y) => coordinates!.toPlane({ x: -40, y }));
  expect((Math.hypot(a.x - b.x, a.y - b.y) * coordinates!.scale(a)) / 0.0001).toBeCloseTo(
    111.195,
    2,
  );
  expect(Object.values(coordinates!.fromPlane(a))).toEqual(close([-40, 20]));
  expect(() => coordinates!.toPlane({ x: 0, y: 91 })).toThrow(/No place has/);
});

describe("the date line", () => {
  test("is no boundary where GeoJSON cuts a shape", () => {
    const outline = parseOutline(
      geojson([box(170, 50, 180, 60)], [box(-180, 50, -175, 60).reverse()]),
    );
    const found = measures(outline, 178, 55).sort();
    const whole = [
      [170, 50],
      [180, 50],
      [185, 50],
      [185, 60],
      [180, 60],
      [170, 60],
    ];
    expect(found).toEqual(close(byMercator(whole, 178, 55).sort()));
    expect(outline.notes.at(-1)).toMatch(/date line/);
  });

  test("is a boundary where the shape lies on one side only", () => {
    const outline = parseOutline(geojson([box(170, 50, 180, 60)], [box(-180, 52, -175, 55)]));
    expect([inside(outline, -178, 53), inside(outline, -178, 57), loopSizes(outline)]).toEqual([
      true,
      false,
      [8],
    ]);
    expect(measures(parseOutline(geojson([box(170, 50, 180, 60)])), 175, 55)).toEqual(
      close(byMercator(box(170, 50, 180, 60), 175, 55)),
    );
  });

  test("may cut a hole too", () => {
    const half = (s) =>
      [
        [170, 0],
        [180, 0],
        [180, 4],
        [178, 4],
        [178, 6],
        [180, 6],
        [180, 10],
        [170, 10],
      ].map(([x, y]) => [s * x, y]);
    const outline = parseOutline(geojson([half(1)], [half(-1)]));
    expect([loopSizes(outline), inside(outline, 179, 5), inside(outline, 180, 2)]).toEqual([
      [6, 6],
      false,
      true,
    ]);
  });

  test("a very long edge of GeoJSON is taken as written, aloud", () => {
    const outline = parseOutline(geojson([box(-100, -30, 100, 30)]));
    expect(outline.warnings).toEqual([expect.stringMatching(/long way round/)]);
    expect(measures(outline, 60, 0)).toEqual(close(byMercator(box(-100, -30, 100, 30), 60, 0)));
  });
});

describe("the poles", () => {
  test.each([1, -1])("a cap is a disk, however it is written (%i)", (sign) => {
    const rim = [-180, -90, 0, 90].map((lon) => [lon, 70 * sign]);
    // Poisson's kernel, for a start at 80° on the meridian 0.
    const r = Math.tan(5 * DEGREE) / Math.tan(10 * DEGREE);
    const near = Math.atan((1 + r) / (1 - r)) / Math.PI;
    const expected = [0.5 - near, near, near, 0.5 - near];
    expect(measures(parseOutline(`lon,lat\n${rim.join("\n")}`), 0, 80 * sign)).toEqual(
      close(expected),
    );
    const cut = parseOutline(
      geojson([[...rim, [180, 70 * sign], [180, 90 * sign], [-180, 90 * sign]]]),
    );
    expect(measures(cut, 0, 80 * sign)).toEqual(close([...expected, 0, 0, 0]));
    expect(
      measures(parseOutline(geojson([box(-180, 70 * sign, 180, 90 * sign)])), 0, 90 * sign),
    ).toEqual(close([1, 0, 0, 0]));
  });

  test("an octant has three equal sides", () => {
    const middle = Math.asin(1 / Math.sqrt(3)) / DEGREE;
    expect(measures(parseOutline("lon,lat\n0,0\n90,0\n0,90"), 45, middle)).toEqual(
      close([1 / 3, 1 / 3, 1 / 3]),
    );
  });

  test("a band round the globe is a ring", () => {
    const band = parseOutline(geojson([box(-180, -20, 180, 40)]));
    expect([inside(band, 180, 0), inside(band, 0, 50), inside(band, 0, -30)]).toEqual([
      true,
      false,
      false,
    ]);
    const [south, north] = [-20, 40].map((lat) => mercator(0, lat).y);
    expect(measures(band, 33, 0)).toEqual(
      close([north / (north - south), -south / (north - south)]),
    );
  });

  test("the whole globe less an island is not the island", () => {
    const sea = parseOutline(geojson([box(-180, -90, 180, 90), box(10, 10, 20, 20)]));
    expect(Object.values(sea.coordinates!.fromPlane(sea.shape.pieces[2].start))).toEqual(
      close([20, 20]),
    );
    expect([inside(sea, 15, 12), inside(sea, 0, 0), inside(sea, 180, 80)]).toEqual([
      false,
      true,
      true,
    ]);
  });
});

test("a feature is chosen by true area, by a point or by name", () => {
  const feature = (name, ...rings) => ({
    type: "Feature",
    properties: { NAME: name },
    geometry: { type: "Polygon", coordinates: closedRings(rings) },
  });
  const features = [
    feature("North", box(0, 80, 20, 85)),
    feature("Host", box(0, 0, 6, 6), box(2, 2, 3, 3)),
    feature("Enclave", box(2, 2, 3, 3)),
  ];
  const text = JSON.stringify({ type: "FeatureCollection", features });
  const taken = (options) => parseOutline(text, options).origins.at(-1);
  expect([{}, { at: { x: 2.5, y: 2.5 } }, { select: "north" }].map(taken)).toEqual([
    "point 4 of ring 2 of feature 2",
    "point 4 of feature 3",
    "point 4 of feature 1",
  ]);
});

test("a start may follow the order of a file that has latitude first", () => {
  const text = "lat,lon\n60,10\n60,12\n61,12\n61,10";
  const from = (x, y) => measures(parseOutline(text, { at: { x, y } }), x, y);
  expect(from(60.25, 11)).toEqual(from(11, 60.25));
});

test("the sphere is used where a file says so, or on request", () => {
  const onSphere = (text, options = {}) => Boolean(parseOutline(text, options).coordinates);
  const wkt = "POLYGON((0 0,2 0,2 1))";
  const projected = geojson([box(0, 0, 2, 1)]).replace(
    "{",
    '{"crs":{"properties":{"name":"EPSG:27700"}},',
  );
  expect(
    [`SRID=4326;${wkt}`, '[{"lat":0,"lon":0},{"lat":0,"lon":1},{"lat":1,"lon":0}]'].map((text) =>
      onSphere(text),
    ),
  ).toEqual([true, true]);
  expect(
    [wkt, projected, "x,y,lon,lat\n0,0,5,5\n1,0,5,5\n0,1,5,5"].map((text) => onSphere(text)),
  ).toEqual([false, false, false]);
  expect(onSphere(wkt, { sphere: true })).toBe(true);
  const metres = parseOutline(geojson([box(0, 0, 2000, 1000)]));
  expect([area(metres), metres.warnings]).toEqual([2e6, [expect.stringMatching(/out of range/)]]);
  expectRefusal("lon,lat\n0,0\n1,0\n0,100", /Line 4: no place has/);
  const heard: string[] = [];
  parseShape(`SRID=4326;${wkt}`, { onWarning: (message) => heard.push(message) });
  expect(heard).toEqual([expect.stringMatching(/on the sphere/)]);
});

test("places are told in degrees, and a touch does not become a crossing", () => {
  expectRefusal("lon,lat\n10,60\n12,62\n12,60\n10,62", /near \(11, 61\)/);
  const whisker = [
    [10, 60],
    [12, 60],
    [12, 61],
    [12.02, 61.02],
    [12.005, 61.005],
    [10, 61],
  ];
  const { shape, notes } = parseOutline(geojson([whisker]));
  expect(notes.join()).toMatch(/touches itself near \(12\.0/);
  expect((shape as any).notes).toEqual(notes.slice(1));
});
