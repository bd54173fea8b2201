// Well-known text, wherever it stands in the file: alone, one to a line, or in a column of a CSV.

import { formatPoint } from "../geometry/curves/curve";
import { angleBetween, sub } from "../numerics/complex";
import { isDecimal } from "../numerics/input";
import { Features } from "./features";
import type { Reading } from "./options";
import { type Corner, MAX_EDGES, type Sketch, requireFewEdges, returnsToStart } from "./sketch";
import { isGeographic, tellOfFlatSystem } from "./sphere/systems";
import { isHeader } from "./table/headings";
import { COMMENT } from "./table/rows";
import { countOf, errorAt, lineError, lineFinder, quote } from "./text";

const AREAS = "POLYGON|CURVEPOLYGON|TRIANGLE";
const POINTS = "POINT|MULTIPOINT";
const LINES = "LINESTRING|LINEARRING|CIRCULARSTRING|COMPOUNDCURVE";
const COLLECTIONS = "MULTIPOLYGON|MULTISURFACE|MULTILINESTRING|MULTICURVE|GEOMETRYCOLLECTION";
const GEOMETRY = String.raw`\b(?:SRID=(\d+);\s*)?(?=(?:${AREAS}|${LINES}|${COLLECTIONS})\s*(?:(?:ZM|Z|M)\s*)?\([\s(]*(?:[-+.\d][^\s,()]*\s+[-+.\d]|EMPTY|[A-Z]{5,18}[\sZM]*(?:\(|EMPTY)))`;
/** Once a text is known to be WKT: also a geometry that is spoilt, or whose keyword is. */
const ATTEMPT = String.raw`\b(?:SRID=(\d+);\s*)?(?=(?:${AREAS}|${LINES}|${COLLECTIONS})\b[ ZM]*(?:\(\s*[-+.\d(]|[-+.\d]+ [-+.\d]+,)|[A-Z]\w{3,20}[ ZM]*\([\s(]*[-+.\d]+\s+[-+.\d]+\s*[,\s][-+.\d ])|(?=\(\(+ ?[-+.\d]+ [-+.\d])`;
const FURTHER_POINT = /,\s*[-+.\d]+ +[-+.\d]/g;
const MAX_DEPTH = 20;
/** How many characters on either side of a geometry are searched for its names. */
const NAME_REACH = 500;

/** A keyword, perhaps left out, and what its brackets hold. */
interface Group {
  readonly type: string;
  readonly line: number;
  readonly groups: Group[];
  readonly points: Corner[];
}

class Scanner {
  private readonly token = /\s*(?:[(),]|[^\s(),]+|$)/y;
  private readonly lineOf: (offset: number) => number;
  private word = "";
  /** How many numbers each point has, once a keyword or a first point has shown it. */
  private dimensions?: number;
  /** The points of a line share one text for their place. */
  private last = { line: 0, origin: "" };
  offset = 0;

  constructor(
    private readonly text: string,
    private readonly features: Features,
  ) {
    this.lineOf = lineFinder(text);
  }

  /** The geometry that starts at the offset. Afterwards, `offset` is its end. */
  geometryAt(offset: number): Group {
    this.token.lastIndex = offset;
    this.dimensions = undefined;
    this.advance();
    return this.group(0);
  }

  private advance(): string {
    const passed = this.word;
    this.offset = this.token.lastIndex;
    this.token.test(this.text);
    this.word = this.text.slice(this.offset, this.token.lastIndex).trimStart();
    return passed;
  }

  private get line(): number {
    return this.lineOf(this.token.lastIndex - 1);
  }

  private refuse(wanted: string): never {
    const found = this.word ? quote(this.word) : "the end of the file";
    throw lineError(this.line, `the WKT needs ${wanted} here, not ${found}.`);
  }

  private group(depth: number): Group {
    const { line } = this;
    let type = "";
    while (/^[a-z]+$/i.test(this.word) && type.length < 30) type += this.advance().toUpperCase();
    const group: Group = {
      type: type.replace(/(ZM|Z|M)?(EMPTY)?$/, ""),
      line,
      groups: [],
      points: [],
    };
    if (type.endsWith("EMPTY")) return group;
    if (type) this.dimensions = /ZM$/.test(type) ? 4 : /[ZM]$/.test(type) ? 3 : undefined;
    if (this.word !== "(" || depth > MAX_DEPTH) this.refuse(type ? "a bracket" : "a number");
    do {
      this.advance();
      this.features.expect(1);
      if (group.points.length > 0 || /^[-+.\d]/.test(this.word)) group.points.push(this.point());
      else group.groups.push(this.group(depth + 1));
    } while ((this.word as string) === ",");
    if ((this.word as string) !== ")") this.refuse("a comma or a closing bracket");
    this.advance();
    return group;
  }

  private point(): Corner {
    const { line } = this;
    const numbers: number[] = [];
    while (isDecimal(this.word) && numbers.length < (this.dimensions ?? 4)) {
      numbers.push(Number(this.advance()));
    }
    if (numbers.length < 2) this.refuse("a number");
    if (numbers.length < (this.dimensions ??= numbers.length)) {
      const counts = `${numbers.length} numbers, where ${this.dimensions} are due`;
      throw lineError(line, `the point ${numbers.join(" ")} has ${counts}. Is a comma missing?`);
    }
    if (this.last.line !== line) this.last = { line, origin: `line ${line}` };
    return { x: numbers[0], y: numbers[1], origin: this.last.origin };
  }
}

