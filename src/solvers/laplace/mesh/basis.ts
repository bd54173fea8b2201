// Densities p_k(u) du on 0 ≤ r ≤ 1, with u = r^power and p_k the orthonormal Legendre polynomials,
// and their potentials E_k(ζ) = ∫ p_k(u) log(1 − r/ζ) du, which are single-valued off the interval.
// Away from corners the power is 1.
//
// Complex values are pairs. Each method returns a shared array, which lasts until the next call on any basis.

import type { Complex } from "../../../numerics/complex";
import { unitRule } from "../../../numerics/legendre";
import { zeros } from "../../../numerics/vector";
import { PortableKernel } from "../../../numerics/workspace";
import * as integrals from "./integrals/kernel";
import { binary } from "./integrals/kernel.wasm";

/** A point ζ = x + iy. Its `beyond` is x − 1, held apart so that ζ may be as near to 1 as to 0. */
export interface IntervalPoint {
  x: number;
  y: number;
  beyond: number;
}

/** The most densities that a panel has. */
export const GREATEST_ORDER = 20;

/**
 * The tables of so many bases are kept, at 26 kB each. Every corner of a long outline has its own
 * basis, but they are visited in order, and a table takes only microseconds to make again.
 */
const SLOTS = 128;

/** The kernel, and which basis has its tables in each slot. */
class Integrator {
  readonly functions: typeof integrals;
  readonly row: Float64Array;
  readonly terms: Float64Array;
  readonly atNodes: Float64Array;
  readonly owners: Basis[] = [];
  /** The slot that has gone longest without a new owner. */
  oldest = 0;

  constructor() {
    const instance = new PortableKernel(binary, integrals).take(() => {});
    const { nodes, weights } = unitRule(instance.floats("gaussNodes").length);
    instance.floats("gaussNodes").set(nodes);
    instance.floats("gaussWeights").set(weights);
    instance.functions.prepareTables();
    this.functions = instance.functions;
    this.row = instance.floats("row");
    this.terms = instance.floats("terms");
    this.atNodes = instance.floats("atNodes");
  }
}

let shared: Integrator | undefined;
const chebyshevPoints: Float64Array[] = [];

/** The nodes of the rule for smooth functions, in r. Their count must be even. */
export function smoothNodes(count: number): Float64Array {
  return (chebyshevPoints[count] ??= Float64Array.from(
    { length: count },
    (_, j) => (1 + Math.cos((Math.PI * (j + 0.5)) / count)) / 2,
  ));
}

interface Nodes {
  readonly nodes: Float64Array;
  readonly withEnds: Float64Array;
}

export class Basis {
  private readonly integrator: Integrator = (shared ??= new Integrator());
  private lastSlot = 0;
  private rules: readonly Nodes[] = [];

  constructor(
    private readonly order: number,
    readonly power: number,
  ) {}

  /** The r at which u takes this value. */
  parameter(u: number): number {
    return this.power === 1 ? u : u ** (1 / this.power);
  }

  /** The r of `count` Gauss nodes in u. The array is shared: do not write to it. */
  nodes(count: number): Float64Array {
    return this.rule(count).nodes;
  }

  /** The same nodes, with 0 before them and 1 after them. */
  nodesWithEnds(count: number): Float64Array {
    return this.rule(count).withEnds;
  }

  /** The first `count` of the E_k(ζ), to an absolute `accuracy`, however near ζ is. */
  potentials({ x, y, beyond }: IntervalPoint, count: number, accuracy: number): Float64Array {
    this.integrator.functions.potentials(this.slot(), x, y, beyond, count, accuracy);
    return this.integrator.row;
  }

  /** ∫ p_k(u) du / (ζ − r) likewise. */
  slopes({ x, y, beyond }: IntervalPoint, count: number, accuracy: number): Float64Array {
    this.integrator.functions.slopes(this.slot(), x, y, beyond, count, accuracy);
    return this.integrator.row;
  }

  /** The array that those two return, with zeros in it. */
  zeros(): Float64Array {
    return this.integrator.row.fill(0);
  }

  /** Adds ∫ p_k g du to that array, for a g that is smooth in r, by the rule on so many nodes. */
  addSmooth(g: (r: number) => Complex, count: number, nodes: number): Float64Array {
    const { functions, atNodes, row } = this.integrator;
    const parameters = smoothNodes(nodes);
    for (let j = 0; j < nodes; j++) {
      const { x, y } = g(parameters[j]);
      atNodes[2 * j] = x;
      atNodes[2 * j + 1] = y;
    }
    functions.addSmooth(this.slot(), count, nodes);
    return row;
  }

  /** For a density's coefficients, the first few s_m of its potential Σ 2 s_m v^m / m in Joukowski's variable. */
  series(re: Float64Array, im: Float64Array | undefined, terms: number): Float64Array {
    this.setCoefficients(re, im);
    this.integrator.functions.expand(this.slot(), re.length, terms);
    return this.integrator.terms;
  }

  /** For a density's coefficients, charges at so many nodes of the smooth rule that act as it does. */
  lumped(re: Float64Array, im: Float64Array | undefined, nodes: number): Float64Array {
    this.setCoefficients(re, im);
    this.integrator.functions.lump(this.slot(), re.length, nodes);
    return this.integrator.atNodes;
  }

  private rule(count: number): Nodes {
    for (const rule of this.rules) if (rule.nodes.length === count) return rule;
    const withEnds = zeros(count + 2);
    unitRule(count).nodes.forEach((u, j) => (withEnds[j + 1] = this.parameter(u)));
    withEnds[count + 1] = 1;
    const rule = { nodes: withEnds.subarray(1, -1), withEnds };
    this.rules = [...this.rules, rule];
    return rule;
  }

  private setCoefficients(re: Float64Array, im: Float64Array | undefined): void {
    const { row } = this.integrator;
    for (let k = 0; k < re.length; k++) {
      row[2 * k] = re[k];
      row[2 * k + 1] = im ? im[k] : 0;
    }
  }

  private slot(): number {
    const { integrator } = this;
    if (integrator.owners[this.lastSlot] === this) return this.lastSlot;
    const slot = (this.lastSlot = integrator.oldest);
    integrator.oldest = (slot + 1) % SLOTS;
    integrator.owners[slot] = this;
    integrator.functions.load(slot, this.order, this.power);
    return slot;
  }
}

/**
 * Makes each basis once. Powers are rounded to three bits for each order, since a basis of low order
 * cannot tell closer ones apart, and so the corners of a long outline share a few.
 */
export class Bases {
  private readonly made: Map<number, Basis>[] = [];

  get(order: number, power: number): Basis {
    const size = 4 * Math.ceil(order / 4);
    const grain = 2 ** Math.min(46, 3 * size);
    const rounded = Math.round(power * grain) / grain;
    const made = (this.made[size] ??= new Map());
    if (!made.has(rounded)) made.set(rounded, new Basis(size, rounded));
    return made.get(rounded)!;
  }
}
