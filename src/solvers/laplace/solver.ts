// Solves, measures the misfit, and refines the elements that carry it, until it is small.

import type { Region } from "../../geometry/region";
import { unseenFeatures } from "../../geometry/unseen";
import { type Control, checkpoint } from "../../numerics/control";
import { ConvergenceError, InputError } from "../../numerics/input";
import { largestMagnitude, norm } from "../../numerics/vector";
import { type Blemish, assess, blurOf, isSettled, leakage, safetyOf } from "./assessment";
import { Bases } from "./basis";
import type { Density } from "./density";
import type { Element } from "./element";
import { Equation } from "./equation";
import { type Finding, type Inspection, inspect } from "./inspection";
import { iterate } from "./iteration";
import { MAX_UNKNOWNS, type Mesh, coarseElements, meshOf } from "./mesh";
import type { Sheet } from "./near-field";
import { type Conditions, Problem } from "./problem";
import { type Part, accuracyFor, refined } from "./refinement";
import { densitiesOf } from "./sources";

/** Multiplications in all. This bounds the time to some minutes. */
const MAX_WORK = 3e11;
const MAX_ROUNDS = 40;
const MANY_ELEMENTS = 4000;
/** In all rounds. So many are taken only where walls all but coincide, and refining then makes it worse. */
const MAX_ITERATIONS = 1200;

export interface Solution extends Omit<Inspection, "findings"> {
  readonly problem: Problem;
  readonly mesh: Mesh;
  readonly densities: readonly Density[];
  /** The error of F, or of u alone if that is all that was asked for, away from the blemishes. */
  readonly error: number;
  /** The part of that error which comes from rounding in the boundary itself. */
  readonly blur: number;
  readonly blemishes: readonly Blemish[];
  /** Warnings that the boundary is not quite what the user gave. */
  readonly doubts: readonly string[];
}

/** What a round may neglect: in the sums, relative to the solution's size, and in the linear system. */
interface Slack {
  readonly sums: number;
  readonly system: number;
}

export class Solver {
  readonly problem: Problem;
  /** Roughly, the multiplications so far. */
  work = 0;
  private readonly bases = new Bases();
  private parts?: Part[];
  private sheets?: Map<Element, Sheet[]>;
  private best?: Solution;
  private iterations = 0;
  private tightest = Infinity;
  private progress = 0;

  constructor(
    region: Region,
    conditions: Conditions,
    private readonly control: Control,
  ) {
    this.problem = new Problem(region, conditions, () => this.report(0));
  }

  /** The best solution found on the way to an error of `goal`. A later call goes on from there. */
  solve(goal: number): Solution {
    if (this.best && goal >= Math.min(this.tightest, this.best.error)) return this.best;
    this.tightest = goal;
    const { size } = this.problem;
    const aim = Math.max(goal / safetyOf(this.problem), 4 * Number.EPSILON * size);
    const history: number[] = [];
    let mesh = this.parts ? meshOf(this.parts.map(({ element }) => element)) : this.firstMesh(aim);
    // The first round shows only where the solution matters, and need not be exact.
    const rough = this.parts ? 0 : mesh!.elements[0].accuracy;
    let slack = { sums: Math.max(rough, aim / size / 30), system: Math.max(rough * size, aim / 4) };

    while (mesh) {
      const { findings, solution } = this.round(mesh, slack, aim);
      const error = solution.error - solution.blur;
      if (!Number.isFinite(error)) break;
      if (!this.best || solution.error < this.best.error) this.best = solution;
      history.push(error);
      if (
        error <= goal ||
        this.work > MAX_WORK ||
        this.iterations > MAX_ITERATIONS ||
        history.length > MAX_ROUNDS ||
        stalled(history)
      )
        break;

      const leaks = Float64Array.from(findings, leakage);
      const { elements } = mesh;
      const isSmooth = history.length > 1 && findings.every(({ roughness }) => roughness <= aim);
      slack = {
        sums: aim / size / Math.max(30, norm(leaks)),
        // Of many nodes, none has much of the misfit's norm. But if rough elements were not the trouble, this was.
        system: isSmooth
          ? Math.min(slack.system / 8, aim / 4)
          : (aim * Math.sqrt(elements.length)) / Math.max(25, 4 * largestMagnitude(leaks)),
      };
      // Among thousands of elements, a few more unknowns cost far less than another round. And the
      // small misfits of so many add up, so that each round which falls short must aim lower.
      const caution = elements.length < MANY_ELEMENTS ? 1 : 2 + history.length;
      const parts = this.refine(solution.densities, findings, aim / caution, slack.sums * size);
      const isSame =
        parts.length === elements.length &&
        parts.every(({ element }, i) => element === elements[i]);
      if (isSame && error > history.at(-2)! / 2) break;
      mesh = meshOf(parts.map(({ element }) => element));
      if (mesh) this.parts = parts;
    }
    if (this.best) return this.best;
    throw new ConvergenceError(
      "The solver broke down: parts of the boundary are too close to tell apart.",
    );
  }

