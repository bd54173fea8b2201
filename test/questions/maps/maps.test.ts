import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  boundary,
  conformalMap,
  exactMap,
  fromVertices,
  parametric,
  region,
  stadium,
} from "../../../src";
import {
  ONE,
  abs,
  add,
  arg,
  complex,
  distance,
  div,
  exp,
  log,
  mul,
  polar,
  scale,
  sub,
} from "../../../src/numerics/complex";
import { expectCovered } from "../one-loop/helpers";
import { between, check, circle, expectWithin, loop, tolerances } from "../laplace/support";

/** Depths from 1 down to nothing, each with an angle. */
const depths = fc.array(
  fc.tuple(
    between(0, 17).map((digits) => 10 ** -digits),
    between(0, 2 * Math.PI),
  ),
  { minLength: 8, maxLength: 8 },
);

/** Checks a map against the exact inverse g, which has the derivative `slope`. */
function expectInverseOf(map, g, slope, w, limit) {
  const z = g(w);
  const blur = 4e-16 * (1 + abs(z));
  expectCovered(map.inverse(w), { ...z, error: blur });
  expectCovered(map.forward(z), { ...w, error: 4e-16 * abs(w) + blur / abs(slope(w)) }, limit);
  const derivative = div(ONE, slope(w));
  expectCovered(map.derivative(z), { ...derivative, error: 1e-13 * abs(derivative) ** 3 + 1e-14 });
}

test("the estimates hold on polynomial images of the disk, and of its outside", () => {
  const property = fc.property(
    between(0.05, 0.9),
    between(0, 7),
    fc.constantFrom(2, 3, 5, -1, -2, -4),
    tolerances,
    depths,
    (size, phase, n, tolerance, rows) => {
      const power = (w, k) => polar((size * abs(w) ** k) / Math.abs(n), phase + k * arg(w));
      const g = (w) => add(w, power(w, n));
      const slope = (w) => add(ONE, scale(power(w, n - 1), n));
      const curve = parametric((s) => g(polar(1, s)), 0, 2 * Math.PI);
      const map =
        n > 0
          ? conformalMap(boundary([curve]), { at: complex(0), tolerance })
          : conformalMap(region([[curve]], { outside: true }), { tolerance });
      expectWithin({ value: map.conformalRadius ?? map.capacity, error: map.error }, 1, tolerance);
      for (const [depth, angle] of rows) {
        const w = polar(n > 0 ? 1 - 0.99 * depth : 1 / (1 - 0.99 * depth), angle);
        expectInverseOf(map, g, slope, w, 10 * tolerance * Math.max(1, abs(w)));
      }
    },
  );
  check(property, 8);
});

test("the outside of a slit is Joukowski's map, on both sides and at the tips", () => {
  const map = conformalMap(region([[complex(-2), complex(2)]], { outside: true }), {
    tolerance: 1e-12,
  });
  const g = (w) => add(w, div(ONE, w));
  for (const w of [polar(1 + 1e-9, 1), polar(1 + 1e-9, -1), polar(1.001, 0), polar(1e20, 2)]) {
    expectInverseOf(map, g, (w) => sub(ONE, div(ONE, mul(w, w))), w, 1e-12 * abs(w));
  }
  expectCovered(map.forward(complex(2)), ONE, 1e-12);
  expectCovered(map.inverse(ONE), complex(2), 1e-9);
  expect(map.forward(complex(1)).warning).toMatch(/each side/);
  expect(map.derivative(complex(2)).x).toBe(Infinity);
});

test("a ring goes onto an annulus as its Möbius map says, however thin", () => {
  const property = fc.property(
    between(0.02, 0.98),
    between(-0.8, 0.8),
    tolerances,
    depths,
    (rho, a, wanted, rows) => {
      const tolerance = Math.max(wanted, 1e-11);
      const g = (w) => div(add(w, complex(a)), add(ONE, scale(w, a)));
      const slope = (w) =>
        div(complex(1 - a * a), mul(add(ONE, scale(w, a)), add(ONE, scale(w, a))));
      const hole = [rho, -rho].map((x) => ({ ...g(complex(x)), bulge: 1 }));
      const map = conformalMap(region([hole, circle(0, 0, 1)]), { onto: "annulus", tolerance });
      expectWithin(
        { value: map.modulus, error: map.modulusError },
        -Math.log(rho),
        tolerance,
        1e-14,
      );
      rows.forEach(([depth, angle], k) => {
        expectInverseOf(map, g, slope, polar(rho ** (k % 2 ? depth : 1 - depth), angle), tolerance);
      });
    },
  );
  check(property, 8);
});

