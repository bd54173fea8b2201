// Solves, measures the residual, and refines the panels that carry it, until it is small.

import type { Region } from "../../../geometry/regions/region";
import { unfittedFeatureWarnings } from "../../../geometry/curves/unfitted-features";
import { type Control, checkpoint } from "../../../numerics/control";
import { ConvergenceError, InputError } from "../../../numerics/input";
import { largestMagnitude, norm } from "../../../numerics/vector";
import {
  type UnresolvedPanel,
  assess,
  blurOf,
  isSettled,
  leakage,
  safetyOf,
} from "../error/estimate";
import { Bases } from "../mesh/basis";
import type { Density } from "../operator/density";
import type { LaplacePanel } from "../mesh/panel";
import { Equation } from "../operator/equation";
import { type PanelResidual, type ResidualSampling, sampleResiduals } from "../error/residuals";
import { iterate } from "./iteration";
import { MAX_UNKNOWNS, type Mesh, coarsePanels, meshOf } from "../mesh/mesh";
import type { Layer } from "../operator/layer";
import { type Conditions, BoundaryValueProblem } from "../problem/problem";
import { type Part, accuracyFor, refined } from "./refinement";
import { densitiesOf } from "../operator/sources";

/** Multiplications in all. This bounds the time to some minutes. */
const MAX_WORK = 3e11;
const MAX_ROUNDS = 40;
const MANY_PANELS = 4000;
/** In all rounds. So many are taken only where walls all but coincide, and refining then makes it worse. */
const MAX_ITERATIONS = 1200;

export interface Solution extends Omit<ResidualSampling, "findings"> {
  readonly problem: BoundaryValueProblem;
  readonly mesh: Mesh;
  readonly densities: readonly Density[];
  /** The error of F, or of u alone if that is all that was asked for, away from the unresolved. */
  readonly error: number;
  /** The part of that error which comes from rounding in the boundary itself. */
  readonly blur: number;
  readonly unresolved: readonly UnresolvedPanel[];
  /** Warnings that the boundary is not quite what the user gave. */
  readonly warnings: readonly string[];
  /** Whether refinement stopped with every panel's residual down to rounding error. */
  readonly limitedByRounding: boolean;
}

/** What a round may neglect: in the sums, relative to the solution's size, and in the linear system. */
interface Slack {
  readonly sums: number;
  readonly system: number;
}

export class Solver {
  readonly problem: BoundaryValueProblem;
  /** Roughly, the multiplications so far. */
  work = 0;
  private readonly bases = new Bases();
  private parts?: Part[];
  private layers?: Map<LaplacePanel, Layer[]>;
  private best?: Solution;
  private iterations = 0;
  private tightest = Infinity;
  private progress = 0;

  constructor(
    region: Region,
    conditions: Conditions,
    private readonly control: Control,
  ) {
    this.problem = new BoundaryValueProblem(region, conditions, () => this.report(0));
  }

