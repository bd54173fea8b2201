// The walk among any segments and arcs, in AssemblyScript with 128-bit SIMD and double precision.
//
// A particle may leave any empty disk that holds it, centred on it or not: Poisson's kernel says
// where. Near an edge, the walker takes a large disk that touches the edge, which about squares
// its distance where a centred disk would halve it. A batch of walkers goes through each stage of
// a jump together, two at a time and with no branch.

import {
  Cell,
  RESOLUTION,
  ON_GRID,
  allocateCells,
  cellAt,
  findWholeSquares,
  makeRoom,
} from "./parts/cells";
import { drawDirections } from "./parts/directions";
import { Edge, allocateBoxes, allocateEdges, farEdge } from "./parts/edges";
import { add, both, choose, cross, dot, field, least, listed, most, mul, sub } from "./parts/lanes";
import { seedStream } from "./parts/random";

export { allocateBoxes, allocateCells, allocateEdges, seedStream };

// The walkers' state is held in columns, one for each quantity, of 8 bytes a walker. A walker's
// `slot` is its offset in bytes, the same in every column. The size of a batch is empirical, and
// changing it changes every count.
const BATCH: usize = 128;
/** A slot beyond the batch, for a walker at the start with its first disk chosen. */
const FRESH: usize = 8 * BATCH;
const COLUMN: usize = FRESH + 64;
const X = memory.data(i32(COLUMN), 64);
const Y = memory.data(i32(COLUMN), 64);
const TIME = memory.data(i32(COLUMN), 64);
const CELL = memory.data(i32(COLUMN), 64);
const DIRECTION_X = memory.data(i32(COLUMN), 64);
const DIRECTION_Y = memory.data(i32(COLUMN), 64);
// The disk to be left: its radius, and the walker's offset from its centre.
const RADIUS = memory.data(i32(COLUMN), 64);
const OFFSET_X = memory.data(i32(COLUMN), 64);
const OFFSET_Y = memory.data(i32(COLUMN), 64);
// These have a column for the first edge of the walker's cell, then one for the second.
/** Negative on the edge's left. */
const DISTANCE = memory.data(i32(COLUMN * 2), 64);
/** The unit vector from the walker towards the edge. */
const NORMAL_X = memory.data(i32(COLUMN * 2), 64);
const NORMAL_Y = memory.data(i32(COLUMN * 2), 64);
const MAX_RADIUS = memory.data(i32(COLUMN * 2), 64);
const TO_END_SQUARED = memory.data(i32(COLUMN * 2), 64);

// Lists of slots. Walkers are added to them without a branch, which the processor would mispredict.
const LISTED = memory.data(i32(4 * BATCH + 8), 64);
const ALL_PAIRS = memory.data(i32(2 * BATCH), 64);
for (let pair: usize = 0; pair < BATCH / 2; pair++) store<usize>(ALL_PAIRS + 4 * pair, 16 * pair);

/**
 * The cell of a walker beyond the grid. Brownian motion from z outside the unit circle meets it
 * with the same law as from 1/z̄ inside, so the walker is moved there and leaves the unit disk.
 */
const unitDisk = changetype<Cell>(memory.data(i32(offsetof<Cell>()), 8));
unitDisk.radius = unitDisk.others = 1;
unitDisk.first = unitDisk.second = farEdge;

/** A walker uses its cell's own disk if |offset|² / radius² is below this. Empirical. */
const WELL_IN: f64 = 0.75;

let hits: usize = 0;
let pieceCount: usize = 0;
export let timeSum: f64 = 0;
export let timeSquares: f64 = 0;

/** Where a walk stopped, and the piece that it was counted for. */
@unmanaged
class Sample {
  x: f64;
  y: f64;
  piece: u32;
}

/** The walks in a block: see ../blocks.ts. */
const MAX_SAMPLES: usize = 1 << 16;
let samples: usize = 0;
let sampleCount: usize = 0;
let sampleSpacing: u32 = 0;
let toNextSample: u32 = 0;
/** The mean time that the last call of `follow` added to its walk. */
export let followedTime: f64 = 0;

function sampleAt(index: usize): Sample {
  return changetype<Sample>(samples + index * offsetof<Sample>());
}

/** Begins a region, and frees the memory of any before it. */
export function reset(): void {
  heap.reset();
  samples = heap.alloc(MAX_SAMPLES * offsetof<Sample>());
  // The idle half of a pair of walkers still reads its cell.
  memory.fill(CELL, 0, COLUMN);
}

