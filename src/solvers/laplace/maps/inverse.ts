// The inverse of a map, by Newton's method. Where a whole step fails, one shorter than the distance
// to the boundary is taken. The target is convex, so such steps arrive from any start in the region.

import { LARGEST_COORDINATE } from "../../../geometry/curves/curve";
import { interiorPoint } from "../../../geometry/regions/interior-point";
import { ClusterTree, type Member } from "../../../numerics/cluster-tree";
import {
  type Complex,
  ONE,
  abs,
  add,
  complex,
  distance,
  div,
  dot,
  log,
  mul,
  scale,
  sub,
} from "../../../numerics/complex";
import { finePoint, rounded, separation } from "../../../numerics/fine-point";
import type { MeshPoint } from "../evaluation/mesh-points";
import { cornerOf, sideOf } from "../mesh/sides";
import type { Chart, Image } from "./charts";

const MAX_STEPS = 600;
/** The part of the way to the boundary that one step may go. */
const STRIDE = 0.9;
/** Newton's method stops when it misses by this share of the map's own error. */
const NEGLIGIBLE = 1 / 16;
/** A step past a wall is kept if it leaves less than this share of the miss. */
const GAIN_OF_LEAP = 0.7;
/** A step that does not gain is cut to a third, so many times. */
const MOST_CUTS = 6;
/** A search for a start passes over whatever cannot be nearer than this share of the best so far. */
const WORTH_SEARCHING = 0.7;

/** A point, its image, and its distance from the boundary. */
export interface Pair extends Image {
  readonly z: Complex;
  readonly clearance: number;
}

export interface Preimage extends Complex {
  readonly error: number;
  /** Where the search ended, which is a good start for a nearby point. */
  readonly pair: Pair;
}

/** The image of one face of a panel, taken as straight. */
interface ImageChord extends Member {
  readonly place: MeshPoint;
  readonly root: Complex;
  readonly tip: Complex;
}

export class Inverse {
  private made?: ClusterTree<ImageChord>;

  constructor(private readonly chart: Chart) {}

  /**
   * The point whose image is w. `near` is a pair whose image is close to w, if one is known. Failing
   * that, the search begins at `anchor`: a longer way than from a seed, but with nothing to prepare.
   */
  of(w: Complex, near?: Pair, anchor?: Complex): Preimage {
    const { chart } = this;
    const afresh = (): Pair => (anchor ? this.pairAt(anchor) : this.seed(w));
    let pair = near && distance(near.w, w) < chart.depth(w) ? near : afresh();
    let outer: Pair | undefined;
    for (
      let count = 0;
      count < MAX_STEPS && distance(pair.w, w) > NEGLIGIBLE * pair.error;
      count++
    ) {
      const next = this.improved(pair, w);
      if (!next) break;
      if (distance(pair.w, w) >= 4 * pair.error) outer = pair;
      pair = next;
    }
    const doubt = distance(pair.w, w) + pair.error;
    // By Koebe's distortion theorem, the derivative changes by less than a factor of 2 on average
    // over a quarter of the way to the target's edge.
    const error =
      chart.depth(w) >= 4 * doubt
        ? (2 * doubt) / abs(pair.slope)
        : this.errorAtEdge(w, pair, outer);
    return { x: pair.z.x, y: pair.z.y, error: error + Number.EPSILON * abs(pair.z), pair };
  }

  private pairAt(z: Complex): Pair {
    const estimate = this.chart.evaluator.inside(z);
    const { w, error, slope, slopeError } = this.chart.image(z, estimate);
    return { w, error, slope, slopeError, z, clearance: estimate.clearance };
  }

  /** The change that is wanted in the coordinate in which the target is convex. */
  private wanted(from: Pair, w: Complex): Complex {
    return this.chart.encircling ? log(div(w, from.w)) : sub(w, from.w);
  }

  /** A pair whose image is nearer to w, if rounding leaves any. */
  private improved(from: Pair, w: Complex): Pair | undefined {
    const wanted = this.wanted(from, w);
    const step = div(wanted, this.chart.encircling ? div(from.slope, from.w) : from.slope);
    const grain = Number.EPSILON * abs(from.z);
    if (!(abs(step) > grain)) return undefined;
    const gaining = (z: Complex | undefined, factor: number): Pair | undefined => {
      const next = z && this.pairAt(z);
      return next && abs(this.wanted(next, w)) < factor * abs(wanted) ? next : undefined;
    };
    const safe = (STRIDE * from.clearance) / abs(step);
    // The map is one to one, so a step that crosses a wall and lands inside again is safe, if it gains.
    const leapt = safe < 1 ? gaining(this.landing(from, step), GAIN_OF_LEAP) : undefined;
    if (leapt) return leapt;
    const isClose = distance(from.w, w) <= from.error;
    if (safe < 1 && (isClose || from.clearance <= 2 * grain)) return undefined;
    for (
      let part = Math.min(1, safe), tries = isClose ? 1 : MOST_CUTS;
      tries > 0;
      part /= 3, tries--
    ) {
      const next = gaining(add(from.z, scale(step, part)), 1);
      if (next) return next;
    }
    return undefined;
  }

