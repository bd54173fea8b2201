// The equation ψ − Aψ = b of Kerzman and Stein, for ψ = S(z, at) √z′, where S is Szegő's kernel.
// In this form A has the real, antisymmetric kernel Im(√z′(r) √z′(s) / (z(s) − z(r))) / π.
// A vector holds each panel's coefficients in turn: all real parts, then all imaginary parts.

import { type Complex, add, complex, conj, div, mul, scale } from "../../numerics/complex";
import { type FinePoint, difference } from "../../numerics/fine-point";
import { legendreValues, unitRule } from "../../numerics/legendre";
import { MAX_PANELS, PANELS_PER_LEAF } from "./mesh";
import { Multipole, type Points, pointsAt } from "../../numerics/fast-multipole";
import { type SzegoPanel, setPair } from "./panel";
import { type Interactions, ClusterTree, SEPARATION } from "../../numerics/cluster-tree";

/** Where the equation is sampled on a panel: Gauss nodes in u. */
interface Samples {
  readonly parameters: Float64Array;
  readonly offsets: Complex[];
  /** √(dz/du) √weight / π, which makes a sum of squares into an integral. */
  readonly factors: Complex[];
}

/**
 * A's entries between two neighbouring panels: where they start in `store`, for each of the two
 * grids.
 */
interface Block {
  readonly store: Float64Array;
  readonly imposed: number;
  readonly checked: number;
}

/** By target panel, then by source panel. Those of unsplit panels are used again after a refinement. */
export type Blocks = Map<SzegoPanel, Map<SzegoPanel, Block>>;

/** A mesh, and which of its panels are neighbours. */
export type MeshTree = Interactions & { readonly tree: ClusterTree<SzegoPanel> };

/** Numbers in all the blocks together: 1.6 GB. */
const MAX_ENTRIES = 2e8;
/** The series are those of the potential, and the field loses one of their terms. */
const FOR_FIELD = SEPARATION;
/** An entry is a sum of some 32 complex terms. */
const MULTIPLICATIONS_IN_ENTRY = 128;

/** Undefined if the mesh would take too much memory. */
export function meshTreeOf(mesh: SzegoPanel[]): MeshTree | undefined {
  if (mesh.length > MAX_PANELS) return undefined;
  const tree = new ClusterTree(mesh, PANELS_PER_LEAF);
  const { size } = mesh[0].basis;
  const interactions = tree.interactions(MAX_ENTRIES / ((2 * size + 1) * size));
  return interactions && { ...interactions, tree };
}

export class KerzmanStein {
  readonly blocks: Blocks = new Map();
  /** The work of one `apply`, in units that take about the same time on any shape. */
  readonly cost: number;
  /** Roughly, the multiplications so far: in new entries, and in every product with A. */
  multiplications: number = 0;
  private readonly multiplicationsInProduct: number;
  private readonly panels: readonly SzegoPanel[];
  private readonly size: number;
  /** Where each panel's point charges stand, and √z′ there. */
  private readonly sources: Points;
  private readonly roots: Float64Array[];
  /** The equation is imposed at `size` nodes a panel, and checked at the size + 1 around them. */
  private readonly imposed: Grid;
  private readonly checked: Grid;
  private readonly near: { sources: number[]; blocks: Block[] }[];

  constructor(
    private readonly mesh: MeshTree,
    private readonly accuracy: number,
    known: Blocks | undefined,
    private readonly tick: () => void,
  ) {
    const { tree, far, neighbours, pairs } = mesh;
    const panels = (this.panels = tree.members);
    const size = (this.size = panels[0].basis.size);
    // A pair of neighbours takes about a sixteenth of the time that a panel does, and a far pair
    // half that.
    this.cost = panels.length + (pairs + far.length / 2) / 16;
    tick();
    this.sources = pointsAt(
      tree,
      panels.map((panel) => pointsOn(panel, panel.basis.nodes)),
    );
    this.roots = panels.map((panel) => {
      tick();
      const roots = new Float64Array(2 * panel.basis.nodes.length);
      panel.basis.nodes.forEach((r, j) => setPair(roots, j, panel.rootOfVelocity(r)));
      return roots;
    });
    this.imposed = this.grid("imposed", size);
    this.checked = this.grid("checked", size + 1);
    const { terms } = this.imposed.multipole;
    const farField = terms * ((terms * far.length) / 2 + 12 * size * panels.length);
    this.multiplicationsInProduct = 2 * (size * size * pairs + farField);
    this.near = panels.map((target, i) => {
      tick();
      const sources = neighbours[i].filter((j) => interact(target, panels[j]));
      const kept = sources.map((j) => known?.get(target)?.get(panels[j]));
      const fresh = kept.filter((block) => !block).length;
      // A product reads the imposed entries of a whole row, and is quickest if they lie together.
      const store = new Float64Array(fresh * (2 * size + 1) * size);
      this.multiplications += MULTIPLICATIONS_IN_ENTRY * store.length;
      let imposed = 0;
      let checked = fresh * size * size;
      const filled = (source: SzegoPanel): Block => {
        const block = { store, imposed, checked };
        imposed = writeBlock(target, this.imposed.samples[i], source, store, imposed);
        checked = writeBlock(target, this.checked.samples[i], source, store, checked);
        return block;
      };
      const row = new Map(sources.map((j, n) => [panels[j], kept[n] ?? filled(panels[j])]));
      this.blocks.set(target, row);
      return { sources, blocks: [...row.values()] };
    });
  }

