import { expect, test } from "vitest";
import { boundary, fromVertices, parametric, stadium } from "../../src/geometry";
import { abs, add, complex, distance, mul, polar, scale } from "../../src/numerics/complex";
import { conformalGrid } from "../../src/pictures/grid";
import { outline } from "../../src/report/pictures/outline";
import { shapeFigure } from "../../src/report/pictures/shape";

const fromDisk = (w) => add(w, scale(mul(w, w), 0.4));
const limacon = boundary([parametric((s) => fromDisk(polar(1, s)), 0, 2 * Math.PI)]);
const midpoints = (run) => run.slice(1).map((z, k) => scale(add(z, run[k]), 0.5));

test("an outline is closed, passes through the vertices and keeps to the boundary", () => {
  for (const shape of [stadium(2), limacon]) {
    const points = outline(shape);
    expect(distance(points[0], points.at(-1)!)).toBeLessThan(1e-14);
    for (const piece of shape.pieces) expect(points).toContainEqual(piece.start);
    for (const z of midpoints(points)) expect(shape.nearest(z).distance).toBeLessThan(1e-3);
  }
});

test("the grid's circles are round and its rays reach the boundary", () => {
  const [circle] = conformalGrid({ fromDisk: (w) => w }, { circles: 1, rays: 0 });
  for (const z of midpoints(circle)) expect(abs(z)).toBeCloseTo(0.5, 2);
  const rays = conformalGrid({ fromDisk }, { circles: 0, rays: 7 });
  expect(rays).toHaveLength(7);
  for (const ray of rays) expect(limacon.nearest(ray.at(-1)!).distance).toBeLessThan(1e-14);
});

test("values that the map cannot vouch for are not drawn", () => {
  const points = conformalGrid({ fromDisk: (w) => ({ ...w, error: w.x > 0.7 ? 1 : 0 }) }).flat();
  const farthest = Math.max(...points.map((z) => z.x));
  expect(farthest).toBeLessThanOrEqual(0.7);
  expect(farthest).toBeGreaterThan(0.6);
});

test("labels sit outside, once each, and are not markup", () => {
  const square = fromVertices([
    { ...complex(0, 0), label: "a_{1}" },
    { ...complex(2, 0), label: "wall" },
    complex(2, 1),
    { ...complex(0, 2), label: "wall" },
  ]);
  for (const shape of [square, square.reversed()]) {
    const labels = shapeFigure(shape).labels!;
    expect(labels).toHaveLength(2);
    expect(labels).toContainEqual({ x: 0, y: 1, text: "wall", side: "left" });
    expect(labels.find((label) => label.side === "below")!.text).not.toContain("_{");
  }
});
