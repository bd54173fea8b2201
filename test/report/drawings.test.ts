import { Resvg } from "@resvg/resvg-js";
import { describe, expect, test } from "vitest";
import { fromVertices, region, stadium } from "../../src/geometry";
import { regionOf } from "../../src/geometry/regions/region";
import { abs, complex, distance, polar } from "../../src/numerics/complex";
import { densitiesAlong } from "../../src/pictures/density";
import { conformalMap } from "../../src/questions";
import { preview } from "../../src/questions/preview";
import { frameFor } from "../../src/report/figure/frame";
import { panelsOf } from "../../src/report/figure/panels";
import { renderFigure } from "../../src/report/figure/render";
import { bandsOf, roundSpan } from "../../src/report/figure/smooth-field";
import { densityFigure } from "../../src/report/pictures/density";
import { fieldFigure } from "../../src/report/pictures/field";
import { mapFigures } from "../../src/report/pictures/target";

const circle = (r) => [r, -r].map((x) => ({ x, y: 0, bulge: 1 }));
const disk = fromVertices(circle(1));
const slope = { evaluate: ({ x }) => ({ value: x }) };

/** The colour at a point of the figure's plane, in a picture at four times the screen's resolution. */
async function painted(figure) {
  const svg = (await renderFigure(figure, { format: "svg", width: "400px" })) as string;
  const { pixels, width } = new Resvg(svg, { fitTo: { mode: "width", value: 1600 } }).render();
  const { margin, x, y } = frameFor(figure, 400);
  const share = (value, [low, high]: any) => (value - low) / (high - low);
  return (z) => {
    const column = Math.round(4 * (margin.l + share(z.x, x.span) * x.pixels));
    const row = Math.round(4 * (margin.t + (1 - share(z.y, y.span)) * y.pixels));
    return pixels
      .subarray(4 * (row * width + column))
      .subarray(0, 3)
      .join();
  };
}

describe("a field", () => {
  const round = (r) => Array.from({ length: 90 }, (_, k) => polar(r, (k * Math.PI) / 45));
  const WHITE = "255,255,255";

  test.each([
    ["a ring", region([circle(1), circle(0.5)]), [0.97, 0.53], [1.03, 0.47]],
    ["an outside", region([circle(1)], { outside: true }), [1.04], [0.96]],
  ])("fills %s up to its edge and no farther, from coarse cells", async (_, shape, full, empty) => {
    // One band holds all the values, so no white level line is drawn.
    const colourAt = await painted(fieldFigure(shape, slope, { cells: 20, range: [-3, 97] }));
    expect(full.flatMap(round).map(colourAt)).not.toContain(WHITE);
    expect(new Set(empty.flatMap(round).map(colourAt))).toEqual(new Set([WHITE]));
  });

  test("has straight level lines, right up to the wall, if it is linear", async () => {
    const colourAt = await painted(fieldFigure(disk, slope, { cells: 20 }));
    for (const y of [-0.76, 0, 0.76]) {
      expect(colourAt({ x: 0.59, y })).toBe(colourAt({ x: 0.5, y: 0 }));
      expect(colourAt({ x: 0.61, y })).toBe(colourAt({ x: 0.7, y: 0 }));
    }
    expect(colourAt({ x: 0.5, y: 0 })).not.toBe(colourAt({ x: 0.7, y: 0 }));
  });

  test("is drawn the same every time", async () => {
    const figure = fieldFigure(disk, slope, { cells: 20 });
    const first = await renderFigure(figure, { format: "svg" });
    await renderFigure(figure, { format: "svg", width: 90 });
    expect(await renderFigure(figure, { format: "svg" })).toBe(first);
  });

  test("is all vectors, with no mask, in a PDF", async () => {
    const pdf = await renderFigure(fieldFigure(disk, slope, { cells: 20 }), { format: "pdf" });
    expect(pdf.toString("latin1")).not.toMatch(/\/Subtype \/Image|\/SMask/);
  });

  test.each([
    [[0.003, 0.885], [0, 0.9], 9],
    [[-1e-4, 1.0002], [0, 1], 10],
    [[-3.2e-7, 9e-7], [-4e-7, 9e-7], 13],
    [[100.21, 100.5], [100.2, 100.5], 15],
  ])("from %j has a colour bar with round ends", (span: any, ends: any, bands) => {
    expect(roundSpan(span)).toEqual(ends);
    expect(bandsOf(ends)).toBe(bands);
  });

  test("warns if its error can be seen", () => {
    const withError = (error) => ({
      evaluate: ({ x }) => ({ value: x, error: x > 0 ? error : 0 }),
    });
    expect(fieldFigure(disk, withError(0.001), { cells: 20 }).warnings).toBeUndefined();
    expect(fieldFigure(disk, withError(0.3), { cells: 20 }).warnings![0]).toMatch(/in 50%/);
  });
});

describe("the density of the measure", () => {
  const polygon = fromVertices(
    Array.from({ length: 600 }, (_, k) => polar(1, (k * Math.PI) / 300)),
  );

  test.each([
    ["two arcs", disk],
    ["many short pieces", polygon],
  ])("is Poisson's kernel on a circle of %s", (_, shape) => {
    const at = complex(0.3, 0.4);
    const solved = preview(shape, { at, tolerance: 1e-5 });
    const { lines } = densitiesAlong(regionOf(shape), solved, 2);
    expect(lines.length).toBeGreaterThan(200);
    for (const { points, density } of lines) {
      const kernel = (1 - abs(at) ** 2) / distance(points[points.length >> 1], at) ** 2;
      expect(density / kernel).toBeCloseTo(1, 1);
    }
  });

  test("leaves out the walls that reflect, and is darkest nearest the start", async () => {
    const figure = densityFigure(disk, { at: complex(0, 0.6), reflect: [1] });
    expect(figure.series[0].points.flat().every(({ y }) => y > -1e-9)).toBe(true);
    const colourAt = await painted(figure);
    const red = (angle) => Number(colourAt(polar(1, angle)).split(",")[0]);
    expect(red(Math.PI / 2)).toBeLessThan(red(0.6) - 100);
  });
});

describe("a map beside its target", () => {
  const spots = ({ series }) =>
    series.filter(({ draw }) => draw === "spots").map((s) => s.points[0]);

  test("marks a point and its image", () => {
    const map = conformalMap(disk, { at: complex(0.5), tolerance: 1e-6 });
    const [shape, target] = mapFigures(disk, map, { point: complex(0) });
    expect(distance(spots(shape)[0], complex(0.5))).toBeLessThan(1e-5);
    expect(spots(shape)[1]).toEqual(complex(0));
    expect(distance(spots(target)[1], complex(-0.5))).toBeLessThan(1e-5);
  });

  test("names the same vertices in both, but for one at infinity", async () => {
    const map = conformalMap(stadium(1), {
      onto: "half-plane",
      corners: [0, 2, 3],
      tolerance: 1e-4,
    });
    const figures = mapFigures(stadium(1), map);
    expect(figures.map(({ labels }) => labels!.map(({ text }) => text).join(""))).toEqual([
      "A2BC",
      "A2B",
    ]);
    // Its rays run far beyond the panel.
    const png = await renderFigure(panelsOf(figures), { format: "png", dpi: 50 });
    expect(png.subarray(1, 4).toString()).toBe("PNG");
  });
});
