// The passes of the fast multipole method over a tree. Portable: see ../portable.ts.
//
// Each series has only as many terms as its own strength calls for. On a long outline most clusters
// are weak, and that saves most of the work.

import {
  type Numbers,
  type Pair,
  addPair,
  both,
  firstOf,
  larger,
  magnitudes,
  minus,
  numbersOf,
  pair,
  pairAt,
  plus,
  product,
  roomFor,
  secondOf,
  setPair,
  times,
} from "../pair";
import type { i32 } from "../portable";
import {
  addMoments,
  DISC_WIDTH,
  SIZE_STEP,
  differentiate,
  lengthOf,
  shiftLocal,
  shiftMoments,
  translate,
  writeValues,
} from "./series";

/** The clusters. Children come before parents. */
export let discs = new Float64Array(0);
/** For each cluster but the root. */
export let parents = new Int32Array(0);
/** Cluster c has the members from memberStarts[c] to memberStarts[c + 1] in `members`. */
export let memberStarts = new Int32Array(0);
export let members = new Int32Array(0);
/** Likewise the clusters that are far from it. */
export let farStarts = new Int32Array(0);
export let farSources = new Int32Array(0);
/** Likewise each member's sources and targets, as pairs in its leaf's variable. */
export let sourceStarts = new Int32Array(0);
export let sources = new Float64Array(0);
export let targetStarts = new Int32Array(0);
export let targets = new Float64Array(0);
/** Pairs, at the sources and at the targets. */
export let charges = new Float64Array(0);
export let potentials = new Float64Array(0);
export let fields = new Float64Array(0);
/** Each cluster's moments start at momentStarts[c], and end where the next cluster's start. */
export let momentStarts = new Int32Array(0);
export let moments = new Float64Array(0);

/** For each far pair: log(gap), as a pair, and the terms that gain a factor of e. */
let gaps = new Float64Array(0);
let depths = new Int32Array(0);
let firstChildren = new Int32Array(0);
/** For each cluster: the size of its largest moment, and `gainFor` that. */
let strengths = new Float64Array(0);
let gains = new Float64Array(0);
/** The local series of a cluster and its ancestors, by their depths, and the sizes of those. */
let locals = new Float64Array(0);
let localSizes = new Int32Array(0);

/** Of the longest series. */
let greatestSize: i32 = 0;
/** A series may neglect this share of its strength, or this amount if that is more. */
let relativeError: number = 0;
let absoluteError: number = 0;

/** Each term of a series gains at least a factor of 2. */
const SLOWEST_RATE: number = 1 / Math.LN2;

/** The lengths of the sources and targets count numbers: two for a point. */
export function reserve(
  clusterCount: i32,
  depth: i32,
  memberCount: i32,
  farCount: i32,
  sourceLength: i32,
  targetLength: i32,
  terms: i32,
): void {
  greatestSize = 2 * terms;
  moments = roomFor(greatestSize * clusterCount);
  discs = new Float64Array(DISC_WIDTH * clusterCount);
  parents = new Int32Array(clusterCount);
  memberStarts = new Int32Array(clusterCount + 1);
  members = new Int32Array(memberCount);
  farStarts = new Int32Array(clusterCount + 1);
  farSources = new Int32Array(farCount);
  sourceStarts = new Int32Array(memberCount + 1);
  sources = roomFor(sourceLength);
  targetStarts = new Int32Array(memberCount + 1);
  targets = roomFor(targetLength);
  charges = roomFor(sourceLength);
  potentials = roomFor(targetLength);
  fields = roomFor(targetLength);
  momentStarts = new Int32Array(clusterCount + 1);
  gaps = roomFor(3 * farCount);
  depths = new Int32Array(clusterCount);
  firstChildren = new Int32Array(clusterCount);
  strengths = new Float64Array(clusterCount);
  gains = new Float64Array(clusterCount);
  locals = new Float64Array(greatestSize * (depth + 1));
  localSizes = new Int32Array(depth + 1);
}

