// Laplace's equation in any region, by a boundary integral equation of the first kind.
//
// Let F = u + iv be analytic in the region. By Cauchy's formula, integrated by parts,
//
//     F(z) = constant + ∫ σ(ζ) log(z − ζ) ds + i ∫ γ(ζ) log(z − ζ) ds,
//
// where the single layer σ is −(dv/ds)/2π and the vortex layer γ is (du/ds)/2π on the boundary. On an
// absorbing (Dirichlet) wall u is given, and σ is the unknown. On a reflecting (Neumann) wall v is
// given up to a constant, and γ is the unknown. On a Robin wall both are unknown, and the condition
// ties them together. The conditions are imposed at Gauss nodes on panels.
//
// With every wall absorbing this is Symm's equation: G. T. Symm, "An integral equation method in
// conformal mapping", Numer. Math. 9 (1966). Distant panels are summed as in Greengard and Rokhlin,
// "A fast algorithm for particle simulations", J. Comput. Phys. 73 (1987).
//
// The folders, in the order in which a solve passes through them:
//
//     problem/      the region and its conditions, cut into smooth edges
//     mesh/         panels, their basis functions, and integrals over one panel
//     operator/     the linear system
//     solve/        GMRES, its preconditioner, and refinement of the mesh
//     error/        the residuals, and the error that follows from them
//     evaluation/   F and F′ at a point
//     quantities/   measures, capacities and exit times from F
//     maps/         conformal maps from F, and their inverses

export {
  type Chart,
  annulusChart,
  conformalRadiusOf,
  diskChart,
  imagesOfWallStarts,
  logarithmicCapacityOf,
  outsideChart,
  rectangleChart,
  stripChart,
} from "./maps/charts";
export { mapOfChart } from "./maps/computed-map";
export {
  ABSORBING,
  REFLECTING,
  type WallCondition,
  type WallConditions,
  type WallData,
} from "./problem/conditions";
export { type Condenser, solveCondenser, solveQuadrilateral } from "./quantities/condenser";
export {
  type Capacitances,
  capacitancesOf,
  solveConductors,
  withRestFloating,
} from "./quantities/conductors";
export type { Conductor } from "./quantities/conductor-fluxes";
export { conjugateOf } from "./quantities/conjugate";
export { FloatingProblem, type Settled } from "./quantities/floating";
export { type ComputedTime, ExitTimeField, exitTimeFrom } from "./quantities/exit-time";
export { type PieceFluxes, fluxesOfPieces } from "./quantities/fluxes";
export { type LaplaceMeasures, densityOfMeasure, measuresByLaplace } from "./quantities/measures";
export {
  type ComputedLevel,
  type ComputedPotential,
  shiftedBy,
  type InteriorReading,
  interiorReader,
  realPartOf,
} from "./quantities/potential";
export { measuresInStrip, solveStrip } from "./quantities/strip";
export { type Solution, sizeOf } from "./solve/solution";
export { Solver } from "./solve/solver";
