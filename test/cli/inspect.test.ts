import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { contentsFigure } from "../../src/cli/inspect/figure";
import { contentsOf } from "../../src/outlines/contents";
import { dxf, svg } from "../outlines/support";
import { commandsIn, stadiumIn } from "./support";

const folder = mkdtempSync(join(tmpdir(), "stadium-inspect-"));
afterAll(() => rmSync(folder, { recursive: true }));
const { run, json } = stadiumIn(folder);
const write = (name, text) => writeFileSync(join(folder, name), text);

const DRAWING = svg(
  `<rect width="100" height="100" fill="white"/>
   <path id="plate" d="M10 10h40v20H10zM20 15v10h10V15z"/>
   <circle id="coin" cx="70" cy="70" r="10"/>`,
  'viewBox="0 0 100 100"',
);
write("two.svg", DRAWING);

test("inspect lists what was taken, the other shapes, and what was left out", async () => {
  const report = await json("inspect two.svg");
  expect(report).toMatchObject({
    format: "SVG",
    area: 700,
    holes: 1,
    extent: { left: 10, right: 50, bottom: 10, top: 30 },
    names: ["plate", "coin"],
    shapes: [
      { area: 700, loops: [2, 3], taken: true },
      { area: expect.closeTo(100 * Math.PI, 9), loops: [4], taken: false },
    ],
  });
  expect(report.pieces[4]).toMatchObject({ number: 5, loop: 2, start: { x: 20, y: 15 } });
  expect(report.leftOut.map(({ why }) => why)).toEqual([
    expect.stringMatching(/background/),
    expect.stringMatching(/another shape/),
  ]);
  expect((await run("inspect two.svg")).stdout).toMatch(/^area +700$[^]*^holes +1$/m);
});

test("a shape's point, name and number each choose it", async () => {
  const { at } = (await json("inspect two.svg")).shapes[1];
  for (const option of [`--at ${at.x},${at.y}`, "--select coin", "--select 4"]) {
    const { extent } = await json(`inspect two.svg ${option}`);
    expect(Object.values(extent)).toEqual([60, 80, 60, 80].map((it) => expect.closeTo(it, 9)));
  }
});

test("a file that gives no shape is listed all the same", async () => {
  write("crossed.dxf", dxf("0 CIRCLE 8 A 10 0 20 0 40 2 0 CIRCLE 8 B 10 1 20 0 40 2"));
  const report = await json("inspect crossed.dxf", 2);
  expect(report).toMatchObject({ error: expect.stringMatching(/crosses/), layers: ["A", "B"] });
  expect(report.loops).toHaveLength(2);
});

test("the picture has each piece's number beside it, outside the region", async () => {
  const contents = contentsOf(DRAWING);
  const { shape } = contents.outline as any;
  const { labels } = contentsFigure(contents);
  expect(labels!.map(({ text }) => text)).toEqual(expect.arrayContaining(["1", "2", "3", "4"]));
  for (const label of labels!) {
    expect(shape.locate(label)).toBe("outside");
    expect(shape.nearest(label).piece + 1).toBe(Number(label.text));
  }
  expect((await run("inspect two.svg --draw out.svg")).status).toBe(0);
  expect(readFileSync(join(folder, "out.svg"), "utf8")).toContain("<svg");
});

test.each(["measure", "exit-time", "modulus", "map --onto annulus --point 40,20"])(
  "%s says what it took from the file",
  async (command) => {
    const { stdout } = await run(`${command} two.svg --tolerance 1e-3`);
    expect(stdout).toContain("read as SVG: area 700, 1 hole, 8 pieces.");
  },
);

const repeated = (count, item) => Array.from({ length: count }, (_, k) => item(k)).join("");
const hole = (k) => `M${1 + 3 * (k % 320)} ${1 + 3 * Math.floor(k / 320)}v1h1v-1z`;
const copies = (k) => `<g id="a${k + 1}">${`<use href="#a${k}"/>`.repeat(10)}</g>`;

test.each([
  ["holes.svg", () => svg(`<path d="M0 0H999V999H0z${repeated(6e4, hole)}"/>`), /200000 vertices/],
  ["lines.dxf", () => dxf(repeated(21e4, (k) => `0 LINE 10 ${k} 20 0 11 0 21 1 `)), /loose lines/],
  [
    "use.svg",
    () => svg(`<defs><circle id="a0" r="1"/>${repeated(9, copies)}</defs><use href="#a9"/>`),
    /a million edges/,
  ],
])("%s is past a limit, and is refused within a small heap", (name, text, message) => {
  write(name, text());
  const { status, stderr } = commandsIn(folder).run(`inspect ${name}`, [
    "--max-old-space-size=200",
  ]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
