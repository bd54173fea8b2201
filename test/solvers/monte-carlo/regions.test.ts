// The walk away from the stadium, against closed forms and the adaptive solver.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  boundary,
  complex,
  fromVertices,
  parametric,
  rectangle,
  region,
  solveAdaptive,
  stadium,
  walkOnCircles,
} from "../../../src";
import { distance } from "../../../src/numerics/complex";
import { arcsAlong } from "../../../src/solvers/monte-carlo/arcs";
import { regionRunner } from "../../../src/solvers/monte-carlo/blocks";
import { type RegionJob, fastestJob } from "../../../src/solvers/monte-carlo/jobs";
import { checkedProblem } from "../../../src/solvers/monte-carlo/problem";
import { traceCircles } from "../../../src/solvers/monte-carlo/trace";
import { STADIUM_P } from "../../fixtures/known-values";
import { ORIGIN, starVertices } from "../../fixtures/simple-shapes";
import { MUSHROOM, circle, snowflake, verticesOf } from "../../fixtures/walk-shapes.mjs";

const { PI } = Math;
const outsideOf = (...loops) => region(loops, { outside: true });

/** Each truth is the measure of one piece, or [pieces, their measure together]. */
function expectMeasures({ hits }, truths) {
  const walks = hits.reduce((a, b) => a + b);
  truths.forEach((given, k) => {
    const [pieces, truth] = Array.isArray(given) ? given : [[k], given];
    const count = pieces.reduce((sum, piece) => sum + hits[piece], 0);
    const allowed = 4.5 * Math.sqrt(walks * truth * (1 - truth));
    expect(Math.abs(count - walks * truth), `pieces ${pieces}`).toBeLessThanOrEqual(allowed);
  });
}

describe.each([
  ["fastest", 2e5],
  ["plain", 1e4],
] as const)("the %s kernel", (kernel, walks) => {
  const walk = (shape, options = {}) =>
    walkOnCircles(shape, { walks, stop: 1e-6, kernel, threads: 1, ...options });

  test("finds a hole's measure in a ring", async () => {
    const ring = region([circle(0, 0, 1), circle(0, 0, 0.1)]);
    expectMeasures(await walk(ring, { at: complex(0.3, 0.4) }), [[[2, 3], Math.log10(2)]]);
  });

  test("counts each side of an attached slit", async () => {
    // By Koebe's function and a square root.
    // prettier-ignore
    const slitDisk = region([verticesOf([[1, 0, 1], [-1, 0, 1], [1, 0], [0.5, 0]])]);
    expectMeasures(await walk(slitDisk, { at: complex(0.3, 0.4) }), [
      [[2], 0.0668478656855],
      [[3], 0.162324010931],
    ]);
  });

  test("takes a free slit's first piece for its right side", async () => {
    // Joukowski's map takes 2i to the start.
    const lower = 1 / 2 - (2 / PI) * Math.atan(1 / 2);
    const slit = outsideOf([complex(-1), complex(1)]);
    expectMeasures(await walk(slit, { at: complex(0, 0.75) }), [lower, 1 - lower]);
  });

  test("stays on its own side of a curved slit, even from its centre and at a tiny h", async () => {
    // prettier-ignore
    const cup = outsideOf(verticesOf([[1, 0, 1], [-1, 0, -1]]));
    expectMeasures(await walk(cup, { at: ORIGIN, stop: 1e-14 }), [1 / 4, 3 / 4]);
  });

  test("shares a branched slit equally, from very far away", async () => {
    // prettier-ignore
    const tips = verticesOf([[1, 0], [0, 1], [-1, 0], [0, -1]]);
    const cross = outsideOf(tips.flatMap((tip) => [ORIGIN, tip]));
    expectMeasures(await walk(cross, { at: complex(1e90) }), Array(8).fill(1 / 8));
  });

  test("comes from infinity to the stadium's domes with probability 1 − p", async () => {
    const result = await walk(outsideOf(stadium(1)));
    expect(result.at).toEqual({ x: Infinity, y: Infinity });
    expect(Math.abs(result.p! - (1 - STADIUM_P.get(1)!))).toBeLessThan(4 * result.error);
  });

  test("keeps an untidy outline's numbering", async () => {
    // A square with a repeated corner, and a whisker outside that no walk can reach.
    // prettier-ignore
    const rows = [[-1, -1], [1, -1], [1, -1], [1, 1], [3, 2], [1, 1], [-1, 1]];
    const result = await walk(region([verticesOf(rows)]), { at: ORIGIN });
    expectMeasures(result, [1 / 4, 0, 1 / 4, 0, 0, 1 / 4, 1 / 4]);
    expect(result.warnings).toEqual([]);
  });

  test("follows smooth curves, into a cusp", async () => {
    const cardioid = (t) =>
      complex(Math.cos(t) + Math.cos(2 * t) / 2, Math.sin(t) + Math.sin(2 * t) / 2);
    const cuts = [0, 1, PI, 4, 2 * PI];
    const shape = boundary(cuts.slice(1).map((to, k) => parametric(cardioid, cuts[k], to)));
    const result = await walk(shape, { at: ORIGIN, stop: 1e-4, walks: walks / 2 });
    expectMeasures(
      result,
      cuts.slice(1).map((to, k) => (to - cuts[k]) / (2 * PI)),
    );
  });

  test.each([
    ["the disk", region([circle(0, 0, 1)]), complex(0.6), 0.32],
    ["the disk's centre", region([circle(5, 5, 3)]), complex(5, 5), 4.5],
    ["the square", rectangle(1), ORIGIN, 0.5893708262521105],
    ["the stadium", stadium(1), ORIGIN, 0.88535017704114],
    [
      "a ring",
      region([circle(0, 0, 1), circle(0, 0, 0.1)]),
      complex(0.5),
      (0.75 - 0.99 * Math.log10(2)) / 2,
    ],
  ])("gives the mean exit time from %s", async (_, shape, at, truth) => {
    const { time, timeError, warnings } = await walk(shape, { at, time: true });
    expect(Math.abs(time! - truth)).toBeLessThan(4 * timeError!);
    expect(timeError).toBeLessThan((2 * truth) / Math.sqrt(walks));
    expect(warnings).toEqual([]);
  });
});

