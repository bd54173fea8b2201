import { requireInside } from "../../geometry/regions/boundary";
import { startingPoint } from "../../geometry/regions/interior-point";
import type { Region, Shape } from "../../geometry/regions/region";
import type { Complex } from "../../numerics/complex";
import { checkpoint } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import { settingOf } from "../laplace/options";
import { Solver } from "../laplace/solve/solver";
import { measuresInStrip } from "../laplace/strip";
import { type SolverOptions, type Verdict, verdict } from "../result";
import {
  type Chart,
  annulusChart,
  conformalRadiusOf,
  diskChart,
  outsideChart,
  rectangleChart,
  stripChart,
} from "../laplace/maps/charts";
import { cornerWalls, wallFrom } from "./corners";
import { halfPlaneMap } from "./half-plane";
import { type PointMap, pointMapOf } from "./point-map";

const TARGETS = ["disk", "half-plane", "strip", "rectangle", "annulus"] as const;
export type MapTarget = (typeof TARGETS)[number];

export interface MapOptions extends SolverOptions {
  /** "disk" by default. */
  readonly onto?: MapTarget;
  /** Vertices, by index from 0, anticlockwise: three for a half-plane or strip, four for a rectangle. */
  readonly corners?: readonly number[];
  /** The error allowed in an image; 1e-10 by default. */
  readonly tolerance?: number;
}

export interface RegionMap extends PointMap, Verdict {
  readonly onto: MapTarget;
  /** Onto the disk: the point that goes to 0, and 1 over the derivative there. */
  readonly at?: Complex;
  readonly conformalRadius?: number;
  /** The vertices that were given. */
  readonly corners?: readonly number[];
  /** Of the outside onto |w| > 1: the logarithmic capacity. */
  readonly capacity?: number;
  /** A rectangle's height, or log(1/ρ) for the annulus ρ < |w| < 1; and its absolute error. */
  readonly modulus?: number;
  readonly modulusError?: number;
  /** Onto a strip or half-plane: each piece's measure from z, with its own error, however small. */
  measure?(z: Complex): { pieces: number[]; errors: number[] };
}

function requireFit(
  { circuits, outside }: Region,
  { onto = "disk", at, corners }: MapOptions,
): MapTarget {
  if (!TARGETS.includes(onto)) {
    throw new InputError(`A map is onto ${TARGETS.join(", ")}, not ${JSON.stringify(onto)}.`);
  }
  const parts = circuits.length;
  if (parts !== (onto === "annulus" ? 2 : 1)) {
    const kind =
      parts === 1
        ? "has no hole"
        : parts === 2
          ? "is a ring"
          : `has a boundary in ${parts} separate parts`;
    const advice =
      parts === 1
        ? "Map it onto the disk."
        : parts === 2
          ? "Map it onto an annulus."
          : "Its measures and potentials can still be found.";
    throw new InputError(
      `This region ${kind}, so no conformal map takes it onto ${onto === "annulus" ? "an" : "a"} ${onto}. ${advice}`,
    );
  }
  if (at !== undefined && (onto !== "disk" || outside)) {
    const fixed =
      onto === "disk"
        ? "The map of the outside keeps infinity fixed"
        : `A map onto the ${onto} is fixed by its vertices`;
    throw new InputError(`${fixed}, and takes no point to send to 0.`);
  }
  if (corners !== undefined && (onto === "disk" || onto === "annulus")) {
    throw new InputError(`A map onto the ${onto} takes no corners.`);
  }
  return onto;
}

/**
 * A conformal map of a region, with its inverse and derivative. See docs/maps.md.
 *
 *     const map = conformalMap(channel, { onto: "strip", corners: [0, 1, 2] });
 *     map.forward({ x: 0.5, y: 70 });   // { x, y, error }
 *
 * The corners go to 0, 1, ∞ of the half-plane; to −∞, 0, +∞ of the strip 0 < Im w < 1; or to 0, 1,
 * 1 + iM, iM of the rectangle. The outside of a shape goes onto the outside of the disk.
 */
export function conformalMap(shape: Shape, options: MapOptions = {}): RegionMap {
  const { region, tolerance, doubts } = settingOf(shape, options, ["onto", "at", "corners"]);
  const onto = requireFit(region, options);
  // Room for the errors that belong to one point, and to a series for many.
  const goal = tolerance / 2;
  const finish = (chart: Chart, target: string): PointMap & Verdict & { onto: MapTarget } => {
    checkpoint(options, 1);
    return {
      onto,
      ...pointMapOf(chart, target, tolerance, options),
      ...verdict(chart.error, tolerance, 1, [...doubts, ...chart.evaluator.solution.doubts]),
    };
  };

  if (onto === "disk" && region.outside) {
    const chart = outsideChart(region, goal, options);
    return { ...finish(chart, "the target, which is |w| ≥ 1"), capacity: chart.capacity };
  }
  if (onto === "disk") {
    const at = startingPoint(region, options.at);
    const solution = new Solver(region, { pole: at, conjugate: true }, options).solve(goal / 2);
    return {
      ...finish(diskChart(solution), "the unit disk"),
      at,
      conformalRadius: conformalRadiusOf(solution),
    };
  }
  if (onto === "annulus") {
    const walls = region.outside ? region.walls : region.circuits[0];
    const first = walls.reduce((least, { piece }) => Math.min(least, piece), Infinity);
    const chart = annulusChart(region, wallFrom(region, first) ?? walls[0], goal, options);
    const { value, error } = chart.modulus;
    return {
      ...finish(chart, `the annulus ${Math.exp(-value)} ≤ |w| ≤ 1`),
      modulus: value,
      modulusError: error,
    };
  }

  const { walls, isForward } = cornerWalls(region, options.corners, onto === "rectangle" ? 4 : 3);
  const corners = [...options.corners!];
  if (!isForward) {
    const way = region.outside ? "clockwise, with the outside on their left" : "anticlockwise";
    throw new InputError(
      `The corners must run ${way}, since a conformal map keeps their order. Reverse them.`,
    );
  }
  if (onto === "rectangle") {
    const chart = rectangleChart(region, walls, goal, options);
    const { value, error } = chart.modulus;
    return {
      ...finish(chart, `the rectangle from 0 to 1 + ${value}i`),
      corners,
      modulus: value,
      modulusError: error,
    };
  }
  const chart = stripChart(region, walls, onto === "strip" ? goal : goal / Math.PI, options);
  const strip = finish(chart, "the strip 0 ≤ Im w ≤ 1");
  return {
    ...strip,
    corners,
    ...(onto === "half-plane" && halfPlaneMap(strip, walls[0].curve.start)),
    measure: (z) => measuresInStrip(chart.evaluator, walls[0], walls[2], requireInside(region, z)),
  };
}