  /** The coefficients of b. */
  rightSide(at: FinePoint): Float64Array {
    return this.coefficients(this.sampledRightSide(this.imposed, at));
  }

  /** The coefficients of ψ − Aψ. It saves time to allow distant panels a relative `error`. */
  apply(psi: Float64Array, error: number = 0): Float64Array {
    return this.coefficients(this.sampledLeftSide(this.imposed, psi, error));
  }

  /** The L² norm of ψ − Aψ − b on each panel, from points at which it was not made to vanish. */
  residuals(psi: Float64Array, at: FinePoint): number[] {
    const left = this.sampledLeftSide(this.checked, psi, 0);
    const right = this.sampledRightSide(this.checked, at);
    const squares = this.panels.map(() => 0);
    left.forEach((value, i) => {
      const panel = Math.floor(i / this.checked.count) % squares.length;
      squares[panel] += (value - right[i]) ** 2;
    });
    return squares.map(Math.sqrt);
  }

  private grid(name: Grid["name"], count: number): Grid {
    const { nodes, weights } = unitRule(count);
    const values = new Float64Array(count * this.size);
    nodes.forEach((u, j) =>
      values.set(legendreValues(u, this.size, Math.sqrt(weights[j])), j * this.size),
    );
    const samples = this.panels.map((panel) => {
      this.tick();
      const parameters = nodes.map((u) => u ** (1 / panel.basis.power));
      const factors = Array.from(parameters, (r, j) =>
        scale(panel.rootOfVelocity(r), Math.sqrt(weights[j]) / (Math.PI * panel.basis.weight(r))),
      );
      return { parameters, factors, offsets: Array.from(parameters, (r) => panel.offset(r)) };
    });
    const { tree, far } = this.mesh;
    const points = samples.map(({ parameters }, i) => pointsOn(this.panels[i], parameters));
    const targets = { ...pointsAt(tree, points), far, unit: 1 };
    const multipole = new Multipole(tree, FOR_FIELD * this.accuracy, this.sources, targets);
    return { name, count, values, samples, multipole };
  }

  /** b = conj(√z′ / (2πi (z − at))). */
  private sampledRightSide({ count, samples }: Grid, at: FinePoint): Float64Array {
    const half = count * samples.length;
    const result = new Float64Array(2 * half);
    samples.forEach(({ offsets, factors }, i) => {
      const toRoot = difference(this.panels[i].subcurve.root, at);
      offsets.forEach((offset, j) => {
        const value = conj(div(factors[j], mul(complex(0, 2), add(toRoot, offset))));
        result[i * count + j] = value.x;
        result[half + i * count + j] = value.y;
      });
    });
    return result;
  }

  private sampledLeftSide(grid: Grid, psi: Float64Array, error: number): Float64Array {
    const { size, panels } = this;
    const { name, count, values } = grid;
    this.multiplications += this.multiplicationsInProduct;
    const [re, im] = halvesOf(psi);
    const result = new Float64Array(2 * count * panels.length);
    const [resultRe, resultIm] = halvesOf(result);
    const sumRe = new Float64Array(count);
    const sumIm = new Float64Array(count);
    this.near.forEach(({ sources, blocks }, i) => {
      sumRe.fill(0);
      sumIm.fill(0);
      addProducts(values, 0, re, im, i * size, size, sumRe, sumIm);
      for (let n = 0; n < sources.length; n++) {
        const block = blocks[n];
        const entry = name === "imposed" ? block.imposed : block.checked;
        addProducts(block.store, entry, re, im, sources[n] * size, size, sumRe, sumIm);
      }
      resultRe.set(sumRe, i * count);
      resultIm.set(sumIm, i * count);
    });
    this.subtractFarField(grid, error, re, resultRe);
    this.subtractFarField(grid, error, im, resultIm);
    return result;
  }