test("agrees with the adaptive solver on shapes of segments and arcs, of any size", async () => {
  const bulges = fc.array(fc.integer({ min: -10, max: 30 }), { minLength: 9, maxLength: 9 });
  const size = fc.constantFrom(1e-80, 1, 1e80);
  await fc.assert(
    fc.asyncProperty(starVertices, bulges, size, async (vertices, bulge, size) => {
      const scaled = (by) =>
        vertices.map(({ x, y }, k) => ({ x: by * x, y: by * y, bulge: bulge[k] / 200 }));
      const { pieces } = solveAdaptive(fromVertices(scaled(1)), { at: ORIGIN, tolerance: 1e-5 });
      const options = { at: ORIGIN, walks: 1e5, stop: 1e-5 * size };
      expectMeasures(await walkOnCircles(fromVertices(scaled(size)), options), pieces);
    }),
    { seed: 1, numRuns: 8 },
  );
});

test("shares a regular polygon of 3,000 sides by the angles that they subtend", async () => {
  const sides = Array.from({ length: 3000 }, (_, k) => k);
  const polygon = fromVertices(
    sides.map((k) => complex(Math.cos((k * PI) / 1500), Math.sin((k * PI) / 1500))),
  );
  const { hits } = await walkOnCircles(polygon, { at: ORIGIN, walks: 9e4, stop: 1e-6 });
  const chiSquared = hits.reduce((sum, count) => sum + (count - 30) ** 2 / 30, 0);
  expect(Math.abs(chiSquared - 2999)).toBeLessThan(4 * Math.sqrt(2 * 2999));
});

