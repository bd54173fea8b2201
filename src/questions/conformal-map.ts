import { requireInside } from "../geometry/regions/boundary";
import { startingPoint } from "../geometry/regions/interior-point";
import { type Region, type Shape, regionOf } from "../geometry/regions/region";
import { type Complex, isInfinite } from "../numerics/complex";
import { checkpoint } from "../numerics/control";
import { InputError } from "../numerics/input";
import {
  annulusChart,
  mapOfChart,
  measuresInStrip,
  outsideChart,
  rectangleChart,
  stripChart,
} from "../solvers/laplace";
import { type ComputedMap, MAP_TARGETS, type MapTarget, type PointMap } from "../solvers/map";
import type { SolverOptions } from "../solvers/result";
import { type Input, type ToleranceOptions, checkedInput } from "./common/input";
import { type Verdict, verdictOn } from "./common/verdict";
import { type Target, checkedMap } from "./maps/checked-map";
import { type Corners, checkedCorners } from "./maps/corners";
import { halfPlaneMap } from "./maps/half-plane";
import { computeDiskMap, firstWallOfRing, goalOfMap } from "./maps/methods";
import { ofTarget } from "./maps/of-target";
import { computeShapeMap } from "./maps/onto-shape";
import type { Measures } from "./measures/methods";

export interface MapOptions<Onto = MapTarget> extends SolverOptions, ToleranceOptions {
  /** "disk" by default; or another shape. */
  readonly onto?: Onto;
  /** Vertices, by index from 0: three for a half-plane, strip or shape, four for a rectangle. */
  readonly corners?: readonly number[];
  /** Onto a shape: the point to which `at` goes, with a positive derivative. Well inside by default. */
  readonly targetAt?: Complex;
  /** Onto a shape: its three vertices to which the `corners` go. */
  readonly targetCorners?: readonly number[];
}

export interface RegionMap<Onto extends PointMap["onto"] = MapTarget> extends PointMap, Verdict {
  readonly onto: Onto;
  /** Onto a strip or half-plane: each piece's measure from z, with its own error, however small. */
  measure?(z: Complex): { pieces: number[]; errors: number[] };
}

/** A computed map, and what goes into the result beside its functions. */
interface Solved {
  readonly map: ComputedMap;
  readonly target: Target;
  readonly fields: Partial<RegionMap>;
  readonly remarks?: readonly string[];
}

function requireTopology({ circuits }: Region, onto: MapTarget): void {
  const parts = circuits.length;
  if (parts === (onto === "annulus" ? 2 : 1)) return;
  const refuse = (kind: string, advice: string): never => {
    const article = onto === "annulus" ? "an" : "a";
    throw new InputError(
      `This region ${kind}, so no conformal map takes it onto ${article} ${onto}. ${advice}`,
    );
  };
  if (parts === 1) refuse("has no hole", "Map it onto the disk.");
  if (parts === 2) refuse("is a ring", "Map it onto an annulus.");
  refuse(
    `has a boundary in ${parts} separate parts`,
    "Its measures and potentials can still be found.",
  );
}

function checkedTarget(region: Region, options: MapOptions): MapTarget {
  const { onto: given = "disk", at, corners, targetAt, targetCorners } = options;
  const onto = MAP_TARGETS.find((name) => name === given);
  if (!onto) {
    throw new InputError(
      `A map is onto ${MAP_TARGETS.join(", ")} or a shape, not ${JSON.stringify(given)}.`,
    );
  }
  if (targetAt !== undefined || targetCorners !== undefined) {
    throw new InputError(
      `\`targetAt\` and \`targetCorners\` are for a map onto a shape, not onto the ${onto}.`,
    );
  }
  requireTopology(region, onto);
  if (at !== undefined && onto !== "disk") {
    throw new InputError(
      `A map onto the ${onto} is fixed by its vertices, and takes no point to send to 0.`,
    );
  }
  if (at !== undefined && region.outside && !isInfinite(at)) {
    throw new InputError(
      "The map of the outside keeps infinity fixed, and takes no point to send to 0.",
    );
  }
  if (corners !== undefined && (onto === "disk" || onto === "annulus")) {
    throw new InputError(`A map onto the ${onto} takes no corners.`);
  }
  return onto;
}

function remarksOn({ wereReversed, vertices }: Corners): string[] {
  if (!wereReversed) return [];
  const order = vertices.length === 3 ? "C, B, A" : "B, A, D, C";
  return [
    `The corners run with the region on their right, and a conformal map cannot mirror it. They were taken in the order ${order}.`,
  ];
}

function ontoDisk(input: Input, options: MapOptions, known?: Measures): Solved {
  const { region } = input;
  if (region.outside) {
    const chart = outsideChart(region, goalOfMap(input), options);
    const target = { name: "the target, which is |w| ≥ 1", holdsInfinite: () => true };
    return { map: mapOfChart(chart), target, fields: { capacity: chart.capacity } };
  }
  const at = startingPoint(region, options.at);
  const map = computeDiskMap(input, at, options, known);
  const fields = { at, conformalRadius: map.conformalRadius };
  return { map, target: { name: "the unit disk" }, fields };
}

