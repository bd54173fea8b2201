// What an SVG's loops mean. The region is what its fills paint on the paper. But a line drawing,
// whose largest loop has no colour in it, is read as a DXF is: every loop is a boundary.

import type { Drawing, Fill } from "../drawing/drawing";
import { boundsOf, isUprightRectangle, largestOf, roughly } from "../drawing/rough";
import { roundingOf, twinFinder, withoutTwins } from "../drawing/twins";
import type { Reading } from "../options";
import { type Box, boxRound, contains, overlap, sizeOf } from "../polygon";
import type { Selection } from "../select";
import type { Path } from "../sketch";
import { capitalised, listed } from "../text";
import { couldCut } from "./clips";
import { WHITE } from "./colour";
import type { Drawn, Paint } from "./painter";

const BACKGROUND = "it is the page's background";

const originOf = ({ edges }: Path): string => edges[0].origin;
const placesOf = (loops: readonly Path[]): string => listed([...new Set(loops.map(originOf))]);

/** The loops that are still in the running, and the paper that they lie on. */
class Sheet {
  private paper = WHITE;
  /** The fills that a stroke goes round, their own or another element's. */
  private readonly outlined = new Set<Drawn>();

  constructor(
    public loops: readonly Drawn[],
    private readonly reading: Reading,
  ) {}

  readonly isColoured = ({ paint }: Drawn): boolean =>
    paint.fill !== undefined && paint.fill.key !== this.paper;

  readonly isStroked = (loop: Drawn): boolean =>
    loop.paint.strokeWidth !== undefined || this.outlined.has(loop);

  /** Whether it shows only as a line. */
  readonly isLine = (loop: Drawn): boolean => this.isStroked(loop) && !this.isColoured(loop);

  drop(goes: (loop: Drawn) => boolean | undefined, why: string): void {
    const gone = new Set(this.loops.filter(goes));
    if (gone.size === 0) return;
    for (const loop of gone) this.reading.leaveOut(loop, why);
    this.loops = this.loops.filter((loop) => !gone.has(loop));
  }

  /** A stroke along the edge of a fill is that fill's outline, and no loop of its own. */
  mergeOutlines(): void {
    if (this.loops.every(({ paint }) => paint.fill)) return;
    const twinOf = twinFinder(this.loops.filter(({ paint }) => paint.fill));
    this.drop((loop) => {
      const { fill, strokeWidth = 0 } = loop.paint;
      // Set just inside or outside, it is half its width away, and further at the corners.
      const twin = fill ? undefined : twinOf(loop, strokeWidth + roundingOf(loop));
      if (twin && !this.isAxes(loop, twin)) this.outlined.add(twin);
      return twin !== undefined;
    }, "it is the outline of a fill");
  }

  /** A plot's axes are separate lines along the sides of a blank rectangle. */
  private isAxes({ lines = 1 }: Drawn, patch: Drawn): boolean {
    return lines > 1 && !this.isColoured(patch) && isUprightRectangle(patch);
  }

  /** A plain rectangle under everything else that covers the page is the paper. */
  dropBackgrounds(page: Box): void {
    const slack = 1e-6 * sizeOf(page);
    const covers = (loop: Drawn | undefined): boolean =>
      loop?.paint.fill !== undefined &&
      !this.isStroked(loop) &&
      isUprightRectangle(loop) &&
      contains(roughly(loop).box, page, slack);
    while (this.loops.length > 1 && covers(this.loops[0])) {
      const [first, ...rest] = this.loops;
      if (rest[0].paint === first.paint) return;
      const said = `${capitalised(originOf(first))} fills the page, and was taken for`;
      if (!this.isColoured(first)) {
        this.reading.chose(`${said} its background. To keep it, --select the loops by number.`);
      } else {
        if (this.reading.options.fills !== undefined) return;
        // With only white on it, it may well be a plate with holes.
        const isPlate =
          contains(page, roughly(first).box, slack) &&
          rest.every(({ paint }) => [WHITE, first.paint.fill!.key].includes(paint.fill?.key ?? ""));
        if (isPlate) {
          return this.reading.warn(
            `${said} the shape (--fills yes). If it is only a background, --select the other loops.`,
          );
        }
        this.reading.passOver("background", `${said} its background. To keep it, use --fills no.`);
        this.paper = first.paint.fill!.key;
      }
      this.drop((loop) => loop === first, BACKGROUND);
    }
  }

