// Which meetings are true crossings? Those where one passage comes in on one side of another and
// leaves on its other side, perhaps after running along with it for a while.

import type { Fans, Plan } from "./faces";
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

function ahead(passage: Passage, n: number): number {
  const { side } = stepAhead(passage, n);
  return passage.way > 0 ? side : opposite(side);
}

const behind = (passage: Passage): number => opposite(ahead(passage, -1));
const turned = (passage: Passage): Passage => ({ ...passage, way: passage.way > 0 ? -1 : 1 });

/** The crossings that can be seen by following two passages from where they meet to where they part. */
function seenCrossings(network: Network, { around, rank }: Fans): Crossing[] {
  /** Whether, going anticlockwise from one side, a comes before b. */
  const inOrder = (from: number, a: number, b: number): boolean =>
    rank[a] > rank[from] === rank[b] > rank[from] ? rank[a] < rank[b] : rank[a] > rank[from];

  /** For passages that come from different sides and leave by the same. */
  const swapSides = (p: Passage, q: Passage): boolean => {
    const most = p.walk.length + q.walk.length;
    let n = 1;
    while (n < most && ahead(p, n) === ahead(q, n)) n++;
    const [back, a, b] = [opposite(ahead(p, n - 1)), ahead(p, n), ahead(q, n)];
    // One that turns back may have done so on either side. The other end would say the same.
    if (a === b || a === back || b === back || back < ahead(p, 0)) return false;
    return inOrder(ahead(p, 0), behind(p), behind(q)) === inOrder(back, a, b);
  };

  const cross = (p: Passage, q: Passage): boolean => {
    const [a, b, c, d] = [behind(p), ahead(p, 0), behind(q), ahead(q, 0)];
    if (b === d) return a !== c && swapSides(p, q);
    if (b === c) return a !== d && swapSides(p, turned(q));
    if (a === d) return swapSides(turned(p), q);
    if (a === c) return swapSides(turned(p), turned(q));
    return inOrder(a, c, b) !== inOrder(a, d, b);
  };

  const passages = new Map<number, Passage[]>();
  for (const walk of network.walks) {
    walk.forEach(({ side }, k) => {
      const node = nodeOf(network, side);
      if (around[node]!.length < 3 || side === opposite(walk.at(k - 1)!.side)) return;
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

/** A whisker can hide a crossing, but then its loop winds differently round two faces. */
function hiddenCrossings(
  network: Network,
  { around }: Fans,
  { faceOf }: Plan,
  windings: readonly ReadonlyMap<number, number>[],
): Crossing[] {
  return network.walks.flatMap((walk, loop): Crossing[] => {
    let first: { turns: number; piece: number } | undefined;
    for (const { side, piece } of walk) {
      for (const face of [faceOf[side], faceOf[opposite(side)]]) {
        const turns = windings[face].get(loop);
        if (turns === undefined) continue;
        const node = nodeOf(network, side);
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
  plan: Plan,
  windings: readonly ReadonlyMap<number, number>[],
): Crossing[] {
  const seen = seenCrossings(network, fans);
  return seen.length > 0 ? seen : hiddenCrossings(network, fans, plan, windings);
}