export function allocateHits(pieces: usize): usize {
  pieceCount = pieces;
  return (hits = heap.alloc(pieces * 4));
}

function cellIn(slot: usize): usize {
  return load<usize>(slot, CELL);
}

function locateOne(slot: usize): void {
  const x = load<f64>(slot, X);
  const y = load<f64>(slot, Y);
  const square = x * x + y * y;
  if (square < ON_GRID) {
    store<Cell>(slot, inline.always(cellAt(x, y)), CELL);
  } else {
    store<f64>(slot, x / square, X);
    store<f64>(slot, y / square, Y);
    store<Cell>(slot, unitDisk, CELL);
  }
}

function locate(end: usize): void {
  makeRoom(BATCH);
  const left = findWholeSquares(X, Y, CELL, end, LISTED);
  for (let entry = LISTED; entry < left; entry += 4) inline.always(locateOne(load<usize>(entry)));
}

/** Lists the pairs of walkers of which either has a second edge, and returns the list's end. */
function listCrowded(end: usize): usize {
  const nowhere = both(Infinity);
  let entry = LISTED;
  for (let slot: usize = 0; slot < end; slot += 16) {
    const p = changetype<Cell>(cellIn(slot));
    const q = changetype<Cell>(cellIn(slot + 8));
    v128.store(slot, nowhere, DISTANCE + COLUMN);
    store<usize>(entry, slot);
    entry += 4 * (usize(p.second != farEdge) | usize(q.second != farEdge));
  }
  return entry;
}

/**
 * For each listed pair of walkers, finds the distance and the direction to the first edge of the
 * walker's cell (`which` is 0) or to the second (1).
 */
function measure(which: usize, list: usize, listEnd: usize): void {
  const one = both(1);
  const zero = both(0);
  const signBit = both(-0.0);
  const tiny = both(1e-200);
  const edge = offsetof<Cell>("first") + which * 4;
  const column = which * COLUMN;
  for (let entry = list; entry < listEnd; entry += 4) {
    const slot = load<usize>(entry);
    const p = load<usize>(cellIn(slot) + edge);
    const q = load<usize>(cellIn(slot + 8) + edge);
    const x = sub(v128.load(slot, X), field(p, q, offsetof<Edge>("x")));
    const y = sub(v128.load(slot, Y), field(p, q, offsetof<Edge>("y")));
    const axisX = field(p, q, offsetof<Edge>("axisX"));
    const axisY = field(p, q, offsetof<Edge>("axisY"));
    const u = v128.andnot(inline.always(dot(axisX, axisY, x, y)), signBit);
    const v = inline.always(cross(axisX, axisY, x, y));

    const pastU = sub(u, field(p, q, offsetof<Edge>("endU")));
    const pastV = sub(v, field(p, q, offsetof<Edge>("endV")));
    const tangentU = field(p, q, offsetof<Edge>("endTangentU"));
    const tangentV = field(p, q, offsetof<Edge>("endTangentV"));
    const isPast = f64x2.gt(inline.always(dot(pastU, pastV, tangentU, tangentV)), zero);
    const toEndSquared = inline.always(dot(pastU, pastV, pastU, pastV));

    // `power` is κ (|z − centre|² − radius²) for the curvature κ. In this form it keeps its digits
    // however flat the arc is, and it is right for a segment too.
    const curvature = field(p, q, offsetof<Edge>("curvature"));
    const radialX = add(mul(curvature, x), axisY);
    const radialY = sub(mul(curvature, y), axisX);
    const power = sub(inline.always(dot(radialX, radialY, x, y)), v);
    const radialSquared = inline.always(dot(radialX, radialY, radialX, radialY));
    const root = f64x2.sqrt(add(choose(isPast, toEndSquared, radialSquared), tiny));
    const side = v128.and(power, signBit);
    const distance = choose(isPast, v128.or(root, side), f64x2.div(power, add(root, one)));
    // Past the end the normal is wrong, and a maxRadius of 0 keeps it from being used.
    const scale = f64x2.div(v128.xor(one, v128.xor(side, signBit)), root);

    const out = slot + column;
    v128.store(out, distance, DISTANCE);
    v128.store(out, mul(radialX, scale), NORMAL_X);
    v128.store(out, mul(radialY, scale), NORMAL_Y);
    v128.store(out, v128.andnot(field(p, q, offsetof<Edge>("maxRadius")), isPast), MAX_RADIUS);
    v128.store(out, toEndSquared, TO_END_SQUARED);
  }
}

