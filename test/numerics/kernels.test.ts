import fc from "fast-check";
import { expect, test } from "vitest";
import {
  chebyshevCoefficients,
  chebyshevPoints,
  chebyshevSlope,
  chebyshevValue,
} from "../../src/numerics/chebyshev";
import { complex, distance, div, mul, sqrt } from "../../src/numerics/complex";
import { cosineSums, cosineValues } from "../../src/numerics/cosine-transform";
import { gaussJacobi } from "../../src/numerics/gauss-jacobi";
import { gaussLegendre } from "../../src/numerics/gauss-legendre";
import { gmres } from "../../src/numerics/gmres";
import { leastSquares } from "../../src/numerics/least-squares";
import { largestGap } from "../fixtures/simple-shapes";

const seeded = { seed: 1, numRuns: 40 };
const unit = fc.integer({ min: -1000, max: 1000 }).map((k) => k / 1000);
const apply = ({ nodes, weights }, f) => nodes.reduce((sum, x, k) => sum + weights[k] * f(x), 0);

test("Gauss–Legendre is exact up to degree 2n − 1", () => {
  for (const n of [1, 2, 7, 16, 48]) {
    expect(apply(gaussLegendre(n), (x) => x ** (2 * n - 2))).toBeCloseTo(2 / (2 * n - 1), 14);
  }
});

test.each([-0.99, -0.5, 0, 0.3, 1])(
  "Gauss–Jacobi integrates s^%f times a polynomial",
  (exponent) => {
    for (const degree of [0, 5, 19]) {
      const integral = apply(gaussJacobi(10, exponent), (s) => s ** (exponent + degree));
      expect(integral * (exponent + degree + 1)).toBeCloseTo(1, 12);
    }
  },
);

test("a Chebyshev series gives values and divided differences of exp", () => {
  const series = chebyshevCoefficients(chebyshevPoints(20).map(Math.exp));
  fc.assert(
    fc.property(unit, unit, (s, t) => {
      expect(chebyshevValue(series, t)).toBeCloseTo(Math.exp(t), 13);
      const slope = Math.exp(t) * (s === t ? 1 : Math.expm1(s - t) / (s - t));
      expect(chebyshevSlope(series, s, t)).toBeCloseTo(slope, 11);
    }),
    seeded,
  );
});

test("the fast cosine transform matches the plain sums, both ways", () => {
  fc.assert(
    fc.property(fc.array(unit, { minLength: 1, maxLength: 150, size: "max" }), (weights) => {
      const angles = Float64Array.from(weights, (w, j) => (j < 2 ? j * Math.PI : Math.acos(w)));
      const plain = (angle) => weights.reduce((sum, w, j) => sum + w * Math.cos(angle(j)), 0);
      const vector = Float64Array.from(weights);
      const sums = weights.map((_, n) => plain((j) => n * angles[j]));
      const values = angles.map((angle) => plain((n) => n * angle));
      expect(largestGap(cosineSums(angles, vector, vector.length), sums)).toBeLessThan(2e-12);
      expect(largestGap(cosineValues(vector, angles), values)).toBeLessThan(2e-12);
    }),
    seeded,
  );
});

test("GMRES agrees with QR, and reports a residual that it could not reduce", () => {
  const rhs = Float64Array.from({ length: 12 }, (_, i) => Math.cos(i));
  const rows = Array.from(rhs, (_, i) =>
    rhs.map((_, j) => Math.sin(i * i + 3 * j * j) + (i === j ? 4 : 0)),
  );
  const multiply = (x) =>
    Float64Array.from(rows, (row) => row.reduce((sum, a, j) => sum + a * x[j], 0));
  const { solution } = gmres(multiply, rhs, { tolerance: 1e-14, maxIterations: 20 });
  expect(largestGap(solution, leastSquares(rows, rhs))).toBeLessThan(1e-13);
  expect(gmres(multiply, rhs, { tolerance: 1e-14, maxIterations: 2 }).residual).toBeGreaterThan(
    1e-4,
  );
});

test("complex roots and quotients undo squares and products", () => {
  fc.assert(
    fc.property(unit, unit, (x, y) => {
      const [z, w] = [complex(x, y), complex(0.3, -2)];
      expect(distance(mul(sqrt(z), sqrt(z)), z)).toBeLessThan(1e-15);
      expect(sqrt(z).x).toBeGreaterThanOrEqual(0);
      expect(distance(div(mul(z, w), w), z)).toBeLessThan(1e-15);
    }),
    seeded,
  );
});
