import { Resvg } from "@resvg/resvg-js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseOutline } from "../../src/outlines";
import { area, corners, expectRefusal, kinds, loopSizes, svg } from "./support";

const { PI } = Math;
const read = (body, options = {}) => parseOutline(svg(body), options);
const SQUARE = '<rect width="4" height="4"/>';

test.each([
  ['<circle cx="3" r="2"/>', "aa", 4 * PI],
  ['<circle r="2" transform="rotate(33) scale(-2 2)"/>', "aa", 16 * PI],
  ['<circle r="2" transform="skewX(30)"/>', "pp", 4 * PI],
  ['<ellipse rx="3" ry="1"/>', "pp", 3 * PI],
  ['<rect width="4" height="2" rx="5" ry="1" x="1"/>', "pppp", 2 * PI],
  ['<rect width="4" height="2" rx="1"/>', "saasaa", 4 + PI],
  ['<rect width="1in" height="25.4mm"/>', "ssss", 96 * 96],
  ['<polygon points="0,0 2-0 2,1 0,0"/>', "sss", 1],
  ['<polyline points="0 0 2 0 2 1"/>', "sss", 1],
  ['<path d="M-1 0Q0 2 1 0"/>', "ps", 4 / 3],
  ['<path d="m0 0q1 1 2 0t2 0v3H0z"/>', "ppsss", 12],
  ['<path d="M0 0C0 1 1 1 1 0z"/>', "ps", 0.6],
  ['<path d="M0 0C1 0 2 0 3 0L0 3z"/>', "sss", 4.5],
  ['<path d="M1 0A1 1 0 1 1 0-1L0 0z"/>', "ass", 0.75 * PI],
  ['<path d="M1 0A.1.1 0 01-1 0z"/>', "as", PI / 2],
  ['<path d="M0 3A3 1 90 0 1 0-3z"/>', "ps", 1.5 * PI],
  ['<path d="M0 0h2.001v1l-2.002-1z"/>', "sss", 1.0005],
  [
    '<g fill="none" stroke="red"><path d="M1 0A1 1 0 0 1-1 0"/><line x1="1" x2="-1"/></g>',
    "as",
    PI / 2,
  ],
])("%s", (body, pieces, size) => {
  const outline = read(body);
  expect([kinds(outline), outline.warnings]).toEqual([pieces, []]);
  expect(area(outline)).toBeCloseTo(size, 10);
});

test("the region is what a renderer paints", () => {
  const number = (min, max) => fc.integer({ min, max });
  const transform = fc.oneof(
    fc.tuple(number(-180, 180), number(-2, 2)).map(([a, c]) => `rotate(${a} ${c},1)`),
    fc.tuple(number(7, 12), number(7, 12)).map(([a, b]) => `scale(${-a / 10} ${b / 10})`),
    number(-25, 25).map((a) => `skewY(${a})`),
    fc.constant("matrix(.9 .2-.1 1 1-2)"),
  );
  const aspect = fc.constantFrom("none", "xMinYMax", "xMidYMid", "xMaxYMin slice");
  fc.assert(
    fc.property(
      fc.array(transform, { minLength: 3, maxLength: 3 }),
      aspect,
      number(0, 90),
      ([a, b, c], fit, tilt) => {
        const path = `M-9-6c3-6 9 2 12-2s6 2 6 6a6 4 ${tilt} 0 1-7 9Q-3 12-9 5zM-2 0a2 2 0 1 0 2-2z`;
        const text = svg(
          `<symbol id="s" viewBox="-20 -20 40 40" preserveAspectRatio="${fit}" overflow="visible">` +
            `<path fill-rule="evenodd" transform="${a}" d="${path}"/></symbol>` +
            `<g transform="translate(32 32) ${b}"><use xlink:href="#s" x="-30" y="-20" width="60" height="40" transform="${c}"/></g>`,
          'viewBox="0 0 64 64"',
        );
        const { shape } = parseOutline(text);
        const { pixels } = new Resvg(text, { font: { loadSystemFonts: false } }).render();
        let painted = 0;
        for (let k = 0; k < 64 * 64; k += 7) {
          const z = { x: (k % 64) + 0.5, y: (k >> 6) + 0.5 };
          if (shape.nearest(z).distance < 1) continue;
          expect(shape.locate(z)).toBe(pixels[4 * k + 3] > 127 ? "inside" : "outside");
          painted += Number(pixels[4 * k + 3] > 127);
        }
        expect(painted).toBeGreaterThan(3);
      },
    ),
    { seed: 12, numRuns: 12 },
  );
});

test.each([
  '<circle r="9" display="none"/>',
  '<g style="display: none"><circle r="9" display="inline"/></g>',
  '<g visibility="hidden"><circle r="9"/></g>',
  '<circle r="9" fill="none"/>',
  '<circle r="9" fill="rgba(0,0,0,0)" stroke="red" stroke-width="0"/>',
  '<g opacity="0"><circle r="9"/></g>',
  '<defs><circle r="9"/></defs><clipPath><circle r="9"/></clipPath><symbol><circle r="9"/></symbol>',
  '<style>/* a */ .a,.b{fill:none} circle{fill:red}</style><circle class="c b" r="9" fill="red"/>',
  '<style><![CDATA[ g > #c { display: none !important } ]]></style><g><circle id="c" style="display:block" r="9"/></g>',
  '<!-- <circle r="9"/> -->',
])("%s is not seen", (hidden) => {
  expect(area(read(hidden + SQUARE))).toBe(16);
});

