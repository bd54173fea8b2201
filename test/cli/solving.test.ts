import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { stadiumByPolygons } from "../../src/questions/named-methods/inscribed-polygons";
import { formatEstimate } from "../../src/cli/solving/terminal";
import { stadium } from "../../src/geometry";
import { exactMap } from "../../src/solvers/exact";
import { MAIN, commandsIn, stadiumIn } from "./support";

const P = Number("0.281829864907685444627888439391");
const folder = mkdtempSync(join(tmpdir(), "stadium cli "));
afterAll(() => rmSync(folder, { recursive: true }));
writeFileSync(
  join(folder, "square.txt"),
  "A square\r\nY;X\r\n0;0\r\n0,5;0\r\n0,5;0,5\r\n0;0,5\r\n",
);
writeFileSync(join(folder, "bow.csv"), "x,y\n0,0\n1,1\n1,0\n0,1\n");
writeFileSync(join(folder, "latin.csv"), Buffer.from("0,0,côté\n1,0\n0,1\n", "latin1"));

const { run, json } = stadiumIn(folder);

describe("measure", () => {
  test("is exact by default, with L as typed", async () => {
    expect(await json("measure --digits 29")).toMatchObject({
      method: "exact",
      p: P,
      digits: "0.28182986490768544462788843939",
    });
    const near = (await json("measure --length 1.00000000000000000001 --digits 25")).digits;
    expect(near).toMatch(/^0\.281829864907685444/);
    expect(near).not.toBe("0.2818298649076854446278884");
  });

  test.each([
    ["--nu 64", "symm", 0.2817655662837],
    ["--sides 100", "schwarz-christoffel", 0.2820112100405],
    ["--tolerance 1e-12", "adaptive", P],
  ])(
    "%s picks its method, gives the known value, and bounds its error",
    async (flags, method, p) => {
      const answer = await json(`measure ${flags}`);
      expect(answer.method).toBe(method);
      expect(answer.p).toBeCloseTo(p, 11);
      expect(answer.pieces).toHaveLength(4);
      expect(answer.pieces[1] + answer.pieces[3]).toBeCloseTo(p, 11);
      expect(answer.error).toBeGreaterThanOrEqual(Math.abs(answer.p - P));
    },
  );

  test("the polygon's error holds for a start beside one of its vertices", async () => {
    const place = "--length 0.001 --at -1.00099,0";
    const [rough, truth] = [
      await json(`measure ${place} --sides 6`),
      await json(`measure ${place}`),
    ];
    expect(Math.abs(rough.pieces[1] - truth.pieces[1])).toBeLessThan(rough.error);
  });

  test("walks are seeded", async () => {
    const a = await json("measure --walks 1e5 --threads 1");
    const b = await json("measure --walks 1e5 --threads 2");
    const c = await json("measure --walks 1e5 --seed 2");
    expect(a.p).toBe(b.p);
    expect(a.p).not.toBe(c.p);
    expect(Math.abs(a.p - P)).toBeLessThan(4 * a.error);
  });

  test("off centre, exact prints only the digits that hold", async () => {
    const { digits, pieces } = await json("measure --at -1,-0.5");
    const other = await json("measure --at -1,-0.5 --tolerance 1e-13", 0);
    expect(digits.length).toBeGreaterThan(12);
    expect(Math.abs(digits - other.p)).toBeLessThan(0.5 * 10 ** (2 - digits.length) + other.error);
    pieces.forEach((measure, k) => expect(measure).toBeCloseTo(other.pieces[k], 12));
  });

  test.each(["", " --method symm", " --method schwarz-christoffel", " --walks 2e4"])(
    "a file's square has equal sides%s",
    async (flags) => {
      const { p, at, pieces, error } = await json(`measure square.txt${flags}`);
      expect([p, at]).toEqual([null, { x: 0.25, y: 0.25 }]);
      for (const measure of pieces) expect(Math.abs(measure - 0.25)).toBeLessThan(4 * error);
    },
  );

  test("text shows the chosen point, the error and the labels", async () => {
    const { stdout, stderr } = await run("measure half-disk");
    expect(stdout).toMatch(/at +\(0, 0.5\), chosen/);
    expect(stdout).toMatch(/error +± \d\.\de-1\d/);
    // The arc's measure from height y is (4/π) arctan y.
    expect(Number(/2 +([\d.]+) +arc/.exec(stdout)![1])).toBeCloseTo(
      (4 / Math.PI) * Math.atan(0.5),
      10,
    );
    expect(stderr).toBe("");
  });

  test.each([
    ["measure half-disk --tolerance 1e-16", /tolerance 1e-16 was missed/],
    ["measure rectangle --length 10 --nu 16", /exceeds p/],
    ["map --length 30 --from-disk 1,0", /Crowding/],
  ])("%s warns and exits 1", (line, warning) => {
    const { status, stdout, stderr } = commandsIn(folder).run(`${line} --json`);
    expect(status).toBe(1);
    expect(stderr).toMatch(warning);
    expect(JSON.parse(stdout).warnings[0]).toMatch(warning);
  });

  test("a file's warnings leave standard output clean", async () => {
    expect(await json("measure latin.csv --nu 8")).toMatchObject({
      labels: ["côté", null, null],
      warnings: expect.arrayContaining([expect.stringMatching(/1252/)]),
    });
  });

  test("a built-in shape loads one solver and nothing of report/", () => {
    const probe = join(folder, "probe.cjs");
    writeFileSync(
      probe,
      'process.on("exit", () => console.error(Object.keys(require.cache).join()));',
    );
    const loaded = commandsIn(folder).run("measure --nu 8", ["--require", probe]).stderr;
    expect(new Set(loaded.match(/(?<=dist.)(report|notebook|solvers.\w+(?=[\\/]))/g))).toEqual(
      new Set([join("solvers", "symm")]),
    );
  });

  test("long work reports progress, and Ctrl-C stops it", async () => {
    const child = spawn(process.execPath, [MAIN, "measure", "--walks", "1e12", "--threads", "1"]);
    onTestFinished(() => void child.kill());
    const [progress] = await once(child.stderr, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
    expect(String(progress)).toBe("monte-carlo: 0%\n");
  });
});

test("a polygon's error estimate covers its distance from the stadium", () => {
  for (const L of [1e-5, 0.01, 1, 3]) {
    for (const sides of [6, 18, 40]) {
      for (const at of [
        { x: 0, y: 0 },
        { x: L + 0.3, y: -0.5 },
      ]) {
        const result = stadiumByPolygons(stadium(L), at, sides, {});
        const truth = exactMap("stadium", L).measure(at);
        const errors = [
          truth.p - result.p!,
          ...truth.pieces.map((measure, k) => measure - result.pieces[k]),
        ];
        expect(Math.max(...errors.map(Math.abs)), `L ${L}, n ${sides}`).toBeLessThan(result.error!);
      }
    }
  }
});

test("map goes there by one method and back by the other", async () => {
  const w = await json("map --at -0.5,0.25 --to-disk -1.5,-0.5");
  const z = await json(`map stadium --at -0.5,0.25 --method adaptive --from-disk ${w.x},${w.y}`);
  expect(Math.hypot(z.x + 1.5, z.y + 0.5)).toBeLessThan(1e-9);
  const corner = await json("map square.txt --to-disk 0.5,0.5");
  expect(Math.hypot(corner.x - Math.SQRT1_2, corner.y - Math.SQRT1_2)).toBeLessThan(1e-10);
});

test("modulus counts its corners from 1", async () => {
  expect((await json("modulus l-shape --corners 1,3,5,6")).modulus).toBeCloseTo(Math.sqrt(3), 10);
  expect((await json("modulus rectangle --length 4 --corners 1,2,3,4")).modulus).toBeCloseTo(
    1 / 4,
    10,
  );
});

test("--draw writes the shape with its labels", async () => {
  await json("measure --draw out/stadium.svg --width 85mm");
  expect(readFileSync(join(folder, "out/stadium.svg"), "utf8")).toMatch(
    /width="85mm"[^]*right end/,
  );
});

test.each([
  ["measure --length 0", /length L must be/],
  ["measure --length 1,5", /--length must be a number/],
  ["measure --nu 0x10", /--nu must be a number/],
  ["measure --sides 7", /must be even/],
  ["measure --sides 6 --at 1.6,0.6", /not inside the 6-gon/],
  ["measure --walks 1.5", /whole number/],
  ["measure --method fast", /--method must be one of/],
  ["measure --method symm --walks 10", /--walks belongs to the monte-carlo method/],
  ["measure rectangle --sides 10", /--sides is for the built-in stadium/],
  ["measure square.txt --length 2", /--length is for the built-in/],
  ["measure square.txt --digits 5", /exact method.*built-in/],
  ["measure --at 0.5,0 --digits 30", /double precision/],
  ["measure --at 1", /--at must be two numbers/],
  ["measure --at 2,0", /lies on the boundary/],
  ["measure square.txt --at 0.2,0.7", /outside the region.*line 4 of square.txt/],
  ["measure bow.csv", /bow.csv: Lines 2 and 4: the boundary crosses/],
  ["measure stadim", /"stadim" is not stadium/],
  ["measure --dpi 100", /--dpi needs --draw/],
  ["measure --walks 1e12 --draw a.gif", /svg, png, pdf, html/],
  ["measure --walks 1e12 --draw a.png --format pdf", /named as png/],
  ["measure square.txt --draw square.txt --format svg", /would replace/],
  ["map", /one of --to-disk/],
  ["map --from-disk 1,1", /outside the unit disk/],
  ["map --to-disk 3,0", /outside the region/],
  ["modulus l-shape", /--corners/],
  ["modulus l-shape --corners 0,1,2,3", /from 1 to 8, not 0/],
  ["modulus l-shape --corners 1,5,3,6", /follow one another/],
])("%s exits 2 with one message", async (line, message) => {
  const { status, stdout, stderr } = await run(line);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect(stderr).toMatch(message);
  expect(existsSync(join(folder, "a.png"))).toBe(false);
});

test("a value is shown down to its error, which is rounded up", () => {
  expect(formatEstimate(0.28176556, 3.21e-4)).toBe("0.28177 ± 3.3e-4");
  expect(formatEstimate(1e-17, 9.99e-12)).toBe("0 ± 1.0e-11");
  expect(formatEstimate(0.28176556, null)).toBe("0.282");
});
