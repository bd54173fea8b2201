// What to tell the user about an untidy outline: each kind of untidiness once.

import { BoundaryError } from "./boundary";
import type { Crossing } from "./crossings";
import { formatNear } from "../curves/curve";
import type { Fans, Subdivision } from "./faces";
import { type Network, opposite } from "./network";

const MOST_IN_A_NOTE = 5;
const MOST_IN_AN_ERROR = 100;

function list(items: readonly string[], most: number): string {
  const shown =
    items.length > most ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length === 1 ? shown[0] : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** "Piece 3 has" or "Pieces 3 and 5 to 8 have", from ascending numbers that count from 0. */
function piecesThat(pieces: readonly number[], singular: string, plural: string): string {
  const runs: number[][] = [];
  for (const k of pieces) {
    if (runs.at(-1)?.at(-1) === k) runs.at(-1)!.push(k + 1);
    else runs.push([k + 1]);
  }
  const names = runs.flatMap((run) =>
    run.length > 2 ? `${run[0]} to ${run.at(-1)}` : run.map(String),
  );
  const shown =
    names.length > MOST_IN_A_NOTE
      ? `${names.slice(0, MOST_IN_A_NOTE).join(", ")} and others (${pieces.length} in all)`
      : list(names, MOST_IN_A_NOTE);
  return pieces.length === 1 ? `Piece ${shown} ${singular}` : `Pieces ${shown} ${plural}`;
}

/** Names nodes with enough digits to tell them apart on the outline's usual scale. */
function namer({ edges, points }: Network): (node: number) => string {
  const usual = edges.reduce((sum, { curve }) => sum + curve.length, 0) / edges.length;
  return (node) => formatNear(points[node], usual / 1e4);
}

const ascending = (numbers: Iterable<number>): number[] =>
  [...new Set(numbers)].sort((a, b) => a - b);

export function crossingError(network: Network, crossings: readonly Crossing[]): BoundaryError {
  const name = namer(network);
  const places = crossings.map(({ node, pieces }, k) => {
    if (k >= MOST_IN_AN_ERROR) return "";
    const [first, second] = ascending(pieces).map((piece) => piece + 1);
    return `piece ${first} crosses ${second ? `piece ${second}` : "itself"} near ${name(node)}`;
  });
  const count = crossings.length > 1 ? ` in ${crossings.length} places` : "";
  return new BoundaryError(
    `The boundary crosses itself${count}: ${list(places, MOST_IN_AN_ERROR)}. ` +
      "Correct it, or ask for a repair, which cuts it there and keeps what the particle can reach.",
    ascending(crossings.flatMap(({ pieces }) => pieces)),
    crossings.map(({ node }) => network.points[node]),
  );
}

/** What building a region found out about its loops. */
interface OutlineFacts {
  readonly network: Network;
  readonly fans: Fans;
  readonly subdivision: Subdivision;
  readonly crossings: readonly Crossing[];
  /** How many pieces the loops have. */
  readonly pieces: number;
  /** The pieces that have a wall. */
  readonly reached: ReadonlySet<number>;
  /** How many separate parts the region has, and which was taken. */
  readonly parts: number;
  readonly taken: string;
}

export function notesOn({
  network,
  fans,
  subdivision,
  crossings,
  pieces,
  reached,
  parts,
  taken,
}: OutlineFacts): string[] {
  const name = namer(network);
  const near = (nodes: readonly number[]): string =>
    list(
      nodes.map((node, k) => (k < MOST_IN_A_NOTE ? name(node) : "")),
      MOST_IN_A_NOTE,
    );
  const walked = new Set(network.walks.flat().map(({ piece }) => piece));
  const all = Array.from({ length: pieces }, (_, k) => k);
  const empty = all.filter((k) => !walked.has(k));
  const unreached = all.filter((k) => walked.has(k) && !reached.has(k));
  const crossed = new Set(crossings.map(({ node }) => node));
  // A slit has the same face to its left and its right. It is neither a pinch nor an overlap.
  const divides = (halfEdge: number): boolean =>
    subdivision.faceOf[halfEdge] !== subdivision.faceOf[opposite(halfEdge)];
  const pinches = [...fans.around.keys()].filter(
    (node) => !crossed.has(node) && (fans.around[node]?.filter(divides).length ?? 0) > 2,
  );
  const overlapping = ascending(
    network.edges.flatMap(({ steps }, e) =>
      steps.length > (divides(2 * e) ? 1 : 2) ? steps.map(({ piece }) => piece) : [],
    ),
  );
  return [
    crossed.size > 0 && `The outline crosses itself near ${near([...crossed])}, and was cut there.`,
    empty.length > 0 &&
      `${piecesThat(empty, "has", "have")} no length, where a point is repeated, and so no measure.`,
    pinches.length > 0 &&
      `The outline touches itself near ${near(pinches)}; no path gets through where it does.`,
    overlapping.length > 0 &&
      `${piecesThat(overlapping, "overlaps itself", "overlap")}; a shared wall counts towards only one piece.`,
    parts > 1 &&
      `The region falls into ${parts} separate parts, of which ${taken} was taken; a start in another part chooses that one.`,
    unreached.length > 0 &&
      `${piecesThat(unreached, "is", "are")} out of the particle's reach, with measure 0.`,
  ].filter((note) => note !== false);
}
