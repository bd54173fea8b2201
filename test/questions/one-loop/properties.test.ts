import fc from "fast-check";
import { expect, test } from "vitest";
import { boundary, fromVertices, parametric } from "../../../src/geometry";
import {
  ONE,
  abs,
  add,
  arg,
  complex,
  conj,
  distance,
  div,
  exp,
  log,
  mul,
  polar,
  scale,
  sub,
} from "../../../src/numerics/complex";
import { solveAdaptive } from "../../../src";
import { solveSchwarzChristoffel } from "../../../src/solvers/schwarz-christoffel";
import { expectCovered, largestGap } from "./helpers";

const check = (property, numRuns) =>
  fc.assert(property, { seed: 1979, numRuns, endOnFailure: true });
const between = (low, high) =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((k) => low + ((high - low) * k) / 1e6);
const tolerances = between(3, 11).map((digits) => 10 ** -digits);
const diskPoints = fc.array(
  fc.tuple(between(0, 17), between(0, 7)).map(([digits, angle]) => polar(1 - 10 ** -digits, angle)),
  { minLength: 8, maxLength: 8 },
);

/** Vertices in order of angle round the origin, some of them joined by arcs. */
const stars = fc
  .array(
    fc.tuple(between(0.4, 1.5), between(0, 0.5), fc.oneof(fc.constant(0), between(-0.1, 0.1))),
    { minLength: 5, maxLength: 9 },
  )
  .map((rows) =>
    rows.map(([radius, shift, bulge], k) => ({
      ...polar(radius, (2 * Math.PI * (k + shift)) / rows.length),
      bulge,
    })),
  );

test("measures are positive, sum to 1, and survive rotation, scaling, shifting and reversal", () => {
  const property = fc.property(stars, between(-6, 6), between(0, 7), (vertices, digits, angle) => {
    const factor = polar(10 ** digits, angle);
    const move = (z) => mul(factor, add(z, complex(3, -2)));
    const moved = fromVertices(vertices.map((v) => ({ ...move(v), bulge: v.bulge }))).reversed();
    const a = solveAdaptive(fromVertices(vertices), { at: complex(0), tolerance: 1e-7 });
    const b = solveAdaptive(moved, { at: move(complex(0)), tolerance: 1e-9 });
    const z = scale(vertices[0], 0.2);
    for (const { pieces } of [a, a.measure(z), b.measure(move(z))]) {
      expect(Math.min(...pieces)).toBeGreaterThan(0);
      expect(pieces.reduce((sum, value) => sum + value)).toBeCloseTo(1, 13);
    }
    expect(largestGap(a.pieces, b.pieces.toReversed())).toBeLessThan(a.error + b.error);
    expect(b.conformalRadius / abs(factor) / a.conformalRadius).toBeCloseTo(1, 7);
    const w = b.toDisk(move(vertices[1]));
    expectCovered(a.toDisk(vertices[1]), { ...mul(w, polar(1, -angle)), error: w.error });
    const n = vertices.length;
    const [m, conjugate] = [a.modulus([0, 1, 2, 3]), b.modulus([n - 1, n - 2, n - 3, 0])];
    expect(m.modulus * conjugate.modulus).toBeCloseTo(1, 6);
  });
  check(property, 8);
});

test("there and back returns, up to and on the boundary", () => {
  const property = fc.property(stars, diskPoints, (vertices, points) => {
    const { toDisk, fromDisk } = solveAdaptive(fromVertices(vertices), { tolerance: 1e-8 });
    for (const w of points) expect(distance(toDisk(fromDisk(w)), w)).toBeLessThan(1e-8);
    for (const vertex of vertices) expectCovered(fromDisk(toDisk(vertex)), vertex);
  });
  check(property, 8);
});

