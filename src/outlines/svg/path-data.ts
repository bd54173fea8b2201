// The grammar of path data. Each segment is handed on as it is read, so a long path costs no memory.

import { type Complex, complex } from "../../numerics/complex";
import { countOf, errorAt, quote } from "../text";

/** How many numbers each command takes. */
const ARITY: Record<string, number> = { M: 2, L: 2, H: 1, V: 1, C: 6, S: 4, Q: 4, T: 2, A: 7 };
const LONG = 1000;
const LONG_RUN = new RegExp(`([mlhvcsqta])[^mlhvcsqtaz]{${LONG}}[^mlhvcsqtaz]*`, "gi");
const GAP = /[\s,]*/y;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/iy;
/** An arc's flags need no space after them. */
const FLAG = /[01]/y;

export type ArcShape = readonly [
  rx: number,
  ry: number,
  tilt: number,
  large: number,
  sweep: number,
];

/** What follows a path. Its points are absolute. */
export interface Pen {
  /** A subpath ends, with a Z or without. */
  lift(closing: boolean): void;
  /** `points` has the control points, if it is no straight line, and then the end. */
  bezier(start: Complex, points: readonly Complex[]): void;
  arc(start: Complex, shape: ArcShape, end: Complex): void;
}

class Scanner {
  private offset = 0;

  constructor(
    private readonly data: string,
    private readonly origin: string,
  ) {}

  /** The next character that counts; "" at the end. */
  peek(): string {
    const next = this.data.charAt(this.offset);
    if (next > "," && next <= "z") return next;
    GAP.lastIndex = this.offset;
    GAP.test(this.data);
    return this.data.charAt((this.offset = GAP.lastIndex));
  }

  /** The next letter, or else the command that further numbers repeat. */
  commandAfter(last: string): string {
    const letter = this.peek();
    if (!last && letter !== "M" && letter !== "m") this.refuse("an M");
    if ("MmLlHhVvCcSsQqTtAaZz".includes(letter)) return this.data[this.offset++];
    if (last === "Z" || last === "z") this.refuse("a command");
    return last === "M" ? "L" : last === "m" ? "l" : last;
  }

  number(pattern = NUMBER): number {
    this.peek();
    const from = (pattern.lastIndex = this.offset);
    if (!pattern.test(this.data)) this.refuse(pattern === FLAG ? "a 0 or a 1" : "a number");
    return Number(this.data.slice(from, (this.offset = pattern.lastIndex)));
  }

  point(base: Complex): Complex {
    return complex(base.x + this.number(), base.y + this.number());
  }

  private refuse(wanted: string): never {
    const { data, offset } = this;
    const found = offset < data.length ? quote(data.slice(offset)) : "its end";
    const cause = `it needs ${wanted} at character ${offset + 1}, not ${found}`;
    throw errorAt(this.origin, `the path data is faulty: ${cause}.`);
  }
}

export function follow(data: string, origin: string, pen: Pen): void {
  const scanner = new Scanner(data, origin);
  const zero = complex(0);
  let [first, here] = [zero, zero];
  let previous: readonly Complex[] = [];
  /** A smooth curve mirrors the last control point, if the curve before had as many points. */
  const mirrored = (count: number): Complex => {
    const { x, y } = previous.length === count ? previous[count - 2] : here;
    return complex(here.x + (here.x - x), here.y + (here.y - y));
  };
  const pointsOf = (kind: string, base: Complex): Complex[] => {
    if (kind === "H") return [complex(base.x + scanner.number(), here.y)];
    if (kind === "V") return [complex(here.x, base.y + scanner.number())];
    const points = kind === "S" ? [mirrored(3)] : kind === "T" ? [mirrored(2)] : [];
    for (let k = 0; k < ARITY[kind]; k += 2) points.push(scanner.point(base));
    return points;
  };

  for (let command = ""; scanner.peek();) {
    command = scanner.commandAfter(command);
    const kind = command.toUpperCase();
    const base = kind === command ? zero : here;
    if (kind === "M" || kind === "Z") {
      pen.lift(kind === "Z");
      if (kind === "M") first = scanner.point(base);
      previous = [first];
    } else if (kind === "A") {
      const [rx, ry, tilt, large, sweep] = [NUMBER, NUMBER, NUMBER, FLAG, FLAG].map((pattern) =>
        scanner.number(pattern),
      );
      previous = [scanner.point(base)];
      pen.arc(here, [rx, ry, tilt, large, sweep], previous[0]);
    } else {
      previous = pointsOf(kind, base);
      pen.bezier(here, previous);
    }
    here = previous[previous.length - 1];
  }
  pen.lift(false);
}

/** The data has at least this many segments. Only long runs of numbers are worth counting. */
export function segmentsIn(data: string): number {
  let count = countOf(/[lhvcsqta]/gi, data);
  if (data.length <= LONG) return count;
  for (const [run, letter] of data.matchAll(LONG_RUN)) {
    count +=
      Math.floor(countOf(/[\d.][\d.e]*(?:(?<=e)[-+]\d+)?/gi, run) / ARITY[letter.toUpperCase()]) -
      1;
  }
  return count;
}
