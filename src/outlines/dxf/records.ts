// A DXF is pairs of lines, a code and its value. Each code 0 starts a record.

import { isDecimal } from "../../numerics/input";
import { requireFewEdges } from "../sketch";
import { countOf, lineError, quote } from "../text";

/** All the pairs of a file. A value stays in the text until it is asked for, to spare memory. */
class Groups {
  readonly codes: Int32Array;
  /** Where each value starts. */
  readonly starts: Int32Array;

  constructor(
    private readonly text: string,
    /** The line of the first value. */
    private readonly firstLine: number,
  ) {
    const most = Math.ceil((countOf(/\n/g, text) + 1) / 2);
    this.codes = new Int32Array(most);
    this.starts = new Int32Array(most);
  }

  valueAt(k: number): string {
    const end = this.text.indexOf("\n", this.starts[k]);
    return this.text.slice(this.starts[k], end < 0 ? undefined : end).trim();
  }

  lineAt(k: number): number {
    return this.firstLine + 2 * k;
  }
}

/** A record, or a run of the pairs in one. Its pairs are counted from 0. */
export class Entity {
  /** The vertices of a POLYLINE, or the entities of a BLOCK. */
  readonly members: Entity[] = [];

  constructor(
    readonly type: string,
    readonly line: number,
    private readonly groups: Groups,
    private readonly first: number,
    readonly length: number,
  ) {}

  get origin(): string {
    return `${this.type} on line ${this.line}`;
  }

  codeAt(k: number): number | undefined {
    return k < this.length ? this.groups.codes[this.first + k] : undefined;
  }

  lineAt(k: number): number {
    return this.groups.lineAt(this.first + k);
  }

  /** Where the code comes. */
  placesOf(code: number): number[] {
    const places: number[] = [];
    for (let k = 0; k < this.length; k++) if (this.codeAt(k) === code) places.push(k);
    return places;
  }

  /** Where the code first comes, or −1. */
  placeOf(code: number): number {
    for (let k = 0; k < this.length; k++) if (this.codeAt(k) === code) return k;
    return -1;
  }

  /** The pairs from one place up to another. */
  slice(from: number, to: number = this.length): Entity {
    return new Entity(this.type, this.lineAt(from), this.groups, this.first + from, to - from);
  }

  /** The runs of pairs that each start with the code. */
  runsFrom(code: number): Entity[] {
    return this.placesOf(code).map((from, k, all) => this.slice(from, all[k + 1]));
  }

  text(code: number): string | undefined {
    const k = this.placeOf(code);
    return k < 0 ? undefined : this.groups.valueAt(this.first + k);
  }

  numberAt(k: number): number {
    const value = this.groups.valueAt(this.first + k);
    if (isDecimal(value)) return Number(value);
    throw lineError(this.lineAt(k), `${quote(value)} is not a number.`);
  }

  /** Without a fallback, the code must be there. */
  number(code: number, fallback?: number): number {
    const k = this.placeOf(code);
    if (k >= 0) return this.numberAt(k);
    if (fallback !== undefined) return fallback;
    throw lineError(this.line, `the ${this.type} lacks its group ${code}.`);
  }

  numbers(code: number): number[] {
    return this.placesOf(code).map((k) => this.numberAt(k));
  }
}

export interface Sections {
  readonly entities: readonly Entity[];
  readonly blocks: ReadonlyMap<string, Entity>;
  readonly layers: readonly Entity[];
  /** Whether any INSERT has a boundary that clips it. */
  readonly clipsBlocks: boolean;
}

/** The pairs, and how many there are up to the end of the drawing. */
function groupsOf(text: string): { groups: Groups; length: number } {
  const blank = text.slice(0, text.lastIndexOf("\n", text.search(/\S/)) + 1);
  const groups = new Groups(text, blank.split("\n").length + 1);
  const codeLine = /[^\S\n]*-?\d+[^\S\n]*(?:\n|$)/y;
  let length = 0;
  for (let offset = blank.length; offset < text.length;) {
    codeLine.lastIndex = offset;
    const k = length++;
    if (!codeLine.test(text)) {
      const [found] = text.slice(offset, offset + 100).split("\n");
      throw lineError(
        groups.lineAt(k) - 1,
        `a DXF needs a group code here, not ${quote(found.trim())}.`,
      );
    }
    const start = codeLine.lastIndex;
    groups.codes[k] = parseInt(text.slice(offset, start), 10);
    groups.starts[k] = start;
    if (groups.codes[k] === 0 && groups.valueAt(k) === "EOF") break;
    offset = text.indexOf("\n", start) + 1 || text.length;
  }
  return { groups, length };
}

function* recordsOf(text: string): Generator<Entity> {
  const { groups, length } = groupsOf(text.trimEnd());
  const codes = groups.codes.subarray(0, length);
  for (let k = codes.indexOf(0), count = 1; k >= 0; count++) {
    requireFewEdges(count);
    const next = codes.indexOf(0, k + 1);
    const type = groups.valueAt(k).replace(/\W/g, "").slice(0, 40).toUpperCase();
    yield new Entity(
      type,
      groups.lineAt(k),
      groups,
      k + 1,
      (next < 0 ? codes.length : next) - k - 1,
    );
    k = next;
  }
}

export function sectionsOf(text: string): Sections {
  const drawing = {
    entities: [] as Entity[],
    blocks: new Map<string, Entity>(),
    layers: [] as Entity[],
    clipsBlocks: false,
  };
  let section: Entity | undefined;
  let list: Entity[] | undefined;
  for (const record of recordsOf(text)) {
    const { type } = record;
    if (type === "SECTION" || type === "ENDSEC") {
      section = type === "SECTION" ? record : undefined;
      list = section?.text(2) === "ENTITIES" ? drawing.entities : undefined;
    } else if (type === "LAYER") drawing.layers.push(record);
    else if (type === "SPATIAL_FILTER") drawing.clipsBlocks = true;
    else if (type === "BLOCK") {
      drawing.blocks.set(record.text(2)?.toUpperCase() ?? "", record);
      list = record.members;
    } else if (type === "VERTEX") list?.at(-1)?.members.push(record);
    else if (type !== "SEQEND" && type !== "ENDBLK") list?.push(record);
  }
  if (section)
    throw lineError(section.line, "this section of the DXF does not end. Is the file cut short?");
  return drawing;
}