  /** Where a whole step leads, reflected in the nearest wall if that is outside the region. */
  private landing(from: Pair, step: Complex): Complex | undefined {
    const { mesh, problem } = this.chart.evaluator.solution;
    const { region, unit } = problem;
    // Far outside a shape the map is nearly linear in 1/z, and the way may lead through infinity.
    const isFar = !this.chart.encircling && from.clearance > unit / 2 && region.outside;
    const z = add(
      from.z,
      isFar ? div(step, sub(ONE, div(step, sub(from.z, mesh.tree.root.centre)))) : step,
    );
    if (!(abs(z) < LARGEST_COORDINATE)) return undefined;
    if (region.locate(z) === "inside") return z;
    const { wall, distance: gap } = region.nearest(z);
    const { t } = wall.curve.nearest(z);
    const tangent = wall.curve.derivative(t);
    const inward = complex(0, Math.max(gap, 1.5 * region.resolution) / abs(tangent));
    const mirrored = add(wall.curve.point(t), mul(tangent, inward));
    return abs(tangent) > 0 && region.locate(mirrored) === "inside" ? mirrored : undefined;
  }

  private get chords(): ClusterTree<ImageChord> {
    if (this.made) return this.made;
    const { chart } = this;
    const { mesh, problem } = chart.evaluator.solution;
    const imageOf = (place: MeshPoint): Complex =>
      chart.image(rounded(place.panel.point(place.r)), chart.evaluator.on(place)).w;
    const chords = mesh.panels.flatMap((panel) =>
      problem.edges[panel.edge].faces.map((face) => {
        // A vertex with a jump has no finite image.
        const place = { panel, face, r: cornerOf(panel, face)?.jump ? 1e-3 : 0 };
        const [root, tip] = [place, { ...place, r: 1 }].map(imageOf);
        const chord = sub(tip, root);
        return {
          place,
          root,
          tip,
          chord,
          centre: finePoint(add(root, scale(chord, 0.5))),
          radius: abs(chord) / 2,
        };
      }),
    );
    return (this.made = new ClusterTree(chords, 4));
  }

  /** A point just inside the part of the boundary whose image is near to w. */
  private seed(w: Complex): Pair {
    const { root, members } = this.chords;
    const target = finePoint(w);
    const along = ({ root, chord }: ImageChord): number =>
      Math.max(0.02, Math.min(0.98, dot(sub(w, root), chord) / dot(chord, chord) || 0));
    let [best, least] = [members[0], Infinity];
    const visit = (cluster: typeof root): void => {
      const gap = ({ centre, radius }: typeof root): number => separation(target, centre) - radius;
      if (gap(cluster) >= WORTH_SEARCHING * least) return;
      for (const imageChord of cluster.members.map((index) => members[index])) {
        const gap = distance(w, add(imageChord.root, scale(imageChord.chord, along(imageChord))));
        // A point deep in the target is reached sooner from a large panel than from a tiny one.
        const cost = gap + 1e-3 * Math.min(gap, (gap * gap) / (imageChord.radius + 1e-300));
        if (cost < least) [best, least] = [imageChord, cost];
      }
      cluster.children.toSorted((a, b) => gap(a) - gap(b)).forEach(visit);
    };
    visit(root);

    const { panel, face } = best.place;
    const { region } = this.chart.evaluator.solution.problem;
    const r = panel.basis.parameter(along(best));
    const { x, y } = panel.velocity(r);
    const inward = scale(complex(-y, x), sideOf(panel, face) / abs({ x, y }));
    const wanted =
      panel.length * Math.min(0.5, Math.max(0.1, this.chart.depth(w) / abs(best.chord)));
    const foot = rounded(panel.point(r));
    for (
      let depth = Math.max(wanted, 64 * region.resolution);
      depth > region.resolution;
      depth /= 4
    ) {
      const z = add(foot, mul(inward, complex(depth)));
      if (region.locate(z) === "inside") return this.pairAt(z);
    }
    return this.pairAt(interiorPoint(region));
  }

  /** Near the target's edge, far parts of the boundary may have almost the same image. */
  private errorAtEdge(w: Complex, { z, ...image }: Pair, outer?: Pair): number {
    const { chords } = this;
    const doubt = distance(image.w, w) + image.error;
    const reach = doubt + 2 * image.error;
    // The farthest from z of the panels' ends whose images are within reach; and of the ends of any
    // panel whose image passes within reach.
    let [crowded, bracketing] = [0, 0];
    chords.search(
      finePoint(w),
      ({ radius }) => radius + reach,
      (index) => {
        const { place, root, tip, centre, radius } = chords.members[index];
        const [toRoot, toTip] = [place.panel.subcurve.root, place.panel.subcurve.tip].map((end) =>
          distance(z, end),
        );
        if (distance(root, w) <= reach) crowded = Math.max(crowded, toRoot);
        if (distance(tip, w) <= reach) crowded = Math.max(crowded, toTip);
        if (distance(centre, w) <= radius + reach) bracketing = Math.max(bracketing, toRoot, toTip);
      },
    );
    // In a convex corner the slope vanishes. There the distance to the last point that clearly missed is the better bound.
    const missed = outer && distance(outer.w, w) >= 2 * doubt ? distance(outer.z, z) : Infinity;
    const { slope, slopeError } = this.chart.image(z, this.chart.evaluator.at(z));
    const linear = image.clearance + (4 * doubt) / Math.max(0, abs(slope) - slopeError);
    return Math.max(crowded, Math.min(linear, 2 * missed, 2 * bracketing || Infinity));
  }
}
