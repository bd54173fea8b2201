// A result must be within its errors of the truth, or come with a warning.
import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { complex, region, stadium, walkOnCircles } from "../../../src";
import { STADIUM_P } from "../../fixtures/known-values";
import { shapeOf } from "../../fixtures/simple-shapes";
import { circle, verticesOf } from "../../fixtures/walk-shapes.mjs";

const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("where h is too wide", () => {
  // A square with a blade 2e-6 thick, whose tip is the first piece.
  // prettier-ignore
  const slot = shapeOf([[0, -1e-6], [0, 1e-6], [1, 1e-6], [1, 1], [-1, 1], [-1, -1], [1, -1], [1, -1e-6]]);
  const TIP = 0.000382955;

  test("for a piece, the plain kernel says so and measures its bias", async () => {
    const options = { at: complex(-0.5), walks: 4e4, stop: 1e-3, kernel: "plain" } as const;
    const { pieces, warnings } = await walkOnCircles(slot, { ...options, threads: 1 });
    expect(warnings).toEqual(matching(/biases piece 1 by/, /wider than piece 1 .* may be wrong/));
    const said = Number(/about (\S+) ±/.exec(warnings[0])![1]);
    expect(said / (pieces[0] - TIP)).toBeCloseTo(1, 0);
  });

  test("for a piece, the fastest kernel says so and is right all the same", async () => {
    const walks = 5e5;
    const { hits, warnings } = await walkOnCircles(slot, { at: complex(-0.5), walks, stop: 1e-3 });
    expect(Math.abs(hits[0] - walks * TIP)).toBeLessThan(4 * Math.sqrt(walks * TIP));
    expect(warnings).toEqual(matching(/wider than piece 1 .* followed closer/));
  });

  test("for the gap between long pieces, a kernel is right or says so", async () => {
    // A door in a thin wall. Beyond it, the far side of the wall is pieces 5 and 8.
    // prettier-ignore
    const rows = [[-1, -1], [0, -1], [0, -0.004], [0, -1], [1, -1], [1, 1], [0, 1], [0, 0.004], [0, 1], [-1, 1]];
    const rooms = region([verticesOf(rows)]);
    const run = (walks, stop, kernel) =>
      walkOnCircles(rooms, { at: complex(-0.1), walks, stop, kernel, threads: 1 });
    const plain = await run(3e4, 0.01, "plain");
    expect(plain.warnings).toEqual(matching(/Use a smaller h/));
    // So small a door of half-width a lets through a / (π d) or so from the distance d.
    const through = ({ hits }) => [2, 3, 4, 5, 6].reduce((sum, k) => sum + hits[k], 0);
    const [coarse, fine] = [await run(2e5, 0.01, "fastest"), await run(2e5, 1e-9, "fastest")];
    expect(through(fine)).toBeGreaterThan(50);
    expect(Math.abs(through(coarse) - through(fine))).toBeLessThan(
      4 * Math.sqrt(2 * through(fine)),
    );
  });

  test("for a sharp corner, a kernel is right or says so", async () => {
    // The two sides of a needle are alike, but its tip is as near to one as to the other.
    // prettier-ignore
    const needle = shapeOf([[0, 0], [1, 1e-4], [1, 1], [-1, 1], [-1, -1], [1, -1], [1, -1e-4]]);
    const options = { at: complex(-0.3), walks: 6e4, stop: 0.03, threads: 1 };
    const lopsided = ({ pieces, error }) => Math.abs(pieces[0] - pieces[6]) / (2 * error);
    const plain = await walkOnCircles(needle, { ...options, kernel: "plain" });
    expect(lopsided(plain)).toBeGreaterThan(4);
    expect(plain.warnings).toEqual(matching(/biases piece [17] by/));
    expect(lopsided(await walkOnCircles(needle, options))).toBeLessThan(4);
  });
});

/** Of many seeded runs, how many have no warning, and how many of those miss by 4.5 errors. */
async function survey(shape, options, miss) {
  const counts = { silent: 0, wrong: 0 };
  for (let seed = 0; seed < 60; seed++) {
    const result = await walkOnCircles(shape, { ...options, seed });
    if (result.warnings.length > 0) continue;
    counts.silent++;
    if (Math.abs(miss(result)) > 4.5) counts.wrong++;
  }
  return counts;
}

test.each([
  [20, 0],
  [150, 0],
  [2000, 60],
])("with %i walks, few hits are never trusted in silence", async (walks, silent) => {
  const miss = ({ p, error }) => (p - STADIUM_P.get(2)!) / error;
  expect(await survey(stadium(2), { walks, stop: 1e-6 }, miss)).toEqual({ silent, wrong: 0 });
});

test.each([
  [1e-5, 0],
  [1e-3, 0],
  [0.1, 60],
])("a start %f from the wall has a true error of time, or a warning", async (gap, silent) => {
  const truth = (1 - (1 - gap) ** 2) / 2;
  const options = { at: complex(0, 1 - gap), walks: 2000, stop: 1e-10, time: true };
  const disk = region([circle(0, 0, 1)]);
  const miss = ({ time, timeError }) => (time - truth) / timeError;
  expect(await survey(disk, options, miss)).toEqual({ silent, wrong: 0 });
  // Even where it warns, the error allows for the long walks that were not seen.
  expect(Math.abs(miss((await walkOnCircles(disk, options)) as any))).toBeLessThan(4);
});

test("a misspelt option is named", async () => {
  const options = { walks: 1000, stop: 1e-5, start: complex(0.5), sead: 2 };
  const { warnings } = await walkOnCircles(stadium(1), options);
  expect(warnings).toEqual(matching(/"start".*"at"/, /"sead".*"seed"/));
});

describe("without WebAssembly, the plain kernel takes over and says so", () => {
  const script = `
    const { rectangle, stadium, walkOnCircles } = require("bunimovich-stadium");
    const options = { walks: Number(process.argv[1]), stop: 1e-2 };
    const both = async (shape) =>
      [await walkOnCircles(shape, options), await walkOnCircles(shape, { ...options, kernel: "plain" })];
    Promise.all([stadium(1), rectangle(1)].map(both)).then((all) => console.log(JSON.stringify(all)));`;
  function expectFallback({ stdout, stderr, status }) {
    expect(status, stderr).toBe(0);
    for (const [asked, plain] of JSON.parse(stdout)) {
      const warnings = [...plain.warnings, ...matching(/WebAssembly is not available/)];
      expect(asked).toEqual({ ...plain, warnings });
    }
  }

  test("under --jitless", () => {
    const args = ["--jitless", "-e", script, "200"];
    expectFallback(spawnSync(process.execPath, args, { encoding: "utf8" }));
  });

  test.runIf(process.platform === "linux")("under a limit too low for threads too", () => {
    const args = [
      "-c",
      // Under 2.5 GB, Node 24 aborts in about one run of three.
      'ulimit -v 3000000; exec "$0" "$@"',
      process.execPath,
      "-e",
      script,
      "25000",
    ];
    const run = spawnSync("sh", args, { encoding: "utf8" });
    expect(run.status, run.stderr).toBe(0);
    // Some versions of Node notice the limit themselves, and reserve less for WebAssembly.
    if (run.stdout.includes("WebAssembly")) expectFallback(run);
  });
});
