// The option `select`, and what there is to say of the parts of a file that it keeps.

import { InputError } from "../numerics/input";
import { loopsOf } from "./join";
import type { Reading } from "./options";
import { type Path, type Sketch, requireFewEdges, requireUsable } from "./sketch";
import { listed, quote } from "./text";

export interface Selection {
  /** All the loops among the selected names, in the order that numbers them. */
  readonly numbered: readonly Path[];
  /** Those from which the shape is to be made. */
  readonly loops: readonly Path[];
  readonly byNumber: boolean;
}

interface Named {
  readonly names?: readonly string[];
}

const folded = (name: string): string => name.normalize("NFC").trim().toLowerCase();

export function namesAmong(parts: readonly Named[]): string[] {
  const all = new Set<string>();
  for (const { names = [] } of parts) for (const name of names) all.add(name);
  return [...all];
}

/** The names that `select` gives, whole or between commas; undefined unless the file has them. */
function namesWanted({ paths, faults = [] }: Sketch, select: string): Set<string> | undefined {
  const known = new Set(namesAmong([...paths, ...faults]).map(folded));
  const wanted = [[select], select.split(",")]
    .map((names) => names.map(folded))
    .find((names) => names.every((name) => known.has(name)));
  return wanted && new Set(wanted);
}

/** The loops in a list such as "1,3-5". */
function loopsListed(loops: readonly Path[], list: string): Path[] {
  const ranges = list.split(",").map((part) => /^\s*(\d+)(?:-(\d+))?\s*$/.exec(part));
  const spans = ranges.map((range) => [Number(range?.[1]), Number(range?.[2] ?? range?.[1])]);
  if (spans.every(([from, to]) => from >= 1 && from <= to && to <= loops.length)) {
    return loops.filter((_, k) => spans.some(([from, to]) => from <= k + 1 && k + 1 <= to));
  }
  const names = namesAmong(loops);
  const known = names.length > 0 ? `, and the names ${listed(names.map(quote), 10)}` : "";
  throw new InputError(
    `There is nothing called ${quote(list)} to select. The file has loops 1 to ${loops.length}${known}.`,
  );
}

function refuseFaults(
  sketch: Sketch,
  isSelected: (part: Named) => boolean,
  reading: Reading,
): void {
  for (const fault of sketch.faults ?? []) {
    const { message } = fault.error;
    if (isSelected(fault) && !reading.ignores("unreadable")) {
      const remedy = "To go on without it, --select another part, or use --ignore unreadable.";
      throw sketch.paths.length > 0 ? new InputError(`${message} ${remedy}`) : fault.error;
    }
    reading.leftOut.push({ origin: message.replace(/\.$/, ""), why: "it cannot be read" });
  }
}

/** Without the paths that the format's rule sets aside and that pass the test. */
function withoutAsides(
  paths: readonly Path[],
  goes: (path: Path) => boolean | undefined,
  reading: Reading,
): Path[] {
  return paths.filter((path) => {
    if (!path.aside || !goes(path)) return true;
    const { why, doubt } = path.aside;
    reading.leaveOut(path, why);
    if (doubt) reading.passOver(doubt.word, doubt.message);
    return false;
  });
}

export function selectLoops(sketch: Sketch, reading: Reading): Selection {
  const { select } = reading.options;
  requireFewEdges(sketch.paths.reduce((count, { edges }) => count + edges.length, 0));
  const wanted = select === undefined ? undefined : namesWanted(sketch, select);
  const byNumber = select !== undefined && !wanted;
  const isSelected = ({ names = [] }: Named): boolean =>
    !wanted || names.some((name) => wanted.has(folded(name)));
  if (wanted && /^[\d,\s]+$/.test(select!)) {
    const ranges = [...wanted].map((number) => `${number}-${number}`).join();
    reading.chose(
      `${quote(select!)} was taken as an id or name. For loops by number, use --select ${ranges}.`,
    );
  }
  refuseFaults(sketch, (fault) => !byNumber && isSelected(fault), reading);
  for (const omission of sketch.omissions ?? []) {
    if (!isSelected(omission)) continue;
    reading.passOver(omission.word, omission.message);
    reading.leftOut.push({ origin: omission.origin, why: `${omission.word} is not read` });
  }

  const paths = sketch.paths.filter(isSelected);
  for (const { edges } of paths) edges.forEach(requireUsable);
  const hasOthers = paths.some(({ aside }) => !aside);
  const numbered = loopsOf(
    withoutAsides(paths, ({ open }) => open && hasOthers, reading),
    reading,
  );
  if (numbered.length === 0) throw new InputError("The file holds no outline.");
  const hasOtherLoops = numbered.some(({ aside }) => !aside);
  const loops = byNumber
    ? loopsListed(numbered, select)
    : withoutAsides(numbered, () => hasOtherLoops, reading);
  return { numbered, loops, byNumber };
}
