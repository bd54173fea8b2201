import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { InputError, complex, exactMeasure } from "../../../src";
import { isLong } from "../../../src/solvers/exact/conditions";
import { solveStadium, stadiumConstants } from "../../../src/solvers/exact/constants";
import { parseLength, roundToDigits } from "../../../src/solvers/exact/decimal";
import reference from "./reference.json";

const digitsOf = (name, L, digits) => exactMeasure(name, L, { digits }).digits;
const fraction = (text): [bigint, bigint] => {
  const [whole, places = ""] = text.split(".");
  return [BigInt(whole + places), 10n ** BigInt(places.length)];
};

describe("the stadium", () => {
  test.each(reference.stadiums)("has mpmath's 45 digits at L = $L", ({ L, p }) => {
    // mpmath leaves off trailing zeros.
    expect(digitsOf("stadium", L, 45).replace(/0+$/, "")).toBe(p);
  });

  test.each([
    ["0.001", "0.9993603727969707569679929", "1.0006361196672918605"],
    ["0.1", "0.9247157452653262221878244", "1.0586064232736570907"],
    ["0.5", "0.5821943298639371737956970", "1.2013421937360603303"],
    ["2", "0.05952756003748642345269869", "1.2725432587068123588"],
    ["10", "0.0000002077444224469583812471861", "1.2732395447351542121"],
  ])("has the known p and conformal radius at L = %s", (L, p, radius) => {
    const result = exactMeasure("stadium", L, { digits: 25 });
    expect([result.digits, result.p, result.conformalRadius]).toEqual([p, +p, +radius]);
  });

  test("gives c, φ and the pieces", () => {
    const { c, phi, p, pieces } = exactMeasure("stadium");
    expect(c).toBeCloseTo(1.80777888049455, 14);
    expect(phi).toBeCloseTo((Math.PI * p) / 2, 15);
    [1 - p, p, 1 - p, p].forEach((pair, k) => expect(pieces[k]).toBeCloseTo(pair / 2, 15));
  });

  test("gets the same 300 digits with the strip laid along it and across it", () => {
    const length = parseLength("0.6");
    // The double alone picks the method, and the fraction is what gets solved for.
    const [along, across] = [length, { ...length, value: 0.599 }].map((L) => {
      const { p, F } = stadiumConstants(L, solveStadium(L, 1020));
      return roundToDigits(p, F.one, 300);
    });
    expect([isLong(length), isLong({ ...length, value: 0.599 })]).toEqual([true, false]);
    expect(along).toBe(across);
  });

  test("is 4/e² of the rectangle at L = 100, to 100 digits", () => {
    const [stadium, rectangle] = ["stadium", "rectangle"].map((name) =>
      fraction(digitsOf(name, 100, 110)),
    );
    const one = 10n ** 120n;
    let eSquared = 0n;
    for (let n = 1n, term = one; term > 0n; term = (2n * term) / n++) eSquared += term;
    const four = (stadium[0] * rectangle[1] * eSquared) / (rectangle[0] * stadium[1]);
    expect(Math.abs(Number(four - 4n * one))).toBeLessThan(1e20);
  });
});

describe("the rectangle", () => {
  test("solves problem 10 of the SIAM 100-digit challenge", () => {
    expect(digitsOf("rectangle", 10, 25)).toBe("0.0000003837587979251226103407133");
  });

  test("is exactly one half for the square", () => {
    expect(digitsOf("rectangle", 1, 1)).toBe("0.5");
    expect(digitsOf("rectangle", 1, 200)).toBe("0.5".padEnd(202, "0"));
  });

  test("rounds a run of nines up, and keeps the sides' tiny measure", () => {
    expect(digitsOf("rectangle", "1e-6", 1)).toBe("1");
    expect(digitsOf("rectangle", "1e-6", 5)).toBe("1.0000");
    expect(digitsOf("rectangle", "0.01", 68)).toBe(`0.${"9".repeat(67)}8`);
    expect(exactMeasure("rectangle", 0.01).pieces[0]).toBe(
      exactMeasure("rectangle", 100).pieces[1],
    );
  });
});

