// The particles' paths and piles, against the laws that they are meant to show.
import { expect, test } from "vitest";
import { sceneAt } from "../../src/explorer/address";
import { JOBS } from "../../src/explorer/jobs";
import { geometryOf } from "../../src/explorer/jobs/scene-geometry";
import { circleBins, noPiles, piledUp } from "../../src/explorer/piles";
import { subjectOf } from "../../src/explorer/subject";
import { abs, complex, distance } from "../../src/numerics/complex";

function release(address: string) {
  const scene = sceneAt(address);
  const { intervals } = subjectOf(JOBS.sketch({ scene, hasty: false }, () => {}).outline, scene.of);
  const { value } = JOBS.chance({ scene, intervals, hasty: true });
  return { bins: JOBS.release({ scene, intervals }), region: geometryOf(scene).region, p: value };
}

const SCENES = [
  "stadium=1&at=1.5,0.3&p=1.8:2.4",
  "loops=-1,0;1,0,1&outside&p=1:2",
  "loops=-1,0;1,0,1&outside&at=0,-0.5&p=1:2",
];

test.each(SCENES)(
  "Brownian paths in #%s stay inside, and end as often on a stretch as p says",
  (address) => {
    const { region, p } = release(address);
    const walks = Array.from({ length: 300 }, (_, seed) => JOBS.walk({ kind: "brownian", seed }));
    for (const { runs, hits } of walks.slice(0, 5)) {
      expect(runs.flat().filter((z) => region.locate(z) !== "inside")).toEqual([]);
      expect(region.nearest(hits.points[0]).distance).toBeLessThan(1e-4);
    }
    const share = walks.filter(({ hits }) => hits.count[0]).length / walks.length;
    expect(Math.abs(share - p)).toBeLessThan(3 * Math.sqrt((p * (1 - p)) / walks.length));
  },
);

test("a path's squared steps add up to twice the mean exit time, which is 1/2 in the disk", () => {
  release("loops=1,0,1;-1,0,1&at=0,0");
  const sums = Array.from({ length: 200 }, (_, seed) => {
    const [run] = JOBS.walk({ kind: "brownian", seed }).runs;
    return run.slice(1).reduce((sum, z, k) => sum + distance(z, run[k]) ** 2, 0);
  });
  // Their standard deviation is 0.71.
  expect(Math.abs(sums.reduce((a, b) => a + b) / 200 - 1)).toBeLessThan(0.15);
});

test.each(SCENES)("counts in #%s agree with p", async (address) => {
  const { p } = release(address);
  expect(Math.abs((await JOBS.count({ walks: 40_000, seed: 1 })) / 40_000 - p)).toBeLessThan(0.01);
});

test("hits follow Poisson's kernel along a circle, and fall evenly round its image", () => {
  const { bins } = release("loops=1,0,1;-1,0,1&at=0.5,0");
  const hits = JOBS.hits({ walks: 10_000, seed: 1 });
  const chiSquared = (found: readonly number[], expected: (k: number) => number) =>
    found.reduce((sum, count, k) => sum + (count - expected(k)) ** 2 / expected(k), 0) /
    found.length;
  const kernel = (k) => ((10_000 / bins.length) * 0.75) / distance(bins[k].at, complex(0.5)) ** 2;
  expect(chiSquared(piledUp(noPiles(bins), hits.bins, hits.count).hits, kernel)).toBeLessThan(1.5);

  const [round, [images]] = [circleBins(), JOBS.images([hits.points])!];
  expect(Math.min(...images.map(abs))).toBeGreaterThan(0.999);
  const piles = piledUp(noPiles(round.bins), images.map(round.indexOf), hits.count);
  expect(chiSquared(piles.hits, () => 10_000 / round.bins.length)).toBeLessThan(1.6);
});
