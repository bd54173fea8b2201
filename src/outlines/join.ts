// Loose lines and arcs, joined end to end into loops.

import { formatNear } from "../geometry/curves/curve";
import { MAX_PIECES } from "../geometry/regions/boundary";
import { type Complex, add, distance } from "../numerics/complex";
import type { Reading } from "./options";
import { boxOf, sizeOf } from "./polygon";
import { type Edge, LimitError, type Path, flattened, offsetOf, reversed } from "./sketch";
import { capitalised, errorAt } from "./text";

/** The gaps that are closed, as fractions of the lines' extent: rounding first, then few digits. */
const GAPS = [1e-10, 1e-7, 1e-4];

const startOf = ({ edges }: Path): Complex => edges[0].start;
const endOf = ({ edges }: Path): Complex => edges.at(-1)!.end;

/** Numbers points so that those within `gap` of an earlier one share its number. */
function numberer(gap: number): (z: Complex) => number {
  const cells = new Map<string, { z: Complex; node: number }[]>();
  let count = 0;
  return (z) => {
    // Cells are wide beside the gap, so that most points need look in only one.
    const near = (value: number): Set<number> =>
      new Set([value - gap, value + gap].map((end) => Math.round(end / (16 * gap))));
    const keys = [...near(z.x)].flatMap((i) => [...near(z.y)].map((j) => `${i},${j}`));
    const known = cells.get(keys[0])?.find((entry) => distance(entry.z, z) <= gap)?.node;
    if (known !== undefined) return known;
    for (const key of keys) cells.set(key, [...(cells.get(key) ?? []), { z, node: count }]);
    return count++;
  };
}

/**
 * Joins open paths wherever exactly two ends meet, not counting paths that lead nowhere.
 * `place` gives the point by which an end is matched.
 */
export function joined(paths: readonly Path[], gap: number, place = (z: Complex) => z): Path[] {
  const nodeOf = numberer(gap);
  // End 2k is the start of path k, and end 2k + 1 is its end.
  const nodes = paths.flatMap((path) =>
    path.open ? [startOf(path), endOf(path)].map((z) => nodeOf(place(z))) : [-1, -1],
  );
  const meeting: Set<number>[] = [];
  nodes.forEach((node, end) => node >= 0 && (meeting[node] ??= new Set()).add(end));
  const partner = new Map<number, number>();
  const pairUp = (ends: Set<number>): void => {
    const [a, b] = ends.size === 2 ? ends : [];
    if (b !== undefined && !partner.has(a)) partner.set(a, b).set(b, a);
  };
  meeting.forEach(pairUp);
  const loose = meeting.filter((ends) => ends.size === 1);
  for (const ends of loose) {
    for (const end of ends) {
      const beyond = meeting[nodes[end ^ 1]];
      ends.delete(end);
      beyond.delete(end ^ 1);
      if (beyond.size === 1) loose.push(beyond);
    }
  }
  meeting.forEach(pairUp);

  const used = new Set<number>();
  /** The ends by which further paths are entered, on leaving by this one. */
  const onFrom = (exit: number): number[] => {
    const entries: number[] = [];
    for (let end = partner.get(exit); end !== undefined; end = partner.get(end ^ 1)) {
      if (used.has(end >> 1)) break;
      used.add(end >> 1);
      entries.push(end);
    }
    return entries;
  };
  return paths.flatMap((path, k) => {
    if (!path.open) return [path];
    if (used.has(k)) return [];
    used.add(k);
    const [ahead, behind] = [onFrom(2 * k + 1), onFrom(2 * k)];
    const entries = [...behind.reverse().map((end) => end ^ 1), 2 * k, ...ahead];
    const edges = entries.flatMap((end) =>
      end % 2 ? reversed(paths[end >> 1].edges) : paths[end >> 1].edges,
    );
    const names = [...new Set(entries.flatMap((end) => paths[end >> 1].names ?? []))];
    const layers = path.layers && [...new Set(entries.flatMap((end) => paths[end >> 1].layers!))];
    const lines = entries.reduce((sum, end) => sum + (paths[end >> 1].lines ?? 1), 0);
    const open = nodes[entries[0]] !== nodes[entries.at(-1)! ^ 1];
    return [{ ...path, edges, names, layers, lines, open }];
  });
}

