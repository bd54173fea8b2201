import fc from "fast-check";
import { expect, test } from "vitest";
import { FixedPoint, magnitude } from "../../src/numerics/fixed-point";

const F = new FixedPoint(400);
const units = (a, b) => Number(magnitude(a - b));
const reals = (min, max) => fc.double({ min, max, noNaN: true }).map((x) => F.fromNumber(x));
const check = (...args) => fc.assert((fc.property as any)(...args), { seed: 5, numRuns: 60 });

test("π and e have their known decimals", () => {
  const decimals = (a) => String((a * 10n ** 50n) >> 400n);
  expect(decimals(F.pi)).toBe("314159265358979323846264338327950288419716939937510");
  expect(decimals(F.exp(F.one))).toBe("271828182845904523536028747135266249775724709369995");
});

test("the arctangent agrees with Machin's π to the last places", () => {
  expect(units(4n * F.atan(F.one), F.pi)).toBeLessThan(8);
  check(reals(0.01, 50), (x) => units(F.atan(x) + F.atan(F.div(F.one, x)), F.pi / 2n) < 8);
});

test("the exponential turns sums into products", () => {
  check(reals(-200, 0), reals(-5, 0), (a, b) => units(F.mul(F.exp(a), F.exp(b)), F.exp(a + b)) < 8);
  expect(F.exp(-(10n ** 9n) * F.one)).toBe(0n);
});

test("a square root is rounded down", () => {
  check(reals(0, 1e6), (x) => F.sqrt(x) ** 2n <= x << 400n && (F.sqrt(x) + 1n) ** 2n > x << 400n);
});

test("a tiny number keeps its relative accuracy as a double", () => {
  const wide = new FixedPoint(3000);
  expect(wide.toNumber(wide.exp(-700n * wide.one)) / Math.exp(-700)).toBeCloseTo(1, 14);
  expect(wide.toNumber(-wide.pi)).toBe(-Math.PI);
});