describe("along a bent 100 : 1 channel", () => {
  // It is the image of the rectangle 0 < x < 1, 0 < y < 100 under g.
  const g = (w) => exp(scale(w, 0.05));
  const slope = (w) => scale(g(w), 0.05);
  const bulge = Math.tan(5 / 4);
  const shape = fromVertices([
    g(complex(0)),
    { ...g(ONE), bulge },
    g(complex(1, 100)),
    { ...g(complex(0, 100)), bulge: -bulge },
  ]);
  const along = [0.01, 7, 31.4, 50, 77, 99.99].flatMap((y) =>
    [0, 1e-7, 0.4].map((x) => complex(x, y)),
  );

  test("the rectangle keeps its accuracy", () => {
    const map = conformalMap(shape, { onto: "rectangle", corners: [0, 1, 2, 3], tolerance: 1e-12 });
    expectWithin({ value: map.modulus, error: map.modulusError }, 100, 1e-9, 1e-12);
    for (const w of along) {
      expectCovered(map.forward(g(w)), { ...w, error: 1e-12 }, 1e-10);
      expectCovered(map.inverse(w), g(w), 1e-10);
      expectCovered(map.derivative(g(w)), div(ONE, slope(w)), 1e-4);
    }
    const flat = conformalMap(shape, {
      onto: "rectangle",
      corners: [1, 2, 3, 0],
      tolerance: 1e-11,
    });
    expectCovered(flat.forward(g(complex(0.4, 77))), complex(0.77, 0.006), 1e-11);
  });

  test("so does the strip, and it gives the ends' measures to relative accuracy", () => {
    const map = conformalMap(shape, { onto: "strip", corners: [0, 1, 2] });
    // Far from the other end, the map is that of a half strip.
    const half = (w) => {
      const angle = scale(w, Math.PI / 2);
      const sine = scale(sub(exp(mul(angle, complex(0, 1))), exp(mul(angle, complex(0, -1)))), 0.5);
      return scale(log(mul(sine, complex(0, -1))), 2 / Math.PI);
    };
    for (const w of along.filter(({ y }) => y < 80)) {
      expectCovered(map.forward(g(w)), { ...half(w), error: 1e-12 }, 1e-10);
      expectCovered(map.inverse(half(w)), { ...g(w), error: 1e-13 }, 1e-9);
    }
    const { pieces, errors } = map.measure!(g(complex(0.3, 20)));
    const end = (depth) => (4 / Math.PI) * Math.sin(0.3 * Math.PI) * Math.exp(-Math.PI * depth);
    expectWithin({ value: pieces[0], error: errors[0] }, end(20), 1e-8 * end(20), 0);
    expectWithin({ value: pieces[2], error: errors[2] }, end(80), 1e-8 * end(80), 0);
    expect(map.forward(ONE).x).toBe(-Infinity);
  });
});

test("the outside of a disk goes onto a half-plane, through the image of infinity", () => {
  const third = Math.tan(Math.PI / 8);
  // prettier-ignore
  const shape = region([loop([[1, 0, -third], [0, -1, -third], [-1, 0, -1]])], { outside: true });
  const map = conformalMap(shape, { onto: "half-plane", corners: [0, 1, 2] });
  const g = (w) => div(add(complex(0, 1), w), sub(complex(0, 1), w));
  const slope = (w) => div(complex(0, 2), mul(sub(complex(0, 1), w), sub(complex(0, 1), w)));
  for (const w of [
    complex(1),
    complex(0, 0.999),
    complex(0, 1.001),
    complex(-3, 0.1),
    polar(1e-3, 1),
  ]) {
    expectInverseOf(map, g, slope, w, 1e-9);
  }
  expect(map.inverse(complex(0))).toMatchObject(ONE);
});

test("many points at once agree with the stadium's exact map, up to its boundary", () => {
  const [map, exact] = [conformalMap(stadium(1)), exactMap("stadium", 1)];
  const count = 20_000;
  const ws = Array.from({ length: count }, (_, k) =>
    polar(Math.min(1, Math.sqrt((1.002 * k) / count)), k * 2.399963),
  );
  const zs = map.inverseAll(ws);
  const back = map.forwardAll(zs);
  expect(Math.max(...back.map((w, k) => distance(w, ws[k])))).toBeLessThan(1e-10);
  expect([...zs, ...back].filter(({ warning }) => warning)).toEqual([]);
  for (let k = 0; k < count; k += 41) {
    expectCovered(zs[k], exact.fromDisk(ws[k]), 1e-8);
    expectCovered(back[k], exact.toDisk(zs[k]), 1e-10);
  }
});

test("crowding at the end of a channel is said, with an error that covers it", () => {
  // prettier-ignore
  const map = conformalMap(fromVertices(loop([[0, 0], [1, 0], [1, 50], [0, 50]])), { at: complex(0.5, 25) });
  const z = complex(0.4, 49);
  expectCovered(map.inverse(map.forward(z)), z);
  expect(map.inverse(map.forward(z)).warning).toMatch(/Crowding/);
  expect(map.derivative(z).warning).toMatch(/Crowding/);
});
