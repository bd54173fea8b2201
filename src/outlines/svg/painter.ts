// The walk through an SVG's elements, with the transform, the style and the clips that each has.

import type { XmlElement } from "@rgrove/parse-xml";
import { type Affine, IDENTITY, composed, determinant, transformed, translation } from "../affine";
import type { Area, Clip } from "../drawing/drawing";
import type { Reading } from "../options";
import {
  type Fault,
  LimitError,
  type Omission,
  type Path,
  loopThrough,
  requireFewEdges,
  tolerating,
} from "../sketch";
import { errorAt, quote } from "../text";
import { requireFewCopies } from "./census";
import { type Colour, opacityOf, paintOf } from "./colour";
import { type Document, MAX_DEPTH, childrenOf, linkOf, localName } from "./document";
import { closed, driftIn } from "./path";
import { type Frame, frameOf, placementOf } from "./placement";
import { SHAPES, geometryOf, hasInside, lengthsOf, pathsOf } from "./shapes";
import { type Style, Styles } from "./style";
import { type Viewport, lengthOf } from "./units";

const GROUPS = ["svg", "g", "a", "switch"];
const NOT_LINES = ["text", "flowRoot", "image", "foreignObject"];
const MOVING = /^(script|set|animate(Transform|Motion)?)$/;

/** How one element is painted. Its paths share this. */
export interface Paint {
  readonly order: number;
  readonly fill?: Colour;
  readonly evenOdd: boolean;
  /** Undefined if it has no stroke. */
  readonly strokeWidth?: number;
  readonly clips: readonly Clip[];
}

export interface Drawn extends Path {
  readonly paint: Paint;
}

/** What an element takes from those around it. */
interface Context {
  readonly map: Affine;
  readonly style: Style;
  readonly opacity: number;
  readonly viewport: Viewport;
  readonly clips: readonly Clip[];
  readonly names: readonly string[];
  readonly depth: number;
  /** Within a <clipPath>: where its shapes are gathered. */
  readonly areas?: Area[];
}

function namesOf({ attributes }: XmlElement, outer: readonly string[]): readonly string[] {
  const { id, class: classes, "inkscape:label": layer } = attributes;
  const own = [id, layer, ...(classes?.split(/\s+/, 8) ?? [])].filter(Boolean);
  return own.length > 0 ? [...own, ...outer] : outer;
}

export class Painter {
  readonly drawn: Drawn[] = [];
  readonly omissions: Omission[] = [];
  readonly faults: Fault[] = [];
  private readonly shapes = new Map<XmlElement, { viewport: Viewport; paths: Path[] }>();
  private readonly clipPaths = new Map<string, Clip[]>();
  private readonly styles: Styles;
  private count = 0;

  constructor(
    private readonly document: Document,
    private readonly reading: Reading,
  ) {
    this.styles = new Styles(document.sheets, (message) => reading.passOver("style", message));
    requireFewCopies(document, (element) => this.styles.of(element, {}).display === "none");
  }

  paintPage(page: Frame): void {
    const { root } = this.document;
    const { map, viewport } = page;
    const clips = this.windowClip(page, IDENTITY, "page", this.document.originOf(root));
    this.visit(root, { map, style: {}, opacity: 1, viewport, clips, names: [], depth: 0 });
  }

  private omit(element: XmlElement, { names }: Context, word: string, message: string): void {
    this.omissions.push({ origin: this.document.originOf(element), names, word, message });
  }

  /** Whether its conditions hold for a reader of English, in a viewer with no extensions. */
  private applies(element: XmlElement, context: Context): boolean {
    const { requiredExtensions, systemLanguage } = element.attributes;
    if (systemLanguage === undefined) return requiredExtensions === undefined;
    const message = "What the SVG shows depends on the viewer's language, and English was taken.";
    this.omit(element, context, "systemLanguage", message);
    return requiredExtensions === undefined && /(^|,)\s*en\b/i.test(systemLanguage);
  }