function radiusOf(cluster: i32): number {
  return discs[DISC_WIDTH * cluster + 4];
}

/** From one cluster's centre to another's. */
function offsetOf(from: i32, to: i32): Pair {
  const table = numbersOf(discs);
  const coarse = minus(pairAt(table, DISC_WIDTH * to), pairAt(table, DISC_WIDTH * from));
  const fine = minus(pairAt(table, DISC_WIDTH * to + 2), pairAt(table, DISC_WIDTH * from + 2));
  return plus(coarse, fine);
}

/** Works out what follows from the tree alone. Lengths inside logarithms are divided by `unit`. */
export function prepare(unit: number): void {
  firstChildren.fill(-1);
  for (let cluster = parents.length - 2; cluster >= 0; cluster--) {
    depths[cluster] = depths[parents[cluster]] + 1;
    firstChildren[parents[cluster]] = cluster;
  }
  for (let target = 0; target < parents.length; target++) {
    for (let k = farStarts[target]; k < farStarts[target + 1]; k++) {
      const gap = offsetOf(farSources[k], target);
      const length = lengthOf(gap);
      gaps[3 * k] = Math.log(length / unit);
      gaps[3 * k + 1] = Math.atan2(secondOf(gap), firstOf(gap));
      gaps[3 * k + 2] = 1 / Math.log(length / (radiusOf(target) + radiusOf(farSources[k])));
    }
  }
}

/** The logarithm of the factor by which the terms of a series of this strength must fall. */
function gainFor(strength: number): number {
  return -Math.log(
    strength * relativeError > absoluteError ? relativeError : absoluteError / strength,
  );
}

/** The size of a series whose terms fall by e^gain, if `rate` of them fall by e. */
function sizeFor(gain: number, rate: number): i32 {
  const steps = Math.ceil((gain * rate) / 2);
  if (!(steps > 1)) return SIZE_STEP;
  return SIZE_STEP * steps < greatestSize ? SIZE_STEP * (steps as i32) : greatestSize;
}

function largestOf(numbers: Numbers, from: i32, to: i32): number {
  let largest = both(0);
  for (let k = from; k < to; k += 2) largest = larger(largest, magnitudes(pairAt(numbers, k)));
  return firstOf(largest) + secondOf(largest);
}

/** The sum of the sizes of a leaf's charges, or of another cluster's children's strengths. */
function strengthBound(cluster: i32): number {
  if (firstChildren[cluster] >= 0)
    return strengths[firstChildren[cluster]] + strengths[cluster - 1];
  const amounts = numbersOf(charges);
  let sum = both(0);
  for (let k = memberStarts[cluster]; k < memberStarts[cluster + 1]; k++) {
    const end = sourceStarts[members[k] + 1];
    for (let j = sourceStarts[members[k]]; j < end; j += 2)
      sum = plus(sum, magnitudes(pairAt(amounts, j)));
  }
  return firstOf(sum) + secondOf(sum);
}

function addChild(child: i32, parent: i32, room: i32): void {
  const own = momentStarts[child + 1] - momentStarts[child];
  const scale = 1 / radiusOf(parent);
  shiftMoments(
    numbersOf(moments),
    momentStarts[child],
    momentStarts[parent],
    own < room ? own : room,
    times(offsetOf(parent, child), both(scale)),
    radiusOf(child) * scale,
  );
}

