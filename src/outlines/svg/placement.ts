// Where an element is put: by its transform, and by the viewport that an inner <svg> sets up.

import type { XmlElement } from "@rgrove/parse-xml";
import { type Affine, IDENTITY, composed, scaling, translation } from "../affine";
import type { Box } from "../polygon";
import { errorAt } from "../text";
import { lengthsOf } from "./shapes";
import type { Style } from "./style";
import { type Viewport, fitted, lengthOf, numbersIn, transformOf } from "./units";

export function viewBoxOf({ attributes }: XmlElement, origin: string): number[] | undefined {
  const box = numbersIn(attributes.viewBox ?? "", origin);
  return box.length === 4 && box[2] > 0 && box[3] > 0 ? box : undefined;
}

const SIDES = new Map(
  Object.entries({ left: "0", top: "0", center: "50%", right: "100%", bottom: "100%" }),
);

/** The x and y of a transform-origin. Its keywords may come in either order. */
function pivotOf(text: string, { width, height }: Viewport): number[] {
  const [first, second = "center"] = text.split(/\s+/);
  const isSwapped = /top|bottom/.test(first) || /left|right/.test(second);
  const [x, y] = (isSwapped ? [second, first] : [first, second]).map((w) => SIDES.get(w) ?? w);
  return [lengthOf(x, width), lengthOf(y, height)];
}

export function placementOf(style: Style, viewport: Viewport, origin: string): Affine {
  if (!(style.transform || style.translate || style.rotate || style.scale)) return IDENTITY;
  const separate = ["translate", "rotate", "scale"].map((name) =>
    (style[name] ?? "none") === "none" ? undefined : `${name}(${style[name]})`,
  );
  const maps = [...separate, style.transform]
    .map((text) => transformOf(text, origin))
    .filter((map) => map !== IDENTITY);
  if (maps.length === 0) return IDENTITY;
  const [x, y] = pivotOf(style["transform-origin"] ?? "0 0", viewport);
  if ((style["transform-box"] ?? "view-box") !== "view-box" || !Number.isFinite(x + y)) {
    throw errorAt(
      origin,
      "its transform-origin or transform-box is not understood. Use a plain transform.",
    );
  }
  return composed(translation(x, y), ...maps, translation(-x, -y));
}

export interface Frame {
  /** From the coordinates within to those outside. */
  readonly map: Affine;
  readonly viewport: Viewport;
  /** Its x, y, width and height, in the coordinates outside, if the file settles them. */
  readonly window?: readonly number[];
}

/** Of an inner <svg> or a <symbol>, whose size the <use> that calls for it may give. */
export function frameOf(
  element: XmlElement,
  user: XmlElement | undefined,
  outer: Viewport,
  origin: string,
): Frame {
  const length = lengthsOf(element.attributes, outer, origin);
  const [width, height] = (["width", "height"] as const).map(
    (key) => (user && lengthsOf(user.attributes, outer, origin)(key)) ?? length(key) ?? outer[key],
  );
  const [x = 0, y = 0] = ["x", "y"].map(length);
  const box = viewBoxOf(element, origin);
  const aspect = element.attributes.preserveAspectRatio;
  return {
    map: composed(translation(x, y), box ? fitted(box, { width, height }, aspect) : IDENTITY),
    viewport: box ? { width: box[2], height: box[3] } : { width, height },
    window: width === undefined || height === undefined ? undefined : [x, y, width, height],
  };
}

/**
 * Of the outermost element, in its own units: its scale is dropped, but not a stretch.
 * `sheet` is the viewBox, which a background covers.
 */
export function pageOf(root: XmlElement, origin: string): Frame & { readonly sheet?: Box } {
  const { preserveAspectRatio: aspect = "" } = root.attributes;
  const [width, height] = ["width", "height"].map(
    (key) => lengthOf(root.attributes[key] ?? "") || undefined,
  );
  const box = viewBoxOf(root, origin) ?? (width && height ? [0, 0, width, height] : undefined);
  const viewport = { width: box?.[2], height: box?.[3] };
  if (!box) return { map: IDENTITY, viewport };
  const size = width && height ? { width, height } : { width: box[2], height: box[3] };
  const [across, , , down, left, top] = fitted(box, size, aspect);
  const stretch = down / across;
  const [x, y] = box;
  return {
    map: scaling(1, stretch),
    viewport,
    // A page of other proportions than its viewBox shows more than that, or less.
    window: [-left, -top, size.width, size.height].map((length) => length / across),
    sheet: { left: x, right: x + box[2], bottom: stretch * y, top: stretch * (y + box[3]) },
  };
}