describe("digits", () => {
  test.each([
    [9996n, 100000n, 3, "0.100"],
    [9994n, 100000n, 3, "0.0999"],
    [96n, 100n, 1, "1"],
    [996n, 1000n, 2, "1.0"],
    [1n, 1000n, 2, "0.0010"],
  ])("%s/%s to %s is %s", (numerator, denominator, digits, text) => {
    expect(roundToDigits(numerator, denominator, digits)).toBe(text);
  });

  test("a short answer is the long answer, rounded", () => {
    const names = fc.constantFrom("stadium", "rectangle");
    const lengths = fc
      .integer({ min: -6000, max: 2000 })
      .map((n) => (10 ** (n / 1000)).toPrecision(4));
    fc.assert(
      fc.property(names, lengths, fc.integer({ min: 1, max: 60 }), (name, L, digits) => {
        const long = fraction(digitsOf(name, L, 90));
        expect(digitsOf(name, L, digits)).toBe(roundToDigits(...long, digits));
      }),
      { seed: 11, numRuns: 80 },
    );
  });

  test.each(["stadium", "rectangle"])("the %s's near-ties fall on the right side", (name) => {
    // Close in on the L, to 60 places, at which p passes 0.25.
    const one = 10n ** 60n;
    const excess = (n) => fraction(digitsOf(name, `${n}e-60`, 80))[0] - 25n * 10n ** 78n;
    let [previous, n] = [one, (12n * one) / 10n];
    while (n !== previous) {
      [previous, n] = [n, n - (excess(n) * (n - previous)) / (excess(n) - excess(previous))];
    }
    expect([n - 2n, n + 2n].map((m) => digitsOf(name, `${m}e-60`, 1))).toEqual(["0.3", "0.2"]);
  });

  test("L is the decimal that was typed", () => {
    const tenth = digitsOf("stadium", "0.1", 40);
    for (const L of [0.1, "1e-1", ".10", "+100E-3"]) expect(digitsOf("stadium", L, 40)).toBe(tenth);
    expect(digitsOf("stadium", (0.1).toFixed(30), 40)).not.toBe(tenth);
  });
});

describe("control", () => {
  test("progress rises to 1 in many steps", () => {
    const seen: number[] = [];
    exactMeasure("stadium", 1, { digits: 300, onProgress: (fraction) => seen.push(fraction) });
    expect(seen.length).toBeGreaterThan(10);
    expect(seen).toEqual(seen.toSorted((a, b) => a - b));
    expect(seen.at(-1)).toBe(1);
  });

  test("an abort ends the work", () => {
    const controller = new AbortController();
    const onProgress = (fraction) => fraction > 0 && controller.abort(new Error("enough"));
    const options = { digits: 5000, onProgress, signal: controller.signal };
    expect(() => exactMeasure("stadium", 1, options)).toThrow("enough");
  });

  const tooLong = `100.${"0".repeat(30)}1`;
  const tooShort = `0.000000${"9".repeat(30)}`;
  test.each(["", ".", "e1", "0", "-1", "0x10", "1,5", "1e999999999", NaN, tooLong, tooShort])(
    "refuses L = %j",
    (L) => expect(() => exactMeasure("stadium", L)).toThrow(/L must be .* from 1e-6 to 100/),
  );

  test("refuses other bad input", () => {
    for (const digits of [0, 2.5, 5001]) {
      expect(() => exactMeasure("stadium", 1, { digits })).toThrow(/from 1 to 5000/);
    }
    expect(() => exactMeasure("disk" as any, 1)).toThrow(InputError);
    expect(() => exactMeasure("stadium", 1, { at: complex(0.5) })).toThrow(/exactMap/);
  });
});
