// The map of one shape onto another: what fixes it, and how accurately its two legs are solved.

import { startingPoint } from "../../geometry/regions/interior-point";
import type { Region, Wall } from "../../geometry/regions/region";
import { type Complex, isInfinite } from "../../numerics/complex";
import { type Control, stage } from "../../numerics/control";
import { InputError } from "../../numerics/input";
import { mapOfChart, outsideChart, stripChart } from "../../solvers/laplace";
import type { ComputedMap, PointMap } from "../../solvers/map";
import type { MapValue } from "../../solvers/result";
import type { Input } from "../common/input";
import { type Both, type Route, composedMap, roundingOf } from "./composition";
import { checkedCorners } from "./corners";
import { computeDiskMap, goalOfMap } from "./methods";
import { ofTarget } from "./of-target";
import { type Leg, SAME_ANGLE, type Vertex, pointOfWall, sizeAt, verticesOf } from "./shape-leg";

export interface FixingOptions extends Control {
  readonly at?: Complex;
  readonly targetAt?: Complex;
  readonly corners?: readonly number[];
  readonly targetCorners?: readonly number[];
}

/** The legs are first solved this much tighter than the tolerance, which is enough for plump shapes. */
const USUAL_MAGNIFICATION = 100;
/** A miss is put down to crowding if the legs' error has grown by more than this. */
const CROWDED_MAGNIFICATION = 1000;
/** No leg is asked for less than this, which rounding would not allow. */
const TIGHTEST = 1e-14;
/** The map's error is sampled at this many points, evenly spread along each boundary. */
const SAMPLES = 32;
/** So many of the worst are passed over, as they may have fallen beside a corner. */
const UNLUCKY = 2;
/** The points between the samples, and the series for a list, need this much to spare. */
const HEADROOM = 8;

const CROWDED =
  "Crowding magnifies the error in part of the target. A map that is fixed by three corners, with one at each end of a long channel, does not crowd there.";

/** How a map is fixed: what goes into the result, and a route whose legs are within a tolerance. */
interface Fixing {
  readonly fields: Partial<PointMap>;
  route(tolerance: number, control: Control): Route;
}

function bothLegs(
  regions: Both<Region>,
  onto: Leg["onto"],
  control: Control,
  solve: (k: number, control: Control) => ComputedMap,
): Both<Leg> {
  const leg = (k: number): Leg => ({
    region: regions[k],
    onto,
    map: solve(k, stage(control, k / 2, (k + 1) / 2)),
  });
  return [leg(0), leg(1)];
}

function byPoint(input: Input, target: Region, options: FixingOptions): Fixing {
  const regions = [input.region, target] as const;
  const at = startingPoint(input.region, options.at);
  const targetAt = ofTarget(() => startingPoint(target, options.targetAt));
  const centres = [at, targetAt] as const;
  return {
    fields: { at, targetAt },
    route(tolerance, control) {
      const legs = bothLegs(regions, "disk", control, (k, part) =>
        computeDiskMap({ ...input, region: regions[k], tolerance }, centres[k], part),
      );
      return { legs, centres, corners: [] };
    },
  };
}

function byInfinity(input: Input, target: Region, options: FixingOptions): Fixing {
  const { at, targetAt, corners, targetCorners } = options;
  if (corners || targetCorners || [at, targetAt].some((z) => z !== undefined && !isInfinite(z))) {
    throw new InputError(
      "The map of one outside onto another keeps infinity fixed, and takes no points or corners.",
    );
  }
  const regions = [input.region, target] as const;
  return {
    fields: {},
    route(tolerance, control) {
      const legs = bothLegs(regions, "disk", control, (k, part) =>
        mapOfChart(outsideChart(regions[k], goalOfMap({ ...input, tolerance }), part)),
      );
      return { legs, corners: [] };
    },
  };
}

function byCorners(input: Input, target: Region, options: FixingOptions): Fixing {
  if (options.at !== undefined || options.targetAt !== undefined) {
    throw new InputError(
      "A map onto a shape is fixed by a point and its image, or by three corners and theirs, not by both.",
    );
  }
  const regions = [input.region, target] as const;
  const ours = checkedCorners(input.region, options.corners, 3);
  const theirs = ofTarget(() => checkedCorners(target, options.targetCorners, 3));
  // Reversing both lists keeps each corner with its target. Reversing one would answer another question.
  if (ours.wereReversed !== theirs.wereReversed) {
    const [first, second] = [ours, theirs].map((list) =>
      list.wereReversed ? "clockwise" : "anticlockwise",
    );
    throw new InputError(
      `The corners run ${first} and the target's run ${second}, so only a mirror image could match them, and a conformal map cannot mirror. Reverse one of the lists.`,
    );
  }
  const walls = [ours.walls, theirs.walls];
  const vertex = (k: number, wall: Wall): Vertex => verticesOf(regions[k]).get(wall)!;
  const corners = ours.walls.map((wall, k): Both<Vertex> => [
    vertex(0, wall),
    vertex(1, theirs.walls[k]),
  ]);
  // The map onto a strip cannot be resolved at a cusp: it has a pole there, or is flat to every order.
  if (corners.flat().some(({ angle }) => angle <= SAME_ANGLE)) {
    throw new InputError(
      "A cusp cannot be one of the corners that fix a map. Fix the map by a point instead.",
    );
  }
  return {
    fields: { corners: ours.vertices, targetCorners: theirs.vertices },
    route(tolerance, control) {
      const strips = (middle: number, control: Control): Both<Leg> =>
        bothLegs(regions, "strip", control, (k, part) => {
          const inOrder = [2, 0, 1].map((step) => walls[k][(middle + step) % 3]);
          const goal = goalOfMap({ ...input, tolerance });
          return mapOfChart(stripChart(regions[k], inOrder, goal, part));
        });
      let others: Both<Leg> | undefined;
      const detour = (): Both<Leg> => (others ??= strips(2, { signal: control.signal }));
      return {
        legs: strips(1, control),
        detour,
        corners,
      };
    },
  };
}

