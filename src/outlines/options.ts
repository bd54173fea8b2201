import { requirePoint } from "../geometry/curves/curve";
import type { Complex } from "../numerics/complex";
import { InputError } from "../numerics/input";
import { ignoredOptions } from "../numerics/keys";
import type { Path } from "./sketch";
import { quote } from "./text";

/** How to read a file. Most of these settle a doubt that a warning has named. */
export interface ReadOptions {
  /** The text's encoding, such as "windows-1251", where it is neither UTF-8 nor UTF-16. */
  readonly encoding?: string;
  /** The decimal mark, where the file leaves it in doubt. */
  readonly decimal?: "point" | "comma";
  /** What a table's columns hold, such as "x,y,z". An unknown name, like z, is skipped. */
  readonly columns?: string;
  /** Whether a table's first row is a header, where it looks like a vertex. */
  readonly header?: boolean;
  /** Whether a blank line, or a return to the first vertex, starts another loop of a table. */
  readonly loops?: "split" | "join";
  /** What to do with a line of a drawing that does not close. */
  readonly open?: "close" | "slit" | "skip";
  /** Keeps what has these names (ids, layers or properties), or the loops in a list like "1,3-5". */
  readonly select?: string;
  /** Whether an SVG's region is what its fills paint, or else what its loops enclose. */
  readonly fills?: boolean;
  /** What to pass over without a warning, in the words that the warnings give: "text,mask". */
  readonly ignore?: string;
  /** Whether x and y are longitude and latitude. By default, if the file says so. */
  readonly sphere?: boolean;
  /** A point of the shape to take, where there are several, in the file's own coordinates. */
  readonly at?: Complex;
  /** Hears of anything that was assumed or ignored. For parseShape, console.warn by default. */
  readonly onWarning?: (message: string) => void;
}

export interface OutlineOptions extends ReadOptions {
  /** Take what lies outside all the loops. */
  readonly outside?: boolean;
  /** Cut the loops where they cross, instead of refusing them. */
  readonly repair?: boolean;
}

const YES_OR_NO = [true, false];
const CHOICES = {
  decimal: ["point", "comma"],
  loops: ["split", "join"],
  open: ["close", "slit", "skip"],
  header: YES_OR_NO,
  fills: YES_OR_NO,
  sphere: YES_OR_NO,
  outside: YES_OR_NO,
  repair: YES_OR_NO,
} satisfies Partial<Record<keyof OutlineOptions, unknown[]>>;
const TEXTS = ["columns", "select", "ignore"] as const;
const KEYS = [...Object.keys(CHOICES), ...TEXTS, "encoding", "at", "onWarning"];

function check(options: OutlineOptions): void {
  if (typeof options !== "object" || options === null) {
    throw new InputError("The options must be an object, such as { outside: true }.");
  }
  for (const [key, choices] of Object.entries<unknown[]>(CHOICES)) {
    const value = options[key as keyof typeof CHOICES];
    if (value === undefined || choices.includes(value)) continue;
    const name = key === "decimal" ? "decimal mark" : `option ${key}`;
    const wanted = choices.map((choice) => JSON.stringify(choice)).join(" or ");
    throw new InputError(`The ${name} must be ${wanted}, not ${quote(String(value))}.`);
  }
  for (const key of TEXTS) {
    if (options[key] === undefined || typeof options[key] === "string") continue;
    throw new InputError(`The option ${key} must be a string.`);
  }
  if (options.at !== undefined) requirePoint("The point at", options.at);
}

/** Something in the file that has no part in the shape. */
export interface LeftOut {
  readonly origin: string;
  readonly why: string;
  readonly path?: Path;
}

/** What a row of a table is called in messages. */
export interface RowName {
  readonly one: string;
  readonly many: string;
}

/** One reading of a file: its options, and what there is to say about it, each thing once. */
export class Reading {
  readonly warnings = new Set<string>();
  readonly notes = new Set<string>();
  /** The warnings that may explain why the loops make no shape. */
  readonly doubts = new Set<string>();
  /** The notes without which a bare shape would mislead: parseShape warns of them. */
  readonly choices = new Set<string>();
  readonly leftOut: LeftOut[] = [];
  private readonly ignored: ReadonlySet<string>;

  constructor(
    readonly options: OutlineOptions,
    readonly row: RowName = { one: "vertex", many: "vertices" },
  ) {
    check(options);
    this.ignored = new Set(options.ignore?.split(",").map((word) => word.trim().toLowerCase()));
    ignoredOptions(options, KEYS).forEach(this.warn);
  }

  readonly warn = (message: string): void => void this.warnings.add(message);

  note(message: string): void {
    this.notes.add(message);
  }

  doubt(message: string): void {
    this.doubts.add(message);
    this.warn(message);
  }

  ignores(word: string): boolean {
    return this.ignored.has(word.toLowerCase());
  }

  /** Warns of something that could change the region, unless the option `ignore` has its word. */
  passOver(word: string, message: string): void {
    if (!this.ignores(word)) this.warn(`${message} To accept this reading, use --ignore ${word}.`);
  }

  leaveOut(path: Path, why: string): void {
    this.leftOut.push({ origin: path.edges[0].origin, why, path });
  }

  chose(message: string): void {
    this.choices.add(message);
    this.note(message);
  }
}