  private report(fraction: number): void {
    checkpoint(this.control, (this.progress = Math.max(this.progress, fraction)));
  }

  private firstMesh(aim: number): Mesh {
    const { strands, size } = this.problem;
    const order = strands.length < 100 ? 6 : strands.length < 1000 ? 3 : 2;
    const accuracy = Math.max(aim / size / 30, 10 ** -(order + 3));
    const mesh = meshOf(coarseElements(this.problem, this.bases, order, accuracy));
    if (mesh) return mesh;
    throw new InputError(
      "This boundary has too many bends or close approaches: the solver takes at most " +
        `${MAX_UNKNOWNS} unknowns and 1.6 GB of matrix. Simplify the outline.`,
    );
  }

  private round(
    mesh: Mesh,
    slack: Slack,
    aim: number,
  ): { findings: Finding[]; solution: Solution } {
    const { problem } = this;
    // Two rounds are usual, and the second is the longer.
    const [start, share] = [this.progress, (1 - this.progress) * (this.parts ? 0.7 : 0.25)];
    const stage = (from: number, to: number) => (fraction: number) =>
      this.report(start + share * (from + (to - from) * fraction));

    const equation = new Equation(problem, mesh, slack.sums, this.sheets, stage(0, 0.3));
    this.sheets = equation.sheets;
    const { sheets, work, iterations } = iterate(equation, {
      guess: this.parts?.map((part) => part.sheets),
      allowed: slack.system,
      allowedEach: this.parts ? aim / 2 : Infinity,
      budget: MAX_WORK - this.work,
      advance: stage(0.3, 0.8),
    });
    this.work += work;
    this.iterations += iterations;
    this.parts = mesh.elements.map((element, i) => ({ element, sheets: sheets[i] }));

    const neglected = slack.sums * problem.size;
    const densities = densitiesOf(problem, mesh.elements, sheets, neglected / 4);
    const { findings, ...found } = inspect(equation, densities, stage(0.8, 1));
    const { error, blemishes } = assess(problem, mesh.elements, findings, aim);
    const blur = blurOf(problem, densities);
    return {
      findings,
      solution: {
        problem,
        mesh,
        densities,
        ...found,
        blemishes,
        blur,
        doubts: unseenFeatures(mesh.elements.map(({ section }) => section)),
        error: error + neglected + blur,
      },
    };
  }

  private refine(
    densities: readonly Density[],
    findings: readonly Finding[],
    aim: number,
    allowedError: number,
  ): Part[] {
    const { problem, bases } = this;
    const plan = { bases, shortest: problem.shortest, allowedError };
    // Leaks add as squares, so each of many must be the smaller.
    const leaking = findings.filter((it) => leakage(it) * it.roughness > aim / 100).length;
    return this.parts!.flatMap((part, i) => {
      const density = densities[i];
      const finding = findings.length < MANY_ELEMENTS ? findings[i] : withNeighbours(findings, i);
      const allowed = aim / Math.max(1.5, 1.5 * leakage(finding) * Math.sqrt(leaking));
      const isRough = finding.roughness > allowed && !isSettled(problem, part.element, finding);
      const isCrude = part.element.accuracy > 8 * accuracyFor(density.strength, allowedError);
      if (!isRough && !isCrude) return part;
      const target = isRough ? Math.max(allowed / 2, finding.noise / 4) : Infinity;
      return refined(density, part.sheets, finding, target, plan);
    });
  }
}

/** A rough element may hide the roughness of the next, which would take another round to show. */
function withNeighbours(findings: readonly Finding[], i: number): Finding {
  const beside = Math.max(findings[i - 1]?.roughness ?? 0, findings[i + 1]?.roughness ?? 0) / 2;
  return beside > findings[i].roughness ? { ...findings[i], roughness: beside } : findings[i];
}

/** A narrow gap may take many rounds to show any gain. */
function stalled(history: readonly number[]): boolean {
  const patience = history.at(-1)! < 1e-8 * history[0] ? 3 : 8;
  if (history.length <= patience) return false;
  return Math.min(...history.slice(-patience)) > 0.7 * Math.min(...history.slice(0, -patience));
}