  /** `user` is the <use> that called for the element. */
  private visit(element: XmlElement, outer: Context, user?: XmlElement): void {
    requireFewEdges(++this.count);
    const name = localName(element);
    if (MOVING.test(name)) {
      return this.omit(element, outer, name, `The SVG was read without running its <${name}>.`);
    }
    const isGroup = GROUPS.includes(name) || (name === "symbol" && user !== undefined);
    if (!isGroup && name !== "use" && !SHAPES.includes(name) && !NOT_LINES.includes(name)) return;
    const style = this.styles.of(element, outer.style);
    const opacity = outer.areas ? 1 : outer.opacity * opacityOf(style.opacity);
    const names = namesOf(element, outer.names);
    const context = { ...outer, style, opacity, names, depth: outer.depth + 1 };
    if (style.display === "none" || opacity === 0 || !this.applies(element, context)) return;
    if (NOT_LINES.includes(name)) {
      const message = `The SVG's <${name}> elements were skipped. To include them, convert them to paths.`;
      return this.omit(element, context, name, message);
    }
    const origin = this.document.originOf(element);
    if (outer.depth > MAX_DEPTH) {
      const { message } = errorAt(
        origin,
        `this uses itself, or is nested more than ${MAX_DEPTH} deep.`,
      );
      throw new LimitError(message);
    }
    for (const property of this.styles.unreadOn(element)) {
      this.omit(element, context, property, `The SVG was read without its property ${property}.`);
    }
    tolerating(this.faults, names, () => {
      const placed = this.placed(element, context, origin);
      if (isGroup) return this.group(element, placed, user, origin);
      if (name === "use") this.use(element, placed, origin);
      else this.draw(element, placed, origin);
      for (const child of childrenOf(element)) {
        if (MOVING.test(localName(child))) this.visit(child, placed);
      }
    });
  }

  /** The context with the element's own transform and clip path. */
  private placed(element: XmlElement, context: Context, origin: string): Context {
    const map = composed(context.map, placementOf(context.style, context.viewport, origin));
    const own = this.clipsOf(element, { ...context, map });
    return { ...context, map, clips: own.length > 0 ? [...context.clips, ...own] : context.clips };
  }

  private clipsOf(element: XmlElement, context: Context): Clip[] {
    const { "clip-path": link = "none" } = context.style;
    if (link === "none" || this.reading.ignores("clip-path")) return [];
    const id = /^url\(\s*["']?#([^"')\s]*)["']?\s*\)$/.exec(link)?.[1];
    const source = id === undefined ? undefined : this.document.byId.get(id);
    // A viewer, too, passes over a link to no clip path.
    if (id !== undefined && (!source || localName(source) !== "clipPath")) return [];
    if (!source || context.areas || source.attributes.clipPathUnits === "objectBoundingBox") {
      const message = "The SVG clips an element in a way that is not read. It was taken whole.";
      this.omit(element, context, "clip-path", message);
      return [];
    }
    const key = `${context.map} ${id}`;
    if (!this.clipPaths.has(key)) {
      const style = this.styles.of(source, {});
      const areas: Area[] = [];
      const own = placementOf(style, context.viewport, this.document.originOf(source));
      const within = { ...context, style, map: composed(context.map, own), areas };
      for (const child of childrenOf(source)) {
        if (!GROUPS.includes(localName(child))) this.visit(child, within);
      }
      // A clip path may itself be clipped. Until that is known, a link back to it means nothing.
      this.clipPaths.set(key, []);
      const further = this.clipsOf(source, { ...context, style });
      this.clipPaths.set(key, [{ areas, word: "clip-path" }, ...further]);
    }
    return this.clipPaths.get(key)!;
  }

  private windowClip({ window }: Frame, map: Affine, word: Clip["word"], origin: string): Clip[] {
    if (!window || this.reading.ignores(word)) return [];
    const [x, y, width, height] = window;
    const corners = [0, 1, 1, 0].map((k, j) => ({
      x: x + k * width,
      y: j < 2 ? y : y + height,
      origin: `the edge of ${origin}`,
    }));
    const loops =
      width > 0 && height > 0 ? [{ edges: transformed(loopThrough(corners), map) }] : [];
    return [{ areas: [{ loops, evenOdd: false }], word }];
  }

