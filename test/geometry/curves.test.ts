import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arc, boundary, parametric, segment } from "../../src/geometry";
import {
  abs,
  add,
  angleBetween,
  complex,
  cross,
  distance,
  polar,
  scale,
  sub,
} from "../../src/numerics/complex";

const settings = { seed: 1, numRuns: 150 };
const between = (low, high) =>
  fc.integer({ min: 0, max: 1e6 }).map((k) => low + ((high - low) * (k + 0.37)) / (1e6 + 1));
const point = fc.record({ x: between(-3, 3), y: between(-3, 3) });
const step = fc.tuple(between(0.1, 3), between(0, 7)).map(([size, angle]) => polar(size, angle));
const curves = {
  segment: fc.tuple(point, step).map(([a, d]) => segment(a, add(a, d))),
  arc: fc.tuple(point, step, between(-4, 4)).map(([a, d, bulge]) => arc(a, add(a, d), bulge)),
  parametric: fc
    .tuple(between(0, 0.6), fc.integer({ min: 1, max: 6 }), between(1, 6))
    .map(([depth, waves, to]) =>
      parametric((s) => polar(1 + depth * Math.cos(waves * s), s), 0, to),
    ),
};
const polyline = (curve, count = 4000) =>
  Array.from({ length: count + 1 }, (_, k) => curve.point((2 * k) / count - 1));
const sumOverSteps = (points, f) => points.slice(1).reduce((sum, b, k) => sum + f(points[k], b), 0);

describe.each(Object.entries(curves))("a random %s", (_, anyCurve: fc.Arbitrary<any>) => {
  test("has the length and area of a fine polyline", () => {
    fc.assert(
      fc.property(anyCurve, (curve) => {
        const points = polyline(curve);
        const area = sumOverSteps(
          points,
          (a, b) => cross(sub(a, curve.start), sub(b, curve.start)) / 2,
        );
        expect(sumOverSteps(points, distance) / curve.length).toBeCloseTo(1, 4);
        expect(curve.areaBeyondChord()).toBeCloseTo(area, 3);
        expect([points[0], points.at(-1)]).toEqual([curve.start, curve.end]);
      }),
      { ...settings, numRuns: 30 },
    );
  });

  test("has chords, derivatives and a reversal that agree with its points", () => {
    fc.assert(
      fc.property(anyCurve, between(-0.99, 0.99), between(-1, 1), (curve, t, u) => {
        expect(distance(curve.chord(t, u - t), sub(curve.point(u), curve.point(t)))).toBeLessThan(
          1e-12,
        );
        const difference = scale(sub(curve.point(t + 1e-6), curve.point(t - 1e-6)), 5e5);
        expect(distance(curve.derivative(t), difference)).toBeLessThan(1e-7);
        expect(distance(scale(curve.chord(t, 1e-30), 1e30), curve.derivative(t))).toBeLessThan(
          1e-12,
        );
        expect(distance(curve.reversed().point(-t), curve.point(t))).toBeLessThan(1e-13);
      }),
      settings,
    );
  });

  test("finds the nearest point and the angle that a fine polyline does", () => {
    fc.assert(
      fc.property(anyCurve, point, (curve, z) => {
        const points = polyline(curve).map((p) => sub(p, z));
        const closest = Math.min(...points.map(abs));
        const nearest = curve.nearest(z);
        expect(nearest.distance).toBeLessThanOrEqual(closest + 1e-13);
        expect(distance(curve.point(nearest.t), z)).toBeCloseTo(nearest.distance, 12);
        if (nearest.distance > 1e-3) {
          expect(curve.angleSeenFrom(z)).toBeCloseTo(sumOverSteps(points, angleBetween), 9);
        }
      }),
      settings,
    );
  });
});

test("a positive bulge turns anticlockwise", () => {
  const middle = arc(complex(1), complex(-1), 1).point(0);
  expect(distance(middle, complex(0, 1))).toBeLessThan(1e-15);
});

test("a flat arc keeps its height", () => {
  const flat = arc(complex(-1), complex(1), 1e-12);
  expect(flat.point(0).y / -1e-12).toBeCloseTo(1, 12);
  expect(flat.nearest(complex(0)).distance / 1e-12).toBeCloseTo(1, 12);
});

test("an arc is seen rightly from its own chord", () => {
  for (const bulge of [0.3, 1, 3, -0.3, -1, -3]) {
    for (const [from, to] of [
      [-1, 1],
      [1, -1],
    ]) {
      const angle = arc(complex(from), complex(to), bulge).angleSeenFrom(complex(0.25));
      expect(angle).toBeCloseTo(Math.sign(bulge) * Math.PI, 12);
    }
  }
});

test.each([
  ["an ellipse", (s) => complex(2 * Math.cos(s), Math.sin(s))],
  ["a 50 : 1 ellipse", (s) => complex(50 * Math.cos(s), Math.sin(s))],
  ["a far ellipse", (s) => complex(1e6 + 2 * Math.cos(s), Math.sin(s))],
  ["a tiny ellipse", (s) => complex(2e-9 * Math.cos(s), 1e-9 * Math.sin(s))],
  ["a flower of 40 petals", (s) => polar(1 + 0.3 * Math.cos(40 * s), s)],
  ["a gear of 200 teeth", (s) => polar(1 + 0.05 * Math.sin(200 * s), s)],
])("%s is fitted to rounding error, and closes", (_, trace) => {
  for (const from of [0, 100]) {
    const curve = parametric(trace, from, from + 2 * Math.PI);
    for (const t of [-0.913, -0.2, 0.337, 0.999]) {
      const z = trace(from + Math.PI * (t + 1));
      expect(distance(curve.point(t), z)).toBeLessThan(2e-12 * abs(trace(0)));
    }
    expect(boundary([curve]).orientation).toBe(1);
  }
});

test("a parametric curve with a corner is refused", () => {
  expect(() => parametric((s) => complex(s, Math.abs(s - 0.3)), -1, 1)).toThrow(
    /not smooth near \(0\.(3|29)/,
  );
});
