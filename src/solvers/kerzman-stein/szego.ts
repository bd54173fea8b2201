import type { Boundary } from "../../geometry/regions/boundary";
import { type Complex, div, mul, scale } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import { type FinePoint, finePoint } from "../../numerics/fine-point";
import { gmres } from "../../numerics/gmres";
import { ConvergenceError } from "../../numerics/input";
import { unitRule } from "../../numerics/legendre";
import { addMultiple, norm } from "../../numerics/vector";
import { type Series, seriesThrough, seriesValue } from "./cauchy-integral";
import { type Blocks, type MeshTree, KerzmanStein, halvesOf, meshTreeOf } from "./equation";
import { coarseMesh, gradedTowards, split, tooIntricate } from "./mesh";
import type { SzegoPanel } from "./panel";
import type { ClusterTree } from "../../numerics/cluster-tree";

/** For one point, in the units of `KerzmanStein.cost`. This bounds the time. */
const MAX_WORK = 2e7;
/** Numbers in GMRES's basis before it restarts. This bounds the memory. */
const MAX_KRYLOV = 4e7;
const MAX_ITERATIONS = 1000;
/** Rounding errors keep the residual above about this. */
const FLOOR = 4e-15;
/** The largest relative error allowed in a product with A. */
const ROUGHEST = 1e-3;
/** The residual's norm is only sampled, so the error is given as this multiple of it. Empirical. */
const SAFETY = 2;
/** The sums over distant panels may be out by this share of the aim, for the worst placed point charge. */
const FOR_SUMS = 1 / 128;
/** The residual cannot show that error, so it is taken to be at least this share of the aim. Empirical. */
const UNSEEN = FOR_SUMS / 16;
/** Below this aim, 16 functions a panel are quicker than 10, if memory allows them. Empirical. */
const TIGHT_AIM = 1e-9;
/** The most iterations of GMRES between restarts. */
const RESTART = 200;
/** A product with A of less than this cost is so quick that GMRES goes on well past the aim. */
const CHEAP_PRODUCT = 300;
/** The most times that one round halves a corner's panel, in case the predicted rate is wrong. */
const MAX_HALVINGS = 12;
/** Refinement has stalled if it does not bring the residual below this share of its best so far. */
const PROGRESS = 0.7;
/** A residual below this may be mostly rounding error. */
const NEAR_ROUNDING = 1e-13;

/** ψ = S(z, at) √z′ on the boundary, scaled so that ∫ |ψ|² = 1: |ψ|² is the harmonic measure. */
export interface Szego {
  readonly tree: ClusterTree<SzegoPanel>;
  readonly density: readonly Series[];
  /** S(at, at), the square of ψ's norm before scaling. */
  readonly diagonal: number;
  /** A bound on the L² error of ψ. As A is antisymmetric, the residual is such a bound. */
  readonly error: number;
}

/** Finds ψ for one region and one goal for its error, from any number of points in turn. */
export class SzegoSolver {
  /** The cost of all the points so far. */
  work = 0;
  /** The same, roughly, in multiplications. */
  multiplications = 0;
  private readonly aim: number;
  /** Panels are not halved below this length. */
  private readonly shortest: number;
  private readonly coarse: SzegoPanel[];
  /** The first round's entries, most of which will serve the next point too. */
  private coarseBlocks?: Blocks;

  constructor(
    readonly shape: Boundary,
    goal: number,
    control: Control,
  ) {
    this.aim = Math.max(goal / SAFETY, FLOOR);
    this.shortest = shape.resolution * 1e-4;
    const tick = (): void => checkpoint(control, 0);

    for (const size of this.aim < TIGHT_AIM ? [16, 10] : [10]) {
      const mesh = coarseMesh(shape, size, tick);
      const corners = mesh.filter((panel) => panel.corner).map((panel) => panel.subcurve.root);
      this.coarse = gradedTowards(mesh, corners, this.shortest, tick);
      if (meshTreeOf(this.coarse)) return;
    }
    throw tooIntricate();
  }