test("arcs stay within their tolerance of a smooth curve", () => {
  const control = fc.array(fc.integer({ min: -100, max: 100 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(control, fc.constantFrom(1e-4, 1e-6), ([a, b, c, d], tolerance) => {
      const cubic = (t) =>
        complex(t + ((a * t + b) * t * t) / 100, ((c * t + d) * t * t) / 100 - t);
      const curve = parametric(cubic, -1, 1);
      const arcs = arcsAlong(curve, tolerance, 1e-14);
      for (let t = -1; t <= 1; t += 0.0037) {
        const z = curve.point(t);
        const gap = Math.min(...arcs.map((arc) => arc.nearest(z).distance));
        expect(gap).toBeLessThan(tolerance);
      }
    }),
    { seed: 1, numRuns: 10 },
  );
});

describe("a seed", () => {
  test("fixes counts and times for any number of threads", async () => {
    const run = (threads) =>
      walkOnCircles(fromVertices(MUSHROOM), { walks: 1_200_001, stop: 1e-4, time: true, threads });
    const alone = await run(1);
    expect(alone.hits.reduce((a, b) => a + b)).toBe(1_200_001);
    expect(await run(3)).toEqual(alone);
  });

  test("fixes them even if the kernel must keep forgetting its cells", () => {
    const problem = checkedProblem(fromVertices(snowflake(3)), { walks: 5001, stop: 1e-6 }, 1e4);
    const job = fastestJob(problem) as RegionJob;
    expect(regionRunner(job, 140_000)!(0)).toEqual(regionRunner(job)!(0));
  });

  test("fixes them whatever region the kernel held before", () => {
    const shapes = [snowflake(4), MUSHROOM, snowflake(1), snowflake(4), snowflake(2)];
    const jobs = shapes.map((vertices, k) => {
      const options = { walks: 1 + 700 * k, stop: 1e-6, time: true };
      return fastestJob(checkedProblem(fromVertices(vertices), options, 1e4)) as RegionJob;
    });
    // This takes any spare kernel, and none is released, so each of the next is new.
    regionRunner(jobs[0]);
    const fresh = jobs.map((job) => regionRunner(job)!(0));
    for (const k of [1, 0, 2, 3, 4, 0, 3, 1]) {
      const run = regionRunner(jobs[k])!;
      expect(run(0)).toEqual(fresh[k]);
      run.release!();
    }
  });

  test.each([
    ["the stadium", stadium(1), "fastest", 11e5, [395442, 154992, 393770, 155796]],
    ["the plain stadium", stadium(1), "plain", 1e4, [3666, 1431, 3550, 1353]],
    [
      "a plain clockwise mushroom",
      fromVertices(MUSHROOM).reversed(),
      "plain",
      1e4,
      [3038, 1251, 1272, 1315, 3000, 124],
    ],
  ] as const)("keeps version 0.1.0's counts in %s", async (_, shape, kernel, walks, hits) => {
    const options = { at: ORIGIN, walks, stop: 1e-3, seed: 5, kernel };
    expect((await walkOnCircles(shape, options)).hits).toEqual(hits);
  });
});

test("a traced walk lands on each of its circles, and none cuts the boundary", () => {
  const shape = outsideOf(MUSHROOM, circle(4, 0, 0.5));
  for (const { points, circles, piece } of traceCircles(shape, { walks: 20, stop: 1e-3 })) {
    expect(circles).toHaveLength(points.length - 1);
    circles.forEach(({ centre, radius }, k) => {
      expect(distance(points[k + 1], centre)).toBeCloseTo(radius, 12);
      if (centre === points[k]) expect(shape.nearest(centre).distance).toBeCloseTo(radius, 12);
      else
        for (const { start } of shape.pieces) expect(distance(start, centre)).toBeLessThan(radius);
    });
    expect(shape.pieces[piece].nearest(points.at(-1)!).distance).toBeLessThanOrEqual(1e-3);
  }
});

test.each([1, 2])("an abort stops a run in any shape on %i threads", async (threads) => {
  const controller = new AbortController();
  const onProgress = (fraction) => fraction > 0 && controller.abort(new Error("enough"));
  const options = { walks: 1e12, stop: 1e-5, threads, onProgress, signal: controller.signal };
  await expect(walkOnCircles(rectangle(1), options)).rejects.toThrow("enough");
});

test.each([
  [outsideOf(stadium(1)), { time: true }, /exit time .* is infinite/],
  [outsideOf(stadium(1)), { at: ORIGIN }, /outside the region/],
  [outsideOf(stadium(1)), { stop: 10 }, /distance h/],
  [stadium(1), { at: complex(Infinity, Infinity) }, /finite/],
  [stadium(1), { time: "yes" }, /true or false/],
])("a question with no answer is refused: %#", async (shape, change: any, message) => {
  await expect(walkOnCircles(shape, { walks: 10, stop: 1e-3, ...change })).rejects.toThrow(message);
});
