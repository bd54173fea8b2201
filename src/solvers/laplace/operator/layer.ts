import type { Complex } from "../../../numerics/complex";
import type { Mesh } from "../mesh/mesh";
import { type LaplacePanel, nodesFor } from "../mesh/panel";
import { Samples } from "../mesh/samples";
import type { Face } from "../problem/face";
import type { BoundaryValueProblem } from "../problem/problem";
import { type RobinPoint, robinAt } from "./flux-conditions";
import { probesOn } from "./thin-plates";

/**
 * One unknown density on a panel, and the condition that settles it at the Gauss nodes of one face:
 * a layer of charge with a condition on u, or a layer of vortices with a condition on v.
 */
export class Layer {
  readonly panel: LaplacePanel;
  /** A condition on v is sampled at the ends too, to follow v's branch from one panel to the next. */
  readonly samples: Samples;
  /** For the charge of a Robin face, the condition at each node. */
  readonly robin?: readonly RobinPoint[];
  /** The number of its columns: one for each basis density, and for vortices one more for Ψ(1). */
  readonly width: number;
  /** How many point charges stand for it from afar, besides those at its root and its tip. */
  readonly pointCharges: number;
  /** Where its unknowns and its samples start in their vectors. */
  start = 0;
  row = 0;
  group = 0;
  /** Whether its panel has another layer of charge before it, on the other face of a slit. */
  isSecondCharge = false;

  constructor(
    problem: BoundaryValueProblem,
    { panels }: Mesh,
    /** Its panel's place in the mesh. */
    readonly index: number,
    face: Face,
    readonly vortex: boolean,
    /** See thin-plates.ts. */
    readonly probes?: readonly Complex[],
  ) {
    const panel = (this.panel = panels[index]);
    const nodes = panel.nodes(panel.order);
    this.samples = new Samples(
      panel,
      face,
      vortex ? panel.basis.nodesWithEnds(panel.order) : nodes,
      problem.unit,
    );
    this.width = panel.order + Number(vortex);
    this.pointCharges = nodesFor(panel.accuracy);
    if (vortex || face.isDirichlet) return;
    this.robin = Array.from(nodes, (r) => robinAt(problem, panel, face, r));
  }
}

/** The layers on the panel of this index, with the vortices last. */
export function layersOn(problem: BoundaryValueProblem, mesh: Mesh, index: number): Layer[] {
  const { faces } = problem.edges[mesh.panels[index].edge];
  // The two faces of a slit can share a layer wherever the condition on one implies that on the other.
  const charged = faces.every((face) => face.isDirichlet)
    ? [faces[0]]
    : faces.filter((face) => face.absorbs);
  const probes = probesOn(problem, mesh, index);
  const layers = charged.map((face) => new Layer(problem, mesh, index, face, false, probes));
  if (layers.length > 1) layers[1].isSecondCharge = true;
  const withFlux = faces.find((face) => !face.isDirichlet);
  if (withFlux) layers.push(new Layer(problem, mesh, index, withFlux, true));
  return layers;
}