  /** The best solution found on the way to an error of `goal`. A later call goes on from there. */
  solve(goal: number): Solution {
    if (this.best && goal >= Math.min(this.tightest, this.best.error)) return this.best;
    this.tightest = goal;
    const { size } = this.problem;
    const aim = Math.max(goal / safetyOf(this.problem), 4 * Number.EPSILON * size);
    const history: number[] = [];
    let mesh = this.parts ? meshOf(this.parts.map(({ panel }) => panel)) : this.firstMesh(aim);
    // The first round shows only where the solution matters, and need not be exact.
    const rough = this.parts ? 0 : mesh!.panels[0].accuracy;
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
      const { panels } = mesh;
      const isSmooth = history.length > 1 && findings.every(({ roughness }) => roughness <= aim);
      slack = {
        sums: aim / size / Math.max(30, norm(leaks)),
        // Of many nodes, none has much of the residual's norm. But if rough panels were not the trouble, this was.
        system: isSmooth
          ? Math.min(slack.system / 8, aim / 4)
          : (aim * Math.sqrt(panels.length)) / Math.max(25, 4 * largestMagnitude(leaks)),
      };
      // Among thousands of panels, a few more unknowns cost far less than another round. And the
      // small residuals of so many add up, so that each round which falls short must aim lower.
      const caution = panels.length < MANY_PANELS ? 1 : 2 + history.length;
      const parts = this.refine(solution.densities, findings, aim / caution, slack.sums * size);
      const isSame =
        parts.length === panels.length && parts.every(({ panel }, i) => panel === panels[i]);
      if (isSame && error > history.at(-2)! / 2) break;
      mesh = meshOf(parts.map(({ panel }) => panel));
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
    const { edges, size } = this.problem;
    const order = edges.length < 100 ? 6 : edges.length < 1000 ? 3 : 2;
    const accuracy = Math.max(aim / size / 30, 10 ** -(order + 3));
    const mesh = meshOf(coarsePanels(this.problem, this.bases, order, accuracy));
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
  ): { findings: PanelResidual[]; solution: Solution } {
    const { problem } = this;
    // Two rounds are usual, and the second is the longer.
    const [start, share] = [this.progress, (1 - this.progress) * (this.parts ? 0.7 : 0.25)];
    const stage = (from: number, to: number) => (fraction: number) =>
      this.report(start + share * (from + (to - from) * fraction));

    const equation = new Equation(problem, mesh, slack.sums, this.layers, stage(0, 0.3));
    this.layers = equation.layers;
    const { layers, work, iterations } = iterate(equation, {
      guess: this.parts?.map((part) => part.layers),
      allowed: slack.system,
      allowedEach: this.parts ? aim / 2 : Infinity,
      budget: MAX_WORK - this.work,
      advance: stage(0.3, 0.8),
    });
    this.work += work;
    this.iterations += iterations;
    this.parts = mesh.panels.map((panel, i) => ({ panel, layers: layers[i] }));

    const neglected = slack.sums * problem.size;
    const densities = densitiesOf(problem, mesh.panels, layers, neglected / 4);
    const { findings, ...found } = sampleResiduals(equation, densities, stage(0.8, 1));
    const { error, unresolved } = assess(problem, mesh.panels, findings, aim);
    const blur = blurOf(problem, densities);
    return {
      findings,
      solution: {
        problem,
        mesh,
        densities,
        ...found,
        unresolved,
        blur,
        limitedByRounding: findings.every((it, i) => isSettled(problem, mesh.panels[i], it)),
        warnings: unfittedFeatureWarnings(mesh.panels.map(({ subcurve }) => subcurve)),
        error: error + neglected + blur,
      },
    };
  }

  private refine(
    densities: readonly Density[],
    findings: readonly PanelResidual[],
    aim: number,
    allowedError: number,
  ): Part[] {
    const { problem, bases } = this;
    const plan = { bases, shortest: problem.shortest, allowedError };
    // Leaks add as squares, so each of many must be the smaller.
    const leaking = findings.filter((it) => leakage(it) * it.roughness > aim / 100).length;
    return this.parts!.flatMap((part, i) => {
      const density = densities[i];
      const finding = findings.length < MANY_PANELS ? findings[i] : withNeighbours(findings, i);
      const allowed = aim / Math.max(1.5, 1.5 * leakage(finding) * Math.sqrt(leaking));
      const isRough = finding.roughness > allowed && !isSettled(problem, part.panel, finding);
      const isCrude = part.panel.accuracy > 8 * accuracyFor(density.strength, allowedError);
      if (!isRough && !isCrude) return part;
      const target = isRough ? Math.max(allowed / 2, finding.noise / 4) : Infinity;
      return refined(density, part.layers, finding, target, plan);
    });
  }
}

/** A rough panel may hide the roughness of the next, which would take another round to show. */
function withNeighbours(findings: readonly PanelResidual[], i: number): PanelResidual {
  const beside = Math.max(findings[i - 1]?.roughness ?? 0, findings[i + 1]?.roughness ?? 0) / 2;
  return beside > findings[i].roughness ? { ...findings[i], roughness: beside } : findings[i];
}

/** A narrow gap may take many rounds to show any gain. */
function stalled(history: readonly number[]): boolean {
  const patience = history.at(-1)! < 1e-8 * history[0] ? 3 : 8;
  if (history.length <= patience) return false;
  return Math.min(...history.slice(-patience)) > 0.7 * Math.min(...history.slice(0, -patience));
}