/** Of a column for each edge, the entries for the nearer. */
function ofNearer(firstIsNearer: v128, address: usize): v128 {
  return choose(firstIsNearer, v128.load(address), v128.load(address, COLUMN));
}

/**
 * Picks each walker's disk, and lists those that stop. To stop, one must be within `stop` of an
 * edge, and nearer to it by the factor `leak` than to any other edge or to the edge's end. Then
 * `leak` is about its greatest chance of going on to another piece.
 */
function chooseDisks(end: usize, stop: f64, leak: f64): usize {
  const stops = both(stop);
  const leaks = both(leak);
  const leaksSquared = both(leak * leak);
  const signBit = both(-0.0);
  const half = both(0.5);
  const wellIn = both(WELL_IN);
  const resolution = both(RESOLUTION);
  // No disk quite touches an edge, so rounding cannot carry a walker to the wrong side of a slit.
  const margin = both(RESOLUTION / 2);
  let stopped = LISTED;
  for (let slot: usize = 0; slot < end; slot += 16) {
    const p = cellIn(slot);
    const q = cellIn(slot + 8);
    const toFirst = v128.andnot(v128.load(slot, DISTANCE), signBit);
    const toSecond = v128.andnot(v128.load(slot, DISTANCE + COLUMN), signBit);
    const first = f64x2.le(toFirst, toSecond);
    const others = field(p, q, offsetof<Cell>("others"));
    const near = least(least(toFirst, toSecond), others);
    const next = least(most(toFirst, toSecond), others);

    const toEndSquared = inline.always(ofNearer(first, TO_END_SQUARED + slot));
    const clearOfEdges = f64x2.le(near, least(stops, mul(leaks, next)));
    const clearOfEnd = f64x2.le(mul(near, near), mul(leaksSquared, toEndSquared));
    const ends = v128.or(v128.and(clearOfEdges, clearOfEnd), f64x2.le(near, resolution));
    stopped = inline.always(listed(stopped, slot, i64x2.bitmask(ends)));

    // A disk that touches the nearest edge stays within `next` of the walker up to this radius.
    const maxRadius = inline.always(ofNearer(first, MAX_RADIUS + slot));
    const touching = most(near, least(mul(half, add(near, next)), maxRadius));
    const shift = sub(touching, near);
    const offsetX = mul(shift, inline.always(ofNearer(first, NORMAL_X + slot)));
    const offsetY = mul(shift, inline.always(ofNearer(first, NORMAL_Y + slot)));

    // Where `others` is all that is known, the cell's own disk is better, if the walker is well in it.
    const radius = sub(field(p, q, offsetof<Cell>("radius")), margin);
    const x = sub(v128.load(slot, X), field(p, q, offsetof<Cell>("x")));
    const y = sub(v128.load(slot, Y), field(p, q, offsetof<Cell>("y")));
    const isWellIn = f64x2.lt(inline.always(dot(x, y, x, y)), mul(wellIn, mul(radius, radius)));
    const own = v128.and(f64x2.eq(near, others), isWellIn);
    v128.store(slot, choose(own, radius, sub(touching, margin)), RADIUS);
    v128.store(slot, choose(own, x, offsetX), OFFSET_X);
    v128.store(slot, choose(own, y, offsetY), OFFSET_Y);
  }
  return stopped;
}

/**
 * Moves each walker to the rim of its disk, by Poisson's kernel, as `returnTo` in ../walk.ts does.
 * The mean time that this takes is (radius² − |offset|²) / 2.
 */
function jump(end: usize): void {
  const half = both(0.5);
  for (let slot: usize = 0; slot < end; slot += 16) {
    const radius = v128.load(slot, RADIUS);
    const offsetX = v128.load(slot, OFFSET_X);
    const offsetY = v128.load(slot, OFFSET_Y);
    const power = sub(mul(radius, radius), inline.always(dot(offsetX, offsetY, offsetX, offsetY)));
    const aimX = add(offsetX, mul(radius, v128.load(slot, DIRECTION_X)));
    const aimY = add(offsetY, mul(radius, v128.load(slot, DIRECTION_Y)));
    const multiple = f64x2.div(power, inline.always(dot(aimX, aimY, aimX, aimY)));
    v128.store(slot, add(v128.load(slot, X), mul(multiple, aimX)), X);
    v128.store(slot, add(v128.load(slot, Y), mul(multiple, aimY)), Y);
    v128.store(slot, add(v128.load(slot, TIME), mul(half, power)), TIME);
  }
}

