// The shapes of a filled drawing: the connected parts of what is painted.

import { type Step, opposite } from "../../geometry/regions/network";
import { InputError } from "../../numerics/input";
import { type Built, build } from "../build";
import type { Reading } from "../options";
import type { Path } from "../sketch";
import { signedAreaOf } from "../summary";
import { capitalised, listed } from "../text";
import { Arrangement } from "./arrangement";
import type { Area, Clip, DrawnShape, Fill, Fills } from "./drawing";
import { cyclesAlong, tracedLoops } from "./trace";

const CUT_BY: Record<Clip["word"], string> = {
  page: "the edge of the page",
  "clip-path": "a clip path",
  overflow: "the edge of an inner <svg> or <symbol>",
};

/** Faces that paint, or its absence, joins into one. */
interface Patch {
  readonly faces: ReadonlySet<number>;
  /** The half-edges that bound it, and those that lie within it. */
  readonly walls: readonly number[];
  readonly seams: readonly number[];
}

class Painting {
  readonly arrangement: Arrangement;
  /** The fill that shows on each face. */
  private readonly tops: readonly (Fill | undefined)[];
  /** The numbers of the loops that go round some face. */
  private readonly enclosing = new Set<number>();
  private readonly clipOf = new Map<Path, { clip: Clip; area: Area }>();

  constructor(
    private readonly loops: readonly Path[],
    private readonly fills: Fills,
    private readonly reading: Reading,
  ) {
    for (const clip of new Set(loops.flatMap((loop) => fills.get(loop)?.clips ?? []))) {
      for (const area of clip.areas) {
        for (const loop of area.loops) this.clipOf.set(loop, { clip, area });
      }
    }
    this.arrangement = new Arrangement([...loops, ...this.clipOf.keys()]);
    this.tops = this.arrangement.windings.map((winding) => this.topFill(winding));
    for (const winding of this.arrangement.windings) {
      for (const number of winding.keys()) this.enclosing.add(number);
    }
  }

  private topFill(winding: ReadonlyMap<number, number>): Fill | undefined {
    const turns = new Map<Fill | Area, number>();
    for (const [k, count] of winding) {
      const loop = this.arrangement.loops[k];
      const owner = this.fills.get(loop) ?? this.clipOf.get(loop)?.area;
      if (owner) turns.set(owner, (turns.get(owner) ?? 0) + count);
    }
    const covers = (owner: Fill | Area): boolean => {
      const count = turns.get(owner) ?? 0;
      return (owner.evenOdd ? count % 2 : count) !== 0;
    };
    return [...turns.keys()]
      .filter((owner) => "order" in owner)
      .sort((a, b) => b.order - a.order)
      .find((fill) => covers(fill) && fill.clips.every(({ areas }) => areas.some(covers)));
  }

  private stepsOn(halfEdge: number): readonly Step[] {
    return this.arrangement.network.edges[halfEdge >> 1].steps;
  }

  /** Editors leave subpaths that only run out and back. With no stroke, nothing shows of them. */
  private isUnseen(number: number): boolean {
    const isStroked = this.fills.get(this.loops[number])?.stroked;
    return !this.enclosing.has(number) && !isStroked && this.reading.options.open !== "slit";
  }

  /** A slit is an edge that one loop runs along in both directions. */
  private isSlit(halfEdge: number): boolean {
    const steps = this.stepsOn(halfEdge).filter(
      ({ loop }) => loop < this.loops.length && !this.isUnseen(loop),
    );
    return steps.some((a) => steps.some((b) => a.loop === b.loop && a.halfEdge !== b.halfEdge));
  }

  /** The patches of paint; for the outside, those of bare paper. */
  patches(): Patch[] {
    const { faceOf } = this.arrangement.subdivision;
    const outside = Boolean(this.reading.options.outside);
    const wanted = this.tops.map((fill) => (fill !== undefined && !fill.erases) !== outside);
    const left = new Set([...wanted.keys()].filter((face) => wanted[face]));
    const patches: Patch[] = [];
    for (const first of left) {
      const patch = { faces: new Set([first]), walls: [] as number[], seams: [] as number[] };
      for (const face of patch.faces) {
        left.delete(face);
        for (const halfEdge of this.arrangement.halfEdgesOf(face)) {
          const beyond = faceOf[opposite(halfEdge)];
          const isWall = !wanted[beyond] || this.isSlit(halfEdge);
          (isWall ? patch.walls : patch.seams).push(halfEdge);
          if (!isWall) patch.faces.add(beyond);
        }
      }
      patches.push(patch);
    }
    return patches;
  }

