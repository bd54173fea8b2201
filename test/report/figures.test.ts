import { Resvg } from "@resvg/resvg-js";
import fc from "fast-check";
import { JSDOM } from "jsdom";
import { describe, expect, it } from "vitest";
import { type Figure, figureBundle, figureFiles, renderFigure } from "../../src/report";
import { splitCaption } from "../../src/report/figure/caption";
import { figureToCsv } from "../../src/report/figure/data";
import { frameFor } from "../../src/report/figure/frame";
import { plotAt } from "../../src/report/figure/render";
import { circle, crowded, HOSTILE, ramp, range } from "./samples";

const svgOf = async (figure: Figure, width = 85) =>
  (await renderFigure(figure, { format: "svg", width })) as string;
const parsed = (svg: string) => new JSDOM(svg, { contentType: "image/svg+xml" }).window.document;
const noFonts = { font: { loadSystemFonts: false } };

/** The picture as a machine with no fonts draws it, at a pixel a unit. */
function pixelsOf(svg: string) {
  const width = Number(/viewBox="0 0 (\d+)/.exec(svg)![1]);
  const { pixels, height } = new Resvg(svg, {
    ...noFonts,
    fitTo: { mode: "width", value: width },
  }).render();
  const at = (x: number, y: number) => [...pixels.subarray(4 * (y * width + x)).subarray(0, 3)];
  return { width, height, at };
}

/** The bounds of each text's ink, found by the renderer and not by our own measuring. */
function inkBoxes(svg: string) {
  const document = parsed(svg);
  const glyphs = document.querySelector("defs")!.outerHTML;
  return [...document.querySelectorAll("[aria-label]")].map((text) => {
    let markup = text.outerHTML;
    for (let up = text.parentElement; up; up = up.parentElement) {
      markup = `<g transform="${up.getAttribute("transform") ?? ""}">${markup}</g>`;
    }
    const alone = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 999 999">${glyphs}${markup}</svg>`;
    const { x, y, width, height } = new Resvg(alone, noFonts).getBBox()!;
    return { text: text.getAttribute("aria-label"), x, y, right: x + width, bottom: y + height };
  });
}

describe("files", () => {
  it("have the physical size asked for", async () => {
    expect(await svgOf(circle)).toMatch(/^<svg [^>]*width="85mm"/);
    const png = (await renderFigure(circle, { format: "png", width: "8.5cm", dpi: 600 })) as Buffer;
    expect(png.readUInt32BE(16)).toBe(2008);
    expect(png.readUInt32BE(png.indexOf("pHYs") + 4)).toBe(23622);
    const pdf = (await renderFigure(crowded, { format: "pdf", width: "3in" })).toString("latin1");
    expect(pdf).toMatch(/\/MediaBox \[0 0 216 /);
    expect(pdf).toContain("/FontFile2");
    expect(pdf).not.toContain("/SMask");
  });

  it("are the same on every run, whatever was drawn between", async () => {
    const first = await figureFiles("figure-x", circle);
    await svgOf(crowded);
    const second = await figureFiles("figure-x", circle);
    expect([...first.keys()].sort().join(" ")).toBe(
      "figures/figure-x.json figures/figure-x.pdf figures/figure-x.png figures/figure-x.svg results/figure-x.csv",
    );
    for (const [path, content] of first) {
      expect(Buffer.from(content).equals(Buffer.from(second.get(path)!)), path).toBe(true);
    }
  });

  it("list the plotted numbers in full", () => {
    const points = [[{ x: Math.PI, y: 1e-300 }], [{ x: 2, y: 3 }]];
    const csv = figureToCsv({ ...ramp, series: [{ name: "a, b", points, errors: [0.1, 0.2] }] });
    expect(csv.split("\n").slice(0, 4)).toEqual([
      "series,run,x,y,error,value",
      '"a, b",1,3.141592653589793,1e-300,0.1,',
      '"a, b",2,2,3,0.2,',
      "log_{10} error,,0.5,0.5,,0.5",
    ]);
  });
});

describe("the picture", () => {
  it("draws a circle round", async () => {
    const path = parsed(await svgOf(circle)).querySelector('path[style*="rgb(213, 94, 0)"]')!;
    const numbers = path
      .getAttribute("d")!
      .match(/[\d.]+/g)!
      .map(Number);
    const [width, height] = [0, 1].map((k) => {
      const values = numbers.filter((_, i) => i % 2 === k);
      return Math.max(...values) - Math.min(...values);
    });
    expect(width).toBeGreaterThan(180);
    expect(width).toBeCloseTo(height, 1);
  });

  it("paints a field the right way up, dark to light, with its holes white", async () => {
    const { at } = pixelsOf(await svgOf(ramp));
    const { margin, x, y } = frameFor(ramp, 321);
    const colour = (u: number, v: number) =>
      at(Math.round(margin.l + (u / 4) * x.pixels), Math.round(margin.t + (1 - v / 2) * y.pixels));
    expect(colour(0.5, 0.5)).toEqual([68, 1, 84]); // the two ends of viridis
    expect(colour(3.5, 0.5)).toEqual([253, 231, 37]);
    expect(colour(3.5, 1.5)).toEqual([255, 255, 255]);
  });

  const wordy = {
    ...crowded,
    series: crowded.series.map((s) => ({ ...s, name: `${s.name}, `.repeat(4) })),
  };
  it.each(Object.entries({ circle, crowded, wordy, ramp }))(
    "at 85 mm has no text small, cut off or overlapping: %s",
    async (_, figure) => {
      const svg = await svgOf(figure);
      expect(svg).not.toMatch(/<text|font-family/);
      const { width, height } = pixelsOf(svg);
      const scales = [...svg.matchAll(/matrix\(([\d.]+) /g)].map((match) => Number(match[1]));
      expect(Math.min(...scales) * 2048 * (85 / width) * (72 / 25.4)).toBeGreaterThanOrEqual(7);

      const boxes = inkBoxes(svg);
      expect(boxes.length).toBeGreaterThan(8);
      for (const [i, a] of boxes.entries()) {
        expect(a.x >= 0 && a.y >= 0 && a.right <= width && a.bottom <= height, a.text!).toBe(true);
        for (const b of boxes.slice(0, i)) {
          const apart = a.right < b.x || b.right < a.x || a.bottom < b.y || b.bottom < a.y;
          expect(apart, `${a.text} and ${b.text}`).toBe(true);
        }
      }
      // The legend comes after the axes' labels, and all of it lies above the plot.
      const legend = boxes.filter(({ text }) => /^(Symm|Schwarz|walk|log m|exact|fit)/.test(text!));
      expect(legend).toHaveLength(figure.series.filter((series) => series.name).length);
      for (const box of legend) expect(box.bottom).toBeLessThan(frameFor(figure, width).margin.t);
    },
  );

  it("has distinct ticks, and all the data in range, at any scale", () => {
    const power = (min: number, max: number) => fc.integer({ min, max }).map((k) => 10 ** (k / 7));
    const sizes = [power(-700, 700), power(-80, 200), fc.boolean(), fc.boolean()] as const;
    const property = fc.property(...sizes, (start, spread, log, equalAspect) => {
      const points = range(3, (t) => ({
        x: start * (1 + t * spread),
        y: start * (1 + t * spread),
      }));
      const axis = { label: "v", log };
      const frame = frameFor(
        { caption: "", x: axis, y: axis, equalAspect, series: [{ points }] },
        321,
      );
      for (const { span, ticks } of [frame.x, frame.y]) {
        const [low, high] = span.map((end) => (log ? 10 ** end : end));
        expect(low < points[0].x && points[2].x < high).toBe(true);
        expect(ticks.values.length).toBeGreaterThan(0);
        expect(new Set(ticks.texts).size).toBe(ticks.values.length);
        ticks.texts.forEach((text, i) => {
          const typed = text
            .replaceAll("−", "-")
            .replace(/^10\^/, "1×10^")
            .replace(/×10\^\{(.*)\}/, "e$1");
          expect(Number(typed)).toBe(ticks.values[i]);
        });
      }
    });
    fc.assert(property, { seed: 3, numRuns: 200 });
  });

  it("leaves gaps for what an axis cannot show, and copes with no data", async () => {
    const points = [1, 0, -1, NaN, Infinity, 10].map((y, x) => ({ x: x + 1, y }));
    const { data } = await plotAt({ ...crowded, series: [{ points }] }, 85, true);
    expect(data[0].y).toEqual([1, null, null, null, null, 10]);
    const empty = await svgOf({ ...crowded, labels: [], series: [{ points: [] }] });
    expect(empty).not.toContain("NaN");
    expect(parsed(empty).documentElement.tagName).toBe("svg");
  });

  it("shows text as text", async () => {
    const figure = { ...circle, caption: HOSTILE, x: { label: HOSTILE } };
    const document = parsed(await svgOf(figure, 200));
    expect(document.querySelector("title")!.textContent).toBe(HOSTILE);
    const labels = [...document.querySelectorAll("[aria-label]")];
    expect(labels.map((label) => label.getAttribute("aria-label"))).toContain(HOSTILE);
    const page = new JSDOM((await renderFigure(figure, { format: "html" })) as string).window
      .document;
    expect(page.querySelector("figcaption")!.textContent).toBe(HOSTILE);
    expect(page.querySelectorAll("script")).toHaveLength(3); // the plot, plotly, and the call
  });

  it.each([
    [{ series: [{ points: [[1, 2]] }] }, /Series 1 has a point/],
    [{ series: [{ points: [{ x: 1, y: 2 }], errors: [] }] }, /one error a point/],
    [{ x: { label: "x", range: [1, 1] } }, /two different numbers/],
    [{ x: { label: "x", log: true, range: [0, 1] } }, /must be positive/],
    [{ field: { ...ramp.field, values: [[1]] } }, /2 rows/],
  ])("refuses a malformed figure: %#", async (change, message) => {
    await expect(svgOf({ ...circle, ...change } as Figure)).rejects.toThrow(message);
  });
});

it("bundles a figure as plotly, a picture and text, each with its caption", async () => {
  const { data } = await figureBundle(circle);
  expect(data["text/plain"]).toBe("The unit circle |w|^2 = 1");
  const { plot, caption } = splitCaption(data["application/vnd.plotly.v1+json"] as any);
  expect(caption).toBe(circle.caption);
  expect(plot).toMatchObject(await plotAt(circle, 160, true));
  const png = Buffer.from(data["image/png"] as string, "base64");
  expect(png.readUInt32BE(20) / png.readUInt32BE(16)).toBeGreaterThan(
    (plot.layout.height + 15) / plot.layout.width,
  );
  expect(png.length).toBeLessThan(60_000);
});
