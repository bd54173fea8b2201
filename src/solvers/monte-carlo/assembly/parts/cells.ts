// A grid of squares, each quartered again and again until at most two edges are close to it. A
// cell is made when a walker first enters it, but depends on the boundary alone, so the walks do
// not depend on which cells exist already.

import { Edge, neighboursOf, farEdge } from "./edges";
import { add, both, dot, listed, mul } from "./lanes";

@unmanaged
export class Cell {
  /** Its centre, and the radius of the largest empty disk about that. */
  x: f64;
  y: f64;
  radius: f64;
  /** No edge but these two comes nearer than `others` to any point of the cell. */
  others: f64;
  first: Edge;
  second: Edge;
}

/** The boundary lies within the unit circle, and the grid reaches this far. */
const HALF_SIDE: f64 = 1.25;
/** A point is on the grid if the square of its distance from the centre is less. */
export const ON_GRID: f64 = 0.99 * HALF_SIDE * HALF_SIDE;
/** Rounding errors are well below this distance, and so a walk that comes so close has ended. */
export const RESOLUTION: f64 = 1.0 / f64(u64(1) << 47);

/**
 * Coordinates on the grid are held in fixed point, with this many bits. The leading bits pick a
 * square of the grid, and each further bit picks a half of the square before.
 */
const BITS: u64 = 52;
const UNIT: f64 = (2 * HALF_SIDE) / f64(u64(1) << BITS);
/** A cell is cut if a third edge is within this many half diagonals of its centre. Empirical. */
const CROWDED: f64 = 2;
/** A second edge beyond this many is left to `others`, so that walkers need not measure it. Empirical. */
const LONE: f64 = 4;
const BRANCH_BYTES: usize = 4 * 4;
const MOST_BYTES_A_VISIT: usize = usize(BITS) * BRANCH_BYTES + offsetof<Cell>();

// A slot holds 0 until it is needed, then the address of a cell, or 1 + that of four more slots.
let grid: usize = 0;
let gridBits: u64 = 0;
let free: usize = 0;
let limit: usize = 0;

/** Makes a grid of 2^bits squares a side, with `bytes` for what lies below it. */
export function allocateCells(bits: u32, bytes: usize): void {
  const gridBytes = usize(4) << (2 * bits);
  gridBits = bits;
  grid = heap.alloc(gridBytes + bytes);
  // All that an earlier region wrote lies below its `free`.
  if (free > grid) memory.fill(grid, 0, free - grid);
  free = grid + gridBytes;
  limit = free + bytes;
}

/** Forgets all cells if this many more visits might not fit, so that memory stays bounded. */
export function makeRoom(visits: usize): void {
  if (free + visits * MOST_BYTES_A_VISIT <= limit) return;
  memory.fill(grid, 0, free - grid);
  free = grid + (usize(4) << usize(2 * gridBits));
}

/** What belongs in the slot of the square of side 2^shift that holds this point. */
function build(fixedX: u64, fixedY: u64, shift: u64): usize {
  const side = UNIT * f64(u64(1) << shift);
  const x = (f64(fixedX >> shift) + 0.5) * side - HALF_SIDE;
  const y = (f64(fixedY >> shift) + 0.5) * side - HALF_SIDE;
  const halfDiagonal = side * Math.SQRT1_2;
  const near = neighboursOf(x, y);
  const address = free;
  if (near.toThird < CROWDED * halfDiagonal && CROWDED * halfDiagonal > RESOLUTION) {
    free += BRANCH_BYTES;
    return address + 1;
  }
  free += offsetof<Cell>();
  const cell = changetype<Cell>(address);
  cell.x = x;
  cell.y = y;
  cell.radius = near.toFirst;
  const isLone = near.toSecond > LONE * halfDiagonal;
  cell.others = (isLone ? near.toSecond : near.toThird) - halfDiagonal;
  cell.first = near.first;
  cell.second = isLone ? farEdge : near.second;
  return address;
}

function isNoCell(content: usize): usize {
  return (content & 1) | usize(content == 0);
}

/** Scales a coordinate into [1, 2) and takes the mantissa, which is quicker than a conversion. */
function toFixedPoint(coordinate: f64): u64 {
  return reinterpret<u64>(1.5 + coordinate * (0.5 / HALF_SIDE)) & ((u64(1) << BITS) - 1);
}

export function cellAt(x: f64, y: f64): Cell {
  const fixedX = inline.always(toFixedPoint(x));
  const fixedY = inline.always(toFixedPoint(y));
  let shift = BITS - gridBits;
  let slot = grid + 4 * usize(((fixedY >> shift) << gridBits) + (fixedX >> shift));
  while (true) {
    let content = load<usize>(slot);
    if (content == 0) store<usize>(slot, (content = build(fixedX, fixedY, shift)));
    if ((content & 1) == 0) return changetype<Cell>(content);
    shift -= 1;
    slot = content - 1 + 4 * usize(2 * ((fixedY >> shift) & 1) + ((fixedX >> shift) & 1));
  }
}

/**
 * Writes the cells of the walkers that are in uncut squares of the grid, as most are, two at a
 * time. It lists the others' slots for `cellAt`, and returns the list's end.
 */
export function findWholeSquares(
  xs: usize,
  ys: usize,
  cells: usize,
  end: usize,
  list: usize,
): usize {
  const onGrid = both(ON_GRID);
  const scale = both(0.5 / HALF_SIDE);
  const middle = both(1.5);
  const fraction = both(reinterpret<f64>((u64(1) << BITS) - 1));
  const bits = i32(gridBits);
  const slots = grid;
  for (let slot: usize = 0; slot < end; slot += 16) {
    const x = v128.load(xs + slot);
    const y = v128.load(ys + slot);
    const column = i64x2.shr_u(v128.and(add(middle, mul(x, scale)), fraction), i32(BITS) - bits);
    const row = i64x2.shr_u(v128.and(add(middle, mul(y, scale)), fraction), i32(BITS) - bits);
    const index = i64x2.add(i64x2.shl(row, bits), column);
    const p = load<usize>(slots + 4 * i32x4.extract_lane(index, 0));
    const q = load<usize>(slots + 4 * i32x4.extract_lane(index, 2));
    store<usize>(cells + slot, p);
    store<usize>(cells + slot, q, 8);
    const isOff = i64x2.bitmask(f64x2.ge(inline.always(dot(x, y, x, y)), onGrid));
    list = inline.always(listed(list, slot, isOff | i32(isNoCell(p)) | (i32(isNoCell(q)) << 1)));
  }
  return list;
}
