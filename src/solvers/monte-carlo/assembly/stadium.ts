// The walk on circles in the stadium, in AssemblyScript with 128-bit SIMD and double precision.
// It is the walk of ../walk.ts, rearranged so that the inner loop has no branch and no sine:
// a batch of walkers takes one step each, those still walking are packed to the front, and new
// walkers fill the rest. Sizes and positions in the batch are counted in bytes.

import { randomBits, seedStream } from "./parts/random";

export { randomBits, seedStream };

const POINT: usize = 16; // bytes: x and y
/** The walkers that step together. The size is empirical, and changing it changes every count. */
const BATCH: usize = 512 * POINT;
/** The mean over this many directions is exact for every harmonic polynomial of lower degree. */
const DIRECTIONS: usize = 2048;
const DIRECTION_MASK: usize = (DIRECTIONS - 1) * POINT;
const DIRECTION_SPACING: f64 = (2 * Math.PI) / f64(DIRECTIONS);

const directions: usize = memory.data(i32(DIRECTIONS * POINT), 64);
const walkers: usize = memory.data(i32(BATCH), 64);
const stopped: usize = memory.data(i32(BATCH + POINT), 64);
const tallies: usize = memory.data(4 * 4, 16);
/** Room for the points at which sampled walks stopped. ../blocks.ts asks for no more than this. */
const MAX_SAMPLES: usize = 1 << 18;
const samples: usize = heap.alloc(MAX_SAMPLES * POINT);

for (let k: usize = 0; k < DIRECTIONS; k++) {
  store<f64>(directions + k * POINT, Math.cos(f64(k) * DIRECTION_SPACING));
  store<f64>(directions + k * POINT, Math.sin(f64(k) * DIRECTION_SPACING), 8);
}

let length: f64 = 0;
let stop: f64 = 0;
// All three are in bytes: how far the samples reach, how far apart they lie in the sequence of
// stopped walkers, and how much of that sequence is still to be skipped before the next.
let samplesEnd: usize = 0;
let sampleSpacing: usize = 0;
let toNextSample: usize = 0;
/** A number of bytes to skip that is beyond any block of walks. */
const NEVER: usize = 1 << 30;

/** The table's unit vector picked by bits 4 to 14. */
function direction(bits: u64): v128 {
  return v128.load(usize(bits) & DIRECTION_MASK, directions);
}

/** The distances to the boundary of two points at once. */
function clearances(p: v128, q: v128, halfLength: v128): v128 {
  const x = v128.shuffle<f64>(p, q, 0, 2);
  const y = v128.shuffle<f64>(p, q, 1, 3);
  const past = f64x2.sub(f64x2.pmax(f64x2.abs(x), halfLength), halfLength);
  return f64x2.sub(f64x2(1, 1), f64x2.sqrt(f64x2.add(f64x2.mul(past, past), f64x2.mul(y, y))));
}

function clearance(p: v128): f64 {
  return f64x2.extract_lane(clearances(p, p, f64x2.splat(length)), 0);
}

/** The piece nearest to a point: 0 to 3 for bottom, right, top and left. */
function nearestPiece(p: v128): usize {
  const x = f64x2.extract_lane(p, 0);
  const y = f64x2.extract_lane(p, 1);
  const onDome = usize(abs(x) > length);
  const secondHalf = (onDome & usize(x < 0)) | ((onDome ^ 1) & usize(y > 0));
  return onDome + 2 * secondHalf;
}

/** Counts the walkers in the first `bytes` of `stopped`, and keeps the samples that fall there. */
function tallyStopped(bytes: usize): void {
  for (let slot: usize = 0; slot < bytes; slot += POINT) {
    const address = tallies + 4 * inline.always(nearestPiece(v128.load(slot, stopped)));
    store<u32>(address, load<u32>(address) + 1);
  }
  for (; toNextSample < bytes; toNextSample += sampleSpacing) {
    v128.store(samples + samplesEnd, v128.load(toNextSample, stopped));
    samplesEnd += POINT;
  }
  toNextSample -= bytes;
}

/**
 * Fills the batch from `from` to `to` with walkers that have taken their first step. That step
 * falls between the table's directions too: in a short stadium it all but decides the outcome.
 */
