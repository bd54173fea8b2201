import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, exactMap, exactMeasure, rectangle, stadium } from "../../../src";
import * as Z from "../../../src/numerics/complex";
import reference from "./reference.json";

const { complex, distance } = Z;
const shapes = { stadium, rectangle };
const names = fc.constantFrom<"stadium" | "rectangle">("stadium", "rectangle");
const unit = fc.double({ min: -1, max: 1, noNaN: true });
const lengths = fc.constantFrom(1e-6, 0.003, 0.3, 0.59, 0.6, 1, 4, 13, 100);
/** A place, as a piece, a parameter on it, and the fraction of the way to there from the centre. */
const places = (...reaches) =>
  fc.tuple(
    fc.nat(3),
    unit,
    fc.oneof(
      unit.map((r) => 0.999 * r),
      fc.constantFrom(...reaches),
    ),
  );
const pointAt = (name, L, [piece, t, reach]) =>
  Z.scale(shapes[name](L).pieces[piece].point(t), reach);
const check = (...args) => fc.assert((fc.property as any)(...args), { seed: 3, numRuns: 250 });

function expectWithin(value, truth, limit) {
  expect(distance(value, truth), JSON.stringify(truth)).toBeLessThanOrEqual(value.error);
  expect(value.error, JSON.stringify(truth)).toBeLessThan(limit);
}

describe("against other methods", () => {
  test.each(reference.stadiums)("the stadium's map is mpmath's at L = $L", ({ L, points }) => {
    const map = exactMap("stadium", L);
    const limit = Number(L) <= 1 ? 1e-13 : 1e-10;
    for (const row of points) {
      const [w, z, slope] = [0, 2, 4].map((k) => complex(row[k], row[k + 1]));
      expectWithin(map.toDisk(z), w, limit);
      expectWithin(map.fromDisk(w), z, limit);
      expectWithin(map.derivative(z), slope, 2 * limit);
    }
  });

  test("the square's map is the Schwarz–Christoffel series", () => {
    const map = exactMap("rectangle", 1);
    const radius = exactMeasure("rectangle", 1).conformalRadius;
    for (const w of [complex(0.9), complex(-0.6, 0.65), complex(0.2, -0.8)]) {
      // z = radius · ∫ dw / √(1 + w⁴)
      let z = Z.ZERO;
      for (let n = 0, term = w; n < 200; n++) {
        z = Z.add(z, Z.scale(term, radius / (4 * n + 1)));
        term = Z.scale(Z.mul(term, Z.mul(Z.mul(w, w), Z.mul(w, w))), -(2 * n + 1) / (2 * n + 2));
      }
      expectWithin(map.fromDisk(w), z, 1e-13);
      expectWithin(map.toDisk(z), w, 1e-13);
    }
  });

  test.each([0.4, 1, 3, 60])("the rectangle's measure is the Fourier series at L = %s", (L) => {
    const z = complex(0.6 * L, -0.7);
    let right = 0;
    for (let n = 1; n < 400; n += 2) {
      const k = (n * Math.PI) / 2;
      const decay =
        (Math.exp(k * (z.x - L)) * Math.expm1(-2 * k * (z.x + L))) / Math.expm1(-4 * k * L);
      right += (2 / k) * Math.sin(k * (z.y + 1)) * decay;
    }
    const { pieces } = exactMap("rectangle", L).measure(z);
    expect(pieces[1] / right).toBeCloseTo(1, 12);
    expect(pieces[0]).toBeGreaterThan(pieces[2]);
  });

  test("from the square's diagonal, p is one half however near the corner", () => {
    const map = exactMap("rectangle", 1);
    for (const x of [0.5, 1 - 1e-3, 1 - 1e-9])
      expect(map.measure(complex(x, -x)).p).toBeCloseTo(0.5, 14);
  });

  test("the centre's measure and radius are the many-digit ones, tiny or not", () => {
    check(names, lengths, (name, L) => {
      const [map, exact] = [exactMap(name, L), exactMeasure(name, L)];
      expect(map.conformalRadius / exact.conformalRadius).toBeCloseTo(1, 14);
      map.measure().pieces.forEach((piece, k) => {
        expect(Math.abs(piece - exact.pieces[k])).toBeLessThanOrEqual(1e-12 * exact.pieces[k]);
      });
    });
  });
});

