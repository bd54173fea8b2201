// Everything that a live picture of a region needs, from as few solves as will do, and only to a
// picture's accuracy. Numbers that are to be read come from the other questions.

import type { Region, Shape, Wall } from "../geometry/regions/region";
import type { Complex } from "../numerics/complex";
import type { Control } from "../numerics/control";
import {
  type Chart,
  type InteriorReading,
  type Solution,
  annulusChart,
  densityOfMeasure,
  diskChart,
  imagesOfWallStarts,
  interiorReader,
  mapOfChart,
  measuresByLaplace,
  outsideChart,
} from "../solvers/laplace";
import type { MapValue, SolverOptions } from "../solvers/result";
import { type Input, type LaplaceOptions, checkedInput, checkedStart } from "./common/input";
import { type CheckedMeasures, assembled } from "./measures/assembly";

/** A map onto the disk, its outside or an annulus. Its functions do not check their input. */
export interface RoundMap {
  /** For an annulus, log(1/ρ). */
  readonly modulus?: number;
  readonly error: number;
  /** At a point strictly inside the region. */
  forward(z: Complex): MapValue;
  /** At a point of the target. It starts from its last answer, so it is quickest along a line. */
  inverse(w: Complex): MapValue;
  /** The same for a few points, by searches from a point inside the region. It has less to prepare. */
  inverseFrom(anchor: Complex): (w: Complex) => MapValue;
  /** The distance from w to the edge of the target; negative outside it. */
  depth(w: Complex): number;
  /** The image of each wall's start. The two sides of a slit have different ones. */
  wallStarts(): Map<Wall, Complex>;
}

export interface Preview {
  readonly measures: CheckedMeasures;
  /** Green's function at a point strictly inside, with its pole at the start. */
  green(z: Complex): InteriorReading;
  /** The measure per unit of length, at a point of an absorbing wall that is not a vertex. */
  density(z: Complex, wall: Wall): number;
  /** Solves for a conformal map that makes the region round and keeps the measures, if there is one. */
  roundMap(): RoundMap | undefined;
}

function roundMapOf(chart: Chart, modulus?: number): RoundMap {
  const { error, interior, inverter, depth } = mapOfChart(chart);
  const wallStarts = (): Map<Wall, Complex> => imagesOfWallStarts(chart);
  return {
    modulus,
    error,
    forward: interior,
    inverse: inverter(),
    inverseFrom: inverter,
    depth,
    wallStarts,
  };
}

function hasRoundMap({ circuits, outside }: Region): boolean {
  return circuits.length <= (outside ? 1 : 2);
}

function roundMap(input: Input, green: Solution, control: Control): RoundMap | undefined {
  const { region, conditions, tolerance } = input;
  // With a wall that reflects there may be a map, but its arcs would not be the measures.
  if (conditions.size > 0 || !hasRoundMap(region)) return undefined;
  if (region.outside) return roundMapOf(outsideChart(region, tolerance, control));
  if (region.circuits.length === 1) return roundMapOf(diskChart(green));
  const chart = annulusChart(region, region.walls[0], 8 * tolerance, control);
  return roundMapOf(chart, chart.modulus.value);
}

export function preview(shape: Shape, options: LaplaceOptions & SolverOptions): Preview {
  const input = checkedInput(shape, options, ["at", "reflect"]);
  const { region, conditions, tolerance } = input;
  const at = checkedStart(region, options.at);
  const found = measuresByLaplace(region, conditions, at, tolerance, options);
  let densityAt: ReturnType<typeof densityOfMeasure> | undefined;
  return {
    measures: assembled(found, input, at),
    green: interiorReader(found.solution),
    density: (z, wall) => (densityAt ??= densityOfMeasure(found.solution))(z, wall).value,
    roundMap: () => roundMap(input, found.solution, options),
  };
}