function launch(from: usize, to: usize, start: v128): void {
  const radius = f64x2.splat(clearance(start));
  for (let slot = from; slot < to; slot += POINT) {
    const bits = inline.always(randomBits());
    const turn = f64(i64(bits) >> 16) * (DIRECTION_SPACING / 281474976710656.0); // 2^48
    const square = turn * turn;
    const cos = 1 - square * (0.5 - square * (1.0 / 24));
    const sin = turn * (1 - square * (1.0 / 6));
    const coarse = inline.always(direction(bits));
    const across = f64x2.mul(v128.shuffle<f64>(coarse, coarse, 1, 0), f64x2(-1, 1));
    const fine = f64x2.add(
      f64x2.mul(coarse, f64x2.splat(cos)),
      f64x2.mul(across, f64x2.splat(sin)),
    );
    v128.store(slot, f64x2.add(start, f64x2.mul(radius, fine)), walkers);
  }
}

/**
 * Steps the two walkers at `slot`. Each is written both to the survivors and to the stopped; only
 * the end of the list that it belongs to moves on. Returns the new end of the survivors.
 */
function stepPair(slot: usize, end: usize, bits: u64, halfLength: v128, threshold: v128): usize {
  const p = v128.load(slot, walkers);
  const q = v128.load(slot, walkers + POINT);
  const radii = inline.always(clearances(p, q, halfLength));
  const alive = usize(i64x2.bitmask(f64x2.gt(radii, threshold)));
  const stepP = f64x2.mul(v128.shuffle<f64>(radii, radii, 0, 0), inline.always(direction(bits)));
  const stepQ = f64x2.mul(
    v128.shuffle<f64>(radii, radii, 1, 1),
    inline.always(direction(bits >> 16)),
  );
  v128.store(slot - end, p, stopped);
  v128.store(end, f64x2.add(p, stepP), walkers);
  end += (alive & 1) * POINT;
  v128.store(slot - end + POINT, q, stopped);
  v128.store(end, f64x2.add(q, stepQ), walkers);
  return end + (alive & 2) * (POINT / 2);
}

/** Steps the whole batch, tallies those that stopped, and returns the end of the survivors. */
function sweep(): usize {
  const halfLength = f64x2.splat(length);
  const threshold = f64x2.splat(stop);
  let end: usize = 0;
  for (let slot: usize = 0; slot < BATCH; slot += 4 * POINT) {
    const bits = inline.always(randomBits());
    end = inline.always(stepPair(slot, end, bits, halfLength, threshold));
    end = inline.always(stepPair(slot + 2 * POINT, end, bits >> 32, halfLength, threshold));
  }
  inline.always(tallyStopped(BATCH - end));
  return end;
}

/** Takes one walker to its end, and returns its steps. */
function finish(p: v128): u32 {
  let steps: u32 = 0;
  for (let radius = clearance(p); radius > stop; radius = clearance(p)) {
    p = f64x2.add(p, f64x2.mul(f64x2.splat(radius), direction(randomBits())));
    steps++;
  }
  v128.store(stopped, p);
  tallyStopped(POINT);
  return steps;
}

/**
 * Runs walks from (x, y) on the current stream, and returns their steps; `hits` has their ends.
 * One walk in every `spacing` is kept as a sample for `follow`.
 */
export function run(
  walks: u32,
  x: f64,
  y: f64,
  halfLength: f64,
  stopWithin: f64,
  spacing: u32,
): f64 {
  length = halfLength;
  stop = stopWithin;
  samplesEnd = 0;
  sampleSpacing = spacing * POINT;
  toNextSample = sampleSpacing - POINT;
  memory.fill(tallies, 0, 4 * 4);
  let steps = u64(walks);
  let waiting = usize(walks) * POINT;
  let end: usize = 0;
  while (true) {
    const room = min(waiting, BATCH - end);
    launch(end, end + room, f64x2(x, y));
    waiting -= room;
    end += room;
    if (end < BATCH) break;
    end = sweep();
    steps += end / POINT;
  }
  for (let slot: usize = 0; slot < end; slot += POINT) steps += finish(v128.load(slot, walkers));
  return f64(steps);
}

/** Continues the samples that were counted for a piece, to a smaller h. `hits` has their ends. */
export function follow(piece: u32, stopWithin: f64): void {
  stop = stopWithin;
  toNextSample = NEVER;
  memory.fill(tallies, 0, 4 * 4);
  let end: usize = 0;
  for (let sample: usize = 0; sample < samplesEnd; sample += POINT) {
    const p = v128.load(samples + sample);
    v128.store(end, p, walkers);
    end += POINT * usize(inline.always(nearestPiece(p)) == piece);
    while (end == BATCH) end = sweep();
  }
  for (let slot: usize = 0; slot < end; slot += POINT) finish(v128.load(slot, walkers));
}

export function hits(piece: u32): u32 {
  return load<u32>(tallies + 4 * piece);
}
