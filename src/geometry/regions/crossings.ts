// Which meetings are true crossings? A passage is one visit of a loop to a node. Two passages cross
// if one comes in on one side of the other and leaves on its other side.
//
// Passage p comes in along a and leaves along b; q comes in along c and leaves along d. All four
// are half-edges that point away from the node. If they are distinct, their order round it decides:
//
//            c                             c   d
//            |                              \ /
//      a ----o---- b     cross        a -----o----- b     touch
//            |
//            d
//
// If they share one, the passages run together for n steps, and are followed until they part.
// They cross if they have swapped sides by then, as here:
//
//      behind(p) \                             / ahead(q, n)
//                 o---->--- ... ---<----------o
//      behind(q) /  ahead(p, 0)        back    \ ahead(p, n)

import type { Fans, Subdivision } from "./faces";
import { type Network, type Step, nodeOf, opposite } from "./network";

export interface Crossing {
  readonly node: number;
  readonly pieces: readonly [number, number];
}

/** A loop at a node, just before step k of its walk, looking forwards (1) or backwards (−1). */
interface Passage {
  readonly walk: readonly Step[];
  readonly k: number;
  readonly way: 1 | -1;
}

/** The nth step ahead; the step just taken is number −1. */
function stepAhead({ walk, k, way }: Passage, n: number): Step {
  return walk.at((way > 0 ? k + n : k - 1 - n) % walk.length)!;
}

/** The half-edge of the nth step ahead, in the direction in which the passage looks. */
function ahead(passage: Passage, n: number): number {
  const { halfEdge } = stepAhead(passage, n);
  return passage.way > 0 ? halfEdge : opposite(halfEdge);
}

/** The half-edge that leads back the way that the passage came. */
const behind = (passage: Passage): number => opposite(ahead(passage, -1));
/** The same passage, looking the other way. */
const turned = (passage: Passage): Passage => ({ ...passage, way: passage.way > 0 ? -1 : 1 });

/** The crossings that can be seen by following two passages from where they meet to where they part. */
function seenCrossings(network: Network, { around, rank }: Fans): Crossing[] {
  /** Whether, going anticlockwise from the half-edge `from`, a comes before b. */
  const inOrder = (from: number, a: number, b: number): boolean => {
    const aWraps = rank[a] <= rank[from];
    const bWraps = rank[b] <= rank[from];
    return aWraps === bWraps ? rank[a] < rank[b] : bWraps;
  };

  /** For passages that come in by different half-edges and leave by the same. */
  const swapSides = (p: Passage, q: Passage): boolean => {
    const most = p.walk.length + q.walk.length;
    let n = 1;
    while (n < most && ahead(p, n) === ahead(q, n)) n++;
    const back = opposite(ahead(p, n - 1));
    const a = ahead(p, n);
    const b = ahead(q, n);
    // They never part; or one turns back, and may have done so on either side of the other.
    if (a === b || a === back || b === back) return false;
    // The shared run is seen from both of its ends, and only one of them is to report it.
    if (back < ahead(p, 0)) return false;
    return inOrder(ahead(p, 0), behind(p), behind(q)) === inOrder(back, a, b);
  };

  const cross = (p: Passage, q: Passage): boolean => {
    const a = behind(p);
    const b = ahead(p, 0);
    const c = behind(q);
    const d = ahead(q, 0);
    if (b === d) return a !== c && swapSides(p, q);
    if (b === c) return a !== d && swapSides(p, turned(q));
    if (a === d) return swapSides(turned(p), q);
    if (a === c) return swapSides(turned(p), turned(q));
    return inOrder(a, c, b) !== inOrder(a, d, b);
  };

  const passages = new Map<number, Passage[]>();
  for (const walk of network.walks) {
    walk.forEach(({ halfEdge }, k) => {
      const node = nodeOf(network, halfEdge);
      const isJunction = around[node]!.length > 2;
      const turnsBack = halfEdge === opposite(walk.at(k - 1)!.halfEdge);
      if (!isJunction || turnsBack) return;
      if (!passages.has(node)) passages.set(node, []);
      passages.get(node)!.push({ walk, k, way: 1 });
    });
  }
  return [...passages].flatMap(([node, here]): Crossing[] => {
    for (const [k, p] of here.entries()) {
      const q = here.find((other, j) => j > k && cross(p, other));
      if (q) return [{ node, pieces: [stepAhead(p, 0).piece, stepAhead(q, 0).piece] }];
    }
    return [];
  });
}

/**
 * A whisker, where a loop runs out and straight back, can hide a crossing from `seenCrossings`. But
 * a loop that does not cross itself has the same winding number about every face that it encloses,
 * so two different numbers give the crossing away.
 */
function hiddenCrossings(
  network: Network,
  { around }: Fans,
  { faceOf }: Subdivision,
  windings: readonly ReadonlyMap<number, number>[],
): Crossing[] {
  return network.walks.flatMap((walk, loop): Crossing[] => {
    let first: { turns: number; piece: number } | undefined;
    for (const { halfEdge, piece } of walk) {
      for (const face of [faceOf[halfEdge], faceOf[opposite(halfEdge)]]) {
        const turns = windings[face].get(loop);
        if (turns === undefined) continue;
        const node = nodeOf(network, halfEdge);
        if (first && turns !== first.turns && around[node]!.length > 2) {
          return [{ node, pieces: [first.piece, piece] }];
        }
        first = { turns: first?.turns ?? turns, piece };
      }
    }
    return [];
  });
}

export function crossingsOf(
  network: Network,
  fans: Fans,
  subdivision: Subdivision,
  windings: readonly ReadonlyMap<number, number>[],
): Crossing[] {
  const seen = seenCrossings(network, fans);
  return seen.length > 0 ? seen : hiddenCrossings(network, fans, subdivision, windings);
}
