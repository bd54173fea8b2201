// From the residual on each panel to the error of the solution.

import type { FinePoint } from "../../../numerics/fine-point";
import type { Density } from "../operator/density";
import type { LaplacePanel } from "../mesh/panel";
import type { PanelResidual } from "./residuals";
import type { BoundaryValueProblem } from "../problem/problem";

/** A panel this small beside the boundary may be left with a residual, which then counts only near it. */
const BLEMISH = 1e-6;

/** A target where the conditions could not be met, such as a singular point of the data. */
export interface UnresolvedPanel {
  readonly centre: FinePoint;
  readonly length: number;
  readonly residual: number;
  /** Its effect falls as this power of the distance: from 1/2 at the tip of a slit to 1 on a straight wall. */
  readonly decay: number;
}

/** The residual is only sampled; and v, unlike u, can be out by more than the residual. */
export const safetyOf = ({ valuesOnly }: BoundaryValueProblem): number => (valuesOnly ? 1.5 : 5);

/** Across a narrow part, the residuals of its two walls drive a flux, which adds up along it. */
export const leakage = ({ slenderness }: PanelResidual): number => Math.max(0, slenderness - 1) / 5;

/** Whether refining the panel cannot help. */
export const isSettled = (
  { shortest }: BoundaryValueProblem,
  { length }: LaplacePanel,
  { roughness, noise }: PanelResidual,
): boolean => roughness <= noise || length <= 2 * shortest;

export function assess(
  problem: BoundaryValueProblem,
  panels: readonly LaplacePanel[],
  findings: readonly PanelResidual[],
  aim: number,
): { error: number; unresolved: UnresolvedPanel[] } {
  const safety = safetyOf(problem);
  const harmless = Math.max(aim / 2, 1e-13 * problem.size);
  const unresolved: UnresolvedPanel[] = [];
  let [largest, leaked] = [0, 0];
  findings.forEach((finding, i) => {
    const { centre, length } = panels[i];
    const { residual, noise } = finding;
    const isTiny = length < BLEMISH * problem.unit;
    if (isTiny && residual > harmless && isSettled(problem, panels[i], finding)) {
      const angles = problem.edges[panels[i].edge].faces.flatMap((face) => [
        face.angle,
        face.next.angle,
      ]);
      unresolved.push({
        centre,
        length,
        residual: safety * residual,
        decay: Math.PI / Math.max(Math.PI, ...angles),
      });
    } else {
      largest = Math.max(largest, residual, isTiny ? 0 : noise / 4);
      leaked += (leakage(finding) * residual) ** 2;
    }
  });
  return { error: safety * (largest + Math.sqrt(leaked)), unresolved };
}

/** By Hadamard's formula, moving the boundary by δ changes the solution by about ∫ δ |F′|² ds / 2π. */
export function blurOf({ size }: BoundaryValueProblem, densities: readonly Density[]): number {
  const share = ({ panel, re, im }: Density): number =>
    (panel.positionError * (re[0] ** 2 + (im?.[0] ?? 0) ** 2)) /
    Math.max(panel.length, panel.positionError);
  return (2 * Math.PI * densities.reduce((sum, density) => sum + share(density), 0)) / size;
}
