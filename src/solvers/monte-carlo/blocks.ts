// A run is cut into blocks of some tens of milliseconds, each with its own random stream, so the
// counts do not depend on which thread takes which.

import { type KernelMemory, kernelLoader } from "../../numerics/webassembly";
import type { Job, PlainJob, RegionJob, StadiumJob } from "./jobs";
import { EDGE_NUMBERS } from "./layout";
import { randomStream } from "./random";
import { binary as regionBinary } from "./region.wasm";
import { binary as stadiumBinary } from "./stadium.wasm";
import { type Tally, addStrays, tallyOf } from "./tally";
import { type Visit, walker } from "./walk";

export type BlockRunner = (block: number) => Tally;

/** The exports of assembly/stadium.ts. */
interface StadiumKernel {
  seedStream(seed: number, block: number): void;
  randomBits(): bigint;
  run(walks: number, x: number, y: number, length: number, stop: number): number;
  hits(piece: number): number;
}

/** The exports of assembly/region.ts. Each `allocate` but the last returns an address. */
interface RegionKernel {
  readonly memory: KernelMemory;
  readonly timeSum: { readonly value: number };
  readonly timeSquares: { readonly value: number };
  allocateEdges(numbers: number): number;
  allocateBoxes(numbers: number): number;
  allocateHits(pieces: number): number;
  allocateCells(gridBits: number, bytes: number): void;
  seedStream(seed: number, block: number): void;
  run(walks: number, x: number, y: number, stop: number, doubt: number): number;
}

export const simdKernel = kernelLoader<StadiumKernel>(stadiumBinary);
const regionKernel = kernelLoader<RegionKernel>(regionBinary);

/** Changing these sizes changes every count. */
const WALKS_PER_BLOCK = { plain: 2 ** 13, region: 2 ** 16, stadium: 2 ** 20 };

export const blockCount = (job: Job): number => Math.ceil(job.walks / WALKS_PER_BLOCK[job.kernel]);

const walksIn = ({ kernel, walks }: Job, block: number): number =>
  Math.min(WALKS_PER_BLOCK[kernel], walks - block * WALKS_PER_BLOCK[kernel]);

function stadiumRunner(job: StadiumJob): BlockRunner | undefined {
  const kernel = simdKernel();
  if (!kernel) return undefined;
  return (block) => {
    kernel.seedStream(job.seed, block);
    const steps = kernel.run(walksIn(job, block), job.start.x, job.start.y, job.length, job.stop);
    return tallyOf(
      new Uint32Array(job.pieces).map((_, piece) => kernel.hits(piece)),
      steps,
    );
  };
}

/** The bytes for a kernel's cells. Only those that it comes to use take up real memory. */
export const cellBytes = (edges: number): number => Math.min(2 ** 25 + 2048 * edges, 2 ** 28);

export function regionRunner(
  job: RegionJob,
  bytes = cellBytes(job.layout.edges.length / EDGE_NUMBERS),
): BlockRunner | undefined {
  const kernel = regionKernel();
  if (!kernel) return undefined;
  const { edges, boxes } = job.layout;
  const gridBits = Math.max(
    7,
    Math.min(11, Math.ceil(4 + Math.log2(edges.length / EDGE_NUMBERS) / 2)),
  );
  let addresses: number[];
  try {
    addresses = [
      kernel.allocateEdges(edges.length),
      kernel.allocateBoxes(boxes.length),
      kernel.allocateHits(job.pieces),
    ];
    kernel.allocateCells(gridBits, bytes);
  } catch {
    return undefined; // Its memory could not grow.
  }
  const { buffer } = kernel.memory;
  new Float64Array(buffer, addresses[0]).set(edges);
  new Float64Array(buffer, addresses[1]).set(boxes);
  const hits = new Uint32Array(buffer, addresses[2], job.pieces);
  return (block) => {
    kernel.seedStream(job.seed, block);
    const steps = kernel.run(walksIn(job, block), job.start.x, job.start.y, job.stop, job.doubt);
    return tallyOf(hits.slice(), steps, kernel.timeSum.value, kernel.timeSquares.value);
  };
}

export function plainRunner(job: PlainJob): BlockRunner {
  const { start, stop, seed, follow, ground } = job;
  const walk = walker(ground);
  const unit = 1 / ground.enclosing.radius;
  return (block) => {
    const random = randomStream(seed, block);
    // Following a walk on takes a stream of its own, and so changes no count.
    const spare = randomStream(seed, ~block);
    const walks = walksIn(job, block);
    const tally = tallyOf(new Uint32Array(job.pieces), 0);
    tally.followed = Math.ceil(follow.share * walks);
    let time = 0;
    const count: Visit = (_to, _centre, radius) => {
      tally.steps++;
      time += (radius * unit * (radius * unit)) / 2;
    };
    for (let k = 0; k < walks; k++, time = 0) {
      const { point, piece } = walk(start, stop, random, count);
      tally.hits[piece]++;
      tally.timeSum += time;
      tally.timeSquares += time * time;
      if (k >= tally.followed) continue;
      const last = walk(point, follow.stop, spare, () => {}).piece;
      if (last !== piece) addStrays(tally, `${piece},${last}`, 1);
    }
    return tally;
  };
}

/** Prepares a job on this thread. Undefined if it needs WebAssembly, and none is to be had. */
export function blockRunner(job: Job): BlockRunner | undefined {
  if (job.kernel === "plain") return plainRunner(job);
  return job.kernel === "stadium" ? stadiumRunner(job) : regionRunner(job);
}
