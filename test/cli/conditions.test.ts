import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { stadiumIn } from "./support";

const folder = mkdtempSync(join(tmpdir(), "stadium-conditions-"));
afterAll(() => rmSync(folder, { recursive: true }));
const { run, json } = stadiumIn(folder);

function writeShape(name: string, ...loops: number[][][]) {
  const rows = loops.flatMap((loop, k) => loop.map(([x, y, bulge = 0]) => [k, x, y, bulge].join()));
  writeFileSync(join(folder, name), ["loop,x,y,bulge", ...rows].join("\n"));
}
const circle = (x, y, r) => [
  [x + r, y, 1],
  [x - r, y, 1],
];
const box = (left, low, right, high) => [
  [left, low],
  [right, low],
  [right, high],
  [left, high],
];
const strip = (left, right) => [
  [left, 0],
  [right, 0],
];

writeShape("stripline.csv", box(-12, -0.5, 12, 0.5), strip(-0.625, -0.125), strip(0.125, 0.625));
writeShape(
  "wires.csv",
  circle(0, 0, 1),
  circle(-0.5, 0, 0.2),
  circle(0.1, 0.4, 0.15),
  circle(0.3, -0.4, 0.25),
);
writeShape("plate.csv", box(0, 0, 0.6, 1));
writeShape("square.csv", box(0, 0, 1, 1));
writeShape("disk.csv", circle(0, 0, 1));
writeShape("degrees.csv", box(10, 50, 12, 52));
writeFileSync(join(folder, "points.csv"), "x,y\n0.25,0.5\n1,0.75\n");
writeFileSync(join(folder, "stray.csv"), "x,y\n0.25,0.5\n3,0.75\n");

function expectNear(found, exact, within: number) {
  const [all, wanted] = [[found].flat(2), [exact].flat(2)];
  expect(all).toHaveLength(wanted.length);
  all.forEach((value, k) => expect(Math.abs(value - wanted[k])).toBeLessThanOrEqual(within));
}

/** K(k)/K′(k), by the arithmetic–geometric mean. */
function periodRatio(k: number) {
  const mean = (a, b, steps = 8) => (steps ? mean((a + b) / 2, Math.sqrt(a * b), steps - 1) : a);
  return mean(1, k) / mean(1, Math.sqrt(1 - k * k));
}

test("coupled strips have the capacitances of Cohn's even and odd modes", async () => {
  const [inner, outer] = [0.5, 0.75].map((width) => Math.tanh((Math.PI * width) / 2));
  const [even, odd] = [inner * outer, inner / outer].map((k) => 4 * periodRatio(k));
  const [own, mutual] = [(even + odd) / 2, (even - odd) / 2];
  const { matrix } = await json("capacity stripline.csv --conductor 5,6 --conductor 7,8");
  expectNear(matrix, [own, mutual, mutual, own], 1e-11);
});

// From Laurent series about each wire, which agree to 13 digits when cut at two lengths.
test("three wires in a shield, one of which may float", async () => {
  const two = "capacity wires.csv --conductor 3,4 --conductor 5,6";
  const [a, b, c] = [-0.9710425869539, -0.8727951803954, -0.8779904641619];
  const full = [5.4244990676995, a, b, a, 4.2546036016701, c, b, c, 6.4545012065791];
  expectNear((await json(`${two} --conductor 7,8`)).matrix, full, 1e-11);
  const reduced = [5.3064773333252, -1.0897668417069, -1.0897668417069, 4.1351726448095];
  expectNear((await json(`${two} --float 7,8`)).matrix, reduced, 1e-11);

  const found = await json("solve wires.csv --value 3,4=1 --float 7,8 --point 0.55,-0.4");
  expectNear(
    [found.value, found.floating[0].value],
    [0.1352227155067793, 0.1352227155067793],
    1e-11,
  );
  expectNear(
    [found.fluxes[2] + found.fluxes[3], found.fluxes[6] + found.fluxes[7]],
    [reduced[0], 0],
    1e-9,
  );
});

test("the cooled plate of NAFEMS benchmark T4, against its eigenfunction series", async () => {
  const conditions = `--value 1=100 --robin 2,3=${750 / 52},0 --reflect 4`;
  const { value } = await json(`solve plate.csv ${conditions} --point 0.6,0.2`);
  expectNear(value, 18.25375653713422, 1e-11);
});

// A rational least-squares fit and a boundary-element solve agree on these to 13 digits.
test("the stadium with a flux, with a rate, and from a random start", async () => {
  const heated = await json("solve --flux 2,4=1 --point 0,0");
  expectNear(heated.value, 0.3856715588010985, 1e-11);
  expectNear(heated.fluxes, [-Math.PI, Math.PI, -Math.PI, Math.PI], 1e-10);
  expectNear((await json("measure --rate 2,4=1")).p, 0.151593286523358, 1e-11);
  expectNear((await json("exit-time")).mean, 0.4532219563006314, 1e-11);
});

test("in a disk that absorbs at the rate K, the time is (1 − r²)/2 + 1/K", async () => {
  const { time, mean } = await json("exit-time disk.csv --rate 1,2=2 --at 0,0");
  expectNear([time, mean], [1, 0.75], 1e-11);
});

test("the square's mean time is Saint-Venant's torsion constant over twice the area", async () => {
  let series = 0;
  for (let n = 9999; n > 0; n -= 2) series += Math.tanh((n * Math.PI) / 2) / n ** 5;
  const { mean, meanError } = await json("exit-time square.csv");
  expectNear(mean, (1 / 3 - (64 / Math.PI ** 5) * series) / 2, meanError);
  expect(meanError).toBeLessThan(1e-11);
});

