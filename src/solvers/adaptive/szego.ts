import type { Boundary } from "../../geometry/boundary";
import { type Complex, div, mul, scale } from "../../numerics/complex";
import { type Control, checkpoint } from "../../numerics/control";
import { finePoint } from "../../numerics/fine-point";
import { gmres } from "../../numerics/gmres";
import { ConvergenceError, InputError } from "../../numerics/input";
import { unitRule } from "../../numerics/legendre";
import { addMultiple, norm } from "../../numerics/vector";
import { type Series, seriesThrough, seriesValue } from "./cauchy-integral";
import { type Blocks, KerzmanStein, halvesOf } from "./kerzman-stein";
import { coarseMesh, gradedTowards, split } from "./mesh";
import type { Panel } from "./panel";
import { Tree } from "./tree";

const MAX_PANELS = 40_000;
/** Panels summed over all rounds, which bounds the time. */
const MAX_WORK = 200_000;
const MAX_ITERATIONS = 80;
/** Rounding errors keep the residual above about this. */
const FLOOR = 4e-15;
/** The residual's norm is only sampled. */
const SAFETY = 2;

/** ψ = S(z, at) √z′ on the boundary, scaled so that ∫ |ψ|² = 1: |ψ|² is the harmonic measure. */
export interface Szego {
  readonly tree: Tree;
  readonly density: readonly Series[];
  /** S(at, at), the square of ψ's norm before scaling. */
  readonly diagonal: number;
  /** A bound on the L² error of ψ. As A is antisymmetric, the residual is such a bound. */
  readonly error: number;
}

/** Solves, measures the residual and halves the panels that carry it, until it is below `goal`. */
export function solveSzego(shape: Boundary, at: Complex, goal: number, control: Control): Szego {
  const aim = Math.max(goal / SAFETY, FLOOR);
  const pole = finePoint(at);
  const shortest = shape.resolution * 1e-4;
  let mesh = firstMesh(shape, at, aim < 1e-9 ? 16 : 10, shortest);
  let guess: Series[] | undefined;
  let blocks: Blocks | undefined;
  let best: Szego | undefined;
  const history: number[] = [];
  const progress = progressMeter(control);

  for (let work = 0; ;) {
    const tree = new Tree(mesh);
    const equation = new KerzmanStein(tree, aim, blocks, progress.tick);
    blocks = equation.blocks;
    const psi = solve(equation, equation.rightSide(pole), guess, aim, progress.advance);
    const size = norm(psi);
    const residuals = equation.residuals(psi, pole).map((value) => value / size);
    const residual = norm(Float64Array.from(residuals));
    if (!(residual >= 0)) break;
    const error = SAFETY * Math.max(residual, FLOOR / 2);
    if (!best || error < best.error) {
      const density = toSeries(
        psi.map((value) => value / size),
        mesh.length,
      );
      best = { tree, density, diagonal: size * size, error };
    }
    history.push(residual);
    if (residual <= aim || stalled(history)) break;

    const parts = refine(mesh, residuals, aim, shortest);
    const next = parts.flat();
    work += mesh.length;
    if (next.length === mesh.length || next.length > MAX_PANELS) break;
    if (work + next.length > MAX_WORK) break;
    guess = toSeries(psi, mesh.length).flatMap((series, i) => carryOver(mesh[i], series, parts[i]));
    mesh = next;
  }
  if (!best) {
    throw new ConvergenceError(
      "The adaptive method broke down: parts of the boundary are too close to tell apart.",
    );
  }
  return best;
}

function firstMesh(shape: Boundary, at: Complex, size: number, shortest: number): Panel[] {
  const mesh = coarseMesh(shape, size);
  if (mesh.length > MAX_PANELS) {
    throw new InputError(
      `This boundary bends so much that it needs ${mesh.length} panels; ` +
        `the adaptive method takes at most ${MAX_PANELS}.`,
    );
  }
  const limits = { shortest, panels: MAX_PANELS };
  const vertices = shape.pieces.map((piece) => finePoint(piece.start));
  return gradedTowards(gradedTowards(mesh, [finePoint(at)], limits), vertices, limits);
}

/** The number of rounds is not known ahead, so each one fills half of what is left. */
function progressMeter(control: Control): { tick(): void; advance(part: number): void } {
  let [start, fraction] = [0, 0];
  return {
    tick: () => checkpoint(control, fraction),
    advance(part) {
      fraction = Math.max(fraction, start + ((1 - start) * Math.min(part, 1)) / 2);
      if (part === Infinity) start = fraction;
    },
  };
}

function solve(
  equation: KerzmanStein,
  rightSide: Float64Array,
  guess: Series[] | undefined,
  aim: number,
  advance: (part: number) => void,
): Float64Array {
  const psi = guess ? toVector(guess) : new Float64Array(rightSide.length);
  const remainder = rightSide.slice();
  if (guess) addMultiple(remainder, -1, equation.apply(psi));
  const tolerance = (aim * norm(guess ? psi : rightSide)) / (8 * norm(remainder));
  if (tolerance < 1) {
    const { solution } = gmres((x) => equation.apply(x), remainder, {
      tolerance,
      maxIterations: MAX_ITERATIONS,
      onIteration: (_, residual) => advance(Math.min(1, Math.log(residual) / Math.log(tolerance))),
    });
    addMultiple(psi, 1, solution);
  }
  advance(Infinity);
  return psi;
}

/** Near rounding level one idle round is proof; higher up, a narrow gap may need many to show. */
function stalled(history: readonly number[]): boolean {
  const patience = history.at(-1)! < 1e-13 ? 2 : 12;
  if (history.length <= patience) return false;
  return Math.min(...history.slice(-patience)) > 0.7 * Math.min(...history.slice(0, -patience));
}

/** The parts of each panel, once all but a harmless share of the residual has been refined. */
function refine(mesh: Panel[], residuals: number[], aim: number, shortest: number): Panel[][] {
  const ascending = Float64Array.from(residuals).sort();
  let harmless = 0;
  let left = (aim / 2) ** 2;
  for (const residual of ascending) {
    if ((left -= residual ** 2) < 0) break;
    harmless = residual;
  }
  harmless = Math.max(harmless, aim / (2 * Math.sqrt(mesh.length)));
  return mesh.map((panel, i) => {
    if (residuals[i] <= harmless) return [panel];
    // At a curved corner the error falls like a known power of the panel's length.
    const { corner } = panel;
    const order = corner && !corner.straight ? 1 + corner.exponent / 2 : panel.basis.size;
    const halvings = corner ? Math.ceil(Math.log2(residuals[i] / harmless) / order) : 1;
    const room = Math.floor(Math.log2(panel.length / shortest));
    return split(panel, Math.min(Math.max(1, halvings), room, 12));
  });
}

/** The same function on the parts of a panel. */
function carryOver(panel: Panel, series: Series, parts: Panel[]): Series[] {
  if (parts.length === 1) return [series];
  return parts.map((part) => {
    const { basis } = part;
    const share = part.stretch.dt / panel.stretch.dt;
    const start = part.stretch.root === panel.stretch.root ? 0 : share;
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