test("a loop within another is a hole, unless the fill hides it", () => {
  expect(area(read(`${SQUARE}<circle cx="2" cy="2" r="1" fill="white"/>`))).toBeCloseTo(
    16 - PI,
    12,
  );
  const same = 'd="M0 0H4V4H0zM1 1H2V2H1z"';
  expect(area(read(`<path ${same} fill-rule="evenodd"/>`))).toBe(15);
  expect(area(read('<path d="M0 0H4V4H0zM1 1V2H2V1z"/>'))).toBe(15);
  const solid = read(`<path ${same}/>`);
  expect([area(solid), solid.warnings]).toEqual([16, [expect.stringMatching(/evenodd/)]]);
});

test("of several shapes, one is taken with its own holes", () => {
  const body = `<rect id="box" x="9" width="1" height="1"/>\n${SQUARE}<circle cx="2" cy="2" r="1" fill="#fff"/><circle cx="2" cy="2" r=".5"/>`;
  expect(loopSizes(read(body))).toEqual([4, 2]);
  expect(read(body).notes.at(-1)).toMatch(
    /largest was taken: loops 2 and 3 of 4, from <rect> on line 2.*--at/,
  );
  expect(area(read(body, { at: { x: 2, y: 2 } }))).toBeCloseTo(PI / 4, 12);
  expect(read(body, { select: "box" }).origins[0]).toBe('<rect id="box"> on line 1');
  expect(loopSizes(read(body, { outside: true }))).toEqual([4, 4, 2, 2]);
  expectRefusal(svg(body), /in a hole/, { at: { x: 2.75, y: 2 } });
  const overlapping = `${SQUARE}<circle r="1"/>`;
  expect(area(read(overlapping))).toBeCloseTo(16 + 0.75 * PI, 12);
  expectRefusal(svg(overlapping), /<rect> on line 1 and <circle> on line 1: .*crosses/, {
    fills: false,
  });
});

test("a white background and what is off the page are left out", () => {
  const page = (body, options = {}) => parseOutline(svg(body, 'viewBox="-1 -1 9 9"'), options);
  const backdrop = '<rect x="-1" y="-1" width="100%" height="100%" fill="#FFF"/>';
  expect(area(page(`${backdrop}${SQUARE}<circle cx="99" r="20"/>`))).toBe(16);
  expect(area(page(backdrop + SQUARE, { select: "1-2" }))).toBe(65);
});

test("coordinates are the file's own, with y down the page", () => {
  expect(
    corners(parseOutline(svg('<path d="M1 2H3V5z"/>', 'width="5cm" viewBox="0 0 9 9"'))).join(" "),
  ).toBe("1,2 3,2 3,5");
});

test("an open line is skipped aloud, or is a slit", () => {
  const body = `${SQUARE}<path d="M1 2H3" stroke="red"/>`;
  expect(read(body).warnings).toEqual([expect.stringMatching(/\(1, 2\) to \(3, 2\).*--open slit/)]);
  expect(read(body, { open: "slit" })).toMatchObject({ shape: { perimeter: 20 }, warnings: [] });
});

test("nothing but the file is opened, and what is left out is said", () => {
  const { warnings } = read(`${SQUARE}<use href="other.svg#a"/><text>A</text><g mask="url(#c)"/>`);
  expect(warnings.join()).toMatch(/other.svg#a.*<text>.*--ignore mask/);
  const doctype = (entity) =>
    `<!DOCTYPE svg [<!ENTITY e ${entity}>]>${svg('<rect width="&e;" height="1"/>')}`;
  expect(area(parseOutline(doctype('"3"')))).toBe(3);
  expectRefusal(doctype('SYSTEM "size.txt"'), /entity "&e;" is not defined as plain text/);
  expectRefusal(doctype('"&e;&e;"'), /not defined as plain text/);
});

test("copies of copies are counted", () => {
  const levels = Array.from(
    { length: 9 },
    (_, k) => `<g id="g${k + 1}">${`<use href="#g${k}"/>`.repeat(10)}</g>`,
  );
  const points = Array.from({ length: 2000 }, (_, k) => `${k},${k % 2}`).join(" ");
  expectRefusal(
    svg(`<defs><polygon id="g0" points="${points}"/>${levels.join("")}</defs><use href="#g9"/>`),
    /at most a million/,
  );
});

test.each([
  ['<g id="a"><use href="#a"/></g>', /uses itself/],
  ["<g>".repeat(20_000), /nested too deeply/],
  ['\n<path d="M0 0L1 0L1"/>', /<path> on line 2: the path data is faulty/],
  ['<circle r="2em"/>', /r is "2em"/],
  ['<circle r="2" transform="scale(1,O)"/>', /transform .* not understood/],
  ['<polygon points="0 0 1 0 1"/>', /an x without its y/],
  ["<text>A</text>", /no path or shape, only <text>/],
  ["\n\n<g>", /Line 3: this is not well-formed XML/],
])("fault %# is refused", (body, message) => expectRefusal(svg(body), message));