test("the estimates bound the true errors on lenses of every angle", () => {
  const property = fc.property(
    between(0.05, 6.2),
    between(0.1, 0.9),
    between(-1, 1),
    tolerances,
    diskPoints,
    (opening, lean, side, tolerance, points) => {
      // (1 + z)/(1 − z) takes the lens to a sector, and a power takes that to the right half-plane.
      const low = -Math.PI + (2 * Math.PI - opening) * lean;
      const [turn, power] = [polar(1, low + opening / 2), Math.PI / opening];
      const raise = (z, exponent) => exp(scale(log(z), exponent));
      const open = (z) => raise(div(div(add(ONE, z), sub(ONE, z)), turn), power);
      const corner = mul(raise(polar(1.3, side), 1 / power), turn);
      const at = div(sub(corner, ONE), add(corner, ONE));
      const centre = open(at);
      const slope = (z) => {
        const sum = add(open(z), conj(centre));
        return div(
          scale(open(z), 4 * power * centre.x),
          mul(mul(sum, sum), mul(sub(ONE, z), add(ONE, z))),
        );
      };
      const upright = polar(1, -arg(slope(at)));
      const shape = fromVertices([
        { x: -1, y: 0, bulge: -Math.tan(low / 2) },
        { x: 1, y: 0, bulge: Math.tan((low + opening) / 2) },
      ]);

      const map = solveAdaptive(shape, { at, tolerance });
      expect(map.converged).toBe(true);
      expect(Math.abs(map.pieces[0] - (0.5 - side / Math.PI))).toBeLessThan(map.error + 1e-14);
      for (const z of points.map(map.fromDisk)) {
        const w = mul(upright, div(sub(open(z), centre), add(open(z), conj(centre))));
        expectCovered(map.toDisk(z), { ...w, error: 1e-14 * power }, tolerance);
        expectCovered(map.derivative(z), {
          ...mul(upright, slope(z)),
          error: 1e-13 * abs(slope(z)),
        });
      }
    },
  );
  check(property, 20);
});

test("the estimates bound the true errors on polynomial images of the disk", () => {
  const terms = fc.array(fc.tuple(between(0.1, 1), between(0, 7)), { minLength: 1, maxLength: 5 });
  const property = fc.property(
    terms,
    between(0.1, 6),
    tolerances,
    diskPoints,
    (rows, cut, tolerance, points) => {
      // w + Σ a_n wⁿ is one-to-one when Σ n |a_n| < 1.
      const share = 0.9 / rows.reduce((sum, [size]) => sum + size, 0);
      const g = (w) =>
        rows.reduce((sum, [size, phase], k) => {
          const n = k + 2;
          return add(sum, polar((share * size * abs(w) ** n) / n, phase + n * arg(w)));
        }, w);
      const trace = (s) => g(polar(1, s));
      const shape = boundary([parametric(trace, 0, cut), parametric(trace, cut, 2 * Math.PI)]);
      const map = solveAdaptive(shape, { at: complex(0), tolerance });
      expect(map.converged).toBe(true);
      expect(Math.abs(map.pieces[0] - cut / (2 * Math.PI))).toBeLessThan(map.error);
      for (const w of points) {
        expectCovered(map.fromDisk(w), g(w));
        expectCovered(map.toDisk(g(w)), w, tolerance);
      }
    },
  );
  check(property, 10);
});

test("a polygon's measures match Schwarz–Christoffel's, and those of its image under exp", () => {
  const property = fc.property(stars, (vertices) => {
    const flat = fromVertices(vertices.map(({ x, y }) => ({ x, y })));
    const bent = boundary(flat.pieces.map((side) => parametric((t) => exp(side.point(t)), -1, 1)));
    const map = solveAdaptive(flat, { at: complex(0), tolerance: 1e-12 });
    const others = [
      solveSchwarzChristoffel(flat, { at: complex(0) }),
      solveAdaptive(bent, { at: ONE, tolerance: 1e-8 }),
    ];
    for (const { pieces, error } of others) {
      expect(largestGap(map.pieces, pieces)).toBeLessThan(map.error + error);
    }
  });
  check(property, 5);
});