/** Each arc is given by its start, any point on it, and its end. */
function arcCorners({ points, line }: Group): Corner[] {
  if (points.length % 2 === 0)
    throw lineError(line, "a CIRCULARSTRING needs an odd number of points.");
  return points.flatMap((start, k) => {
    if (k % 2 === 1) return [];
    const [middle, end] = [points[k + 1], points[k + 2]];
    if (!end) return [start];
    if (start.x === end.x && start.y === end.y)
      return [start, middle].map((z) => ({ ...z, bulge: 1 }));
    return [{ ...start, bulge: Math.tan(angleBetween(sub(middle, start), sub(end, middle)) / 2) }];
  });
}

function cornersOf(group: Group): Corner[] {
  if (group.type === "CIRCULARSTRING" && group.points.length > 0) return arcCorners(group);
  if (group.type !== "COMPOUNDCURVE") {
    if (group.groups.length === 0) return group.points;
    throw lineError(group.line, "the WKT has a pair of brackets too many.");
  }
  const parts = group.groups.map(cornersOf).filter(({ length }) => length > 0);
  parts.slice(1).forEach(([start], k) => {
    const end = parts[k].at(-1)!;
    if (returnsToStart([start, ...parts[k]])) return;
    const gap = `ends at ${formatPoint(end)}, but the next starts at ${formatPoint(start)}`;
    throw errorAt(start.origin, `a part of the COMPOUNDCURVE ${gap}.`);
  });
  return parts.flatMap((part, k) => (k < parts.length - 1 ? part.slice(0, -1) : part));
}

function gather(
  group: Group,
  implied: string,
  features: Features,
  counter: { polygons: number },
): void {
  const type = group.type || implied;
  if (!type)
    throw lineError(group.line, "these points need a keyword, such as POLYGON, before them.");
  const isOf = (types: string): boolean => types.split("|").includes(type);
  if (isOf(LINES)) return features.addLine(cornersOf(group));
  if (isOf(POINTS)) return;
  if (!isOf(AREAS) && !isOf(COLLECTIONS))
    throw lineError(group.line, `the WKT type ${quote(type)} is not read.`);
  if (group.points.length > 0)
    throw lineError(group.line, `a ${type} needs another pair of brackets round its points.`);
  if (isOf(AREAS)) {
    return features.addPolygon(
      group.groups,
      cornersOf,
      `polygon ${++counter.polygons}, on line ${group.line}`,
    );
  }
  const member = isOf("MULTIPOLYGON|MULTISURFACE") ? "POLYGON" : "LINESTRING";
  for (const inner of group.groups) gather(inner, member, features, counter);
}

/** The other cells of a geometry's row name it: those with words, and a number that comes first. */
function namesInRow(row: string): string[] {
  const cells = row
    .split(/[,;\t"]/)
    .map((cell) => cell.trim())
    .filter((cell) => cell && !cell.includes("("));
  return [
    ...cells.filter((cell) => /\p{L}/u.test(cell)),
    ...(/^\d+$/.test(cells[0]) ? [cells[0]] : []),
  ];
}

export function readWkt(text: string, reading: Reading): Sketch | undefined {
  if (!text.includes("(")) return undefined;
  const plain = text.replace(new RegExp(`${COMMENT.source.replace("\\s", "[ \\t]")}.*`, "gm"), "");
  // A table of x and y may have any text for a label.
  const heading = plain.slice(0, 1000).split("\n")[0];
  if (isHeader(heading.split(/[,;\t]/)) && !/wkt|geom/i.test(heading)) return undefined;
  const isPoint = new RegExp(`^\\s*(SRID=\\d+;)?(${POINTS})[ ZM]*\\([\\d(-]`).test(plain);
  if (!isPoint && !new RegExp(GEOMETRY, "i").test(plain)) return undefined;
  requireFewEdges(countOf(FURTHER_POINT, plain, MAX_EDGES + 1));
  const [features, counter, systems] = [new Features(), { polygons: 0 }, new Set<string>()];
  const scanner = new Scanner(plain, features);
  const finder = new RegExp(`${GEOMETRY}|${ATTEMPT}`, "gi");
  for (let previous = 0, found; (found = finder.exec(plain));) {
    const system = found[1] ?? found[2];
    if (system && system !== "0") systems.add(system);
    const start = finder.lastIndex;
    const before = plain.slice(Math.max(previous, found.index - NAME_REACH), found.index);
    const rowStart = before.slice(before.lastIndexOf("\n") + 1);
    let read: () => void;
    let rowEnd: string;
    try {
      const group = scanner.geometryAt(start);
      read = () => gather(group, "", features, counter);
      previous = scanner.offset;
      [rowEnd] = plain.slice(previous, previous + NAME_REACH).split("\n");
    } catch (error) {
      read = () => {
        throw error;
      };
      // The rest of a spoilt row is skipped, but for the cells after its last bracket.
      previous = plain.indexOf("\n", Math.max(start, scanner.offset)) + 1 || plain.length;
      rowEnd = plain.slice(start, previous).split(")").at(-1)!.slice(0, NAME_REACH);
    }
    features.add(namesInRow(`${rowStart},${rowEnd}`), read);
    finder.lastIndex = previous;
  }
  const sketch = features.sketch("WKT");
  if (systems.size > 1) {
    reading.passOver("SRID", "The geometries have different SRIDs, but were read in one system.");
  }
  const other = [...systems].find((system) => !isGeographic(system));
  if (other && reading.options.sphere === undefined)
    tellOfFlatSystem(`SRID=${other}`, sketch, reading);
  return systems.size > 0 && !other ? { ...sketch, geographic: "lon,lat" } : sketch;
}