/** The piece that a walker faces: that of the nearer edge, on the walker's side of it. */
function pieceFacing(slot: usize): u32 {
  const toFirst = load<f64>(slot, DISTANCE);
  const toSecond = load<f64>(slot, DISTANCE + COLUMN);
  const which = usize(abs(toSecond) < abs(toFirst));
  const edge = load<usize>(load<usize>(slot, CELL) + which * 4, offsetof<Cell>("first"));
  const onRight = usize(load<f64>(slot + which * COLUMN, DISTANCE) > 0);
  return i32(load<f64>(edge + onRight * 8, offsetof<Edge>("left")));
}

function tally(slot: usize): void {
  const piece = inline.always(pieceFacing(slot));
  const count = hits + usize(piece) * 4;
  store<u32>(count, load<u32>(count) + 1);
  const time = load<f64>(slot, TIME);
  timeSum += time;
  timeSquares += time * time;
  if (--toNextSample > 0) return;
  toNextSample = sampleSpacing;
  const sample = sampleAt(sampleCount++);
  sample.x = load<f64>(slot, X);
  sample.y = load<f64>(slot, Y);
  sample.piece = piece;
}

/** Gives a slot the state that another has between `chooseDisks` and `jump`. */
function copyWalker(from: usize, to: usize): void {
  store<f64>(to, load<f64>(from, X), X);
  store<f64>(to, load<f64>(from, Y), Y);
  store<f64>(to, load<f64>(from, TIME), TIME);
  store<f64>(to, load<f64>(from, RADIUS), RADIUS);
  store<f64>(to, load<f64>(from, OFFSET_X), OFFSET_X);
  store<f64>(to, load<f64>(from, OFFSET_Y), OFFSET_Y);
}

/** Readies all the walkers for their next jump, and returns the end of the list of those that stop. */
function prepareJumps(end: usize, stop: f64, leak: f64): usize {
  // An odd walker out is paired with a copy that is never counted.
  if (end & 8) copyWalker(end - 8, end);
  const even = end + (end & 8);
  locate(even);
  measure(0, ALL_PAIRS, ALL_PAIRS + even / 4);
  measure(1, LISTED, listCrowded(even));
  return chooseDisks(end, stop, leak);
}

/**
 * Runs walks from (x, y) on the current stream, and returns their jumps. One walk in every
 * `spacing` is kept as a sample for `follow`.
 */
export function run(walks: u32, x: f64, y: f64, stop: f64, leak: f64, spacing: u32): f64 {
  sampleCount = 0;
  sampleSpacing = toNextSample = spacing;
  memory.fill(hits, 0, pieceCount * 4);
  timeSum = timeSquares = 0;
  store<f64>(X, x);
  store<f64>(Y, y);
  store<f64>(TIME, 0);
  prepareJumps(8, stop, leak);
  copyWalker(0, FRESH);

  let jumps: u64 = 0;
  let end = min(usize(walks), BATCH) * 8;
  let waiting = walks - u32(end / 8);
  for (let slot: usize = 0; slot < end; slot += 8) copyWalker(FRESH, slot);
  while (end > 0) {
    drawDirections(DIRECTION_X, DIRECTION_Y, end);
    jump(end);
    jumps += end / 8;
    const stopped = prepareJumps(end, stop, leak);
    for (let entry = stopped; entry > LISTED; entry -= 4) {
      const slot = load<usize>(entry - 4);
      if (slot == end) continue;
      inline.always(tally(slot));
      if (waiting > 0) {
        waiting--;
        inline.always(copyWalker(FRESH, slot));
      } else {
        end -= 8;
        copyWalker(end, slot);
      }
    }
  }
  return f64(jumps);
}

export function pieceOfSample(index: usize): u32 {
  return sampleAt(index).piece;
}

/** Continues one sample until it meets a stricter rule for stopping, and returns its piece there. */
export function follow(index: usize, stop: f64, leak: f64): u32 {
  store<f64>(X, sampleAt(index).x);
  store<f64>(Y, sampleAt(index).y);
  store<f64>(TIME, 0);
  while (prepareJumps(8, stop, leak) == LISTED) {
    drawDirections(DIRECTION_X, DIRECTION_Y, 8);
    jump(8);
  }
  followedTime = load<f64>(TIME);
  return pieceFacing(0);
}