  /** Solves, measures the residual, and halves the panels that carry it, until it is small. */
  solve(at: Complex, control: Control): Szego {
    const { aim, shortest } = this;
    const pole = finePoint(at);
    const progress = progressMeter(control);
    const budget = this.work + MAX_WORK;
    const history: number[] = [];
    let meshTree = meshTreeOf(gradedTowards(this.coarse, [pole], shortest, progress.tick));
    if (!meshTree) throw tooIntricate();
    let blocks = this.coarseBlocks;
    let guess: Series[] | undefined;
    let best: Szego | undefined;

    while (meshTree) {
      const { tree }: MeshTree = meshTree;
      const mesh = tree.members;
      const equation = new KerzmanStein(meshTree, aim * FOR_SUMS, blocks, progress.tick);
      blocks = equation.blocks;
      if (!guess) this.coarseBlocks = blocks;
      const psi = this.iterate(equation, pole, guess, budget, progress.advance);
      const size = norm(psi);
      const residuals = equation.residuals(psi, pole).map((value) => value / size);
      const residual = norm(Float64Array.from(residuals));
      this.multiplications += equation.multiplications;
      if (!Number.isFinite(residual)) break;
      const error = SAFETY * Math.max(residual, aim * UNSEEN, FLOOR / 2);
      if (!best || error < best.error) {
        const unit = psi.map((value) => value / size);
        best = { tree, density: toSeries(unit, mesh.length), diagonal: size * size, error };
      }
      history.push(residual);
      if (residual <= aim || stalled(history) || this.work > budget) break;

      // If memory does not allow the whole refinement, do the part that matters most.
      meshTree = undefined;
      for (let target = aim; !meshTree && target < residual; target *= 8) {
        const parts = refine(mesh, residuals, target, shortest);
        if (parts.every((part) => part.length === 1)) break;
        progress.tick();
        meshTree = meshTreeOf(parts.flat());
        progress.tick();
        if (!meshTree) continue;
        const onOldMesh = toSeries(psi, mesh.length);
        guess = onOldMesh.flatMap((series, i) => interpolateOnto(mesh[i], series, parts[i]));
      }
    }
    if (best) return best;
    throw new ConvergenceError(
      "The adaptive method broke down: parts of the boundary are too close to tell apart.",
    );
  }

  /** Restarted GMRES, until its share of the residual is negligible or the budget is spent. */
  private iterate(
    equation: KerzmanStein,
    pole: FinePoint,
    guess: Series[] | undefined,
    budget: number,
    advance: (part: number) => void,
  ): Float64Array {
    const rightSide = equation.rightSide(pole);
    const psi = guess ? toVector(guess) : new Float64Array(rightSide.length);
    const apply = (x: Float64Array, error?: number): Float64Array => {
      this.work += equation.cost;
      return equation.apply(x, error);
    };
    // Where it costs little, going well below the aim gives small measures more digits.
    const negligible = Math.max(this.aim / (equation.cost < CHEAP_PRODUCT ? 64 : 3), FLOOR / 8);
    const maxIterations = Math.min(RESTART, Math.floor(MAX_KRYLOV / psi.length));
    for (let done = 0; done < MAX_ITERATIONS; done += maxIterations) {
      const warm = guess || done > 0;
      const remainder = rightSide.slice();
      if (warm) addMultiple(remainder, -1, apply(psi));
      const tolerance = (negligible * norm(warm ? psi : rightSide)) / norm(remainder);
      if (!(tolerance < 1)) break;
      // A product's error counts in proportion to the residual that is left, so the later ones
      // may be rough. The residual that decides the error is then found in full.
      let left = 1;
      const relaxed = (x: Float64Array): Float64Array =>
        apply(x, Math.min(ROUGHEST, tolerance / left));
      const { solution, residual } = gmres(relaxed, remainder, {
        tolerance,
        maxIterations,
        onIteration(_, now) {
          left = now;
          advance(Math.min(1, Math.log(left) / Math.log(tolerance)));
        },
      });
      addMultiple(psi, 1, solution);
      if (residual <= tolerance || this.work > budget) break;
    }
    return psi;
  }
}

