// A run is cut into blocks of some tens of milliseconds, each with its own random stream, so the
// counts do not depend on which thread takes which.

import { type KernelMemory, kernelLoader, sharedKernel } from "../../numerics/webassembly";
import type { Job, PlainJob, RegionJob, StadiumJob } from "./jobs";
import { EDGE_NUMBERS } from "./packed-edges";
import { randomStream } from "./random";
import { binary as regionBinary } from "./region.wasm";
import { binary as stadiumBinary } from "./stadium.wasm";
import { type Tally, addFollowed, tallyOf } from "./tally";
import { type Visit, walker } from "./walk";

export interface BlockRunner {
  (block: number): Tally;
  /** Lets another run have this one's kernel. No block may be run afterwards. */
  release?(): void;
}

/** The exports of assembly/stadium.ts. */
interface StadiumKernel {
  seedStream(seed: number, block: number): void;
  randomBits(): bigint;
  run(walks: number, x: number, y: number, length: number, stop: number, spacing: number): number;
  follow(piece: number, stop: number): void;
  hits(piece: number): number;
}

/** The exports of assembly/region.ts. Each `allocate` but the last returns an address. */
interface RegionKernel {
  readonly memory: KernelMemory;
  readonly timeSum: { readonly value: number };
  readonly timeSquares: { readonly value: number };
  readonly followedTime: { readonly value: number };
  reset(): void;
  allocateEdges(numbers: number): number;
  allocateBoxes(numbers: number): number;
  allocateHits(pieces: number): number;
  allocateCells(gridBits: number, bytes: number): void;
  seedStream(seed: number, block: number): void;
  run(walks: number, x: number, y: number, stop: number, leak: number, spacing: number): number;
  pieceOfSample(index: number): number;
  follow(index: number, stop: number, leak: number): number;
}

// A block leaves nothing in the stadium kernel, whereas the other holds one region and its cells.
export const simdKernel = sharedKernel<StadiumKernel>(stadiumBinary);
const regionKernel = kernelLoader<RegionKernel>(regionBinary);

/**
 * The kernel of a run that has ended. Each new one soon makes V8 collect garbage in full, which
 * takes longer than a short run. A memory never shrinks, so a large one is not kept.
 */
let spareKernel: RegionKernel | undefined;
const MAX_SPARE_BYTES = 2 ** 26;

/** Changing these sizes changes every count. */
const WALKS_PER_BLOCK = { plain: 2 ** 13, region: 2 ** 16, stadium: 2 ** 20 };

export const blockCount = (job: Job): number => Math.ceil(job.walks / WALKS_PER_BLOCK[job.kernel]);

const walksIn = ({ kernel, walks }: Job, block: number): number =>
  Math.min(WALKS_PER_BLOCK[kernel], walks - block * WALKS_PER_BLOCK[kernel]);

/** The most walks of one block that are followed past h: the stadium kernel has room for no more. */
const MAX_FOLLOWED = 2 ** 18;

/** Of a block with this many walks, one in how many is followed past h. */
function followSpacing({ follow }: Job, walks: number): number {
  const wanted = Math.max(Math.floor(1 / follow.share), Math.ceil(walks / MAX_FOLLOWED));
  return Math.min(wanted, walks);
}

// The two SIMD kernels follow their samples only when the block's own walks are over, with the
// next numbers of its stream. So following changes no count.
function stadiumRunner(job: StadiumJob): BlockRunner | undefined {
  const kernel = simdKernel();
  if (!kernel) return undefined;
  const hits = (): Uint32Array => new Uint32Array(job.pieces).map((_, piece) => kernel.hits(piece));
  return (block) => {
    const walks = walksIn(job, block);
    const spacing = followSpacing(job, walks);
    kernel.seedStream(job.seed, block);
    const steps = kernel.run(walks, job.start.x, job.start.y, job.length, job.stop, spacing);
    const tally = tallyOf(hits(), steps);
    for (let from = 0; from < job.pieces; from++) {
      kernel.follow(from, job.follow.stop);
      hits().forEach((count, to) => addFollowed(tally, from, to, count));
    }
    return tally;
  };
}

/** The bytes for a kernel's cells: 32 MB and 2 kB an edge, up to 256 MB. Unused ones cost nothing. */
export const cellBytes = (edges: number): number => Math.min(2 ** 25 + 2048 * edges, 2 ** 28);

/** The grid has 2^bits squares a side: about 16 √edges, but from 128 to 2048. Empirical. */
function gridBitsFor(edges: number): number {
  return Math.max(7, Math.min(11, Math.ceil(4 + Math.log2(edges) / 2)));
}

export function regionRunner(
  job: RegionJob,
  bytes = cellBytes(job.packed.edges.length / EDGE_NUMBERS),
): BlockRunner | undefined {
  const kernel = spareKernel ?? regionKernel();
  spareKernel = undefined;
  if (!kernel) return undefined;
  const { edges, boxes } = job.packed;
  const gridBits = gridBitsFor(edges.length / EDGE_NUMBERS);
  let addresses: number[];
  try {
    kernel.reset();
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
  const run: BlockRunner = (block) => {
    const walks = walksIn(job, block);
    const spacing = followSpacing(job, walks);
    kernel.seedStream(job.seed, block);
    const steps = kernel.run(walks, job.start.x, job.start.y, job.stop, job.leak, spacing);
    const tally = tallyOf(hits.slice(), steps, kernel.timeSum.value, kernel.timeSquares.value);
    for (let sample = 0; sample < Math.floor(walks / spacing); sample++) {
      const to = kernel.follow(sample, job.follow.stop, job.follow.leak);
      addFollowed(tally, kernel.pieceOfSample(sample), to, 1);
      tally.followedTime += kernel.followedTime.value;
    }
    return tally;
  };
  run.release = () => {
    if (buffer.byteLength <= MAX_SPARE_BYTES) spareKernel = kernel;
  };
  return run;
}

export function plainRunner(job: PlainJob): BlockRunner {
  const { start, stop, seed, follow, domain } = job;
  const walk = walker(domain);
  const unit = 1 / domain.enclosing.radius;
  return (block) => {
    const random = randomStream(seed, block);
    // Following a walk on takes a stream of its own, and so changes no count.
    const spare = randomStream(seed, ~block);
    const walks = walksIn(job, block);
    const tally = tallyOf(new Uint32Array(job.pieces), 0);
    const toFollow = Math.ceil(follow.share * walks);
    const meanTime = (radius: number): number => (radius * unit * (radius * unit)) / 2;
    let time = 0;
    const onJump: Visit = (_to, _centre, radius) => {
      tally.steps++;
      time += meanTime(radius);
    };
    const onFollowedJump: Visit = (_to, _centre, radius) => {
      tally.followedTime += meanTime(radius);
    };
    for (let k = 0; k < walks; k++) {
      time = 0;
      const { point, piece } = walk(start, stop, random, onJump);
      tally.hits[piece]++;
      tally.timeSum += time;
      tally.timeSquares += time * time;
      if (k >= toFollow) continue;
      addFollowed(tally, piece, walk(point, follow.stop, spare, onFollowedJump).piece, 1);
    }
    return tally;
  };
}

/** Prepares a job on this thread. Undefined if it needs WebAssembly, and none is to be had. */
export function blockRunner(job: Job): BlockRunner | undefined {
  if (job.kernel === "plain") return plainRunner(job);
  return job.kernel === "stadium" ? stadiumRunner(job) : regionRunner(job);
}