describe("for any length and starting point", () => {
  test("there and back returns within the estimate", () => {
    check(names, lengths, places(0, 1 - 1e-6), places(1, 1 - 1e-9), (name, L, start, place) => {
      const map = exactMap(name, L, { at: pointAt(name, L, start) });
      const z = pointAt(name, L, place);
      const w = map.toDisk(z);
      if (place[2] === 1) expect(Math.abs(Z.abs(w) - 1)).toBeLessThanOrEqual(w.error);
      const back = map.fromDisk(w);
      expectWithin(back, z, back.warning ? Infinity : 1e-9);
    });
  });

  test("the start goes to 0 with a positive derivative, and pieces to arcs of their measure", () => {
    check(names, lengths, places(0), (name, L, start) => {
      const at = pointAt(name, L, start);
      const map = exactMap(name, L, { at });
      expect(Z.abs(map.toDisk(at))).toBe(0);
      expectWithin(map.derivative(at), complex(1 / map.conformalRadius), Infinity);
      const { pieces, error } = map.measure();
      expect(Math.abs(pieces.reduce((a, b) => a + b) - 1)).toBeLessThan(error);
      shapes[name](L).pieces.forEach(({ start, end }, k) => {
        const [from, to] = [map.toDisk(start), map.toDisk(end)];
        const turned = Z.mul(from, Z.polar(1, 2 * Math.PI * pieces[k]));
        expect(distance(turned, to)).toBeLessThan(from.error + to.error + 7 * error);
      });
    });
  });

  test("the measure has the mean value property across the joins of the series", () => {
    for (const [L, x] of [
      [0.3, 0.4],
      [1, 0.8],
      [20, 7.6],
      [100, 99.7],
    ]) {
      const map = exactMap("stadium", L);
      const ring = Array.from({ length: 96 }, (_, k) => Z.polar(0.5, (k * Math.PI) / 48));
      const mean = ring.reduce((sum, z) => sum + map.measure(Z.add(z, complex(x, 0.1))).p / 96, 0);
      expect(mean / map.measure(complex(x, 0.1)).p).toBeCloseTo(1, 12);
    }
  });
});

describe("limits", () => {
  test.each(["stadium", "rectangle"] as const)("the %s's vertices come back at L = 1", (name) => {
    const map = exactMap(name, 1, { at: complex(0.3, -0.2) });
    for (const { start } of shapes[name](1).pieces) {
      expect(distance(map.fromDisk(map.toDisk(start)), start)).toBeLessThan(1e-13);
    }
  });

  test("crowding is reported far from the start, and only there", () => {
    const far = complex(30, 0.5);
    const centred = exactMap("stadium", 30);
    expect(centred.toDisk(far).warning).toMatch(/Crowding/);
    expect(centred.fromDisk(centred.toDisk(far)).warning).toMatch(/Crowding/);
    const moved = exactMap("stadium", 30, { at: complex(29) });
    expect(moved.toDisk(far).warning).toBeUndefined();
    expectWithin(moved.fromDisk(moved.toDisk(far)), far, 1e-11);
  });

  test("points outside are refused", () => {
    const map = exactMap("stadium", 1);
    expect(() => map.toDisk(complex(2, 1))).toThrow(/outside the stadium/);
    expect(() => map.derivative(complex(NaN))).toThrow(InputError);
    expect(() => map.fromDisk(complex(1 + 1e-9))).toThrow(/outside the unit disk/);
    expect(() => map.measure(complex(0, 1))).toThrow(/on the boundary/);
    expect(() => exactMap("rectangle", 1, { at: complex(1.5) })).toThrow(/outside/);
  });
});