  private group(
    element: XmlElement,
    context: Context,
    user: XmlElement | undefined,
    origin: string,
  ): void {
    const name = localName(element);
    let inner = context;
    if ((name === "svg" || name === "symbol") && element !== this.document.root) {
      const frame = frameOf(element, user, context.viewport, origin);
      const overflows = /^(visible|auto)$/.test(context.style.overflow ?? "");
      const clip = overflows ? [] : this.windowClip(frame, context.map, "overflow", origin);
      const [map, clips] = [composed(context.map, frame.map), [...context.clips, ...clip]];
      inner = { ...context, map, clips, viewport: frame.viewport };
    }
    for (const child of childrenOf(element)) {
      if (name !== "switch") this.visit(child, inner);
      else if (!/^(title|desc|metadata)$/.test(localName(child)) && this.applies(child, inner)) {
        return this.visit(child, inner);
      }
    }
  }

  private use(element: XmlElement, context: Context, origin: string): void {
    const target = this.document.targetOf(element);
    if (!target) {
      const message = `The SVG uses ${quote(linkOf(element))}, which is not in this file and was left out.`;
      return this.omit(element, context, "use", message);
    }
    const [x = 0, y = 0] = ["x", "y"].map(lengthsOf(element.attributes, context.viewport, origin));
    this.visit(target, { ...context, map: composed(context.map, translation(x, y)) }, element);
  }

  private paintFor({ style, opacity, map, clips }: Context): Paint {
    const isDefined = (id: string): boolean => this.document.byId.has(id);
    const fill = paintOf(style, "fill", isDefined);
    const given = lengthOf(style["stroke-width"] ?? "1");
    const width = Number.isNaN(given) ? 1 : given;
    const isStroked = paintOf(style, "stroke", isDefined) && width > 0;
    return {
      order: this.count,
      fill: fill && { ...fill, alpha: fill.alpha * opacity },
      evenOdd: style["fill-rule"] === "evenodd",
      strokeWidth: isStroked ? width * Math.sqrt(Math.abs(determinant(map))) : undefined,
      clips,
    };
  }

  private draw(element: XmlElement, context: Context, origin: string): void {
    const { map, style, viewport, names, areas } = context;
    const paint = this.paintFor(context);
    const [isFilled, isStroked] = [areas ?? paint.fill, !areas && paint.strokeWidth !== undefined];
    const isHidden = determinant(map) === 0 || /hidden|collapse/.test(style.visibility ?? "");
    if (isHidden || !(isFilled || isStroked)) return;
    const geometry = geometryOf(element, style);
    if (!viewport.width && geometry.width === "100%" && geometry.height === "100%") {
      return void this.reading.leftOut.push({ origin, why: "it is the page's background" });
    }
    if (this.shapes.get(element)?.viewport !== viewport) {
      const paths = pathsOf(localName(element), geometry, viewport, origin);
      this.shapes.set(element, { viewport, paths });
    }
    const given = this.shapes.get(element)!.paths;
    requireFewEdges((this.count += given.reduce((sum, { edges }) => sum + edges.length, 0)));
    // A fill closes a path by itself.
    const drift = given.some(({ open }) => open) ? driftIn(geometry.d ?? "") : 0;
    const paths = given
      .flatMap((path) =>
        isFilled && hasInside(path) ? [closed(path, drift)] : isStroked ? [path] : [],
      )
      .map(({ edges, open }) => ({ edges: transformed(edges, map), open, names }));
    if (areas) return void areas.push({ loops: paths, evenOdd: style["clip-rule"] === "evenodd" });
    const stroke = { ...paint, fill: undefined };
    for (const path of paths) this.drawn.push({ ...path, paint: path.open ? stroke : paint });
  }
}
