import { expect } from "vitest";
import { distance } from "../../../src/numerics/complex";
import { fromVertices } from "../../../src/geometry";

export const polygon = (rows) => fromVertices(rows.map(([x, y, bulge]) => ({ x, y, bulge })));

export const largestGap = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));

/** The value's own estimate must cover its distance from the truth, and must be at most `limit`. */
export function expectCovered(value, truth, limit = Infinity) {
  const label = JSON.stringify({ value, truth });
  expect(distance(value, truth), label).toBeLessThanOrEqual(value.error + (truth.error ?? 1e-15));
  expect(value.error, label).toBeLessThanOrEqual(limit);
}
