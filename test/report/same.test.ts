import fc from "fast-check";
import { expect, it } from "vitest";
import { tableFiles } from "../../src/report";
import { isSameAsStored } from "../../src/report/compare/same";
import { folderWith } from "./samples";

it("finds any table the same as its own files, and not one with a row more", () => {
  const cell = fc.oneof(fc.double(), fc.constantFrom(null, "", "5", "0.50", "null", "=1", "text"));
  const property = fc.property(fc.array(fc.record({ a: cell, b: cell })), (rows) => {
    const data = folderWith(tableFiles("t", { columns: ["a", "b"], rows, warnings: ["Beware."] }));
    expect(isSameAsStored(data, "t", { columns: ["a", "b"], rows })).toBe(true);
    expect(isSameAsStored(data, "t", { rows: [...rows, { a: null, b: null }] })).toBe(false);
  });
  fc.assert(property, { seed: 3, numRuns: 40 });
});

it.each([
  [0.28, 0.28 + 1e-15, true],
  [0.28, 0.28 + 1e-10, false],
  [1e-15, 3e-15, true],
  [1e-40, 2e-40, false],
  [Infinity, 1e300, false],
])("takes %d and %d for the same: %s", (stored, fresh, same) => {
  const data = folderWith(tableFiles("t", { rows: [{ p: stored }] }));
  expect(isSameAsStored(data, "t", { rows: [{ p: fresh }] })).toBe(same);
});

it("takes a damaged file for a different one", () => {
  const data = folderWith(tableFiles("t", { rows: [{ p: 1 }] }).set("results/t.json", "{"));
  expect(isSameAsStored(data, "t", { rows: [{ p: 1 }] })).toBe(false);
});
