// The region of a filled SVG is what Chromium paints.
import fc from "fast-check";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { regionOf } from "../../src/geometry/regions/region";
import { parseOutline } from "../../src/outlines";
import { contentsOf } from "../../src/outlines/contents";
import { launchBrowser } from "./jupyter";

/** The page is 100 units wide, and has this many pixels to a unit. */
const ZOOM = 4;
const SIDE = 100 * ZOOM;
const RUNS = Number(process.env.DRAWINGS ?? 25);

let browser: Browser;
let page: Page;
beforeAll(async () => {
  browser = await launchBrowser();
  page = await browser.newPage();
});
afterAll(() => browser?.close());

/** How much of each pixel is painted, from 0 to 255. Every colour used here lacks red. */
async function paintOf(svg: string) {
  // Chromium's union of clip shapes goes wrong if one crosses itself. With a text among them, it
  // paints each shape into a mask instead.
  const masked = svg.replace("</clipPath>", '<text x="-999">.</text></clipPath>');
  const encoded = await page.evaluate(
    async ([text, side]: any) => {
      const image = new Image();
      image.src = `data:image/svg+xml,${encodeURIComponent(text)}`;
      await image.decode();
      const canvas = new OffscreenCanvas(side, side).getContext("2d")!;
      canvas.fillStyle = "white";
      canvas.fillRect(0, 0, side, side);
      canvas.drawImage(image, 0, 0, side, side);
      const reds = canvas.getImageData(0, 0, side, side).data.filter((_, k) => k % 4 === 0);
      return btoa(Array.from(reds, (red) => String.fromCharCode(255 - red)).join(""));
    },
    [masked, SIDE],
  );
  return Buffer.from(encoded, "base64");
}

const whole = (min, max) => fc.integer({ min, max });
/** On a coarse grid, so that edges often coincide and corners touch. */
const coarse = (min, max) => whole(min / 10, max / 10).map((k) => 10 * k);
const point = fc.tuple(coarse(10, 90), coarse(10, 90)).map(String);
const finePoint = fc.tuple(whole(5, 95), whole(5, 95)).map(String);
const text = (parts, ...values) =>
  fc.tuple(...values).map((chosen) => String.raw({ raw: parts }, ...chosen));

const subpath = fc.oneof(
  text`M${point}h${coarse(10, 50)}v${fc.constantFrom(-20, 10, 30)}h-10z`,
  text`M${finePoint}C${finePoint} ${finePoint} ${finePoint}Q${finePoint} ${finePoint}z`,
  text`M${finePoint}a${whole(5, 20)} ${whole(5, 20)} ${whole(0, 90)} 1 ${whole(0, 1)} 9 4z`,
);
const geometry = fc.oneof(
  text`rect x="${coarse(-10, 60)}" y="${coarse(0, 60)}" width="${coarse(10, 60)}" height="${coarse(10, 50)}"`,
  text`rect x="20" y="${whole(5, 40)}" width="50" height="40" style="rx:${whole(1, 25)}px"`,
  text`circle cx="${coarse(20, 100)}" cy="${coarse(20, 80)}" r="${coarse(10, 30)}"`,
  text`ellipse cx="${whole(20, 80)}" cy="50" rx="${whole(5, 35)}" ry="${whole(5, 35)}"`,
  text`polygon points="${finePoint} ${finePoint} ${finePoint} ${finePoint} ${finePoint}"`,
  text`path d="${subpath}${subpath}${subpath}"`,
);
const placement = fc.oneof(
  { weight: 4, arbitrary: fc.constant("") },
  text`transform="rotate(${whole(-180, 180)} 50 50)"`,
  text`transform="scale(.8 -.7) skewX(${whole(-20, 20)})" transform-origin="center"`,
  text`style="scale:.${whole(5, 9)} .9;rotate:${whole(-20, 20)}deg;translate:${whole(0, 9)}px;transform-origin:bottom right"`,
  fc.constant('clip-path="url(#Window)"'),
);
const paint = fc.constantFrom(
  'fill="#000"',
  'fill="rgb(0%, 40%, 70%)"',
  'fill-rule="evenodd"',
  'class="blank"',
  'fill="white"',
);
const element = fc.oneof(
  { weight: 6, arbitrary: text`<g ${placement}><${geometry} ${paint}/></g>` },
  text`<svg x="${coarse(0, 30)}" y="10" width="60" height="${coarse(30, 80)}" viewBox="20 20 60 60"><${geometry}/></svg>`,
);
const background = fc.constantFrom(
  "",
  '<rect x="-10" y="-10" width="120" height="120" fill="rgb(100%, 100%, 100%)"/>',
);
const drawing = text`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 100 100">
  <style>.blank { fill: #fff }</style>
  <clipPath id="Window"><${geometry}/><circle cx="50" cy="50" r="15"/></clipPath>
  ${background}${fc.array(element, { minLength: 1, maxLength: 4 }).map((all) => all.join("\n"))}
  <rect x="${coarse(10, 80)}" y="${coarse(10, 80)}" width="10" height="10"/>
</svg>`;

test.each(fc.sample(drawing, { seed: 21, numRuns: RUNS }))("drawing %#", async (svg) => {
  const pixels = await paintOf(svg);
  const { shapes } = contentsOf(svg);
  const painted = pixels.reduce((sum, value) => sum + value / 255, 0) / ZOOM ** 2;
  const region = regionOf(parseOutline(svg).shape);
  // Antialiasing and the renderer's own flattening blur each edge by a fraction of a pixel.
  const blur = 3 + (0.1 * region.perimeter) / ZOOM;
  const total = shapes.reduce((sum, { area }) => sum + area, 0);
  expect(Math.abs(total - painted), svg).toBeLessThan(blur);

  const others = shapes.slice(1).map(({ at }) => regionOf(parseOutline(svg, { at }).shape));
  const wrong: unknown[] = [];
  for (let k = 0; k < pixels.length; k += 97) {
    const z = { x: ((k % SIDE) + 0.5) / ZOOM, y: (Math.floor(k / SIDE) + 0.5) / ZOOM };
    const all = [region, ...others];
    if (all.some((one) => one.nearest(z).distance < 1.5 / ZOOM)) continue;
    const holders = all.filter((one) => one.locate(z) === "inside").length;
    if (holders !== Number(pixels[k] > 127)) wrong.push(z);
  }
  expect(wrong, svg).toEqual([]);
});
