// A map between shapes, put together from their maps onto the disk or the strip.

import { requirePoint } from "../../geometry/curves/curve";
import type { Region } from "../../geometry/regions/region";
import { type Complex, ZERO, abs, distance, isInfinite, mul } from "../../numerics/complex";
import type { Sample } from "../../numerics/disk-series";
import type { ComputedMap, ComputedValue } from "../../solvers/map";
import { preimageOf } from "./preimage";
import { type Leg, type Vertex, cornersNear, pointOfWall, sizeAt, verticesOf } from "./shape-leg";
import {
  chainedSlope,
  limitOfQuotient,
  pointsTowards,
  slopeAtCorner,
  slopeAtPair,
} from "./shape-slope";

/** Of the shape, and of the target. */
export type Both<Item> = readonly [Item, Item];

export interface Route {
  readonly legs: Both<Leg>;
  /**
   * Another way to the same map, solved when first needed. A strip has relative accuracy at its two
   * ends, but not at the corner that goes to 0. This one has that corner at an end.
   */
  readonly detour?: () => Both<Leg>;
  /** The points, or else the vertices, that are to go to one another. */
  readonly centres?: Both<Complex>;
  readonly corners: readonly Both<Vertex>[];
}

/** Within this distance of 0 in the strip, the detour is the better conditioned. */
const NEAR_MIDDLE_CORNER = 1;
/** A wall is measured by doubling steps to each side, so its error is several resolutions at least. */
const FEW_ROUNDINGS = 16;

const MAGNIFIED = "Crowding or a nearby corner magnifies the error here";
const TWO_SIDES = "This point of the boundary has an image for each side";

/** The relative error that is put down to rounding, which is large for a shape far from the origin. */
export const roundingOf = (regions: Both<Region>): number =>
  regions.reduce((sum, { resolution, size }) => sum + (FEW_ROUNDINGS * resolution) / size, 0);

const swapped = <Item>([first, second]: Both<Item>): Both<Item> => [second, first];

const reversed = ({ legs, detour, centres, corners }: Route): Route => ({
  legs: swapped(legs),
  detour: detour && (() => swapped(detour())),
  centres: centres && swapped(centres),
  corners: corners.map(swapped),
});

/** A value, and the legs that it came by. Its slope is that of the inverse of the second. */
type Image = Sample & ComputedValue & { readonly legs: Both<Leg> };

/** Whether the boundary passes through a vertex twice, as at the foot of a slit. */
function isShared(region: Region, vertex: Vertex): boolean {
  const isThere = ({ point }: Vertex): boolean =>
    distance(point, vertex.point) <= region.resolution;
  return [...verticesOf(region).values()].filter(isThere).length > 1;
}

/** The image of the point that fixes the map. */
const atCentre = ({ centres }: Route, z: Complex): ComputedValue | undefined =>
  centres && distance(z, centres[0]) === 0 ? { ...centres[1], error: 0 } : undefined;

function footOf(region: Region, z: Complex): Complex {
  const { wall } = region.nearest(z);
  return pointOfWall(region, wall, wall.curve.nearest(z).t);
}

/** The map along a route. Each list of points has its own, as a search starts from the last answer. */
class OneWay {
  private readonly inverters = new Map<Leg, (w: Complex) => Sample>();
  private readonly regions: Both<Region>;

  constructor(
    private readonly route: Route,
    private readonly tolerance: number,
  ) {
    this.regions = [route.legs[0].region, route.legs[1].region];
  }

  private through(legs: Both<Leg>, zeta: ComputedValue): Image {
    const [, to] = legs;
    if (!this.inverters.has(to)) this.inverters.set(to, to.map.inverter());
    return { ...preimageOf(to, this.inverters.get(to)!, zeta), cause: zeta.cause, legs };
  }

  /** `start` gives the image in the disk or strip, by the first leg's map. */
  private image(start: (map: ComputedMap) => ComputedValue): Image {
    const { legs, detour } = this.route;
    const zeta = start(legs[0].map);
    const image = this.through(legs, zeta);
    const isGood = image.error <= this.tolerance * sizeAt(this.regions[1], image);
    if (isGood || !detour || zeta.cause || abs(zeta) > NEAR_MIDDLE_CORNER) return image;
    const others = detour();
    const other = this.through(others, start(others[0].map));
    return other.error < image.error ? other : image;
  }