/** The upward pass: every cluster's moments, from the charges. */
export function gather(relative: number, absolute: number): void {
  relativeError = relative;
  absoluteError = absolute;
  const series = numbersOf(moments);
  for (let cluster = 0; cluster < parents.length; cluster++) {
    const start = momentStarts[cluster];
    const size = sizeFor(gainFor(strengthBound(cluster)), SLOWEST_RATE);
    for (let m = start; m < start + size; m += 2) setPair(series, m, both(0));
    for (let k = memberStarts[cluster]; k < memberStarts[cluster + 1]; k++) {
      const from = sourceStarts[members[k]];
      const to = sourceStarts[members[k] + 1];
      addMoments(numbersOf(sources), numbersOf(charges), from, to, series, start, size);
    }
    if (firstChildren[cluster] >= 0) {
      addChild(firstChildren[cluster], cluster, size);
      addChild(cluster - 1, cluster, size);
    }
    // Charges that cancel need fewer terms than their sizes foretold.
    strengths[cluster] = largestOf(series, start, start + size);
    gains[cluster] = gainFor(strengths[cluster]);
    const needed = sizeFor(gains[cluster], SLOWEST_RATE);
    momentStarts[cluster + 1] = start + (needed < size ? needed : size);
  }
}

/** Adds the far clusters' moments to a target's local series, and returns the size that they fill. */
function addFarSources(target: i32, start: i32): i32 {
  const series = numbersOf(moments);
  let filled = SIZE_STEP;
  for (let k = farStarts[target]; k < farStarts[target + 1]; k++) {
    const source = farSources[k];
    if (strengths[source] === 0) continue;
    const from = momentStarts[source];
    const held = momentStarts[source + 1] - from;
    const needed = sizeFor(gains[source], gaps[3 * k + 2]);
    const size = needed < held ? needed : held;
    const gap = offsetOf(source, target);
    const scale = 1 / (firstOf(gap) * firstOf(gap) + secondOf(gap) * secondOf(gap));
    const inverse = times(gap, pair(scale, -scale));
    const inward = times(inverse, both(radiusOf(source)));
    const outward = times(inverse, both(-radiusOf(target)));
    translate(series, from, numbersOf(locals), start, size, inward, outward);
    addPair(
      numbersOf(locals),
      start,
      product(pairAt(series, from), pairAt(numbersOf(gaps), 3 * k)),
    );
    if (size > filled) filled = size;
  }
  return filled;
}

function writeAtTargets(cluster: i32, start: i32, size: i32, values: Float64Array): void {
  for (let k = memberStarts[cluster]; k < memberStarts[cluster + 1]; k++) {
    const from = targetStarts[members[k]];
    const to = targetStarts[members[k] + 1];
    writeValues(numbersOf(locals), start, size, numbersOf(targets), from, to, numbersOf(values));
  }
}

/** The downward pass, after `gather`: the effect at each target of all that is far from its leaf. */
export function scatter(withPotentials: boolean, withFields: boolean): void {
  const series = numbersOf(locals);
  // In this order each cluster comes after its parent, and before the parent's place is used again.
  for (let cluster = parents.length - 1; cluster >= 0; cluster--) {
    const depth = depths[cluster];
    const start = greatestSize * depth;
    for (let m = start; m < start + greatestSize; m += 2) setPair(series, m, both(0));
    let size = addFarSources(cluster, start);
    if (depth > 0) {
      const parent = parents[cluster];
      const inherited = localSizes[depth - 1];
      const scale = 1 / radiusOf(parent);
      const offset = times(offsetOf(parent, cluster), both(scale));
      shiftLocal(series, start - greatestSize, start, inherited, offset, radiusOf(cluster) * scale);
      if (inherited > size) size = inherited;
    }
    // The terms that are dropped here fall by half or more, and so add up to at most four times the first.
    for (; size > SIZE_STEP; size -= SIZE_STEP) {
      if (4 * largestOf(series, start + size - SIZE_STEP, start + size) > absoluteError) break;
    }
    localSizes[depth] = size;
    if (firstChildren[cluster] >= 0) continue;
    if (withPotentials) writeAtTargets(cluster, start, size, potentials);
    if (!withFields) continue;
    differentiate(series, start, size, -1 / radiusOf(cluster));
    writeAtTargets(cluster, start, size, fields);
  }
}