  /** Of the loops along a wall, one of the fill that shows beside it; or else the first. */
  private readonly ownerOf = (halfEdge: number): Step => {
    const { subdivision, loops } = this.arrangement;
    const top =
      this.tops[subdivision.faceOf[halfEdge]] ?? this.tops[subdivision.faceOf[opposite(halfEdge)]];
    const steps = this.stepsOn(halfEdge);
    return steps.find(({ loop }) => top && this.fills.get(loops[loop]) === top) ?? steps[0];
  };

  shapeOf(patch: Patch): DrawnShape {
    const { arrangement, reading } = this;
    const { options } = reading;
    const area = [...patch.faces].reduce((sum, face) => sum + arrangement.areaOf(face), 0);
    const cycles = cyclesAlong(arrangement, patch.walls);
    const owners = arrangement.loopsNumbered(
      patch.walls.map((halfEdge) => this.ownerOf(halfEdge).loop),
    );
    const bounding = owners.filter((loop) => !this.clipOf.has(loop));
    const outside = patch.faces.has(0);

    /** The file's own loops keep their numbering, so they are used if they bound the same region. */
    const asDrawn = (): Built | undefined => {
      if (bounding.length < owners.length) return undefined;
      try {
        const built = build(outside ? this.loops : bounding, { ...options, repair: false });
        const isSame = Math.abs(signedAreaOf(built.shape) - area) <= 1e-10 * Math.abs(area);
        return isSame ? built : undefined;
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    };
    // Curves that only touch may cross by a hair once they are cut and fitted again.
    const traced = (): Built =>
      build(tracedLoops(arrangement, cycles, this.ownerOf), { ...options, outside, repair: true });

    return {
      loops: bounding.length > 0 ? bounding : this.loops,
      area,
      holes: cycles.length - 1,
      rank: outside ? Infinity : undefined,
      holds: (z) => patch.faces.has(arrangement.faceAt(z)),
      build: () => {
        this.tellOfCuts(owners);
        if (!options.outside) this.tellOfSeams(patch);
        return asDrawn() ?? traced();
      },
    };
  }

  private tellOfCuts(owners: readonly Path[]): void {
    for (const word of owners.flatMap((loop) => this.clipOf.get(loop)?.clip.word ?? [])) {
      this.reading.chose(
        `The shape is cut off by ${CUT_BY[word]}. To take it whole, use --ignore ${word}.`,
      );
    }
  }

  /** A loop with paint on both sides is no boundary, though its author may have meant it for one. */
  private tellOfSeams({ walls, seams }: Patch): void {
    const { arrangement, reading, fills, tops } = this;
    const loopsOn = (halfEdges: readonly number[]): Path[] =>
      arrangement
        .loopsNumbered(
          halfEdges.flatMap((halfEdge) => this.stepsOn(halfEdge).map(({ loop }) => loop)),
        )
        .filter((loop) => fills.get(loop)?.erases === false);
    const placesOf = (loops: readonly Path[]): string =>
      listed([...new Set(loops.map(({ edges }) => edges[0].origin))]);
    const shows = (halfEdge: number): boolean => {
      const [here, there] = [halfEdge, opposite(halfEdge)].map(
        (s) => tops[arrangement.subdivision.faceOf[s]]!,
      );
      return here.colour !== there.colour || (here !== there && (here.stroked || there.stroked));
    };
    const [onWalls, merged] = [new Set(loopsOn(walls)), loopsOn(seams)];
    const buried = merged.filter((loop) => !onWalls.has(loop));
    for (const loop of buried) reading.leaveOut(loop, "it has paint on both sides");
    if (merged.length === 0 || reading.options.fills) return;
    const visible = loopsOn(seams.filter(shows));
    if (buried.length > 0) {
      reading.warn(
        `${capitalised(placesOf(buried))}: a loop with paint on both sides is no boundary (--fills yes). ` +
          'For a hole, fill it white, set fill-rule="evenodd" within one path, or use --fills no.',
      );
    } else if (visible.length > 0) {
      reading.warn(
        `${capitalised(placesOf(visible))}: fills that look distinct were joined into one shape (--fills yes). ` +
          "To keep them apart, use --fills no or --select.",
      );
    } else reading.note(`Fills that overlap were joined into one shape: ${placesOf(merged)}.`);
  }
}

export function paintedShapes(
  loops: readonly Path[],
  fills: Fills,
  reading: Reading,
): DrawnShape[] {
  const painting = new Painting(loops, fills, reading);
  return painting
    .patches()
    .filter(({ walls }) => walls.length > 0)
    .map((patch) => painting.shapeOf(patch));
}