test("on a long outline the mean has fewer digits, and says how many", async () => {
  const angles = Array.from({ length: 130 }, (_, k) => (2 * Math.PI * k) / 130);
  writeShape(
    "round.csv",
    angles.map((t) => [Math.cos(t), Math.sin(t), Math.tan(Math.PI / 260)]),
  );
  const { mean, meanError, warnings } = await json("exit-time round.csv");
  expectNear(mean, 1 / 4, meanError);
  expect(meanError).toBeLessThan(1e-4 / 4);
  expect(warnings).toEqual([]);
});

const RAMP = "solve square.csv --value 4=1 --robin 2=2,8 --reflect 1 --reflect 3";

test("u = 1 + 2x, at one point with its gradient and conjugate", async () => {
  const found = await json(`${RAMP} --point 0.25,0.5 --conjugate --at 0.5,0.25`);
  expectNear(found.value, 1.5, found.error);
  expectNear([found.gradient.x, found.gradient.y], [2, 0], found.gradient.error);
  expectNear(found.conjugate, 0.5, found.conjugateError);
  expectNear(found.fluxes, [0, 2, 0, -2], 1e-9);
  expect(found).toMatchObject({ manyValued: false, warnings: [] });
});

test("the same at many points, as CSV or JSON", async () => {
  const [header, ...rows] = (await run(`${RAMP} --points points.csv`)).stdout.trim().split("\n");
  expect(header).toBe("x,y,value,error");
  const cells = rows.map((row) => row.split(",").slice(0, 3).map(Number));
  expectNear(cells, [0.25, 0.5, 1.5, 1, 0.75, 3], 1e-9);
  const { points, fluxes } = await json(`${RAMP} --points points.csv --conjugate --at 0.5,0.25`);
  expectNear(
    points.map(({ value, conjugate }) => [value, conjugate]),
    [1.5, 0.5, 3, 1],
    1e-9,
  );
  expect(fluxes).toHaveLength(4);
});

test("fluxes beside a jump are infinite or undefined, and that is no failure", async () => {
  const line = "solve square.csv --value 2=1 --value 3=2 --point 0.5,0.5";
  const { value, fluxes } = await json(line);
  expectNear(value, 0.75, 1e-10);
  expect(fluxes).toEqual([-Infinity, null, Infinity, -Infinity]);
  expect((await run(line)).stdout).toMatch(/1 +-∞\n2 +undefined\n3 +∞\n/);
});

test("on the sphere, values and capacitances are given, but no gradient", async () => {
  const found = await json("solve degrees.csv --sphere --value 2=1 --reflect 1,3 --point 11,51");
  expectNear(found.value, 0.5, 1e-9);
  expect(found.gradient).toBeUndefined();
  const { matrix } = await json("capacity degrees.csv --sphere --conductor 2 --reflect 1,3");
  expectNear(matrix, found.fluxes[1], 1e-9);
});

test.each([
  `${RAMP} --point 0,0`,
  "capacity square.csv --conductor 2 --reflect 1,3",
  "measure square.csv --rate 2=1 --of 2",
  "exit-time square.csv --rate 2=1",
])("%s can be drawn", async (line) => {
  const { status, stderr } = await run(`${line} --tolerance 1e-4 --draw picture.svg`);
  expect(status, stderr).toBe(0);
  expect(stderr).not.toMatch(/warning/);
  expect(readFileSync(join(folder, "picture.svg"), "utf8")).toMatch(/<svg/);
});

test.each([
  ["solve --value 1=1", /Give one of --point/],
  ["solve --point 0,0 --value 1", /--value must be PIECES=U/],
  ["solve --point 0,0 --robin 1=2", /--robin must be PIECES=K,G/],
  ["solve --point 0,0 --flux 5=1", /pieces from 1 to 4/],
  ["solve --point 0,0 --value 1=inf", /finite/],
  [
    "solve --point 0,0 --value 1-2=1 --flux 2=1",
    /Piece 2 has been given two conditions: --value 1-2=1 and --flux 2=1/,
  ],
  ["solve --point 0,0 --robin 2=-1,0", /rate cannot be negative, but in --robin 2=-1,0/],
  ["solve --point 0,0 --flux 2,4=1 --reflect 1,3", /balance, but they add up to 6.28319/],
  [
    "solve --point 0,0 --float 2 --reflect 1",
    /floating conductor touches .* pieces 2 and 3 meet, at \(1, 1\)/,
  ],
  ["solve square.csv --value 1=1 --points stray.csv", /stray.csv: Line 3: .*\(3, 0.75\)/],
  ["solve degrees.csv --sphere --flux 1=1 --point 11,51", /per unit of length/],
  ["measure degrees.csv --sphere --rate 1=1", /per unit of length/],
  ["measure --rate 2=1 --reflect 2", /Piece 2 has been given two conditions/],
  ["measure --rate 2=1 --method exact", /--rate needs the adaptive method/],
  ["exit-time --rate 2=1 --walks 10", /--rate needs the adaptive method/],
  ["exit-time --rate 1-4=0", /never stops/],
  ["capacity --conductor 1 --conductor 2 --reflect 3,4", /pieces 1 and 2 meet/],
  ["capacity --conductor 1 --float 1", /Piece 1 has been given two conditions/],
  ["capacity --conductor 1 --plate 3", /--plate cannot go with --conductor/],
  ["capacity --float 1", /needs --conductor/],
])("%s is refused", async (line, message) => {
  const { status, stderr } = await run(line);
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});