/** The number of rounds is not known ahead, so each one fills half of what is left. */
function progressMeter(control: Control): { tick(): void; advance(part: number): void } {
  let start = 0;
  let fraction = 0;
  return {
    tick: () => checkpoint(control, fraction),
    advance(part) {
      fraction = Math.max(fraction, start + ((1 - start) * part) / 2);
      if (part === 1) start = fraction;
    },
  };
}

/**
 * Whether refinement has stopped helping. Near rounding level, two rounds without progress settle
 * that. Above it, panels beside a narrow gap may need many halvings before the residual starts to
 * fall.
 */
function stalled(history: readonly number[]): boolean {
  const patience = history.at(-1)! < NEAR_ROUNDING ? 2 : 12;
  if (history.length <= patience) return false;
  return (
    Math.min(...history.slice(-patience)) > PROGRESS * Math.min(...history.slice(0, -patience))
  );
}

/**
 * The parts into which each panel is split. Those with the smallest residuals are left whole, for as
 * long as their joint norm stays within half the aim.
 */
function refine(
  mesh: readonly SzegoPanel[],
  residuals: number[],
  aim: number,
  shortest: number,
): SzegoPanel[][] {
  const ascending = Float64Array.from(residuals).sort();
  let threshold = 0;
  let left = (aim / 2) ** 2;
  for (const residual of ascending) {
    left -= residual ** 2;
    if (left < 0) break;
    threshold = residual;
  }
  threshold = Math.max(threshold, aim / (2 * Math.sqrt(mesh.length)));
  return mesh.map((panel, i) => {
    if (residuals[i] <= threshold) return [panel];
    // At a curved corner the error falls like a known power of the panel's length.
    const { corner } = panel;
    const order = corner && !corner.straight ? 1 + corner.exponent / 2 : panel.basis.size;
    const halvings = corner ? Math.ceil(Math.log2(residuals[i] / threshold) / order) : 1;
    const room = Math.floor(Math.log2(panel.length / shortest));
    return split(panel, Math.min(Math.max(1, halvings), room, MAX_HALVINGS));
  });
}

/** The same function on the parts of a panel. */
function interpolateOnto(panel: SzegoPanel, series: Series, parts: SzegoPanel[]): Series[] {
  if (parts.length === 1) return [series];
  return parts.map((part) => {
    const { basis } = part;
    const share = part.subcurve.dt / panel.subcurve.dt;
    const start = part.subcurve.root === panel.subcurve.root ? 0 : share;
    const values = Array.from(unitRule(basis.size).nodes, (u) => {
      const inPart = u ** (1 / basis.power);
      const r = start + share * inPart;
      const roots = div(part.rootOfVelocity(inPart), panel.rootOfVelocity(r));
      const value = mul(seriesValue(series, r ** panel.basis.power), roots);
      return scale(value, panel.basis.weight(r) / basis.weight(inPart));
    });
    return seriesThrough(values);
  });
}

function toSeries(vector: Float64Array, panels: number): Series[] {
  const [re, im] = halvesOf(vector);
  const size = re.length / panels;
  return Array.from({ length: panels }, (_, i) => ({
    re: re.subarray(i * size, (i + 1) * size),
    im: im.subarray(i * size, (i + 1) * size),
  }));
}

function toVector(density: readonly Series[]): Float64Array {
  const size = density[0].re.length;
  const vector = new Float64Array(2 * size * density.length);
  density.forEach(({ re, im }, i) => {
    vector.set(re, i * size);
    vector.set(im, (density.length + i) * size);
  });
  return vector;
}