function requireAlike(region: Region, target: Region): void {
  for (const [name, { circuits }] of [
    ["This region", region],
    ["The target", target],
  ] as const) {
    if (circuits.length === 1) continue;
    throw new InputError(
      `${name} has a hole, and a map onto another shape needs two regions with none. Two rings match only if their moduli are equal: map each onto an annulus.`,
    );
  }
  if (region.outside !== target.outside) {
    throw new InputError(
      "One of these regions is the outside of a shape and the other is not. Map an inside onto an inside, or an outside onto an outside.",
    );
  }
}

function samplesOf(region: Region): Complex[] {
  const spacing = region.perimeter / SAMPLES;
  const points: Complex[] = [];
  // An irrational start keeps them off the vertices of a regular shape.
  let ahead = spacing * Math.SQRT1_2;
  for (const wall of region.walls) {
    const { length } = wall.curve;
    for (; ahead < length; ahead += spacing)
      points.push(pointOfWall(region, wall, (2 * ahead) / length - 1));
    ahead -= length;
  }
  return points;
}

/** The error of ordinary points, over the size of the image. By the maximum principle the walls' are the worst. */
function ordinaryError([from, to]: Both<Region>, map: (z: Complex) => MapValue): number {
  const errors = samplesOf(from)
    .map(map)
    .map((w) => w.error / sizeAt(to, w));
  return errors.sort((a, b) => b - a)[UNLUCKY];
}

interface Attempt {
  readonly map: ComputedMap;
  readonly legError: number;
  /** The larger of the ordinary errors of the map and of its inverse. */
  readonly worst: number;
}

export interface ShapeMap {
  readonly map: ComputedMap;
  readonly fields: Partial<PointMap>;
  readonly remarks: readonly string[];
}

export function computeShapeMap(input: Input, target: Region, options: FixingOptions): ShapeMap {
  const { region, tolerance } = input;
  requireAlike(region, target);
  const hasCorners = options.corners !== undefined || options.targetCorners !== undefined;
  const fix = region.outside ? byInfinity : hasCorners ? byCorners : byPoint;
  const { fields, route } = fix(input, target, options);

  function attempt(legTolerance: number, control: Control): Attempt {
    const way = route(legTolerance, control);
    const functions = composedMap(way, tolerance);
    const error = ordinaryError([region, target], functions.forward);
    const inverseError = ordinaryError([target, region], functions.inverter());
    const maps = way.legs.map(({ map }) => map);
    const legError = Math.max(...maps.map((map) => map.error));
    const map: ComputedMap = {
      ...functions,
      error,
      warnings: [...new Set(maps.flatMap(({ warnings }) => warnings))],
      limitedByRounding: maps.some((map) => map.limitedByRounding),
    };
    return { map, legError, worst: Math.max(error, inverseError) };
  }

  let legTolerance = Math.max(TIGHTEST, tolerance / USUAL_MAGNIFICATION);
  let done = 1 / 2;
  let best = attempt(legTolerance, stage(options, 0, done));
  // Under crowding the error falls more slowly than that of the legs, so this may take a few rounds.
  while (HEADROOM * best.worst > tolerance && legTolerance > TIGHTEST) {
    if (best.legError > legTolerance) break;
    const wanted = (best.legError * tolerance) / (2 * HEADROOM * best.worst);
    legTolerance = Math.max(TIGHTEST, wanted);
    const next = attempt(legTolerance, stage(options, done, (done = (1 + done) / 2)));
    if (next.legError >= best.legError) break;
    best = next;
  }
  const { map, legError } = best;
  const isCrowded =
    map.error > Math.max(tolerance, CROWDED_MAGNIFICATION * legError, roundingOf([region, target]));
  const notes = target.notes.map((note) => `In the target: ${note}`);
  return { map, fields, remarks: [...(isCrowded ? [CROWDED] : []), ...notes] };
}