/** Drawings often hold a line twice, or one of no length. */
function withoutSurplus(paths: readonly Path[], gap: number): Path[] {
  const [nodeOf, seen] = [numberer(gap), new Set<string>()];
  return paths.filter(({ edges, open }) => {
    if (!open || edges.length > 1) return true;
    const [{ start, end }] = edges;
    const [a, b, middle] = [start, end, add(start, offsetOf(edges[0])(0.5))].map(nodeOf);
    const key = `${Math.min(a, b)},${Math.max(a, b)},${middle}`;
    return a !== middle && !seen.has(key) && seen.add(key);
  });
}

const widestGap = ({ edges, open }: Path): number =>
  edges.reduce(
    (most, edge, k) =>
      k === 0 && open ? most : Math.max(most, distance(edges.at(k - 1)!.end, edge.start)),
    0,
  );

function closed(path: Path, how: "close" | "slit"): Path {
  const { edges } = path;
  const back: Edge = { start: endOf(path), end: startOf(path), origin: edges.at(-1)!.origin };
  return { ...path, open: false, edges: edges.concat(how === "slit" ? reversed(edges) : back) };
}

export function requireFewLines(count: number): void {
  if (count <= MAX_PIECES) return;
  throw new LimitError(
    `A drawing may have at most ${MAX_PIECES} loose lines to join. Name a part of it with --select.`,
  );
}

/** The closed loops that the paths make. What stays open is treated as the option `open` says. */
export function loopsOf(given: readonly Path[], reading: Reading): readonly Path[] {
  requireFewLines(given.filter(({ open }) => open).length);
  const size = sizeOf(
    boxOf(
      given.flatMap(({ edges, open }) => (open ? [...flattened(edges), edges.at(-1)!.end] : [])),
    ),
  );
  if (!(size > 0 && size < Infinity)) return given.filter(({ open }) => !open);
  const paths = GAPS.reduce(
    (sofar, gap) => joined(sofar, gap * size),
    withoutSurplus(given, GAPS[0] * size),
  );
  const widest = paths.reduce((most, path) => Math.max(most, widestGap(path)), 0);
  if (widest > GAPS[0] * size) {
    reading.note(`Lines were joined across gaps of up to ${Number(widest.toPrecision(2))}.`);
  }
  const [loops, left] = [paths.filter(({ open }) => !open), paths.filter(({ open }) => open)];
  if (left.length === 0) return loops;

  const { origin } = left[0].edges[0];
  const [from, to] = [startOf(left[0]), endOf(left[0])].map((z) => formatNear(z, 1e-6 * size));
  const others = left.length > 1 ? `, nor do ${left.length - 1} more` : "";
  const fault = `the line from ${from} to ${to} does not close${others}`;
  const how = reading.options.open ?? (paths.length === 1 ? "close" : "skip");
  const remedy = "Say what to do with open lines: --open close, --open slit or --open skip.";
  if (how === "skip" && loops.length === 0) {
    throw errorAt(origin, `${fault}: there is a gap, or more than two lines meet. ${remedy}`);
  }
  if (!reading.options.open) {
    const done = how === "close" ? "A straight piece was added" : "Only closed loops were read";
    reading.doubt(`${capitalised(origin)}: ${fault}. ${done}. ${remedy}`);
  }
  if (how === "skip") for (const line of left) reading.leaveOut(line, "it does not close");
  return how === "skip" ? loops : paths.map((path) => (path.open ? closed(path, how) : path));
}
