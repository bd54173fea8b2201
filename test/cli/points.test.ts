// What `map --points` writes, `map --inverse --points` takes back.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { parsePoints } from "../../src/outlines/points";
import { stadiumIn } from "./support";

const folder = mkdtempSync(join(tmpdir(), "stadium-points-"));
afterAll(() => rmSync(folder, { recursive: true }));

async function mapped(line: string, table: string) {
  writeFileSync(join(folder, "points.csv"), table);
  return stadiumIn(folder).run(`map ${line} --points points.csv`);
}

test.each([
  ["rectangle --onto strip --corners 1,2,3", "1,1\n-1,-1\n0.3,0.2", /^Infinity[^]*^-Infinity/m],
  ["rectangle --onto half-plane --corners 1,2,3", "1,1\n0.3,0.2", /^Infinity,Infinity/m],
  ["rectangle --outside", "inf,inf\n3,2", /^Infinity,Infinity/m],
])("%s gives infinity, and takes it back", async (line, points, written) => {
  const there = await mapped(line, points);
  expect(there.stdout, there.stderr).toMatch(written);
  const back = await mapped(`${line} --inverse`, there.stdout);
  expect(back.status, back.stderr).toBe(0);
  const close = ({ x, y }) => ({ x: expect.closeTo(x, 7), y: expect.closeTo(y, 7) });
  expect(parsePoints(back.stdout).points).toEqual(parsePoints(points).points.map(close));
});

test("infinity is refused by its line where it is no point", async () => {
  const { status, stderr } = await mapped("rectangle --inverse", "0,0\nInfinity,0");
  expect(status).toBe(2);
  expect(stderr).toMatch(/Line 2: .*finite/);
});

test.each([
  "x,y,error\n-Infinity,0.5,0\n1e200,2,Infinity",
  "Points near infinity\n-inf 0.5\n1e200 2",
  "x;y\n-∞;0,5\n1e200;2",
])("infinite and huge coordinates are read from %j", (table) => {
  expect(parsePoints(table).points).toEqual([
    { x: -Infinity, y: 0.5 },
    { x: 1e200, y: 2 },
  ]);
});

test("so they are far down a long table", () => {
  const { points } = parsePoints(`${"1,2\n".repeat(300)}Inf,0\n`);
  expect(points[300]).toEqual({ x: Infinity, y: 0 });
});
