import fc from "fast-check";
import svgpath from "svgpath";
import { expect, test } from "vitest";
import { contentsOf } from "../../src/outlines/contents";
import { separateGroups } from "../../src/outlines/drawing/rough";
import { loopThrough } from "../../src/outlines/sketch";
import { follow, segmentsIn } from "../../src/outlines/svg/path-data";
import { expectRefusal, svg } from "./support";

function segmentsOf(data) {
  const found: number[][] = [];
  const flat = (points) => points.flatMap(({ x, y }) => [x, y]);
  follow(data, "here", {
    lift() {},
    bezier: (start, points) => found.push(flat([start, ...points])),
    arc: (start, shape, end) => found.push([...flat([start]), ...shape, ...flat([end])]),
  });
  return found;
}

const ARITY = { m: 2, l: 2, h: 1, v: 1, c: 6, s: 4, q: 4, t: 2, a: 7, z: 0 };
const number = fc.constantFrom("1", "-2", ".5", "-.25", "+3", "12.5", "1e1", "25E-2", "0", "4.");
const command = fc
  .tuple(
    fc.constantFrom(...Object.keys(ARITY)),
    fc.boolean(),
    fc.integer({ min: 1, max: 3 }),
    fc.array(number, { minLength: 21, maxLength: 21 }),
    fc.constantFrom(" ", ",", " , ", "\n"),
  )
  .map(([letter, isAbsolute, repeats, numbers, gap]) => {
    const words = numbers.slice(0, ARITY[letter] * repeats).map((word, k) => {
      if (letter !== "a" || k % 7 > 4) return word;
      return k % 7 < 3 ? word.replace("-", "") : String(word.length % 2);
    });
    return (
      (isAbsolute ? letter.toUpperCase() : letter) + words.join(gap).replaceAll(`${gap}-`, "-")
    );
  });

test("path data is read as svgpath reads it", () => {
  const property = fc.property(fc.array(command), (commands) => {
    const data = `m1 2${commands.join("")}`;
    const expected: number[][] = [];
    svgpath(data)
      .abs()
      .unshort()
      .iterate(([letter, ...values]: any, _, x, y) => {
        const ends = letter === "H" ? [values[0], y] : letter === "V" ? [x, values[0]] : values;
        if (!/[MZ]/i.test(letter)) expected.push([x, y, ...ends]);
      });
    expect(segmentsOf(data)).toEqual(expected);
    expect(segmentsIn(data)).toBeLessThanOrEqual(expected.length);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("segments that repeat a command are counted without being read", () => {
  expect(segmentsIn(`M0 0${" 1e-1-2.5".repeat(500)}c${" 1".repeat(600)}`)).toBe(600);
});

test.each(["L1 1", "M0 0z1 1", "M0 0A1 1 0 2 0 1 1", "M0 0X"])("%s is faulty", (data) =>
  expect(() => segmentsOf(data)).toThrow(/needs .* at character/),
);

test("the loops on the largest one stay with it, in the file's order", () => {
  const square = (x, size) => ({
    edges: loopThrough(
      [0, 1, 1, 0].map((k, j) => ({ x: x + k * size, y: j < 2 ? 0 : size, origin: "" })),
    ),
  });
  const loops = [square(2, 1), square(20, 1), square(0, 10), square(9, 3), square(5, 1)];
  const groups = separateGroups(loops).map((group) => group.loops.map((it) => loops.indexOf(it)));
  expect(groups).toEqual([[0, 2, 3, 4], [1]]);
});

// Each is spoilt at its end, so reading it would give another message.
test.each([
  ["JSON", `[${"[1,2],".repeat(1_000_001)}NaN`],
  ["WKT", `POLYGON ((${"1 2,".repeat(1_000_002)}`],
  ["SVG", svg(`<path d="M${"1 2 ".repeat(1_000_002)}X"/>`)],
])("%s with a million points is refused unread", (_, text) =>
  expectRefusal(text, /at most a million/),
);

test("a lone polygon with too many vertices is neither projected nor listed", () => {
  const ring = Array.from({ length: 200_001 }, (_, k) => [k % 50, k % 7]);
  expect(() => contentsOf(JSON.stringify({ type: "Polygon", coordinates: [ring] }))).toThrow(
    /at most 200000 vertices, not 200001/,
  );
});