  /** The named corner that z cannot be told from, and its target. */
  private pairAt(z: Complex): Both<Vertex> | undefined {
    const { resolution } = this.regions[0];
    return this.route.corners.find(([{ point }]) => distance(point, z) <= 2 * resolution);
  }

  private atPair(z: Complex, [vertex, image]: Both<Vertex>): ComputedValue {
    const [region, target] = this.regions;
    const anywhere = target.perimeter / 2;
    if (isShared(region, vertex)) return { ...image.point, error: anywhere, cause: TWO_SIDES };
    if (distance(z, vertex.point) === 0) return { ...image.point, error: 0 };
    // Rounding has put z beside the vertex. The image of a point further out is further out too.
    const further = [...pointsTowards(region, vertex)].at(-1);
    const w = further && this.forward(further);
    const error = w ? distance(w, image.point) + w.error : anywhere;
    return { ...image.point, error, cause: MAGNIFIED };
  }

  private checked(z: Complex): Complex {
    return this.regions[0].outside && isInfinite(z) ? z : requirePoint("The point", z);
  }

  readonly forward = (given: Complex): ComputedValue => {
    const z = this.checked(given);
    const centre = atCentre(this.route, z);
    if (centre) return centre;
    const pair = this.pairAt(z);
    if (pair) return this.atPair(z, pair);
    const { x, y, error, cause } = this.image((map) => map.forward(z));
    const isRounding = error <= roundingOf(this.regions) * this.regions[1].size;
    return { x, y, error, cause: cause ?? (isRounding ? undefined : MAGNIFIED) };
  };

  readonly interior = (z: Complex): Sample => {
    const starts = new Map<ComputedMap, Sample>();
    const { x, y, error, slope, legs } = this.image((map) =>
      starts.set(map, map.interior(z)).get(map)!,
    );
    return { x, y, error, slope: mul(starts.get(legs[0].map)!.slope, slope) };
  };

  private smoothSlope(z: Complex): ComputedValue {
    const [region, target] = this.regions;
    const w = this.image((map) => map.forward(z));
    const chained = chainedSlope(...w.legs, z, w);
    if (chained.cause || !(chained.error > this.tolerance * abs(chained))) return chained;
    // A leg's slope is poor where two walls join smoothly, and its values say more.
    const joint = [...verticesOf(region).values()].find(({ point }) => distance(point, z) === 0);
    if (!joint || cornersNear(target, w, w.error).length > 0) return chained;
    const limit = limitOfQuotient(region, joint, { ...w, reach: Infinity }, this.forward);
    return limit.error < chained.error ? limit : chained;
  }

  readonly derivative = (given: Complex): ComputedValue => {
    const z = this.checked(given);
    const [region] = this.regions;
    const pair = this.pairAt(z);
    const corners = pair ? [pair[0]] : cornersNear(region, z, 0);
    if (corners.length === 0) return this.smoothSlope(z);
    const [vertex] = corners;
    if (isShared(region, vertex)) return { ...ZERO, error: Infinity, cause: TWO_SIDES };
    if (!pair) return slopeAtCorner(this.regions, vertex, this.forward(z), this.forward);
    const slope = slopeAtPair(region, pair, this.forward);
    if (distance(z, vertex.point) === 0) return slope;
    const cause = "This point is within rounding of a corner, and the derivative is the corner's";
    return { ...slope, error: Infinity, cause };
  };
}

/** The functions of the map. Its errors are judged against the size of the target. */
export function composedMap(
  route: Route,
  tolerance: number,
): Pick<ComputedMap, "unit" | "depth" | "forward" | "derivative" | "interior" | "inverter"> {
  const target = route.legs[1].region;
  const back = reversed(route);
  return {
    unit: (w) => sizeAt(target, w),
    depth(w) {
      const place = target.locate(w);
      if (place === "boundary") return 0;
      return (place === "inside" ? 1 : -1) * target.nearest(w).distance;
    },
    forward: (z) => new OneWay(route, tolerance).forward(z),
    derivative: (z) => new OneWay(route, tolerance).derivative(z),
    interior: (z) => new OneWay(route, tolerance).interior(z),
    inverter() {
      const way = new OneWay(back, tolerance);
      return (w) => {
        const place = isInfinite(w) ? "boundary" : target.locate(w);
        if (place === "inside") return { ...way.interior(w), ...atCentre(back, w) };
        // The image of a wall may lie just outside the target, by its error.
        const onWall = place === "boundary" ? w : footOf(target, w);
        return { ...way.forward(onWall), slope: ZERO };
      };
    },
  };
}
