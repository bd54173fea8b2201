// The size of type and the widths of columns with which a table fits the text of a plain article.

import { total } from "../../numerics/vector";
import { markupToText, writeMarkup } from "../markup";
import { type ShownCell, type ShownColumn, typesetNumber } from "./display";

/** In points: the text of the article class at 10 pt, and the space on each side of a column. */
const TEXT_WIDTH = 345;
export const COLUMN_PADDING = 4;
/** In points: kept free, since the widths below are estimates. */
const SLACK = 2;

/** With the width in points of an em of Computer Modern, which is two digits. */
const TYPE_SIZES = [
  { command: "small", em: 9.25 },
  { command: "footnotesize", em: 8.5 },
  { command: "scriptsize", em: 7.97 },
];

/** The widths of that font's characters in ems, rounded up by class. */
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/\d/, 0.5],
  [/[.,:;'!|il]/, 0.28],
  [/[ fjrst()]/, 0.39],
  [/[mwMW]/, 0.92],
  [/[acegovxyz]/, 0.5],
  [/\p{Ll}/u, 0.57],
  [/[×=<>≤≥≈]/, 1.25], // with the space that maths mode puts around them
];
const OTHER_WIDTH = 0.78;
const SCRIPT_SCALE = 0.8;
/** How much wider a bold digit is, in ems. */
const BOLD_EXCESS = 0.075;
/** In ems. Prose in a narrower column would have one word to a line. */
const NARROWEST_PROSE = 5.5;

const textWidth = (text: string): number =>
  total([...text].map((it) => WIDTHS.find(([kind]) => kind.test(it))?.[1] ?? OTHER_WIDTH));

function markupWidth(markup: string): number {
  let saved = 0;
  const text = writeMarkup(markup, {
    plain: (plain) => plain,
    script(_, inner) {
      saved += (1 - SCRIPT_SCALE) * textWidth(inner);
      return inner;
    },
  });
  return textWidth(text) - saved;
}

/** In ems: on one line, and wrapped as far as is readable. */
interface Widths {
  readonly most: number;
  readonly least: number;
}

function wrappable(markup: string, narrowest: number): Widths {
  const most = markupWidth(markup);
  const words = markupToText(markup).split(/\s/).map(textWidth);
  const longest = words.reduce((a, b) => Math.max(a, b), narrowest);
  return { most, least: Math.min(most, longest) };
}

function cellWidths({ text, numeric, bold }: ShownCell): Widths {
  if (!numeric && bold === 0) return wrappable(text, NARROWEST_PROSE);
  const width = markupWidth(numeric ? typesetNumber(text) : text) + bold * BOLD_EXCESS;
  return { most: width, least: width };
}

function columnWidths({ heading, cells }: ShownColumn): Widths {
  return cells
    .map(cellWidths)
    .reduce(
      (a, b) => ({ most: Math.max(a.most, b.most), least: Math.max(a.least, b.least) }),
      wrappable(heading, 0),
    );
}

/** The largest type at which the table fits. Prose and headings wrap, and share the room left. */
export function fitToPage(columns: readonly ShownColumn[]): { size: string; specifiers: string[] } {
  const widths = columns.map(columnWidths);
  const room = TEXT_WIDTH - SLACK - 2 * COLUMN_PADDING * (columns.length - 1);
  const needed = total(widths.map(({ least }) => least));
  const { command, em } = TYPE_SIZES.find((size) => needed * size.em <= room) ?? TYPE_SIZES.at(-1)!;
  const spare = Math.max(0, room / em - needed);
  const granted = spare / total(widths.map(({ most, least }) => most - least));
  const specifiers = widths.map(({ most, least }, i) => {
    if (most === least || granted >= 1) return columns[i].align[0];
    const points = (least + (most - least) * granted) * em;
    return `p{${(points / TEXT_WIDTH).toFixed(3)}\\linewidth}`;
  });
  return { size: command, specifiers };
}
