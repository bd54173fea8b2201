import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { exactMap } from "../../src";
import cases from "../fixtures/regions.json";
import { stadiumIn } from "./support";

const folder = mkdtempSync(join(tmpdir(), "stadium regions "));
afterAll(() => rmSync(folder, { recursive: true }));
const write = (name, text) => writeFileSync(join(folder, name), text);
const { run, json } = stadiumIn(folder);

const checks = cases.flatMap(({ id, loops, digits, checks }) => {
  write(
    `${id}.csv`,
    ["x,y,bulge,loop", ...loops.flatMap((rows, k) => rows.map((row) => `${row},${k + 1}`))].join(
      "\n",
    ),
  );
  return checks.map((check) => ({ id, digits, ...check }));
});

test.each(checks)(
  "$id: $command has its reference value, within its own estimate",
  async ({ id, command, read, value, digits }) => {
    const answer = await json(`${command} ${id}.csv --tolerance 1e-12`);
    const found = Array.isArray(read)
      ? [read.reduce((sum, piece) => sum + answer.pieces[piece - 1], 0)]
      : read.split(",").map((key) => answer[key]);
    [value].flat().forEach((truth, k) => {
      const stated = Math.max(1, Number(truth)) * 10 ** -digits;
      const claimed = answer.error * (Array.isArray(read) ? read.length : 1);
      expect(Math.abs(found[k] - Number(truth))).toBeLessThan(Math.min(1e-11, claimed) + stated);
    });
  },
);

test("a faint measure has its digits, or else only a bound", async () => {
  write("channel.csv", "0,0\n50,0\n50,1\n0,1\n");
  expect((await run("measure channel.csv --at 0.5,0.5")).stdout).toMatch(/^2 +3\.5407515\d+e-68$/m);
  for (const flags of ["--reflect 4", "--walks 1e4"]) {
    expect((await run(`measure channel.csv --at 0.5,0.5 ${flags}`)).stdout).toMatch(
      /^2 +< \d\.\de-\d+$/m,
    );
  }
});

test("walks check an exit time, and the particle from infinity", async () => {
  const { time, error } = await json("exit-time --walks 1e5");
  expect(Math.abs(time - 0.88535017704114)).toBeLessThan(4 * error);
  const walks = await json("measure --outside --walks 1e5");
  expect(walks.at).toBe("infinity");
  expect(Math.abs(walks.p - 0.7181701350923146)).toBeLessThan(4 * walks.error);
});

test("a table of points goes there and back, in order, whatever its layout", async () => {
  const points = Array.from({ length: 500 }, (_, k) => ({ x: Math.sin(k), y: Math.cos(3 * k) }));
  write(
    "points.txt",
    ["name\ty\tx", ...points.map(({ x, y }, k) => `p${k}\t${y}\t${x}`)].join("\r\n"),
  );
  const there = (await run("map --points points.txt")).stdout;
  const rows = (csv) =>
    csv
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(",").map(Number));
  expect(there.startsWith("x,y,error\n")).toBe(true);
  const exact = exactMap("stadium", 1);
  rows(there).forEach(([x, y, error], k) => {
    const w = exact.toDisk(points[k]);
    expect(Math.hypot(x - w.x, y - w.y)).toBeLessThan(error);
  });
  write("images.csv", there);
  const { stdout, stderr } = await run("map --inverse --points images.csv");
  expect(stderr).not.toMatch(/warning/);
  const back = rows(stdout);
  expect(back).toHaveLength(500);
  back.forEach(([x, y], k) =>
    expect(Math.hypot(x - points[k].x, y - points[k].y)).toBeLessThan(1e-8),
  );
});

test("a repeated point is not dropped in silence, and prevertices are printed", async () => {
  expect((await json("map --to-disk 0,0.5 --to-disk 0,0")).warnings).toEqual([
    expect.stringMatching(/--to-disk was given more than once.*--points/),
  ]);
  const { prevertices, logGaps } = await json("measure rectangle --method schwarz-christoffel");
  expect(prevertices[2]).toBeCloseTo(Math.PI / 4, 12);
  expect(logGaps[2]).toBeCloseTo(Math.log(Math.PI / 2), 12);
});

test.each([
  ["measure sinai --of 1,2", /measure of bottom and right/],
  ["measure airfoil --of 1-9,12", /measure of pieces 1–9, 12/],
  ["measure", /measure of right end and left end/],
  ["measure airfoil --outside", /measure per length/],
  ["map l-shape --onto half-plane --corners 1,3,5 --point 0,0", /"the point"[^]*"its image"/],
  ["exit-time --reflect 1,3", /mean exit time[^]*reflecting|reflecting[^]*mean exit time/],
  ["map l-shape --onto strip --corners 1,3,5 --point 0,0", /"A"[^]*"B"[^]*"C"/],
])("%s draws its picture", async (line, text) => {
  await json(`${line} --draw picture.svg`);
  expect(readFileSync(join(folder, "picture.svg"), "utf8")).toMatch(text);
});

write("stray.csv", "x,y\n0,0\n\n7,0\n");
write("globe.csv", "lon,lat\n0,60\n2,60\n2,61\n0,61\n");
test.each([
  ["measure --reflect 1-4", /never stops/],
  ["measure --reflect 2,5", /pieces from 1 to 4/],
  ["measure --reflect 1 --walks 100", /--reflect needs the adaptive method/],
  ["measure --outside --nu 8", /--outside needs/],
  ["measure annulus --at 0,0", /outside the region/],
  ["exit-time --outside", /infinite/],
  ["exit-time globe.csv", /longitude and latitude.*--flat/],
  ["capacity --reflect 1", /needs --plate/],
  ["capacity --plate 1", /capacity is infinite/],
  ["map annulus --point 0.7,0", /is a ring/],
  ["map --onto strip --point 0,0", /needs --corners/],
  ["map --onto square --point 0,0", /not "square"/],
  ["map --points stray.csv", /stray.csv: Line 4: the point \(7, 0\) lies outside/],
  ["modulus annulus --corners 1,2,3,4", /belongs to a ring/],
])("%s exits 2 with one message", async (line, message) => {
  const { status, stdout, stderr } = await run(line);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(message);
});