  private subtractFarField(
    grid: Grid,
    error: number,
    density: Float64Array,
    result: Float64Array,
  ): void {
    const { size, panels, sources } = this;
    const charges = new Float64Array(sources.length);
    panels.forEach(({ basis: { weights } }, i) => {
      const roots = this.roots[i];
      const start = sources.starts[i];
      for (let j = 0, entry = 0; j < roots.length; j += 2) {
        let strength = 0;
        for (let k = i * size; k < (i + 1) * size; k++) strength += weights[entry++] * density[k];
        charges[start + j] = strength * roots[j];
        charges[start + j + 1] = strength * roots[j + 1];
      }
    });
    this.tick();
    // A faint measure needs the weakest clusters to as many digits as the strongest.
    const truncation = { relative: FOR_FIELD * Math.max(error, this.accuracy), absolute: 0 };
    const { fields } = grid.multipole.sums(charges, truncation, { fields: true });
    grid.samples.forEach(({ factors }, i) => {
      for (let j = 0, at = i * grid.count; j < grid.count; j++, at++)
        result[at] -= factors[j].x * fields[2 * at + 1] + factors[j].y * fields[2 * at];
    });
  }

  /** From samples on the imposed grid. The matrix is orthogonal, so norms are kept. */
  private coefficients(sampled: Float64Array): Float64Array {
    const { size } = this;
    const { values } = this.imposed;
    const result = new Float64Array(sampled.length);
    for (let start = 0; start < sampled.length; start += size) {
      for (let k = 0; k < size; k++) {
        let sum = 0;
        for (let j = 0; j < size; j++) sum += values[j * size + k] * sampled[start + j];
        result[start + k] = sum;
      }
    }
    return result;
  }
}

/** One set of samples on every panel. */
interface Grid {
  readonly name: "imposed" | "checked";
  readonly count: number;
  /** The basis at the nodes, times the roots of their weights. */
  readonly values: Float64Array;
  readonly samples: Samples[];
  /** The sums over distant panels, at these samples. */
  readonly multipole: Multipole;
}

const pointsOn = (panel: SzegoPanel, parameters: Float64Array): FinePoint[] =>
  Array.from(parameters, (r) => panel.point(r));

/** A vector's real parts, and its imaginary parts. */
export const halvesOf = (vector: Float64Array): [Float64Array, Float64Array] => [
  vector.subarray(0, vector.length / 2),
  vector.subarray(vector.length / 2),
];

/** Adds rows of a matrix, from `entry` on, times `size` numbers of two vectors. */
function addProducts(
  matrix: Float64Array,
  entry: number,
  re: Float64Array,
  im: Float64Array,
  from: number,
  size: number,
  sumRe: Float64Array,
  sumIm: Float64Array,
): void {
  const rows = sumRe.length;
  // Two rows at a time halves the loads. An odd last row is worked twice and kept once.
  for (let j = 0; j < rows; j += 2) {
    const first = entry + j * size;
    const second = j + 1 < rows ? first + size : first;
    let x = 0;
    let y = 0;
    let nextX = 0;
    let nextY = 0;
    for (let k = 0; k < size; k++) {
      const a = matrix[(first + k) | 0];
      const b = matrix[(second + k) | 0];
      const p = re[(from + k) | 0];
      const q = im[(from + k) | 0];
      x += a * p;
      y += a * q;
      nextX += b * p;
      nextY += b * q;
    }
    sumRe[j] += x;
    sumIm[j] += y;
    if (j + 1 === rows) break;
    sumRe[j + 1] += nextX;
    sumIm[j + 1] += nextY;
  }
}

/** The kernel vanishes between two points of one line or circle. */
const interact = ({ subcurve: a }: SzegoPanel, { subcurve: b }: SzegoPanel): boolean =>
  a.curve !== b.curve || a.curve.kind === "parametric";

/** Space for one row's integrals, by the size of the basis. */
const scratch: Float64Array[] = [];

/** Writes −A, from a source's coefficients to a target's samples, by rows. Returns where it ends. */
function writeBlock(
  target: SzegoPanel,
  { parameters, offsets, factors }: Samples,
  source: SzegoPanel,
  store: Float64Array,
  entry: number,
): number {
  const { size } = source.basis;
  const integrals = (scratch[size] ??= new Float64Array(2 * size));
  const fromRoot = difference(target.subcurve.root, source.subcurve.root);
  const fromTip = difference(target.subcurve.root, source.subcurve.tip);
  const common = source.cauchyFactor("half-density");
  for (let j = 0; j < offsets.length; j++) {
    const offset = offsets[j];
    // On its own panel the pole has a real residue, and so adds nothing.
    if (source === target) source.cauchyOnPanel(parameters[j], integrals);
    else source.cauchy("half-density", add(fromRoot, offset), add(fromTip, offset), integrals);
    const { x, y } = mul(common, factors[j]);
    for (let k = 0; k < size; k++) {
      store[entry++] = -(x * integrals[2 * k + 1] + y * integrals[2 * k]);
    }
  }
  return entry;
}