  /** Whether the largest loop has no colour in it. A rectangle round the colour is only a frame. */
  isLineDrawing(): boolean {
    const lines = this.loops.filter(this.isLine);
    if (lines.length === 0) return false;
    const fill = largestOf(this.loops.filter(this.isColoured));
    if (!fill) return true;
    const painted = roughly(fill);
    return lines.some((line) => {
      const { box, area } = roughly(line);
      if (isUprightRectangle(line) && contains(box, painted.box)) return false;
      // A stroke that is larger only by its own width goes round the fill.
      return area - 2 * sizeOf(box) * (line.paint.strokeWidth ?? 0) > painted.area;
    });
  }

  asOutlines(review: Drawing["review"] = () => {}): Drawing {
    const { reading } = this;
    return {
      loops: withoutTwins(this.loops, reading),
      review(taken) {
        review(taken);
        for (const loop of taken as Drawn[]) {
          for (const { word } of loop.paint.clips.filter((clip) => couldCut(clip, loop))) {
            const what = word === "page" ? "reaches off the page" : "may be clipped";
            reading.passOver(word, `A line of the SVG ${what}, but was read whole.`);
          }
        }
      },
    };
  }

  asLineDrawing(): Drawing {
    this.drop((loop) => !this.isStroked(loop) && !this.isColoured(loop), "it is blank");
    const fills = this.loops.filter(this.isColoured);
    return this.asOutlines(() => {
      if (fills.length === 0) return;
      this.reading.warn(
        "The SVG's largest loop is only stroked, so every loop was taken for a boundary (--fills no). " +
          `For what is painted, by ${placesOf(fills)}, use --fills yes.`,
      );
    });
  }

  asPainting(): Drawing {
    // White shapes alone are meant for a dark page.
    if (!this.loops.some(this.isColoured)) this.paper = "";
    const lines = this.loops.filter(this.isLine);
    let painted: Box | undefined;
    /** The loops that neither add paint nor take it away. */
    const blank = new Set<Drawn>();
    for (const loop of this.loops.every(this.isColoured) ? [] : this.loops) {
      const box = boundsOf(loop);
      const { fill } = loop.paint;
      if (this.isColoured(loop)) {
        painted = boxRound(box, painted ?? box);
      } else if (!fill || !painted || !overlap(painted, box)) blank.add(loop);
      else if (fill.alpha !== 1) {
        blank.add(loop);
        const message = "A white that lets paint show through was taken to make no hole.";
        this.reading.passOver("opacity", message);
      }
    }
    const isSlit = (loop: Drawn): boolean =>
      this.reading.options.open === "slit" && roughly(loop).area <= roundingOf(loop) ** 2;
    const isIdle = (loop: Drawn): boolean => blank.has(loop) && !isSlit(loop);
    const idleLines = lines.filter(isIdle);
    this.drop((loop) => isIdle(loop) && this.isStroked(loop), "it has no coloured fill");
    this.drop(isIdle, "it is blank");
    if (idleLines.length > 0 && !this.reading.options.fills) {
      this.reading.warn(
        `The region is what the fills paint (--fills yes), so the line of ${placesOf(idleLines)} ` +
          "was left out. To take every loop for a boundary, use --fills no.",
      );
    }
    // Worked out only when a shape is made, since the drawing may yet be refused for its size.
    let fills: Map<Path, Fill> | undefined;
    const get = (loop: Path): Fill | undefined => (fills ??= this.fills()).get(loop);
    return { loops: this.loops, fills: { get }, review: () => {} };
  }

  private fills(): Map<Path, Fill> {
    const byPaint = new Map<Paint, Drawn[]>();
    for (const loop of this.loops.filter(({ paint }) => paint.fill)) {
      if (!byPaint.has(loop.paint)) byPaint.set(loop.paint, []);
      byPaint.get(loop.paint)!.push(loop);
    }
    const fills = new Map<Path, Fill>();
    for (const [{ order, evenOdd, clips, fill: colour }, loops] of byPaint) {
      const fill = {
        order,
        evenOdd,
        colour: colour!.key,
        erases: !this.isColoured(loops[0]),
        stroked: loops.some(this.isStroked),
        clips: clips.filter((clip) => loops.some((loop) => couldCut(clip, loop))),
      };
      for (const loop of loops) fills.set(loop, fill);
    }
    return fills;
  }
}

export function interpretSvg(
  { loops, byNumber }: Selection,
  page: Box | undefined,
  reading: Reading,
): Drawing {
  const { fills = byNumber ? false : undefined } = reading.options;
  const sheet = new Sheet(loops as Drawn[], reading);
  sheet.mergeOutlines();
  if (page && !byNumber) sheet.dropBackgrounds(page);
  if (fills === false) return sheet.asOutlines();
  return !fills && sheet.isLineDrawing() ? sheet.asLineDrawing() : sheet.asPainting();
}
