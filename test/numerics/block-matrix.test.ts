import fc from "fast-check";
import { expect, test } from "vitest";
import { BlockMatrix } from "../../src/numerics/block-matrix";

const HEIGHT = 11;

/** Whole numbers, so that every sum is exact. */
const entry = fc.integer({ min: -9, max: 9 });
const block = fc.integer({ min: 1, max: 5 }).chain((width) =>
  fc.record({
    width: fc.constant(width),
    input: fc.array(entry, { minLength: width, maxLength: width }),
    rows: fc.array(
      fc.record({
        index: fc.nat(HEIGHT - 1),
        values: fc.array(entry, { minLength: width, maxLength: width }),
      }),
      { maxLength: 9 },
    ),
  }),
);
const blocks = fc.array(block, { minLength: 1, maxLength: 5 });

function matrixOf(all, whileWriting = () => {}) {
  const shapes = all.map(({ width, rows }) => ({ width, height: rows.length }));
  const matrix = new BlockMatrix(HEIGHT, shapes, (writer) => {
    for (const { width, rows } of all) {
      writer.startBlock(width);
      whileWriting();
      for (const { index, values } of rows) writer.addRow(index, Float64Array.from(values), 0);
    }
  });
  const expected = new Array(HEIGHT).fill(0);
  for (const { input, rows } of all)
    for (const { index, values } of rows)
      values.forEach((value, k) => (expected[index] += value * input[k]));
  const input = Float64Array.from(all.flatMap((one) => one.input));
  return { check: () => expect([...matrix.times(input)]).toEqual(expected) };
}

test("two matrices that take turns in one memory each give their own product", () => {
  fc.assert(
    fc.property(blocks, blocks, (first, second) => {
      const both = [matrixOf(first), matrixOf(second)];
      for (const matrix of [...both, ...both]) matrix.check();
    }),
    { seed: 3, numRuns: 40 },
  );
});

test("one may be used in the middle of writing another", () => {
  fc.assert(
    fc.property(blocks, blocks, (first, second) => {
      const inner = matrixOf(second);
      const outer = matrixOf(first, inner.check);
      for (const matrix of [outer, inner, outer]) matrix.check();
    }),
    { seed: 4, numRuns: 5 },
  );
});