function ontoAnnulus(input: Input, options: MapOptions): Solved {
  const { region } = input;
  const chart = annulusChart(region, firstWallOfRing(region), goalOfMap(input), options);
  const { value, error } = chart.modulus;
  return {
    map: mapOfChart(chart),
    target: { name: `the annulus ${Math.exp(-value)} ≤ |w| ≤ 1` },
    fields: { modulus: value, modulusError: error },
  };
}

function ontoRectangle(input: Input, options: MapOptions): Solved {
  const corners = checkedCorners(input.region, options.corners, 4);
  const chart = rectangleChart(input.region, corners.walls, goalOfMap(input), options);
  const { value, error } = chart.modulus;
  return {
    map: mapOfChart(chart),
    target: { name: `the rectangle from 0 to 1 + ${value}i` },
    fields: { corners: corners.vertices, modulus: value, modulusError: error },
    remarks: remarksOn(corners),
  };
}

function ontoStrip(input: Input, options: MapOptions): Solved {
  const { region } = input;
  const corners = checkedCorners(region, options.corners, 3);
  // An error in the strip is a relative error π times as large in the half-plane.
  const goal = goalOfMap(input) / (options.onto === "half-plane" ? Math.PI : 1);
  const chart = stripChart(region, corners.walls, goal, options);
  const measure: RegionMap["measure"] = (z) =>
    measuresInStrip(chart.strip, region.outside && isInfinite(z) ? z : requireInside(region, z));
  return {
    map: mapOfChart(chart),
    target: { name: "the strip 0 ≤ Im w ≤ 1", holdsInfinite: ({ y }) => y >= 0 && y <= 1 },
    fields: { corners: corners.vertices, measure },
    remarks: remarksOn(corners),
  };
}

const SOLVE_ONTO: Record<MapTarget, typeof ontoDisk> = {
  disk: ontoDisk,
  annulus: ontoAnnulus,
  rectangle: ontoRectangle,
  strip: ontoStrip,
  "half-plane": ontoStrip,
};

function answerOntoShape(
  input: Input,
  shape: Shape,
  options: MapOptions<unknown>,
): RegionMap<"shape"> {
  const region = ofTarget(() => regionOf(shape));
  const { map, fields, remarks } = computeShapeMap(input, region, options);
  checkpoint(options, 1);
  // Crowding in one part does not spoil the rest, so each value is judged by its own error alone.
  const pointwise = { ...map, error: Math.min(map.error, input.tolerance) };
  const target = { name: "the target", holdsInfinite: () => region.outside, mayCrowd: true };
  return {
    target: shape,
    ...checkedMap(pointwise, target, input, options),
    ...fields,
    onto: "shape",
    ...verdictOn(map, input, { remarks }),
  };
}

/** The answer for checked input. A caller who has the measures from the same point may save a solve. */
export function answerMap(input: Input, options: MapOptions, known?: Measures): RegionMap {
  const onto = checkedTarget(input.region, options);
  const { map, target, fields, remarks } = SOLVE_ONTO[onto](input, options, known);
  checkpoint(options, 1);
  const functions = checkedMap(map, target, input, options);
  return {
    onto,
    ...(onto === "half-plane" ? halfPlaneMap(functions) : functions),
    ...fields,
    ...verdictOn(map, input, { remarks }),
  };
}

/**
 * A conformal map of a region, with its inverse and derivative. See docs/reference/maps.md.
 *
 *     const map = conformalMap(channel, { onto: "strip", corners: [0, 1, 2] });
 *     map.forward({ x: 0.5, y: 70 });   // { x, y, error }
 *
 * The corners go to 0, 1, ∞ of the half-plane; to −∞, 0, +∞ of the strip 0 < Im w < 1; or to 0, 1,
 * 1 + iM, iM of the rectangle. The outside of a shape goes onto the outside of the disk.
 *
 *     conformalMap(stadium(1), { onto: rectangle(2), at, targetAt });
 *     conformalMap(stadium(1), { onto: rectangle(2), corners: [0, 1, 2], targetCorners: [0, 1, 2] });
 */
export function conformalMap(shape: Shape, options?: MapOptions): RegionMap;
export function conformalMap(shape: Shape, options: MapOptions<Shape>): RegionMap<"shape">;
export function conformalMap(
  shape: Shape,
  options: MapOptions<MapTarget | Shape>,
): RegionMap<PointMap["onto"]>;
export function conformalMap(
  shape: Shape,
  options: MapOptions<MapTarget | Shape> = {},
): RegionMap<PointMap["onto"]> {
  const own = ["onto", "at", "corners", "targetAt", "targetCorners"];
  const input = checkedInput(shape, options, own);
  const { onto } = options;
  if (onto && typeof onto === "object") return answerOntoShape(input, onto, options);
  return answerMap(input, { ...options, onto });
}
