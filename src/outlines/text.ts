// From bytes to plain text, and from pieces of that text to messages.

import { InputError } from "../numerics/input";
import { refuseForeignBytes } from "./foreign";
import { decodeAs } from "./libraries";

export const MAX_BYTES = 50e6;

export type Warn = (message: string) => void;

export const capitalised = (text: string): string => text.replace(/^./, (c) => c.toUpperCase());

/** A fault at a place in the file, such as "line 3". */
export const errorAt = (origin: string, cause: string): InputError =>
  new InputError(`${capitalised(origin)}: ${cause}`);

export const lineError = (line: number, cause: string): InputError =>
  errorAt(`line ${line}`, cause);

/** A piece of the user's file, safe and short enough for a message. */
export function quote(text: string): string {
  const shown = text.slice(0, 40).replace(/\p{Cc}/gu, " ");
  return `"${shown}${text.length > 40 ? "…" : ""}"`;
}

/** A name from the user's file as one word of a command, safe and short enough for a message. */
export const asWord = (name: string): string =>
  /^[\p{L}\p{N}_.,-]{1,40}$/u.test(name) ? name : quote(name.replace(/["$`\\!]/g, "?"));

/** "a, b and c", or "a, b and 7 more". */
export function listed(items: readonly string[], most = 3): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** How often a global pattern matches, up to `most`. Nothing is kept of the matches. */
export function countOf(pattern: RegExp, text: string, most = Infinity): number {
  let count = 0;
  for (pattern.lastIndex = 0; count < most && pattern.test(text);) count++;
  return count;
}

/** The function that gives the line, from 1, of an offset in the text. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  for (let k = text.indexOf("\n"); k >= 0; k = text.indexOf("\n", k + 1)) starts.push(k + 1);
  return (offset) => {
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

const MARKS: readonly (readonly [start: string, encoding: string])[] = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

/** The encoding that the first bytes show by a byte-order mark or, for UTF-16, by their zeros. */
function markedEncoding(head: string): string | undefined {
  const marked = MARKS.find(([start]) => head.startsWith(start));
  if (marked) return marked[1];
  const [even, odd] = [0, 1].map(
    (parity) => [...head].filter((byte, k) => byte === "\0" && k % 2 === parity).length,
  );
  if (Math.max(even, odd) <= head.length / 8) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decode(bytes: Uint8Array, given: string | undefined, warn: Warn): string {
  const head = String.fromCharCode(...bytes.subarray(0, 4096));
  refuseForeignBytes(head + String.fromCharCode(...bytes.subarray(4096).subarray(-4096)));
  const encoding = markedEncoding(head) ?? given;
  if (encoding !== undefined) {
    const text = decodeAs(bytes, encoding);
    if (text !== undefined) return text;
    const name = quote(String(encoding));
    throw new InputError(`The encoding ${name} is unknown. Try one such as windows-1250.`);
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const declared = /^<\?xml[^>]*encoding=["']((?!utf)[\w-]+)/i.exec(head)?.[1];
    const text = declared && decodeAs(bytes, declared);
    if (text) return text;
    warn(
      "The file is not UTF-8, and was read as windows-1252. That leaves the numbers as they are; " +
        "if a label looks wrong, give the encoding (--encoding).",
    );
    return decodeAs(bytes, "windows-1252")!;
  }
}

// eslint-disable-next-line no-control-regex -- what a terminal adds for colours and links
const ESCAPES = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)|\x1b\(B/g;

/** The source as plain text, with "\n" between its lines. */
export function textOf(
  source: string | Uint8Array,
  encoding: string | undefined,
  warn: Warn,
  limit: number = MAX_BYTES,
): string {
  if (typeof source !== "string" && !ArrayBuffer.isView(source)) {
    throw new InputError("A shape's file must be given as a string or as bytes.");
  }
  if (source.length > limit) {
    throw new InputError(`This file may be at most ${limit / 1e6} MB long.`);
  }
  const text = typeof source === "string" ? source : decode(source, encoding, warn);
  if (text.includes("\0")) throw new InputError("This is not a text file. Save the table as CSV.");
  return (
    text
      .replace(ESCAPES, "")
      .replace(/[\ufeff\u200b\u200e\u200f]/g, "")
      .replace(/\r{1,2}\n|\r/g, "\n")
      // DOS programs end a file with Ctrl-Z.
      .replaceAll("\x1a", "")
  );
}
