// The report of `stadium inspect`, for people.

import { shortest } from "../../geometry/curves/curve";
import type { Complex } from "../../numerics/complex";
import { type Box, sizeOf } from "../../outlines/polygon";
import { listed, quote } from "../../outlines/text";
import { formatRows } from "../solving/terminal";
import type { Report } from "./report";

/** About a screenful. */
const MOST_ROWS = 40;
const MOST_NAMES = 12;

const rounded = (value: number): string => String(Number(value.toPrecision(6)));
const namesIn = (names: readonly string[], most: number): string =>
  names.length > 0 ? listed(names.map(quote), most) : "";

/** Coordinates keep six digits of the shape's own size, however far it lies from the origin. */
const slackFor = (box: Box): number => 5e-7 * sizeOf(box);
const pointText = ({ x, y }: Complex, slack: number): string =>
  `${shortest(x, slack)},${shortest(y, slack)}`;

function extentText(box: Box): string {
  const [left, right, bottom, top] = [box.left, box.right, box.bottom, box.top].map((value) =>
    shortest(value, slackFor(box)),
  );
  return `x ${left} to ${right}, y ${bottom} to ${top}`;
}

function table<Entry>(
  headings: readonly string[],
  entries: readonly Entry[],
  rowOf: (entry: Entry, k: number) => readonly (string | number)[],
): string[] {
  if (entries.length === 0) return [];
  const rows = entries.slice(0, MOST_ROWS).map((entry, k) => rowOf(entry, k).map(String));
  const filled = [...headings.keys()].filter((k) => rows.some((row) => row[k]));
  const text = formatRows([headings, ...rows].map((row) => filled.map((k) => row[k])));
  const more = entries.length - rows.length;
  return [more > 0 ? `${text}\n… and ${more} more, which --json lists` : text];
}

function summaryRows(report: Report): string[][] {
  const { area, holes, slits, extent, pieces, outside, sphere, at } = report;
  if (!extent || !pieces) return [["taken", "nothing"]];
  return [
    ["area", area === Infinity ? "infinite" : rounded(area!) + (sphere ? " km²" : "")],
    [outside ? "round" : "extent", extentText(extent)],
    ["holes", `${holes}`],
    ["free slits", slits ? `${slits}` : ""],
    ["pieces", `${pieces.length}; piece k starts at vertex k`],
    ["inside", at ? pointText(at, slackFor(extent)) : ""],
  ];
}

function reasonsOf({ leftOut }: Report): [why: string, origins: string[]][] {
  const reasons = new Map<string, string[]>();
  for (const { origin, why } of leftOut) {
    if (!reasons.has(why)) reasons.set(why, []);
    reasons.get(why)!.push(origin);
  }
  return [...reasons];
}

export function asText(name: string, report: Report): string {
  const { format, shapes, loops, names, layers, notes, pieces = [], extent } = report;
  const slack = extent ? slackFor(extent) : 0;
  const mark = (taken: boolean): string => (taken ? "yes" : "");
  const summary = [
    ["shape", report.outside ? `outside of ${name}` : name],
    ["format", format],
    ...summaryRows(report),
    ["layers", namesIn(layers, MOST_NAMES)],
    [
      "names",
      namesIn(
        names.filter((own) => !layers.includes(own)),
        MOST_NAMES,
      ),
    ],
    ...notes.map((note) => ["note", note]),
  ];
  return [
    formatRows(summary.filter(([, value]) => value)),
    ...table(
      ["shape", "taken", "area", "holes", "loops", "--at", "from"],
      shapes.length > 1 ? shapes : [],
      (shape, k) => [
        k + 1,
        mark(shape.taken),
        rounded(shape.area),
        shape.holes,
        listed(shape.loops.map(String), 4),
        shape.at ? pointText(shape.at, 0) : "",
        shape.origin,
      ],
    ),
    ...table(
      ["loop", "taken", "pieces", "extent", "from", "names"],
      loops.length > 1 ? loops : [],
      (loop) => [
        loop.number,
        mark(loop.taken),
        loop.pieces,
        extentText(loop.extent),
        loop.origin,
        namesIn(loop.names, 3),
      ],
    ),
    ...table(["left out", "because", "from"], reasonsOf(report), ([why, origins]) => [
      origins.length,
      why,
      listed([...new Set(origins)], 2),
    ]),
    ...table(["piece", "kind", "start", "end", "length", "from", "label"], pieces, (piece) => [
      piece.number,
      piece.kind,
      pointText(piece.start, slack),
      pointText(piece.end, slack),
      rounded(piece.length),
      piece.origin ?? "",
      piece.label ?? "",
    ]),
  ].join("\n\n");
}
