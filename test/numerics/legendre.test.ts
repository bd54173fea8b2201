import { expect, test } from "vitest";
import { complex } from "../../src/numerics/complex";
import {
  legendreCauchy,
  legendreCoefficients,
  legendreIntegral,
  legendreSum,
  legendreValues,
  unitRule,
} from "../../src/numerics/legendre";

test("a series through the exponential has its values and its integral", () => {
  const series = legendreCoefficients(unitRule(16).nodes.map(Math.exp));
  for (const u of [0, 0.3, 1]) {
    expect(legendreSum(series, u)).toBeCloseTo(Math.exp(u), 12);
    expect(legendreSum(legendreIntegral(series), u)).toBeCloseTo(Math.expm1(u), 14);
  }
});

test("Cauchy integrals by recurrence match quadrature", () => {
  const [x, y] = [0.8, 0.1];
  const found = new Float64Array(16);
  legendreCauchy(complex(x, y), complex(x - 1, y), found);
  const { nodes, weights } = unitRule(100);
  const sums = new Float64Array(16);
  nodes.forEach((r, j) =>
    legendreValues(r, 8, weights[j] / ((r - x) ** 2 + y * y)).forEach((value, k) => {
      sums[2 * k] += value * (r - x);
      sums[2 * k + 1] += value * y;
    }),
  );
  sums.forEach((sum, i) => expect(found[i]).toBeCloseTo(sum, 12));
});
