/** What some walks found. Times are in units of the enclosing circle's radius, squared. */
export interface Tally {
  readonly hits: Uint32Array | Float64Array;
  steps: number;
  timeSum: number;
  timeSquares: number;
  /** How many walks were followed on past h, to measure the bias of stopping there. */
  followed: number;
  /** The time that those took after h. */
  followedTime: number;
  /** Of those, how many were counted for one piece but went on to another, by the key "from,to". */
  readonly transfers: Map<string, number>;
}

export const emptyTally = (pieces: number): Tally => tallyOf(new Float64Array(pieces), 0);

export function tallyOf(hits: Tally["hits"], steps: number, timeSum = 0, timeSquares = 0): Tally {
  return { hits, steps, timeSum, timeSquares, followed: 0, followedTime: 0, transfers: new Map() };
}

function addTransfers({ transfers }: Tally, key: string, count: number): void {
  transfers.set(key, (transfers.get(key) ?? 0) + count);
}

/** Records followed walks that had been counted for the piece `from`, and ended on `to`. */
export function addFollowed(tally: Tally, from: number, to: number, count: number): void {
  tally.followed += count;
  if (from !== to && count > 0) addTransfers(tally, `${from},${to}`, count);
}

export function addTally(sum: Tally, part: Tally): void {
  for (let piece = 0; piece < sum.hits.length; piece++) sum.hits[piece] += part.hits[piece];
  sum.steps += part.steps;
  sum.timeSum += part.timeSum;
  sum.timeSquares += part.timeSquares;
  sum.followed += part.followed;
  sum.followedTime += part.followedTime;
  part.transfers.forEach((count, key) => addTransfers(sum, key, count));
}
